#include "server/layout/named/split.h"

#include <stdlib.h>

#include "server/layout/place/bands.h"
#include "server/layout/route/neighbours.h"
#include "server/layout/rows/rows.h"

/* A curve keeps this far from a node. */
static const coord CLEARANCE = 3 * PIXEL;

/* A vertex's room in its row: up to a neighbour that fills the band, and half way to one whose edges need room too. */
static struct gate band_gate(const struct layout *layout, const struct vertex *vertex, int way) {
    struct gate gate = {band_edge(layout, vertex->row, way), {-FAR_AWAY, FAR_AWAY}, {0, 0}};
    coord spacing = most(options_at(layout)->edge_spacing, options_at(layout)->node_spacing / 2);
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        if (!beside(vertex, hand))
            continue;
        const struct vertex *other = vertex_at(layout, beside(vertex, hand));
        int sharers = fills_band(layout, other) ? 1 : 2;
        coord room = (sign_of(hand) * (other->x - vertex->x) - vertex->reach[hand] - other->reach[!hand]) / sharers;
        coord kept = least(room, spacing / sharers);
        gate.x[hand] = vertex->x + sign_of(hand) * (vertex->reach[hand] + room - kept);
        gate.leeway[hand] = sharers > 1 ? kept : most(0, kept - CLEARANCE);
    }
    return gate;
}

static struct gate narrow_gate(const struct layout *layout, const struct vertex *vertex, int way, coord x) {
    coord leeway = least(CLEARANCE, options_at(layout)->edge_spacing / 4);
    return (struct gate){band_edge(layout, vertex->row, way), {x, x}, {leeway, leeway}};
}

static struct gate end_gate(const struct layout *layout, int32_t id, int way, coord x) {
    const struct vertex *vertex = vertex_at(layout, id);
    return is_side(vertex) ? narrow_gate(layout, vertex, way, x) : band_gate(layout, vertex, way);
}

static void add_passage_gates(struct layout *layout, const struct vertex *vertex, bool is_twin, gate_vector *gates) {
    const struct row *row = row_at(layout, vertex->row);
    bool is_narrow = is_twin || vertex->kind == VERTEX_LABEL;
    if (!is_narrow && !is_layer_row(vertex->row) && !row->extent[UP] && row->residents == row->apexes)
        return;
    for (int way = UP; way <= DOWN; way++) {
        struct gate gate = is_narrow ? narrow_gate(layout, vertex, way, vertex->x) : band_gate(layout, vertex, way);
        /* Parallel edges that only touch a row would still hide each other. */
        gate.y += is_twin && !row->extent[way] ? sign_of(way) * CLEARANCE / 2 : 0;
        PUSH(&layout->arena, *gates, gate);
    }
}

gate_vector gates_of_leg(struct layout *layout, struct leg leg) {
    gate_vector gates = {0};
    int32_t last = leg.top_segment;
    PUSH(&layout->arena, gates, end_gate(layout, segment_at(layout, last)->end[UP], DOWN, leg.from.x));
    FOR_EACH_IN_LEG (segment, layout, segment_below(layout, leg.top_segment)) {
        add_passage_gates(layout, vertex_at(layout, segment_at(layout, segment)->end[UP]), leg.has_twins, &gates);
        last = segment;
    }
    /* Rounding a corner keeps most of the bow, but a curve that is fitted freely would keep none. */
    coord leeway = options_at(layout)->spline_fitting == FITTING_BOXES ? PIXEL : FAR_AWAY;
    if (leg.bows)
        PUSH(&layout->arena, gates, (struct gate){leg.bow.y, {leg.bow.x, leg.bow.x}, {leeway, leeway}});
    PUSH(&layout->arena, gates, end_gate(layout, segment_at(layout, last)->end[DOWN], UP, leg.to.x));
    return gates;
}

bool line_misses(gate_vector gates, struct point from, struct point to, struct point *detour) {
    coord worst = 1; /* no more is rounding */
    for (int32_t i = gate_below(gates.items, gates.count, from.y); i < gates.count && gates.items[i].y < to.y; i++) {
        const struct gate *gate = &gates.items[i];
        coord x = point_between(from, to, (double)(gate->y - from.y) / (double)(to.y - from.y)).x;
        coord nearest = clamp(x, gate->x[LEFT], gate->x[RIGHT]);
        if (gate->y > from.y && llabs(nearest - x) > worst) {
            worst = llabs(nearest - x);
            *detour = (struct point){nearest, gate->y};
        }
    }
    return worst > 1;
}

point_vector split_until_clear(struct arena *arena, point_vector way, gate_vector gates) {
    point_vector clear = {0}, ahead = {0};
    PUSH(arena, clear, way.items[0]);
    for (int32_t i = way.count; --i;)
        PUSH(arena, ahead, way.items[i]);
    for (struct point detour; ahead.count;) {
        if (line_misses(gates, clear.items[clear.count - 1], ahead.items[ahead.count - 1], &detour))
            PUSH(arena, ahead, detour);
        else
            PUSH(arena, clear, ahead.items[--ahead.count]);
    }
    return clear;
}

void add_inner_corners(struct arena *arena, point_vector way, gate_vector gates, corner_vector *corners) {
    for (int32_t i = 1; i + 1 < way.count; i++)
        PUSH(arena, *corners, (struct corner){.at = way.items[i], .gates = gates.items, .gate_count = gates.count});
}
