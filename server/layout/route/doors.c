#include "server/layout/route/doors.h"

#include <stdlib.h>

#include "server/layout/model/records.h"

/* The rates are above 1, or a route would slide to a corner to save length. A pointed or round outline has a tip. */
enum { BOX_RATE = 3 * RATE_UNIT / 2, TIP_RATE = 6 * RATE_UNIT, PORT_RATE = 8 * RATE_UNIT, BORDER_RATE = RATE_UNIT / 8 };
static const coord CORNER_CLEARANCE = 5 * PIXEL;
/* A loop's ends lie so far from the middle of their side, or twice that from its port. */
static const coord LOOP_SPREAD = 10 * PIXEL;

static void add_door(struct doorway *doorway, struct door door) {
    door.best = clamp(door.best, door.range[0], door.range[1]);
    if (door.range[0] <= door.range[1])
        doorway->doors[doorway->count++] = door;
}

struct doorway doorway_at_point(struct point at, struct point heading) {
    struct doorway doorway = {DOORWAY_POINT, .target = {area_between(at, at), SHAPE_BOX},
                              .focus = area_between(at, at)};
    for (int i = 0; i < 4; i++) {
        int axis = i / 2, sign = sign_of(i % 2);
        coord across = along(at, !axis);
        if (along(heading, axis) * sign >= 0)
            add_door(&doorway, (struct door){axis,
                                             sign,
                                             along(at, axis),
                                             {across, across},
                                             across,
                                             .price = along(heading, !axis) ? BEND_PRICE : 0});
    }
    return doorway;
}

struct area end_area(const struct layout *layout, handle id, int end) {
    const struct edge *edge = edge_at(layout, id);
    enum side side;
    return edge->port[end] < 0 ? drawn_box(layout, edge->end[end])
                               : drawn_port(layout, edge->end[end], edge->port[end], &side);
}

/* From a container to what is in it, the way leads inwards. */
static bool leads_inwards(const struct layout *layout, const struct edge *edge, int end) {
    return !is_loop(edge) && node_within(layout, edge->end[!end], edge->end[end]);
}

/* Towards the tip of a round or pointed node, the way out from a port runs beside the outline, where another may lie.
 */
static bool is_behind_another(const struct layout *layout, handle node, int32_t number, struct area around) {
    enum side side, other_side;
    struct area port = drawn_port(layout, node, number, &side);
    struct point from = area_centre(port);
    int axis = is_face(side);
    struct point to = point_at(axis, range_of(&around, axis)[way_of(side)], along(from, !axis));
    for (int32_t i = 0; node_at(layout, node)->shape != SHAPE_BOX && i < drawn_port_count(layout, node); i++) {
        struct area other = drawn_port(layout, node, i, &other_side);
        if (i != number && !areas_overlap(other, port) && line_enters_solid((struct solid){other, SHAPE_BOX}, from, to))
            return true;
    }
    return false;
}

/* A port without a size has room beside its middle for one edge that runs the other way. */
static struct doorway at_port(const struct layout *layout, const struct edge *edge, int end) {
    enum side side;
    struct area port = drawn_port(layout, edge->end[end], edge->port[end], &side);
    struct area around = area_joined(port, drawn_box(layout, edge->end[end]));
    int axis = is_face(side), way = way_of(side) != leads_inwards(layout, edge, end);
    bool is_plain = !is_container(node_at(layout, edge->end[end]));
    if (is_plain && is_behind_another(layout, edge->end[end], edge->port[end], around)) {
        axis = !axis;
        way = along(area_centre(port), axis) > along(area_centre(drawn_box(layout, edge->end[end])), axis);
    }
    const coord *range = range_of(&port, !axis);
    coord middle = midway(range[0], range[1]), half = most(ONE_LINE, (range[1] - range[0]) / 4);
    struct doorway doorway = {DOORWAY_PORT, edge->end[end], {port, SHAPE_BOX}, .focus = is_plain ? around : port};
    add_door(&doorway, (struct door){axis,
                                     sign_of(way),
                                     range_of(&doorway.focus, axis)[way],
                                     {middle - half, middle + half},
                                     middle,
                                     PORT_RATE,
                                     0});
    return doorway;
}

/* The point of a container's border that is nearest to the other end, or faces the middle of it. */
static struct point facing_point(struct area box, struct area other) {
    struct point at = area_nearest(box, area_centre(area_shared(box, other)));
    struct point best = at;
    coord nearest = INT64_MAX;
    for (int side = 0; side < 4; side++) {
        int axis = side / 2;
        coord wall = range_of(&box, axis)[side % 2];
        if (llabs(wall - along(at, axis)) < nearest) {
            nearest = llabs(wall - along(at, axis));
            best = point_at(axis, wall, along(at, !axis));
        }
    }
    return best;
}

static struct door side_door(const struct doorway *doorway, int axis, int way) {
    const coord *range = range_of(&doorway->target.area, !axis);
    bool is_box = doorway->target.shape == SHAPE_BOX;
    coord inset = is_box ? least(CORNER_CLEARANCE, (range[1] - range[0]) / 4) : (range[1] - range[0]) / 8;
    return (struct door){axis,
                         sign_of(way),
                         range_of(&doorway->target.area, axis)[way],
                         {range[0] + inset, range[1] - inset},
                         along(area_centre(doorway->focus), !axis),
                         doorway->kind == DOORWAY_BORDER ? BORDER_RATE
                         : is_box                        ? BOX_RATE
                                                         : TIP_RATE,
                         0};
}

/* A loop's end keeps away from its other one, which is a port or lies in the other half of the side. */
static void add_loop_doors(struct doorway *doorway, struct door door, int end, const struct area *port) {
    struct door halves[2] = {door, door};
    const coord *taken = port ? range_of(port, !door.axis) : (coord[]){door.best, door.best};
    coord spread = port ? 2 * LOOP_SPREAD : least(LOOP_SPREAD, (door.range[1] - door.range[0]) / 4);
    const coord *depth = port ? range_of(port, door.axis) : NULL;
    if (port && (door.wall < depth[0] - spread || door.wall > depth[1] + spread)) {
        add_door(doorway, door);
        return;
    }
    halves[0].range[1] = least(door.range[1], taken[0] - spread);
    halves[1].range[0] = most(door.range[0], taken[1] + spread);
    for (int half = 0; half < 2; half++) {
        /* Of equal sides, the right or the lower one. */
        halves[half].price = door.sign < 0 ? 2 * PIXEL : door.axis * PIXEL;
        if ((port || half == end) && doorway->count < MOST_DOORS)
            add_door(doorway, halves[half]);
    }
}

struct doorway doorway_at_end(const struct layout *layout, handle id, int end, struct area other) {
    const struct edge *edge = edge_at(layout, id);
    handle node = edge->end[end];
    if (edge->port[end] >= 0)
        return at_port(layout, edge, end);
    struct doorway doorway = {DOORWAY_BODY, node, drawn_body(layout, node), .focus = drawn_box(layout, node)};
    if (is_container(node_at(layout, node))) {
        struct point at = facing_point(doorway.focus, other);
        doorway.kind = DOORWAY_BORDER;
        doorway.focus = area_between(at, at);
    }
    for (int side = 0; side < 4; side++) {
        struct door door = side_door(&doorway, side / 2, side % 2);
        door.sign *= leads_inwards(layout, edge, end) ? -1 : 1;
        if (is_loop(edge))
            add_loop_doors(&doorway, door, end, edge->port[!end] >= 0 ? &other : NULL);
        else
            add_door(&doorway, door);
    }
    for (int side = 0; side < 4 && !doorway.count; side++)
        add_door(&doorway, side_door(&doorway, side / 2, side % 2));
    return doorway;
}

int64_t door_price(const struct door *door, coord across) {
    return door->price + at_rate(door->rate, llabs(across - door->best));
}

struct point doorway_rim(const struct doorway *doorway, const struct door *door, coord across) {
    struct solid target = doorway->target;
    if (doorway->kind == DOORWAY_POINT || doorway->kind == DOORWAY_BORDER)
        return door_point(door, across);
    coord depth = (door->axis ? outline_y : outline_x)(target.shape, target.area, across, door->sign > 0);
    return point_at(door->axis, depth, across);
}

int64_t doorway_price(const struct doorway *doorway, struct point rim, struct point next) {
    int axis = rim.x == next.x, sign = compare(along(next, axis), along(rim, axis));
    int64_t price = NO_PRICE;
    for (const struct door *door = doorway->doors; door < doorway->doors + doorway->count; door++)
        if (door->axis == axis && door->sign == sign)
            price = least(price, door_price(door, along(rim, !axis)));
    return price == NO_PRICE ? BEND_PRICE : price;
}
