#include "server/layout/rows/envelope.h"

#include <math.h>

#include "server/layout/base/sort.h"
#include "server/layout/rows/rows.h"

static const coord LABEL_GAP = 4 * PIXEL;
/* A container's loops start within this much of its bottom. */
static const coord CONTAINER_LOOP_BASE = 40 * PIXEL;
/* Stubs and loops closer together than this would merge to the eye. */
static const coord LEAST_RING = 6 * PIXEL;
/* Edges that arrive at a port which others leave keep this far aside, so that neither hides the other. */
static const coord TWO_WAY_SHIFT = 3 * PIXEL / 2;

bool node_has_fittings(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    return node->loop_count || has_outside_label(node) || table_array(&layout->tables[TABLE_PORTS], id);
}

static coord ring_pitch(const struct layout *layout) {
    return most(options_at(layout)->edge_spacing, LEAST_RING);
}

static struct port turned_port(const struct layout *layout, struct port port) {
    enum side side = turned_side(layout, (enum side)port.side);
    struct point size = turned_size(layout, port.width, port.height);
    bool runs_back = !is_face(side) && flows_backwards(layout);
    return (struct port){side, runs_back ? WHOLE_SIDE - port.offset : port.offset, size.x, size.y};
}

static void locate_ports(struct layout *layout, struct envelope *envelope) {
    const struct port *ports =
        ports_in(table_array(&layout->tables[TABLE_PORTS], envelope->node), &envelope->port_count);
    struct point middle = area_centre(envelope->core);
    envelope->ports = TAKE(&layout->arena, struct port_use, envelope->port_count);
    for (int32_t i = 0; i < envelope->port_count; i++) {
        struct port port = turned_port(layout, ports[i]);
        struct area area = port_area(port, (enum shape)node_at(layout, envelope->node)->shape, envelope->core);
        envelope->ports[i] = (struct port_use){.side = (enum side)port.side, .area = area};
        envelope->inner = area_joined(envelope->inner, area);
        if (!port.width || !port.height)
            continue;
        envelope->side_taken[port.side] = true;
        /* Near the end of a round or pointed face, a port covers the tip of the flank. */
        if (area.y[UP] < middle.y + LEAST_RING && area.y[DOWN] > middle.y - LEAST_RING)
            envelope->side_taken[area_centre(area).x < middle.x ? SIDE_LEFT : SIDE_RIGHT] = true;
    }
}

/* Notes which ports are in use, and counts the edges at each face. */
static void survey_edges(const struct layout *layout, struct envelope *envelope, int32_t at_face[2]) {
    for (int end = SOURCE; end <= TARGET; end++) {
        FOR_EACH_EDGE (id, layout, envelope->node, end) {
            const struct edge *edge = edge_at(layout, id);
            at_face[edge_face(edge, end)] += !is_loop(edge);
            if (edge->port[end] < 0) {
                envelope->side_taken[SIDE_RIGHT] |= is_loop(edge);
                continue;
            }
            struct port_use *port = &envelope->ports[edge->port[end]];
            port->by_end[end] = envelope->side_taken[port->side] = true;
            port->used[edge_face(edge, end)][end] |= !is_loop(edge);
        }
    }
}

static bool label_is_clear(const struct envelope *envelope, struct area label) {
    for (int32_t i = 0; i < envelope->port_count; i++) {
        /* A port's stub runs straight out from it. */
        struct area swept = envelope->ports[i].area;
        enum side side = envelope->ports[i].side;
        if (envelope->ports[i].by_end[SOURCE] || envelope->ports[i].by_end[TARGET])
            (is_face(side) ? swept.y : swept.x)[way_of(side)] = sign_of(way_of(side)) * (INT64_MAX / 4);
        if (areas_overlap(swept, label))
            return false;
    }
    return true;
}

/* `across` and `along` are -1, 0 or 1: before, level with, or after the node. */
static struct area label_beside(struct area core, struct point size, int across, int along) {
    struct point centre = area_centre(core);
    centre.x += across * (core.x[RIGHT] - centre.x + LABEL_GAP + (size.x + 1) / 2);
    centre.y += along * (core.y[DOWN] - centre.y + LABEL_GAP + (size.y + 1) / 2);
    return area_around(centre, size);
}

static void place_label(const struct layout *layout, struct envelope *envelope, const int32_t at_face[2]) {
    static const enum side preferred[] = {SIDE_BOTTOM, SIDE_TOP, SIDE_RIGHT, SIDE_LEFT};
    const struct node *node = node_at(layout, envelope->node);
    struct point size = turned_size(layout, node->label_width, node->label_height);
    /* Branches leave a diamond by the corner on the right. */
    bool branches = node->shape == SHAPE_DIAMOND && is_orthogonal(layout) && (at_face[UP] > 1 || at_face[DOWN] > 1);
    /* Three take both corners, so the label stands next to one of them, towards the face with fewer edges. */
    if (branches && most(at_face[UP], at_face[DOWN]) > 2 && !envelope->port_count && !node->loop_count) {
        coord middle = area_centre(envelope->core).y;
        struct area corner = {{envelope->core.x[LEFT], envelope->core.x[RIGHT]},
                              {middle - LABEL_GAP, middle + LABEL_GAP}};
        envelope->label = label_beside(corner, size, -1, sign_of(at_face[UP] > at_face[DOWN]));
        envelope->has_label = true;
    }
    for (int i = 0; i < 4 && !envelope->has_label; i++) {
        enum side side = turned_side(layout, preferred[i]);
        int sign = sign_of(way_of(side));
        if (envelope->side_taken[side] || (is_face(side) ? at_face[way_of(side)] > 0 : branches && side == SIDE_RIGHT))
            continue;
        envelope->label = label_beside(envelope->core, size, is_face(side) ? 0 : sign, is_face(side) ? sign : 0);
        envelope->has_label = label_is_clear(envelope, envelope->label);
        envelope->side_taken[side] = envelope->has_label;
    }
    for (int corner = 0; corner < 4 && !envelope->has_label; corner++) {
        envelope->label = label_beside(envelope->core, size, sign_of(corner % 2), sign_of(corner < 2));
        if (corner == 3 && !label_is_clear(envelope, envelope->label))
            envelope->label = label_beside(envelope->inner, size, 1, -1);
        envelope->has_label = label_is_clear(envelope, envelope->label) || corner == 3;
        envelope->side_taken[corner % 2 ? SIDE_RIGHT : SIDE_LEFT] |= envelope->has_label;
    }
    envelope->inner = area_joined(envelope->inner, envelope->label);
}

/* The flank along which a port's stub runs. */
static int stub_hand(const struct envelope *envelope, const struct port_use *port) {
    if (!is_face(port->side))
        return way_of(port->side);
    return area_centre(port->area).x >= area_centre(envelope->core).x;
}

int stub_flank(const struct layout *layout, handle id, int end, int face) {
    const struct edge *edge = edge_at(layout, id);
    if (edge->port[end] < 0)
        return -1;
    const struct port *port =
        (const struct port *)table_array(&layout->tables[TABLE_PORTS], edge->end[end])->values + edge->port[end];
    enum side side = turned_side(layout, (enum side)port->side);
    return !is_face(side) ? way_of(side) : way_of(side) == face ? -1 : port->offset >= WHOLE_SIDE / 2;
}

/* The shorter a stub's way round, the further in it runs, so that stubs to one face do not cross. */
static void assign_rings(struct layout *layout, struct envelope *envelope) {
    keyed_vector stubs = {0};
    coord height = envelope->inner.y[DOWN] - envelope->inner.y[UP];
    for (int32_t i = 0; i < 4 * envelope->port_count; i++) {
        const struct port_use *port = &envelope->ports[i / 4];
        int face = i / 2 % 2, hand = stub_hand(envelope, port);
        if (!port->used[face][i % 2] || (is_face(port->side) && way_of(port->side) == face))
            continue;
        struct point at = area_centre(port->area);
        coord way_round = is_face(port->side) ? height + sign_of(hand) * (envelope->inner.x[hand] - at.x)
                                              : sign_of(face) * (envelope->inner.y[face] - at.y);
        PUSH(&layout->arena, stubs, (struct keyed){way_round, i});
    }
    sort_keyed(&layout->arena, stubs.items, stubs.count);
    int rings[2] = {0, 0};
    for (int32_t k = 0; k < stubs.count; k++) {
        int32_t i = stubs.items[k].item;
        struct port_use *port = &envelope->ports[i / 4];
        int hand = stub_hand(envelope, port), ring = ++rings[hand], way = way_of(port->side);
        port->ring[i / 2 % 2][i % 2] = ring;
        envelope->side_taken[hand == RIGHT ? SIDE_RIGHT : SIDE_LEFT] = true;
        struct area reached = envelope->inner;
        reached.x[hand] += sign_of(hand) * ring * ring_pitch(layout);
        if (is_face(port->side))
            reached.y[way] += sign_of(way) * ring * ring_pitch(layout);
        envelope->outer = area_joined(envelope->outer, reached);
    }
}

static struct point port_rim(const struct envelope *envelope, const struct port_use *port, int end) {
    struct point at = area_centre(port->area), middle = area_centre(envelope->core);
    /* Away from the middle, where a round or pointed outline falls back. */
    int away = sign_of(is_face(port->side) ? at.x >= middle.x : at.y >= middle.y);
    coord shift = end == TARGET && port->by_end[SOURCE] ? away * TWO_WAY_SHIFT : 0;
    if (is_face(port->side))
        return (struct point){at.x + shift, port->area.y[way_of(port->side)]};
    return (struct point){port->area.x[way_of(port->side)], at.y + shift};
}

int32_t envelope_stub(const struct layout *layout, const struct envelope *envelope, handle id, int end,
                      struct point stub[LONGEST_STUB]) {
    const struct edge *edge = edge_at(layout, id);
    const struct port_use *port = &envelope->ports[edge->port[end]];
    coord out = port->ring[edge_face(edge, end)][end] * ring_pitch(layout);
    int hand = stub_hand(envelope, port), way = way_of(port->side);
    int32_t count = 1;
    stub[0] = port_rim(envelope, port, end);
    if (out && is_face(port->side))
        stub[count++] = (struct point){stub[0].x, envelope->inner.y[way] + sign_of(way) * out};
    if (out) {
        stub[count] = (struct point){envelope->inner.x[hand] + sign_of(hand) * out, stub[count - 1].y};
        count++;
    }
    return count;
}

/* ---- Loops: each runs on a ring around all that came before it, and has its label to the right of that ---- */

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
            tallest = most(tallest, turned_size(layout, edge->label_width, edge->label_height).y);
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
    coord to_label =
        (ring_position(ring->area, (struct point){ring->area.x[RIGHT], middle}, 1) - positions[SOURCE] + whole) % whole;
    bool clockwise = has_label(edge) ? to_label <= ahead : 2 * ahead <= whole;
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

static void add_loops(struct layout *layout, struct envelope *envelope, int32_t count) {
    struct loop_base base = find_loop_base(layout, envelope);
    coord pitch = ring_pitch(layout), middle = base.middle, step = clamp(base.half / (count + 1), 0, pitch);
    bool labelled = false;
    FOR_EACH_EDGE (id, layout, envelope->node, SOURCE)
        labelled |= is_loop(edge_at(layout, id)) && has_label(edge_at(layout, id));
    struct ring ring = {base, envelope->outer, envelope->outer.x[RIGHT] + (labelled ? count * LABEL_GAP : 0), 0};
    ring.area.x[RIGHT] = ring.fan_x + pitch / 2;
    envelope->loops = TAKE(&layout->arena, struct loop, count);
    FOR_EACH_EDGE (id, layout, envelope->node, SOURCE) {
        const struct edge *edge = edge_at(layout, id);
        if (!is_loop(edge))
            continue;
        struct loop *loop = &envelope->loops[envelope->loop_count++];
        ring.area = (struct area){{ring.area.x[LEFT] - pitch, ring.area.x[RIGHT] + pitch},
                                  {least(ring.area.y[UP] - pitch, middle - ring.label_height),
                                   most(ring.area.y[DOWN] + pitch, middle + ring.label_height)}};
        loop->edge = id;
        trace_loop(layout, envelope, &ring, step * envelope->loop_count, loop);
        for (int32_t i = 0; i < loop->point_count; i++)
            envelope->outer = area_joined(envelope->outer, area_around(loop->points[i], (struct point){0, 0}));
        ring.fan_x -= LABEL_GAP;
        ring.label_height += ring.label_height ? pitch : 0;
        if (!has_label(edge))
            continue;
        struct point size = turned_size(layout, edge->label_width, edge->label_height);
        loop->label_centre = (struct point){ring.area.x[RIGHT] + LABEL_GAP + (size.x + 1) / 2, middle};
        struct area label = area_around(loop->label_centre, size);
        envelope->outer = area_joined(envelope->outer, label);
        ring.area.x[RIGHT] = label.x[RIGHT];
        ring.label_height = most(ring.label_height, size.y / 2 + pitch);
    }
    envelope->side_taken[SIDE_RIGHT] = true;
    envelope->side_taken[SIDE_LEFT] |= envelope->outer.x[LEFT] < envelope->inner.x[LEFT];
}

struct envelope envelope_around(struct layout *layout, handle id, struct area core) {
    struct envelope envelope = {.node = id, .core = core, .inner = core, .outer = core};
    if (!node_has_fittings(layout, id))
        return envelope;
    const struct node *node = node_at(layout, id);
    int32_t at_face[2] = {0, 0};
    locate_ports(layout, &envelope);
    survey_edges(layout, &envelope, at_face);
    if (has_outside_label(node))
        place_label(layout, &envelope, at_face);
    envelope.outer = envelope.inner;
    assign_rings(layout, &envelope);
    if (node->loop_count)
        add_loops(layout, &envelope, node->loop_count);
    return envelope;
}
