#include "server/layout/rows/adopt_courses.h"

#include "server/layout/geometry/solid.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* Straight pieces for each curve: enough to tell on which side of a neighbour it passes. */
enum { PIECES_A_CURVE = 8 };

/* In the frame, from that end of the edge to the other. */
static point_vector course_from(struct layout *layout, handle edge, int end) {
    const struct array *route = table_array(&layout->tables[TABLE_ROUTES], edge);
    const struct point *points = (const struct point *)route->values;
    point_vector course = {0};
    PUSH(&layout->arena, course, from_screen(layout, points[0]));
    for (int64_t i = 1; i < route->count / 2; i++) {
        for (int piece = 1; is_curved(layout) && i % 3 == 0 && piece < PIECES_A_CURVE; piece++)
            PUSH(&layout->arena, course,
                 from_screen(layout, bezier_point(points + i - 3, (double)piece / PIECES_A_CURVE)));
        if (!is_curved(layout) || i % 3 == 0)
            PUSH(&layout->arena, course, from_screen(layout, points[i]));
    }
    if (end == TARGET)
        points_reverse(course);
    return course;
}

/* Goes on from the point `*at` to where the course next reaches that y. If it never does, it stays there. */
static coord next_crossing(point_vector course, int32_t *at, coord y) {
    for (int32_t i = *at; i + 1 < course.count; i++) {
        struct point from = course.items[i], to = course.items[i + 1];
        if (from.y != to.y && least(from.y, to.y) <= y && y <= most(from.y, to.y)) {
            *at = i;
            return point_between(from, to, (double)(y - from.y) / (double)(to.y - from.y)).x;
        }
    }
    return course.items[*at].x;
}

/* From the leg's lower end upwards, since the two legs of a flat edge only meet at the top. */
static void follow_leg(struct layout *layout, int32_t top, point_vector course) {
    int_vector passages = {0};
    FOR_EACH_IN_LEG (segment, layout, top)
        if (segment_below(layout, segment))
            PUSH(&layout->arena, passages, segment_at(layout, segment)->end[DOWN]);
    for (int32_t at = 0; passages.count;) {
        struct vertex *vertex = vertex_edit(layout, passages.items[--passages.count]);
        vertex->x = next_crossing(course, &at, row_at(layout, vertex->row)->y);
    }
}

static coord middle_of_top(point_vector course) {
    struct area top = area_between(course.items[0], course.items[0]);
    for (const struct point *point = course.items; point < course.items + course.count; point++)
        if (point->y <= top.y[UP])
            top = point->y < top.y[UP] ? area_between(*point, *point) : area_joined(top, area_between(*point, *point));
    return area_centre(top).x;
}

void chain_follow_route(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    struct arena_mark start = arena_mark(&layout->arena);
    bool is_flat = edge->leg[1];
    for (int leg = 0; leg < 2 && edge->leg[leg]; leg++)
        follow_leg(layout, edge->leg[leg], course_from(layout, id, is_flat ? leg : !edge->reversed));

    if (edge->label_vertex && has_label(edge) && !edge->mended) {
        coord aside = LABEL_CLEARANCE + turned_size(layout, edge->label_width, edge->label_height).x / 2;
        vertex_edit(layout, edge->label_vertex)->x =
            frame_centre(layout, edge->drawn_label, edge->label_width, edge->label_height).x - (is_flat ? 0 : aside);
    } else if (is_flat) {
        vertex_edit(layout, edge->label_vertex)->x = middle_of_top(course_from(layout, id, SOURCE));
    }
    arena_release(&layout->arena, start);
}
