#include "server/layout/rows/loops.h"

#include <stdlib.h>

/* A container's loops start within this much of its bottom. */
static const coord CONTAINER_LOOP_BASE = 40 * PIXEL;
/* A pocket has room for an arrowhead, and where it can it is as wide as it is deep. */
static const coord POCKET_DEPTH = 20 * PIXEL, NARROWEST_POCKET = 8 * PIXEL, CORNER_CLEARANCE = 4 * PIXEL;

static struct point label_size(const struct layout *layout, handle edge) {
    return turned_size(layout, edge_at(layout, edge)->label_width, edge_at(layout, edge)->label_height);
}

static void take_in(struct envelope *envelope, const struct loop *loop) {
    envelope->outer = area_joined(envelope->outer, points_hull(loop->points, loop->point_count));
}

/* Centred on the place where the loop touches `wall`. Gives the label's area. */
static struct area set_label(const struct layout *layout, struct envelope *envelope, struct loop *loop, enum side side,
                             struct point wall) {
    struct point size = label_size(layout, loop->edge);
    int axis = is_face(side);
    coord out = along(wall, axis) + sign_of(way_of(side)) * (LABEL_GAP + (along(size, axis) + 1) / 2);
    loop->label_centre = point_at(axis, out, along(wall, !axis));
    struct area label = area_around(loop->label_centre, size);
    envelope->outer = area_joined(envelope->outer, label);
    return label;
}

/* ---- Pockets ---- */

static bool is_free_on_side(const struct envelope *envelope, enum side side, coord at) {
    int across = !is_face(side);
    const coord *range = range_of(&envelope->core, across);
    if (at < range[0] + CORNER_CLEARANCE || at > range[1] - CORNER_CLEARANCE)
        return false;
    for (const struct port_use *port = envelope->ports; port < envelope->ports + envelope->port_count; port++)
        if (port->side == side && at > range_of(&port->area, across)[0] - CORNER_CLEARANCE &&
            at < range_of(&port->area, across)[1] + CORNER_CLEARANCE)
            return false;
    for (const struct loop *loop = envelope->loops; loop < envelope->loops + envelope->loop_count; loop++)
        if (llabs(along(loop->points[0], across) - at) < LEAST_RING ||
            llabs(along(loop->points[loop->point_count - 1], across) - at) < LEAST_RING)
            return false;
    return true;
}

/* A place on the outline beside the port, against the flow if there is room. */
static bool find_end_beside(const struct layout *layout, const struct envelope *envelope, const struct port_use *port,
                            struct point *end) {
    int axis = is_face(port->side);
    enum shape shape = (enum shape)node_at(layout, envelope->node)->shape;
    const coord widths[] = {POCKET_DEPTH, 2 * POCKET_DEPTH / 3, 3 * POCKET_DEPTH / 2, NARROWEST_POCKET};
    for (int i = 0; i < 8; i++) {
        coord at = range_of(&port->area, !axis)[i % 2] + sign_of(i % 2) * widths[i / 2];
        *end = point_at(axis, (axis ? outline_y : outline_x)(shape, envelope->core, at, way_of(port->side)), at);
        if (is_free_on_side(envelope, port->side, at))
            return true;
    }
    return false;
}

static void add_point(struct loop *loop, int axis, coord out, coord across) {
    loop->points[loop->point_count++] = point_at(axis, out, across);
}

/* Between ends that are nearly one point, the pocket widens: to one side squarely, or else to both. */
static void trace_pocket(const struct layout *layout, enum side side, const struct point ends[2], coord wall,
                         struct loop *loop) {
    int axis = is_face(side), sign = sign_of(way_of(side));
    coord from = along(ends[SOURCE], !axis), to = along(ends[TARGET], !axis), far = wall + sign * POCKET_DEPTH;
    coord aside = (to < from ? -1 : 1) * POCKET_DEPTH;
    loop->points[loop->point_count++] = ends[SOURCE];
    if (llabs(to - from) >= NARROWEST_POCKET) {
        add_point(loop, axis, far, from);
        add_point(loop, axis, far, to);
    } else if (is_orthogonal(layout)) {
        add_point(loop, axis, far + sign * POCKET_DEPTH / 2, from);
        add_point(loop, axis, far + sign * POCKET_DEPTH / 2, to + aside);
        add_point(loop, axis, wall + sign * 2 * POCKET_DEPTH / 3, to + aside);
        add_point(loop, axis, wall + sign * 2 * POCKET_DEPTH / 3, to);
    } else {
        add_point(loop, axis, far + sign * POCKET_DEPTH / 4, from - 2 * aside / 3);
        add_point(loop, axis, far + sign * POCKET_DEPTH / 4, to + 2 * aside / 3);
    }
    loop->points[loop->point_count++] = ends[TARGET];
}

/* `walls` says how far out the pockets of each side have come. Gives false if the loop is none. */
static bool add_pocket(const struct layout *layout, struct envelope *envelope, handle id, struct area *walls) {
    const int32_t *ports = edge_at(layout, id)->port;
    if (ports[SOURCE] < 0 && ports[TARGET] < 0)
        return false;
    const struct port_use *port = &envelope->ports[most(ports[SOURCE], ports[TARGET])];
    struct point ends[2];
    for (int end = SOURCE; end <= TARGET; end++) {
        if (ports[end] < 0 ? !find_end_beside(layout, envelope, port, &ends[end])
                           : envelope->ports[ports[end]].side != port->side)
            return false;
        if (ports[end] >= 0)
            ends[end] = port_rim(envelope, &envelope->ports[ports[end]], end);
    }
    int axis = is_face(port->side), way = way_of(port->side);
    coord *wall = &(axis ? walls->y : walls->x)[way];
    struct loop *loop = &envelope->loops[envelope->loop_count++];
    loop->edge = id;
    trace_pocket(layout, port->side, ends, *wall, loop);
    take_in(envelope, loop);
    struct area hull = points_hull(loop->points, loop->point_count);
    if (has_label(edge_at(layout, id)))
        hull = set_label(layout, envelope, loop, port->side, area_centre(area_border(hull, axis, way)));
    *wall = range_of(&hull, axis)[way];
    return true;
}

/* ---- Rings ---- */

/* The stretch of a flank at which loops without ports start and end. */
struct loop_base {
    enum side side;
    coord middle, half;
};

static bool covers_flank(const struct port_use *port, enum side flank) {
    return port->side == flank || (is_face(port->side) && port->area.y[DOWN] > port->area.y[UP]);
}

/* The longest stretch that no port covers. */
static struct loop_base free_stretch(const struct envelope *envelope, enum side flank, coord top, coord bottom) {
    struct loop_base best = {flank, midway(top, bottom), -1};
    for (int32_t start = -1; start < envelope->port_count; start++) {
        coord from = start < 0 ? top : envelope->ports[start].area.y[DOWN], to = bottom;
        for (const struct port_use *port = envelope->ports; port < envelope->ports + envelope->port_count; port++)
            if (covers_flank(port, flank) && port->area.y[DOWN] > from)
                to = least(to, port->area.y[UP]);
        if (from >= top && to >= from && (to - from) / 2 > best.half)
            best = (struct loop_base){flank, midway(from, to), (to - from) / 2};
    }
    return best;
}

static coord tallest_loop_label(const struct layout *layout, handle id) {
    coord tallest = 0;
    if (!node_at(layout, id)->loop_count)
        return 0;
    FOR_EACH_EDGE (loop, layout, id, SOURCE) {
        const struct edge *edge = edge_at(layout, loop);
        if (is_loop(edge) && has_label(edge))
            tallest = most(tallest, label_size(layout, loop).y);
    }
    return tallest;
}

coord lane_loop_lift(const struct layout *layout, handle id) {
    return node_at(layout, id)->kind == KIND_LANE ? tallest_loop_label(layout, id) / 2 : 0;
}

coord group_loop_drift(const struct layout *layout, handle id) {
    bool has_ports = node_at(layout, id)->kind == KIND_GROUP && table_array(&layout->tables[TABLE_PORTS], id);
    return has_ports ? least(CONTAINER_LOOP_BASE, tallest_loop_label(layout, id) / 2) : 0;
}

static struct loop_base find_loop_base(const struct layout *layout, const struct envelope *envelope) {
    coord top = envelope->core.y[UP], bottom = envelope->core.y[DOWN] - lane_loop_lift(layout, envelope->node);
    if (is_container(node_at(layout, envelope->node)))
        top = most(top, bottom - CONTAINER_LOOP_BASE);
    struct loop_base right = free_stretch(envelope, SIDE_RIGHT, top, bottom),
                     left = free_stretch(envelope, SIDE_LEFT, top, bottom);
    return right.half >= least(left.half, LEAST_RING) || envelope->has_label ? right : left;
}

struct ring {
    struct loop_base base;
    struct area area;
    coord fan_x;        /* where a loop on the right spreads out to pass the labels of those within */
    coord label_height; /* half that of the tallest such label */
};

/* Corners of the ring clockwise from the top right; side s lies before corner s. */
static struct point ring_corner(struct area ring, int corner) {
    return (struct point){ring.x[corner < 2], ring.y[corner == 1 || corner == 2]};
}

/* From one end of a loop out to its ring. Gives the number of points, and the ring's side: 0 top, 1 right, ... */
static int32_t reach_ring(const struct ring *ring, struct point from, enum side side, struct point *points,
                          int *ring_side) {
    static const int clockwise[] = {0, 2, 3, 1};
    coord middle = ring->base.middle;
    int32_t count = 0;
    points[count++] = from;
    *ring_side = clockwise[side];
    if (side == SIDE_RIGHT && ring->label_height && from.y - middle < ring->label_height &&
        middle - from.y < ring->label_height) {
        points[count++] = (struct point){ring->fan_x, from.y};
        from = (struct point){ring->fan_x, middle + sign_of(from.y > middle) * ring->label_height};
        points[count++] = from;
    }
    points[count++] = is_face(side) ? (struct point){from.x, ring->area.y[way_of(side)]}
                                    : (struct point){ring->area.x[way_of(side)], from.y};
    return count;
}

/* The distance clockwise along the ring from its top left corner. */
static coord ring_position(struct area ring, struct point at, int side) {
    coord width = ring.x[RIGHT] - ring.x[LEFT], height = ring.y[DOWN] - ring.y[UP];
    coord way = at.x - ring.x[LEFT] + at.y - ring.y[UP];
    return side < 2 ? way : 2 * (width + height) - way;
}

static void trace_loop(const struct layout *layout, const struct envelope *envelope, const struct ring *ring,
                       coord spread, struct loop *loop) {
    const struct edge *edge = edge_at(layout, loop->edge);
    enum shape shape = (enum shape)node_at(layout, envelope->node)->shape;
    struct point ends[2][4];
    int32_t counts[2];
    int sides[2];
    coord positions[2], middle = ring->base.middle;
    for (int end = SOURCE; end <= TARGET; end++) {
        const struct port_use *port = edge->port[end] < 0 ? NULL : &envelope->ports[edge->port[end]];
        coord y = middle + sign_of(end) * spread;
        struct point from = {outline_x(shape, envelope->core, y, way_of(ring->base.side)), y};
        counts[end] = reach_ring(ring, port ? port_rim(envelope, port, end) : from, port ? port->side : ring->base.side,
                                 ends[end], &sides[end]);
        positions[end] = ring_position(ring->area, ends[end][counts[end] - 1], sides[end]);
    }
    coord whole = 2 * ring_position(ring->area, ring_corner(ring->area, 1), 1);
    coord ahead = (positions[TARGET] - positions[SOURCE] + whole) % whole;
    bool clockwise = 2 * ahead <= whole;
    int turns = (sides[TARGET] - sides[SOURCE] + 4) % 4;
    turns = clockwise ? turns : (4 - turns) % 4;
    if (!turns && (positions[TARGET] >= positions[SOURCE]) != clockwise)
        turns = 4;
    for (int32_t i = 0; i < counts[SOURCE]; i++)
        loop->points[loop->point_count++] = ends[SOURCE][i];
    for (int i = 0; i < turns; i++)
        loop->points[loop->point_count++] =
            ring_corner(ring->area, (clockwise ? sides[SOURCE] + i : sides[SOURCE] + 7 - i) % 4);
    for (int32_t i = counts[TARGET]; i--;)
        loop->points[loop->point_count++] = ends[TARGET][i];
}

/* A loop that does not pass the middle of the right flank has its label beside the flank that it does pass. */
static void label_ring(const struct layout *layout, struct envelope *envelope, struct ring *ring, struct loop *loop) {
    struct area hull = points_hull(loop->points, loop->point_count), passed = {{0, 0}, {INT64_MAX, INT64_MIN}};
    int hand = hull.x[RIGHT] == ring->area.x[RIGHT];
    for (const struct point *point = loop->points; point < loop->points + loop->point_count; point++)
        if (point->x == hull.x[hand])
            passed = area_joined(passed, area_between(*point, *point));
    coord y = passed.y[UP] <= ring->base.middle && ring->base.middle <= passed.y[DOWN] ? ring->base.middle
                                                                                       : area_centre(passed).y;
    struct area label =
        set_label(layout, envelope, loop, hand ? SIDE_RIGHT : SIDE_LEFT, (struct point){hull.x[hand], y});
    if (hand == RIGHT && y == ring->base.middle) {
        ring->area.x[RIGHT] = label.x[RIGHT];
        ring->label_height = most(ring->label_height, (label.y[DOWN] - label.y[UP]) / 2 + ring_pitch(layout));
    } else {
        ring->area = area_joined(ring->area, label);
    }
}

static void add_rings(const struct layout *layout, struct envelope *envelope, int_vector edges) {
    struct loop_base base = find_loop_base(layout, envelope);
    coord pitch = ring_pitch(layout), middle = base.middle, step = clamp(base.half / (edges.count + 1), 0, pitch),
          spread = 0;
    bool labelled = false;
    FOR_EACH_IN (id, edges)
        labelled |= has_label(edge_at(layout, id));
    struct ring ring = {base, envelope->outer, envelope->outer.x[RIGHT] + (labelled ? edges.count * LABEL_GAP : 0), 0};
    ring.area.x[RIGHT] = ring.fan_x + pitch / 2;
    FOR_EACH_IN (id, edges) {
        struct loop *loop = &envelope->loops[envelope->loop_count++];
        ring.area = (struct area){{ring.area.x[LEFT] - pitch, ring.area.x[RIGHT] + pitch},
                                  {least(ring.area.y[UP] - pitch, middle - ring.label_height),
                                   most(ring.area.y[DOWN] + pitch, middle + ring.label_height)}};
        loop->edge = id;
        trace_loop(layout, envelope, &ring, spread += step, loop);
        take_in(envelope, loop);
        ring.fan_x -= LABEL_GAP;
        ring.label_height += ring.label_height ? pitch : 0;
        if (has_label(edge_at(layout, id)))
            label_ring(layout, envelope, &ring, loop);
    }
}

void loops_add(struct layout *layout, struct envelope *envelope) {
    struct area walls = envelope->outer;
    int_vector rings = {0};
    envelope->loops = TAKE(&layout->arena, struct loop, node_at(layout, envelope->node)->loop_count);
    FOR_EACH_EDGE (id, layout, envelope->node, SOURCE)
        if (is_loop(edge_at(layout, id)) && !add_pocket(layout, envelope, id, &walls))
            PUSH(&layout->arena, rings, id);
    if (rings.count)
        add_rings(layout, envelope, rings);
    envelope->side_taken[SIDE_RIGHT] |= envelope->outer.x[RIGHT] > envelope->inner.x[RIGHT];
    envelope->side_taken[SIDE_LEFT] |= envelope->outer.x[LEFT] < envelope->inner.x[LEFT];
}
