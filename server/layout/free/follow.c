#include "server/layout/free/follow.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/geometry/vector.h"
#include "server/layout/model/given.h"
#include "server/layout/route/router.h"

/* An end keeps this far from a box's corner; and the piece at an end stays this long, for its arrowhead. */
static const coord CORNER_ROOM = 8 * PIXEL, SHORTEST_END = 12 * PIXEL;
/* An end may slide from the middle of a round or pointed side by one part in so many of it. */
enum { ROUND_SHARE = 7 };
/* The cosine of the angle by which the line between its ends may turn before a free-form route has lost its sense. */
static const double MOST_TURN = 0.85;
/* The cosine of the widest angle at a joint that does not show. */
static const double SMOOTH = 0.99;

struct solid end_solid(const struct layout *layout, handle id, int end, enum layout_moment moment) {
    const void *(*read)(const struct table *, int32_t) = moment == AS_NOW ? table_read : table_committed;
    const struct edge *edge = read(&layout->tables[TABLE_EDGES], id);
    const struct node *node = read(&layout->tables[TABLE_NODES], edge->end[end]);
    struct solid body = {area_of_box(node->drawn), (enum shape)node->shape};
    if (edge->port[end] < 0)
        return body;
    int32_t count;
    const struct port *ports = ports_in(
        (moment == AS_NOW ? table_array : table_committed_array)(&layout->tables[TABLE_PORTS], edge->end[end]), &count);
    return (struct solid){port_area(ports[edge->port[end]], body.shape, body.area), SHAPE_BOX};
}

int straight_axis(point_vector route) {
    if (route.count < 2)
        return -1;
    struct area hull = points_hull(route.items, route.count);
    if (extent_on(hull, AXIS_Y) <= HAIR)
        return AXIS_X;
    return extent_on(hull, AXIS_X) <= HAIR ? AXIS_Y : -1;
}

/* The same spot on a solid that has moved or changed its size. On a box it does not slide along its side unless it
 * must.
 */
static struct point carry_point(struct point at, struct solid from, struct solid to) {
    if (same_size(from.area, to.area))
        return moved_by(at, step_between(corner_of(from.area), corner_of(to.area)));
    for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
        const coord *old = range_on(&from.area, axis), *now = range_on(&to.area, axis);
        coord *part = part_on(&at, axis);
        bool on_side = *part > old[0] + 2 * PIXEL && *part < old[1] - 2 * PIXEL;
        if (to.shape == SHAPE_BOX && on_side && *part >= now[0] + CORNER_ROOM && *part <= now[1] - CORNER_ROOM)
            continue;
        double share = old[1] > old[0] ? (double)(*part - old[0]) / (double)(old[1] - old[0]) : 0.5;
        *part = now[0] + llround(share * (double)(now[1] - now[0]));
    }
    return at;
}

/* Moves an end along its side onto a line that runs along the axis. False if the side does not reach that far. */
static bool slide_end(struct point *at, struct solid solid, int axis, coord line) {
    coord breadth = extent_on(solid.area, !axis), off_middle = llabs(line - middle_on(solid.area, !axis));
    if (line == along_axis(*at, !axis))
        return true;
    if (off_middle > (solid.shape == SHAPE_BOX ? breadth / 2 - CORNER_ROOM : breadth / ROUND_SHARE))
        return false;
    int way = along_axis(*at, axis) > middle_on(solid.area, axis);
    *part_on(at, !axis) = line;
    if (solid.shape != SHAPE_BOX)
        *part_on(at, axis) = (axis == AXIS_X ? outline_x : outline_y)(solid.shape, solid.area, line, way);
    return true;
}

/* A route with where its ends must go. */
struct follower {
    point_vector old, points;
    struct solid solids[2];
    struct point ends[2];
};

static int32_t end_place(point_vector route, int end, int32_t inwards) {
    return end == SOURCE ? inwards : route.count - 1 - inwards;
}

static void lay_along(point_vector points, const struct point ends[2]) {
    for (int32_t i = 0; i < points.count; i++)
        points.items[i] = point_between(ends[SOURCE], ends[TARGET], (double)i / (points.count - 1));
}

/* A box gives way before a round end, and an end that moved before one that did not. */
static bool keep_straight(struct follower *follower, int axis) {
    const struct point *old = follower->old.items, *last = old + follower->old.count - 1;
    bool source_leads = follower->solids[SOURCE].shape != follower->solids[TARGET].shape
                            ? follower->solids[TARGET].shape == SHAPE_BOX
                            : along_axis(follower->ends[SOURCE], !axis) == along_axis(*old, !axis);
    for (int turn = 0; turn < 2; turn++) {
        int leader = (turn == 0) == source_leads ? SOURCE : TARGET;
        struct point ends[2] = {follower->ends[SOURCE], follower->ends[TARGET]};
        if (!slide_end(&ends[!leader], follower->solids[!leader], axis, along_axis(ends[leader], !axis)))
            continue;
        coord was = along_axis(step_between(*old, *last), axis);
        lay_along(follower->points, ends);
        return compare(was, 0) * along_axis(step_between(ends[SOURCE], ends[TARGET]), axis) > 0;
    }
    return false;
}

/* The corners on the end's own line go with it.  */
static void stretch_square_end(struct follower *follower, int end) {
    point_vector old = follower->old;
    struct point *points = follower->points.items, from = old.items[end_place(old, end, 0)];
    points[end_place(old, end, 0)] = follower->ends[end];
    int axis = straight_axis((point_vector){(struct point[]){from, old.items[end_place(old, end, 1)]}, 2, 2});
    if (axis < 0 || same_place(from, follower->ends[end]))
        return;

    coord aside = along_axis(step_between(from, follower->ends[end]), !axis);
    for (int32_t i = 1; i < old.count - 1; i++) {
        int32_t place = end_place(old, end, i);
        if (llabs(along_axis(step_between(from, old.items[place]), !axis)) > HAIR)
            break;
        *part_on(&points[place], !axis) += aside;
    }
}

/* Whether the piece at that end still leaves the way it did, and has room for an arrowhead. */
static bool keeps_its_way(const struct follower *follower, int end) {
    int32_t first = end_place(follower->old, end, 0), second = end_place(follower->old, end, 1);
    struct point was = step_between(follower->old.items[first], follower->old.items[second]),
                 now = step_between(follower->points.items[first], follower->points.items[second]);
    int axis = llabs(was.x) >= llabs(was.y) ? AXIS_X : AXIS_Y;
    return compare(along_axis(was, axis), 0) * along_axis(now, axis) >=
           least(llabs(along_axis(was, axis)), SHORTEST_END);
}

/* A joint whose handle has no length takes its direction from further off, and may lose it in a warp. */
static bool is_smooth_at(point_vector curve, int32_t joint) {
    struct vector headings[2] = {{0, 0}, {0, 0}};
    for (int way = 0; way < 2; way++)
        for (int32_t i = 3; i > 0; i--)
            if (point_distance(curve.items[joint], curve.items[joint + sign_of(way) * i]) > (double)PIXEL / 2)
                headings[way] = heading_between(curve.items[joint], curve.items[joint + sign_of(way) * i]);
    return -vector_dot(headings[0], headings[1]) >= SMOOTH;
}

/* Waypoints stay. In a curve each joint moves by its share, with both of its handles, so that it stays smooth. */
static bool warp(struct follower *follower, bool curved) {
    point_vector old = follower->old;
    struct point first = old.items[0], last = old.items[old.count - 1];
    struct vector was = heading_between(first, last),
                  now = heading_between(follower->ends[SOURCE], follower->ends[TARGET]);
    struct point steps[2] = {step_between(first, follower->ends[SOURCE]), step_between(last, follower->ends[TARGET])};
    for (int32_t i = 0; i < old.count; i++) {
        int32_t joint = curved ? (i + 1) / 3 * 3 : i;
        if (curved || i == 0 || i == old.count - 1)
            follower->points.items[i] =
                moved_by(old.items[i], point_between(steps[SOURCE], steps[TARGET], (double)joint / (old.count - 1)));
    }
    for (int32_t joint = 3; curved && joint + 3 < old.count; joint += 3)
        if (is_smooth_at(old, joint) && !is_smooth_at(follower->points, joint))
            return false;

    bool is_line = old.count == 2 || (curved && old.count == 4);
    for (int32_t i = 1; is_line && i < old.count - 1; i++)
        is_line = point_distance(old.items[i], point_nearest_on(first, last, old.items[i])) <= PIXEL;
    if (is_line)
        lay_along(follower->points, follower->ends);
    if (!is_line && !curved)
        return true;
    return vector_dot(was, now) >= MOST_TURN;
}

/* A label goes with the nearer end of the piece that it stands at. */
static struct point label_step(const struct follower *follower, struct area label) {
    point_vector old = follower->old;
    struct point centre = area_centre(label);
    int32_t best = 0;
    double nearest = INFINITY;
    for (int32_t i = 0; i + 1 < old.count; i++) {
        double distance = point_distance(centre, point_nearest_on(old.items[i], old.items[i + 1], centre));
        if (distance < nearest)
            best = i + (point_distance(centre, old.items[i]) > 2 * point_distance(centre, old.items[i + 1]));
        nearest = fmin(nearest, distance);
    }
    return step_between(old.items[best], follower->points.items[best]);
}

static bool reshape(struct arranger *arranger, handle id, struct follower *follower) {
    int axis = straight_axis(follower->old);
    bool orthogonal = is_orthogonal(arranger->layout);
    if (axis >= 0 && orthogonal)
        return keep_straight(follower, axis);
    if (!orthogonal)
        return warp(follower, is_curved(arranger->layout));
    for (int end = SOURCE; end <= TARGET; end++)
        stretch_square_end(follower, end);
    for (int end = SOURCE; end <= TARGET; end++)
        if (!keeps_its_way(follower, end))
            int_set_add(&arranger->torn, 2 * id + end);
    return true;
}

void follow_ends(struct arranger *arranger, handle id, const struct solid before[2]) {
    struct layout *layout = arranger->layout;
    struct follower follower = {.old = drawn_route(layout, id)};
    int32_t count = follower.old.count;
    struct point steps[2];
    for (int end = SOURCE; end <= TARGET; end++) {
        struct point at = follower.old.items[end_place(follower.old, end, 0)];
        follower.solids[end] = end_solid(layout, id, end, AS_NOW);
        follower.ends[end] = carry_point(at, before[end], follower.solids[end]);
        steps[end] = step_between(at, follower.ends[end]);
        if (before[end].shape != follower.solids[end].shape)
            int_set_add(&arranger->torn, 2 * id + end);
    }
    int_set_add(&arranger->followed, id);

    bool shifts = same_place(steps[SOURCE], steps[TARGET]);
    follower.points = (point_vector){TAKE(&layout->arena, struct point, count), count, count};
    for (int32_t i = 0; i < count; i++)
        follower.points.items[i] = shifts ? moved_by(follower.old.items[i], steps[SOURCE]) : follower.old.items[i];
    if (!shifts && !reshape(arranger, id, &follower)) {
        int_set_add(&arranger->unrouted, id);
        return;
    }
    struct area label;
    if (drawn_edge_label(layout, id, MIDDLE_LABEL, &label) && edge_given(layout, id).label != GIVEN)
        edge_edit(layout, id)->drawn_label = moved_by(corner_of(label), label_step(&follower, label));
    router_write(layout, id, follower.points);
}
