#include "server/layout/route/corridor.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/place/bands.h"
#include "server/layout/route/ends.h"
#include "server/layout/route/methods.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* A curve keeps this far from a node, and parallel edges bow this far apart. */
static const coord NODE_CLEARANCE = 3 * PIXEL, BOW = 14 * PIXEL;
/* The edges of one node that turn around the same corner spread over this much. */
static const coord FAN_ROOM = 10 * PIXEL;
static const coord FAR_AWAY = INT64_MAX / 1024;

struct terminus {
    struct point stub[LONGEST_STUB + 1]; /* from the outline outwards */
    int32_t count;
    bool is_free;
    double flatness; /* from 0 for an edge that leaves upright, towards 1 */
    struct envelope envelope;
    const struct vertex *vertex;
};

bool fills_band(const struct layout *layout, const struct vertex *vertex) {
    if (vertex->kind != VERTEX_NODE)
        return is_side(vertex);
    const struct row *row = row_at(layout, vertex->row);
    return node_at(layout, vertex->owner)->shape == SHAPE_BOX && vertex->extent[UP] == row->extent[UP] &&
           vertex->extent[DOWN] == row->extent[DOWN];
}

static coord free_beside(const struct vertex *vertex, const struct vertex *other, int hand) {
    return sign_of(hand) * (other->x - vertex->x) - vertex->reach[hand] - other->reach[!hand];
}

/* A vertex's room in its row: up to a neighbour that fills the band, and half way to one whose edges need room too. */
static struct gate row_gate(const struct layout *layout, const struct vertex *vertex, int way) {
    struct gate gate = {band_edge(layout, vertex->row, way), {-FAR_AWAY, FAR_AWAY}, {0, 0}, !is_passage(vertex)};
    coord spacing = most(options_at(layout)->edge_spacing, options_at(layout)->node_spacing / 2);
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        if (!beside(vertex, hand))
            continue;
        const struct vertex *other = vertex_at(layout, beside(vertex, hand));
        bool shared = !fills_band(layout, other);
        coord room = free_beside(vertex, other, hand) / (shared ? 2 : 1),
              kept = least(room, spacing / (shared ? 2 : 1));
        gate.x[hand] = vertex->x + sign_of(hand) * (vertex->reach[hand] + room - kept);
        gate.leeway[hand] = shared ? kept : most(0, kept - NODE_CLEARANCE);
    }
    return gate;
}

/* An edge that turns upright before it reaches the band has room for a wider curve. It may do so as long as it stays
 * clear of the next edge further out, which the flatter it comes in, the sooner it meets. */
static bool early_gate(const struct layout *layout, const struct vertex *vertex, int way, struct gate *gate) {
    const struct vertex *from = vertex_at(layout, segment_at(layout, vertex->segments[way].first)->end[way]);
    int outer = vertex->x > from->x;
    coord channel = sign_of(way) * (band_edge(layout, from->row, !way) - gate->y), margin = channel / 4;
    if (beside(vertex, outer)) {
        const struct vertex *other = vertex_at(layout, beside(vertex, outer));
        coord room = free_beside(vertex, other, outer) / (is_passage(other) || fills_band(layout, other) ? 2 : 4);
        margin = least(margin, (coord)((double)room * (double)channel / (double)(llabs(vertex->x - from->x) + 1)));
    }
    const struct vertex *inner = beside(vertex, !outer) ? vertex_at(layout, beside(vertex, !outer)) : NULL;
    if (inner && inner->kind == VERTEX_NODE && fills_band(layout, inner))
        gate->leeway[!outer] += inner->reach[outer];
    gate->x[outer] = sign_of(outer) * FAR_AWAY;
    gate->y += sign_of(way) * margin;
    return margin > 0 && llabs(vertex->x - from->x) > channel;
}

static void add_passage_gates(struct layout *layout, const struct vertex *vertex, bool is_twin, gate_vector *gates) {
    const struct row *row = row_at(layout, vertex->row);
    bool narrow = is_twin || vertex->kind == VERTEX_LABEL;
    if (!narrow && !is_layer_row(vertex->row) && !row->extent[UP] && row->residents == row->apexes)
        return;
    for (int way = UP; way <= DOWN; way++) {
        struct gate gate = row_gate(layout, vertex, way), early;
        for (int hand = LEFT; hand <= RIGHT && narrow; hand++) {
            gate.x[hand] = vertex->x;
            gate.leeway[hand] = least(NODE_CLEARANCE, options_at(layout)->edge_spacing / 4);
        }
        /* Parallel edges that only touch a row would still hide each other. */
        gate.y += is_twin && !row->extent[way] ? sign_of(way) * NODE_CLEARANCE / 2 : 0;
        early = gate;
        bool turns_early = is_curved(layout) && early_gate(layout, vertex, way, &early);
        if (turns_early && way == UP)
            PUSH(&layout->arena, *gates, early);
        PUSH(&layout->arena, *gates, gate);
        if (turns_early && way == DOWN)
            PUSH(&layout->arena, *gates, early);
    }
}

/* An edge runs upright from a container to the edge of its band. */
static struct gate terminus_gate(const struct layout *layout, const struct terminus *terminus, int face) {
    coord x = terminus->stub[terminus->count - 1].x;
    struct gate gate = row_gate(layout, terminus->vertex, face);
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        /* Edges that turn around one corner do so side by side, the flattest outermost. */
        coord room = sign_of(hand) * (gate.x[hand] - x);
        gate.x[hand] -= sign_of(hand) * llround((1 - terminus->flatness) * (double)clamp(room, 0, FAN_ROOM));
        if (is_side(terminus->vertex)) {
            gate.x[hand] = x;
            gate.leeway[hand] = least(gate.leeway[hand], NODE_CLEARANCE);
        }
    }
    return gate;
}

static struct terminus start_terminus(struct layout *layout, const struct segment *segment, int end) {
    struct terminus terminus = {.vertex = vertex_at(layout, segment->end[end]), .count = 1, .flatness = 1};
    const struct vertex *vertex = terminus.vertex;
    if (vertex->kind == VERTEX_APEX) {
        /* Below its label. The lowest of parallel arches stays off the band's edge, along which the others may run. */
        coord lowered = vertex->extent[DOWN] / (has_label(edge_at(layout, vertex->owner)) ? 1 : 2);
        int32_t twins;
        edge_twin_rank(layout, vertex->owner, &twins);
        /* A lone arch need not climb into a row that labels have made tall. */
        if (twins == 1 && !vertex->extent[DOWN])
            lowered = most(0, row_at(layout, vertex->row)->extent[DOWN] - NODE_CLEARANCE);
        terminus.stub[0] = (struct point){vertex->x, row_at(layout, vertex->row)->y + lowered};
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
    double lever =
        fabs((double)(core.y[face] - from.y)) + 0.35 * (double)most(PIXEL, options_at(layout)->layer_spacing);
    double shift = (double)(towards.x - from.x) / fmax(1, fabs((double)(towards.y - from.y))) * lever;
    if (is_side(terminus->vertex))
        shift = (double)(towards.x - from.x);
    terminus->flatness = fabs(shift) / (fabs(shift) + 2 * lever);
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

/* Where the way passes that y, looking from one of its ends. */
static struct point way_at(corner_vector way, int end, coord y) {
    int32_t at = end == UP ? 1 : way.count - 2;
    while (sign_of(!end) * (way.items[at].at.y - y) < 0 && at > 0 && at < way.count - 1)
        at += sign_of(!end);
    struct point near = way.items[at + sign_of(end)].at, far = way.items[at].at;
    double share = fmin(1, (double)(y - near.y) / (far.y == near.y ? 1 : (double)(far.y - near.y)));
    return (struct point){near.x + llround(share * (double)(far.x - near.x)), y};
}

static corner_vector way_between(struct layout *layout, const struct terminus ends[2], gate_vector gates) {
    corner_vector way = {0};
    struct point to = ends[DOWN].stub[ends[DOWN].count - 1];
    add_corner(&layout->arena, &way, ends[UP].stub[ends[UP].count - 1]);
    path_pull_taut(&layout->arena, way.items[0].at, to, gates, &way);
    add_corner(&layout->arena, &way, to);
    return way;
}

/* Parallel edges that share a channel bow apart, across the way that a single one would take. */
static struct gate bow_gate(struct layout *layout, const struct terminus ends[2], int32_t twin, int32_t twins) {
    struct gate walls[] = {terminus_gate(layout, &ends[UP], DOWN), terminus_gate(layout, &ends[DOWN], UP)};
    corner_vector way = way_between(layout, ends, (gate_vector){walls, 2, 2});
    struct point from = way_at(way, UP, walls[UP].y), to = way_at(way, DOWN, walls[DOWN].y);
    double dx = (double)(to.x - from.x), dy = (double)(to.y - from.y), length = sqrt(dx * dx + dy * dy);
    double rank = twin - (twins - 1) / 2.0;
    coord x = (from.x + to.x) / 2 + llround(rank * (double)BOW * dy / length);
    coord y = (from.y + to.y) / 2 - llround(rank * fmin((double)BOW * 2 / 3, dy / (twins + 0.5)) * dx / length);
    /* Rounding a corner keeps most of the bow, but a curve that is fitted freely would keep none. */
    coord leeway = options_at(layout)->spline_fitting == FITTING_BOXES ? PIXEL : FAR_AWAY;
    return (struct gate){.y = y, .x = {x, x}, .leeway = {leeway, leeway}};
}

/* Each end aims at where the way from centre to centre reaches the next row, in which all edges have their order. */
static void aim_free_ends(struct layout *layout, struct terminus ends[2], gate_vector gates, const struct gate *bow) {
    for (int end = UP; end <= DOWN; end++)
        if (!is_side(ends[end].vertex) && !fills_band(layout, ends[end].vertex))
            gates.items[end == UP ? 0 : gates.count - 1] = terminus_gate(layout, &ends[end], !end);
    corner_vector way = way_between(layout, ends, gates);
    for (int end = UP; end <= DOWN; end++) {
        coord y = bow ? bow->y : band_edge(layout, row_beyond(layout, ends[end].vertex->row, !end), end);
        if (ends[end].is_free)
            aim(layout, &ends[end], !end, way_at(way, end, y));
        leave_envelope(layout, &ends[end], !end);
    }
}

corner_vector corridor_route(struct layout *layout, int32_t top) {
    handle edge = segment_at(layout, top)->edge;
    int32_t twins, rank = edge_twin_rank(layout, edge, &twins), last = top;
    gate_vector gates = {0};
    PUSH(&layout->arena, gates, (struct gate){.y = -FAR_AWAY}); /* no gate, until the ends have theirs */
    FOR_EACH_IN_LEG (segment, layout, top) {
        if (segment != top)
            add_passage_gates(layout, vertex_at(layout, segment_at(layout, segment)->end[UP]), twins > 1, &gates);
        last = segment;
    }
    struct terminus ends[] = {start_terminus(layout, segment_at(layout, top), UP),
                              start_terminus(layout, segment_at(layout, last), DOWN)};
    bool bows = twins > 1 && last == top && !edge_at(layout, edge)->leg[1];
    if (bows)
        PUSH(&layout->arena, gates, bow_gate(layout, ends, rank, twins));
    PUSH(&layout->arena, gates, gates.items[0]);
    aim_free_ends(layout, ends, gates, bows ? &gates.items[1] : NULL);
    gates.items[0] = terminus_gate(layout, &ends[UP], DOWN);
    gates.items[gates.count - 1] = terminus_gate(layout, &ends[DOWN], UP);
    corner_vector corners = {0};
    for (int32_t i = 0; i < ends[UP].count; i++)
        add_corner(&layout->arena, &corners, ends[UP].stub[i]);
    struct leg leg = {top, ends[UP].stub[ends[UP].count - 1], ends[DOWN].stub[ends[DOWN].count - 1], gates};
    fitting_of(layout)->corners(layout, leg, &corners);
    for (int32_t i = ends[DOWN].count; i--;)
        add_corner(&layout->arena, &corners, ends[DOWN].stub[i]);
    return corners;
}
