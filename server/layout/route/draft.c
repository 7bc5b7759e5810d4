#include "server/layout/route/draft.h"

#include "server/layout/route/corridor.h"
#include "server/layout/route/ends.h"
#include "server/layout/route/orthogonal.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* A curve needs some room to turn in, so corners closer than this are one. */
static const coord CLOSEST_CURVES = 5 * PIXEL / 2;
static const coord LOOP_RADIUS = 10 * PIXEL, APEX_RADIUS = 40 * PIXEL;

void draft_write(struct layout *layout, handle id, struct draft draft) {
    const struct edge *edge = edge_at(layout, id);
    point_vector points = {0};
    path_simplify(&draft.corners, is_curved(layout) ? CLOSEST_CURVES : 0);
    if (draft.curve.count)
        points = draft.curve;
    else if (is_curved(layout))
        points = (draft.fitting ? draft.fitting->curves : path_round)(&layout->arena, draft.corners);
    for (int32_t i = 0; !is_curved(layout) && i < draft.corners.count; i++)
        PUSH(&layout->arena, points, draft.corners.items[i].at);
    for (int32_t i = 0; i < points.count; i++)
        points.items[i] = to_screen(layout, points.items[i]);
    struct table *routes = &layout->tables[TABLE_ROUTES];
    table_set_array(&layout->arena, routes, id, points.items, 2 * (int64_t)points.count);
    struct point label = {0, 0};
    if (has_label(edge))
        label = screen_corner(layout, draft.label_centre, edge->label_width, edge->label_height);
    if (id_set_has(&routes->written, id) || label.x != edge->drawn_label.x || label.y != edge->drawn_label.y ||
        edge->mended) {
        edge_edit(layout, id)->drawn_label = label;
        totals_edit(layout)->mended -= edge->mended;
        edge_edit(layout, id)->mended = false;
    }
}

static struct draft draft_loop(struct layout *layout, const struct loop *loop, const struct fitting *fitting) {
    struct draft draft = {.label_centre = loop->label_centre, .fitting = fitting};
    for (int32_t i = 0; i < loop->point_count; i++)
        PUSH(&layout->arena, draft.corners, (struct corner){.at = loop->points[i], .radius = LOOP_RADIUS});
    return draft;
}

void draft_write_loops(struct layout *layout, handle node, const struct fitting *fitting) {
    struct envelope envelope = envelope_in_place(layout, node);
    for (const struct loop *loop = envelope.loops; loop < envelope.loops + envelope.loop_count; loop++)
        draft_write(layout, loop->edge, draft_loop(layout, loop, fitting));
}

static void route_legs(struct layout *layout, const struct edge *edge, struct company company, struct draft *draft) {
    for (int leg = 0; leg < 2 && edge->leg[leg]; leg++) {
        struct course course = is_orthogonal(layout) ? (struct course){orthogonal_route(layout, edge->leg[leg]), {0}}
                                                     : corridor_route(layout, edge->leg[leg], draft->fitting, company);
        bool rises = !leg && (edge->reversed || edge->leg[1]);
        if (draft->corners.count)
            draft->corners.items[draft->corners.count - 1].radius = has_label(edge) ? 2 * TIGHT_RADIUS : APEX_RADIUS;
        for (int32_t i = leg; i < course.corners.count; i++)
            PUSH(&layout->arena, draft->corners, course.corners.items[rises ? course.corners.count - 1 - i : i]);
        for (int32_t i = leg; i < course.curve.count; i++)
            PUSH(&layout->arena, draft->curve, course.curve.items[rises ? course.curve.count - 1 - i : i]);
    }
}

/* The centre of the room that its chain keeps for its label. */
static struct point label_home(const struct layout *layout, const struct edge *edge) {
    const struct vertex *label_vertex = vertex_at(layout, edge->label_vertex);
    coord aside = LABEL_CLEARANCE + turned_size(layout, edge->label_width, edge->label_height).x / 2;
    return (struct point){label_vertex->x + (edge->leg[1] ? 0 : aside), row_at(layout, label_vertex->row)->y};
}

static struct draft draft_chain(struct layout *layout, handle id, const struct fitting *fitting,
                                struct company company) {
    const struct edge *edge = edge_at(layout, id);
    struct draft draft = {.fitting = fitting};
    route_legs(layout, edge, company, &draft);
    if (has_label(edge))
        draft.label_centre = label_home(layout, edge);
    return draft;
}

struct draft draft_among(struct layout *layout, handle id, struct company company) {
    return draft_chain(layout, id, NULL, company);
}

struct draft draft_edge(struct layout *layout, handle id, const struct fitting *fitting) {
    const struct edge *edge = edge_at(layout, id);
    if (is_loop(edge)) {
        const struct loop *loop = envelope_in_place(layout, edge->end[SOURCE]).loops;
        while (loop->edge != id)
            loop++;
        return draft_loop(layout, loop, fitting);
    }
    struct draft draft = {.fitting = fitting};
    struct point line[2];
    if (flat_line(layout, id, line, &draft.label_centre)) {
        for (int end = SOURCE; end <= TARGET; end++)
            add_corner(&layout->arena, &draft.corners, line[end]);
        return draft;
    }
    return draft_chain(layout, id, fitting, (struct company){0});
}
