#include "server/layout/route/walls.h"

#include <stdlib.h>

#include "server/layout/base/sort.h"
#include "server/layout/place/bands.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* A curve keeps at least so far from a node, and from its own label; its way keeps further, where there is room. */
static const coord LEAST_CLEARANCE = 4 * PIXEL, CLEARANCE = 9 * PIXEL, LABEL_LEEWAY = 2 * PIXEL;
/* Edges that turn around one corner do so this far apart; closer if they are of one node. */
static const coord BUNDLE_PITCH = 9 * PIXEL, FAN_PITCH = 4 * PIXEL;
/* An edge may pass so much further from its label than is meant, across the flow and along it. */
static const coord LABEL_SLACK = 7 * PIXEL;
/* And this far from the next edge, where its way does. */
static const coord FENCE_CLEARANCE = 3 * PIXEL;
/* In a drawing of so many nodes, the edges of a row of so many vertices lie closer than a curve's swing. They all turn
 * at the band's edge, or they would weave. */
enum { PACKED_NODES = 640, PACKED_ROW = 100 };

static bool is_packed(const struct layout *layout, int32_t row) {
    return row_at(layout, row)->vertex_count >= PACKED_ROW && home_count(layout, TABLE_NODES) >= PACKED_NODES;
}

static void add_line(struct walls *walls, int hand, struct point top, struct point bottom) {
    PUSH(walls->arena, walls->lines, (struct wall){{top, bottom}, hand, 0, 0});
}

static void add_gate(struct walls *walls, int hand, struct point at) {
    struct gate gate = {.y = at.y, .x = {-FAR_AWAY, FAR_AWAY}};
    gate.x[hand] = at.x;
    PUSH(walls->arena, walls->gates, gate);
    struct gate *gates = walls->gates.items;
    int32_t place = walls->gates.count - 1;
    for (; place && gates[place - 1].y > at.y; place--)
        gates[place] = gates[place - 1];
    gates[place] = gate;
}

void walls_add(struct walls *walls, int hand, struct point top, struct point bottom, coord clearance) {
    add_line(walls, hand, top, bottom);
    add_gate(walls, hand, (struct point){top.x - sign_of(hand) * clearance, top.y});
    if (bottom.y > top.y)
        add_gate(walls, hand, (struct point){bottom.x - sign_of(hand) * clearance, bottom.y});
}

/* How far from a solid something runs: across the flow, and UP and DOWN from it. */
struct margin {
    coord across, along[2];
};

/* The corners of a polygon around the half of the solid that faces the edge, from the top. None passes `limit`. */
static int32_t outline_of(struct solid solid, int hand, struct margin margin, coord limit, struct point corners[4]) {
    /* How much of each quarter's box is cut off: for an ellipse, up to the tangent at 45 degrees. */
    double cut = solid.shape == SHAPE_DIAMOND ? 1 : solid.shape == SHAPE_ELLIPSE ? 0.58 : 0;
    coord inwards = rounded(cut * (double)(solid.area.x[RIGHT] - solid.area.x[LEFT]) / 2);
    coord downwards = rounded(cut * (double)(solid.area.y[DOWN] - solid.area.y[UP]) / 2);
    coord near = solid.area.x[!hand] - sign_of(hand) * margin.across;
    coord top = solid.area.y[UP] - margin.along[UP], bottom = solid.area.y[DOWN] + margin.along[DOWN];
    near = hand == RIGHT ? most(near, limit) : least(near, limit);
    if (!inwards) {
        corners[0] = (struct point){near, top};
        corners[1] = (struct point){near, bottom};
        return 2;
    }
    corners[0] = (struct point){near + sign_of(hand) * (inwards + margin.across / 2), top};
    corners[1] = (struct point){near, top + downwards + margin.along[UP] / 2};
    corners[2] = (struct point){near, bottom - downwards - margin.along[DOWN] / 2};
    corners[3] = (struct point){corners[0].x, bottom};
    return 4;
}

/* Nearly `wanted` while that is small, and never all of `room`, so that a crowd still keeps its order. */
static coord squeezed(coord wanted, coord room) {
    double share = (double)wanted / (double)most(1, room);
    return rounded((double)wanted / sqrt(1 + share * share));
}

struct row_room {
    const struct layout *layout;
    int32_t row;
    coord x;     /* where the edge is known to be free */
    coord extra; /* for other edges of its node */
};

static void add_solid(struct walls *walls, struct row_room room, struct neighbour neighbour, int hand) {
    coord wanted = (CLEARANCE + neighbour.edges_before * BUNDLE_PITCH + room.extra) / (walls->company.hugs ? 2 : 1);
    coord free = least(neighbour.room, sign_of(hand) * (neighbour.solid.area.x[!hand] - room.x));
    struct margin way = {least(wanted, most(0, free)), {0, 0}}, curve;
    curve.across = most(way.across / 2, way.across - (CLEARANCE - LEAST_CLEARANCE));
    for (int end = UP; end <= DOWN; end++) {
        coord edge = band_edge(room.layout, room.row, end);
        coord middle = midway(edge, band_edge(room.layout, row_beyond(room.layout, room.row, end), !end));
        coord spare = most(0, sign_of(end) * (middle - neighbour.solid.area.y[end]));
        bool has_beyond = sign_of(end) * (middle - edge) > 0 && !is_packed(room.layout, room.row);
        way.along[end] = has_beyond ? squeezed(wanted - most(0, wanted - CLEARANCE) / 4, spare) : 0;
        curve.along[end] = most(way.along[end] / 2, way.along[end] - (CLEARANCE - LEAST_CLEARANCE));
    }

    struct point corners[4];
    int32_t count = outline_of(neighbour.solid, hand, curve, room.x, corners);
    for (int32_t i = 1; i < count; i++)
        add_line(walls, hand, corners[i - 1], corners[i]);
    count = outline_of(neighbour.solid, hand, way, room.x, corners);
    for (int32_t i = 0; i < count; i++)
        add_gate(walls, hand, corners[i]);
}

void walls_add_end(const struct layout *layout, struct walls *walls, const struct neighbours *neighbours,
                   struct end_room end, int hand) {
    for (int32_t i = 0; i < neighbours->count; i++) {
        /* An edge starts clear of what does not stand out beyond its start, and needs no detour for a little. */
        coord protrusion = sign_of(end.face) * (neighbours->solids[i].solid.area.y[end.face] - end.at.y);
        if (protrusion > 0)
            add_solid(walls, (struct row_room){layout, end.row, end.at.x, end.edges_beyond * FAN_PITCH},
                      neighbours->solids[i], hand);
    }
}

struct point passage_point(const struct layout *layout, const struct vertex *vertex) {
    struct point at = {vertex->x, row_at(layout, vertex->row)->y};
    if (vertex->kind != VERTEX_LABEL)
        return at;
    coord x[2];
    for (int way = UP; way <= DOWN; way++) {
        const struct segment *segment = segment_at(layout, vertex->segments[way].first);
        x[way] = vertex_at(layout, segment->end[way])->x + segment->offset[way];
    }
    int way = x[DOWN] > x[UP];
    at.y += sign_of(way) * least(vertex->extent[way], llabs(x[DOWN] - x[UP]) / 2);
    return at;
}

static void add_own_label(const struct layout *layout, struct walls *walls, const struct vertex *vertex) {
    coord y = row_at(layout, vertex->row)->y;
    struct point closest = passage_point(layout, vertex);
    for (int way = UP; way <= DOWN; way++)
        add_gate(walls, RIGHT, (struct point){vertex->x, y + sign_of(way) * vertex->extent[way]});
    add_line(walls, RIGHT, (struct point){vertex->x + LABEL_LEEWAY, y - vertex->extent[UP] + LABEL_CLEARANCE / 4},
             (struct point){vertex->x + LABEL_LEEWAY, y + vertex->extent[DOWN] - LABEL_CLEARANCE / 4});
    closest = (struct point){closest.x - LABEL_SLACK,
                             closest.y + compare(closest.y, y) * least(LABEL_SLACK, llabs(closest.y - y)) / 2};
    walls_add(walls, LEFT, closest, closest, LABEL_SLACK / 2);
}

/* Two edges keep their order on the row's centre line. One beside a label leaves most of the room to that one's edge,
 * which slants away from it. */
static void add_next_edge(const struct layout *layout, struct walls *walls, const struct vertex *vertex,
                          const struct vertex *other, int hand, bool is_twin) {
    const struct vertex *left = hand == RIGHT ? vertex : other, *right = hand == RIGHT ? other : vertex;
    if (left->kind == VERTEX_LABEL)
        return;
    coord room = right->x - left->x, share = room / 2;
    if (right->kind == VERTEX_LABEL)
        share = least(share, options_at(layout)->edge_spacing);
    coord own = hand == RIGHT ? share : room - share, kept = least(own, options_at(layout)->edge_spacing / 2);
    coord leeway = is_twin ? kept / 4 : kept / 2;
    struct point at = {vertex->x + sign_of(hand) * (own - kept + leeway), row_at(layout, vertex->row)->y};
    walls_add(walls, hand, at, at, leeway);
}

void walls_add_passage(const struct layout *layout, struct walls *walls, int32_t id, bool is_twin) {
    const struct vertex *vertex = vertex_at(layout, id);
    const struct row *row = row_at(layout, vertex->row);
    if (!is_twin && !is_layer_row(vertex->row) && !row->extent[UP] && row->residents == row->apexes &&
        !totals_at(layout)->containers)
        return;
    walls->is_packed |= is_packed(layout, vertex->row);
    const int32_t segments[] = {vertex->segments[UP].first, vertex->segments[DOWN].first};
    if (vertex->kind == VERTEX_LABEL)
        add_own_label(layout, walls, vertex);
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        struct neighbours neighbours;
        neighbours_find(layout, id, segments, hand, &neighbours);
        for (int32_t i = 0; i < neighbours.count; i++)
            add_solid(walls, (struct row_room){layout, vertex->row, vertex->x, 0}, neighbours.solids[i], hand);
        if (neighbours.next_edge)
            add_next_edge(layout, walls, vertex, vertex_at(layout, neighbours.next_edge), hand, is_twin);
    }
}

/* ---- The room ---- */

static double x_at(struct point top, struct point bottom, coord y, int end) {
    if (top.y == bottom.y)
        return (double)(end == UP ? top.x : bottom.x);
    return (double)top.x + (double)(bottom.x - top.x) * (double)(y - top.y) / (double)(bottom.y - top.y);
}

static bool passes(const struct wall *wall, struct point from, struct point to) {
    coord shared[] = {most(from.y, wall->end[UP].y), least(to.y, wall->end[DOWN].y)};
    for (int end = UP; end <= DOWN && shared[UP] <= shared[DOWN]; end++)
        if (sign_of(wall->hand) *
                (x_at(from, to, shared[end], end) - x_at(wall->end[UP], wall->end[DOWN], shared[end], end)) >
            2)
            return false;
    return true;
}

static bool way_passes(const struct wall *wall, point_vector way) {
    for (int32_t i = 1; i < way.count && way.items[i - 1].y <= wall->end[DOWN].y; i++)
        if (!passes(wall, way.items[i - 1], way.items[i]))
            return false;
    return true;
}

/* It stands as far before the line as the way allows. */
static void add_fence_line(struct walls *walls, int hand, const struct point line[2], point_vector way) {
    struct vector along = heading_between(line[UP], line[DOWN]), outwards = {along.y, -along.x};
    for (coord clearance = FENCE_CLEARANCE; clearance > FENCE_CLEARANCE / 16; clearance /= 2) {
        struct wall wall = {.hand = hand};
        for (int end = UP; end <= DOWN; end++)
            wall.end[end] = point_along(line[end], outwards, (double)(-sign_of(hand) * clearance));
        if (way_passes(&wall, way)) {
            PUSH(walls->arena, walls->lines, wall);
            return;
        }
    }
}

static void sort_lines(struct walls *walls) {
    int32_t count = walls->lines.count;
    struct keyed *order = TAKE(walls->arena, struct keyed, count);
    struct wall *sorted = TAKE(walls->arena, struct wall, count);
    for (int32_t i = 0; i < count; i++)
        order[i] = (struct keyed){walls->lines.items[i].end[UP].y, i};
    sort_keyed(walls->arena, order, count);
    for (int32_t i = 0; i < count; i++)
        sorted[i] = walls->lines.items[order[i].item];
    walls->lines.items = sorted;
    walls->lines.capacity = count;
}

void walls_add_fences(struct walls *walls, point_vector way) {
    fence_vector fences = walls->company.fences;
    if (!fences.count)
        return;
    for (const struct fence *fence = fences.items; fence < fences.items + fences.count; fence++)
        for (int32_t i = 1; i < fence->line.count; i++)
            if (fence->line.items[i].y > fence->y[UP] && fence->line.items[i - 1].y < fence->y[DOWN])
                add_fence_line(walls, fence->hand, fence->line.items + i - 1, way);
    sort_lines(walls);
}

static bool is_free(const void *context, struct point from, struct point to) {
    const struct walls *walls = context;
    const struct wall *lines = walls->lines.items;
    if (to.y < from.y)
        return false;
    int32_t first = 0;
    for (int32_t beyond = walls->lines.count; first < beyond;) {
        int32_t middle = (first + beyond) / 2;
        if (lines[middle].lowest < from.y)
            first = middle + 1;
        else
            beyond = middle;
    }
    for (int32_t i = first; i < walls->lines.count && lines[i].highest <= to.y; i++)
        if (!passes(&lines[i], from, to))
            return false;
    return true;
}

struct room walls_room(struct walls *walls) {
    struct wall *lines = walls->lines.items;
    int32_t count = walls->lines.count;
    for (int32_t i = 0; i < count; i++)
        lines[i].lowest = most(lines[i].end[DOWN].y, i ? lines[i - 1].lowest : INT64_MIN);
    for (int32_t i = count; i--;)
        lines[i].highest = least(lines[i].end[UP].y, i + 1 < count ? lines[i + 1].highest : INT64_MAX);
    return (struct room){is_free, walls, {0, 1}, walls->is_packed};
}
