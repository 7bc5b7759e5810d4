#include "server/layout/route/corridor.h"

#include <math.h>

#include "server/layout/graph/records.h"
#include "server/layout/graph/rows.h"
#include "server/layout/place/bands.h"
#include "server/layout/place/sizes.h"
#include "server/layout/route/ends.h"

/* Gates stand this far out from a band, so that a curve can turn around a node's corner. */
static const coord GATE_MARGIN = 4 * PIXEL;
/* A curve keeps this far from a node, and parallel edges bow this far apart. */
static const coord NODE_CLEARANCE = 3 * PIXEL, BOW = 14 * PIXEL;
static const coord FAR_AWAY = INT64_MAX / 1024;

struct terminus {
    struct point stub[LONGEST_STUB + 1]; /* from the outline outwards */
    int32_t count;
    bool is_free;
    struct envelope envelope;
    const struct vertex *vertex;
};

/* The band's edge, and a little beyond where the channel has room for that. */
static coord gate_y(const struct layout *layout, int32_t row, int way) {
    coord edge = band_edge(layout, row, way);
    coord channel = sign_of(way) * (band_edge(layout, row_beyond(layout, row, way), !way) - edge);
    return edge + sign_of(way) * least(GATE_MARGIN, channel / 4);
}

/* Up to a node or a border, and half way to another edge. */
static struct gate passage_gate(const struct layout *layout, const struct vertex *vertex, bool narrow) {
    struct gate gate = {0, {vertex->x, vertex->x}, {NODE_CLEARANCE, NODE_CLEARANCE}};
    for (int hand = LEFT; hand <= RIGHT && !narrow; hand++) {
        if (!beside(vertex, hand)) {
            gate.x[hand] = sign_of(hand) * FAR_AWAY;
            continue;
        }
        const struct vertex *other = vertex_at(layout, beside(vertex, hand));
        coord distance = hand == RIGHT ? least_distance(layout, vertex, other) : least_distance(layout, other, vertex);
        coord slack = sign_of(hand) * (other->x - vertex->x) - distance, gap = distance - other->reach[!hand];
        gate.x[hand] += sign_of(hand) * (other->kind == VERTEX_BEND ? slack / 2 : slack);
        gate.leeway[hand] = other->kind == VERTEX_BEND ? gap / 2 : most(0, gap - NODE_CLEARANCE);
    }
    if (narrow && !vertex->reach[RIGHT])
        gate.leeway[LEFT] = gate.leeway[RIGHT] = least(NODE_CLEARANCE, options_at(layout)->edge_spacing / 4);
    return gate;
}

static void add_passage_gates(struct layout *layout, const struct vertex *vertex, bool is_twin, gate_vector *gates) {
    const struct row *row = row_at(layout, vertex->row);
    bool narrow = is_twin || vertex->kind == VERTEX_WAIST;
    if (!narrow && !is_layer_row(vertex->row) && !row->extent[UP])
        return;
    struct gate gate = passage_gate(layout, vertex, narrow);
    for (int way = UP; way <= DOWN; way++) {
        gate.y = gate_y(layout, vertex->row, way);
        PUSH(&layout->arena, *gates, gate);
    }
}

/* Parallel edges that share a channel bow apart, across their direction. */
static void add_bow(struct layout *layout, const struct terminus ends[2], double rank, gate_vector *gates) {
    struct point from = ends[UP].stub[ends[UP].count - 1], to = ends[DOWN].stub[ends[DOWN].count - 1];
    coord top = band_edge(layout, ends[UP].vertex->row, DOWN), bottom = band_edge(layout, ends[DOWN].vertex->row, UP);
    double dx = (double)(to.x - from.x), dy = (double)(bottom - top), length = sqrt(dx * dx + dy * dy);
    coord x = (from.x + to.x) / 2 + llround(rank * (double)BOW * dy / length);
    coord y = (top + bottom) / 2 - llround(rank * fmin((double)BOW, dy / 5) * dx / length);
    PUSH(&layout->arena, *gates, (struct gate){y, {x, x}, {FAR_AWAY, FAR_AWAY}});
}

/* Out of its band, an edge stays within its node's own room. */
static struct gate terminus_gate(const struct layout *layout, const struct terminus *terminus, int face) {
    const struct vertex *vertex = terminus->vertex;
    coord x = terminus->stub[terminus->count - 1].x,
          half = most(0, least(options_at(layout)->node_spacing / 2, 2 * BOW) - 2 * PIXEL);
    struct gate gate = {band_edge(layout, vertex->row, face), {x, x}, {NODE_CLEARANCE, NODE_CLEARANCE}};
    for (int hand = LEFT; hand <= RIGHT && !is_side(vertex); hand++) {
        gate.x[hand] = vertex->x + sign_of(hand) * (vertex->reach[hand] + half);
        gate.leeway[hand] = half;
    }
    return gate;
}

static struct terminus start_terminus(struct layout *layout, const struct segment *segment, int end) {
    struct terminus terminus = {.vertex = vertex_at(layout, segment->end[end]), .count = 1};
    const struct vertex *vertex = terminus.vertex;
    if (vertex->kind == VERTEX_APEX) {
        terminus.stub[0] = (struct point){vertex->x, row_at(layout, vertex->row)->y + vertex->extent[DOWN]};
        return terminus;
    }
    terminus.envelope = envelope_in_place(layout, vertex->owner);
    int32_t count =
        fixed_stub(layout, &terminus.envelope, segment->edge, edge_end_at(layout, segment, end), terminus.stub);
    terminus.is_free = !count;
    terminus.count = count ? count : 1;
    if (terminus.is_free) {
        terminus.stub[0] = area_centre(terminus.envelope.core);
        terminus.stub[0].y = is_side(vertex) ? terminus.envelope.core.y[!end] : terminus.stub[0].y;
    }
    return terminus;
}

/* The flatter an edge leaves, the further out on the face it starts, so that edges at one face never cross. */
static void aim(const struct layout *layout, struct terminus *terminus, int face, struct point towards) {
    struct area core = terminus->envelope.core;
    struct point from = terminus->stub[0];
    handle node = terminus->vertex->owner;
    double span = (double)most(1, face_half_span(layout, node, core));
    double lever = fabs((double)(core.y[face] - from.y)) + 0.35 * (double)options_at(layout)->layer_spacing;
    double shift = (double)(towards.x - from.x) / fmax(1, fabs((double)(towards.y - from.y))) * lever;
    if (is_side(terminus->vertex))
        shift = (double)(towards.x - from.x);
    coord x =
        free_on_face(&terminus->envelope, face, from.x + llround(span * shift / sqrt(span * span + shift * shift)));
    terminus->stub[0] = (struct point){x, outline_y((enum shape)node_at(layout, node)->shape, core, x, face)};
}

/* Among a node's fittings an edge runs upright. */
static void leave_envelope(struct layout *layout, struct terminus *terminus, int face) {
    struct point last = terminus->stub[terminus->count - 1];
    if (terminus->vertex->kind != VERTEX_NODE || !node_has_fittings(layout, terminus->vertex->owner))
        return;
    terminus->stub[terminus->count++] = (struct point){last.x, terminus->envelope.outer.y[face]};
}

static void aim_free_ends(struct layout *layout, struct terminus ends[2], gate_vector gates) {
    corner_vector first = {0};
    struct point from[2] = {ends[UP].stub[ends[UP].count - 1], ends[DOWN].stub[ends[DOWN].count - 1]};
    path_pull_taut(&layout->arena, from[UP], from[DOWN], gates, &first);
    for (int end = UP; end <= DOWN; end++) {
        if (ends[end].is_free)
            aim(layout, &ends[end], !end, first.count ? first.items[end == UP ? 0 : first.count - 1].at : from[!end]);
        leave_envelope(layout, &ends[end], !end);
    }
}

corner_vector corridor_route(struct layout *layout, int32_t top) {
    handle edge = segment_at(layout, top)->edge;
    int32_t twins, rank = edge_twin_rank(layout, edge, &twins), last = top;
    gate_vector gates = {0};
    PUSH(&layout->arena, gates, (struct gate){0});
    FOR_EACH_IN_LEG (segment, layout, top) {
        if (segment != top)
            add_passage_gates(layout, vertex_at(layout, segment_at(layout, segment)->end[UP]), twins > 1, &gates);
        last = segment;
    }
    struct terminus ends[] = {start_terminus(layout, segment_at(layout, top), UP),
                              start_terminus(layout, segment_at(layout, last), DOWN)};
    if (twins > 1 && last == top && !edge_at(layout, edge)->leg[1])
        add_bow(layout, ends, rank - (twins - 1) / 2.0, &gates);
    aim_free_ends(layout, ends, (gate_vector){gates.items + 1, gates.count - 1, 0});
    gates.items[0] = terminus_gate(layout, &ends[UP], DOWN);
    PUSH(&layout->arena, gates, terminus_gate(layout, &ends[DOWN], UP));
    corner_vector corners = {0};
    for (int32_t i = 0; i < ends[UP].count; i++)
        add_corner(&layout->arena, &corners, ends[UP].stub[i]);
    path_pull_taut(&layout->arena, ends[UP].stub[ends[UP].count - 1], ends[DOWN].stub[ends[DOWN].count - 1], gates,
                   &corners);
    for (int32_t i = ends[DOWN].count; i--;)
        add_corner(&layout->arena, &corners, ends[DOWN].stub[i]);
    return corners;
}
