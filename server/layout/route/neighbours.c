#include "server/layout/route/neighbours.h"

#include "server/layout/model/records.h"
#include "server/layout/place/bands.h"
#include "server/layout/rows/envelope.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

bool closes_band(const struct layout *layout, const struct vertex *vertex) {
    const struct row *row = row_at(layout, vertex->row);
    return !is_side(vertex) && vertex->kind != VERTEX_BEND && vertex->extent[UP] == row->extent[UP] &&
           vertex->extent[DOWN] == row->extent[DOWN];
}

bool fills_band(const struct layout *layout, const struct vertex *vertex) {
    if (vertex->kind != VERTEX_NODE)
        return is_side(vertex);
    return node_at(layout, vertex->owner)->shape == SHAPE_BOX && closes_band(layout, vertex);
}

static const struct vertex *far_vertex(const struct layout *layout, int32_t segment, int way) {
    return vertex_at(layout, segment_at(layout, segment)->end[way]);
}

/* Whether a bend point on that hand is on the other hand in the row above or below. */
static bool crosses(const struct layout *layout, const struct vertex *bend, const int32_t segments[2], int hand) {
    for (int way = UP; way <= DOWN; way++)
        if (segments[way] && compare(far_vertex(layout, bend->segments[way].first, way)->key,
                                     far_vertex(layout, segments[way], way)->key) == sign_of(!hand))
            return true;
    return false;
}

/* An edge that leaves a container may do so by its side as well as by its face. */
static bool may_pass(const struct layout *layout, int32_t id, const int32_t segments[2]) {
    const struct vertex *side = vertex_at(layout, id);
    if (segments[UP] && segments[DOWN])
        return false;
    const struct segment *segment = segment_at(layout, segments[UP] + segments[DOWN]);
    const struct vertex *own = vertex_at(layout, segment->end[segments[UP] ? DOWN : UP]);
    return own->kind != VERTEX_APEX && node_within(layout, own->owner, side->owner) &&
           !node_within(layout, edge_other_end(layout, segment->edge, own->owner), side->owner) &&
           !node_has_fittings(layout, side->owner) && !first_flat_edge(layout, id, LEFT) &&
           !first_flat_edge(layout, id, RIGHT);
}

/* A side goes on into the next row. The edge keeps off it all the way there, unless it is to cross it. */
static coord side_end(const struct layout *layout, int32_t id, int way, int32_t segment, int hand) {
    const struct vertex *side = vertex_at(layout, id);
    int32_t next = side_beyond(layout, id, way);
    if (!next && !row_at(layout, side->row - 1)->apexes)
        return row_at(layout, side->row)->y + sign_of(way) * side->extent[way];
    if (next && segment) {
        const struct vertex *far = far_vertex(layout, segment, way);
        if (!is_side(far) && sign_of(hand) * (side->x - far->x) >= side->reach[!hand] + far->reach[hand])
            return band_edge(layout, far->row, !way);
    }
    return band_edge(layout, side->row, way);
}

static struct solid solid_of(const struct layout *layout, int32_t id, const int32_t segments[2], int hand) {
    const struct vertex *vertex = vertex_at(layout, id);
    coord y = row_at(layout, vertex->row)->y;
    struct solid solid = {{{vertex->x - vertex->reach[LEFT], vertex->x + vertex->reach[RIGHT]},
                           {y - vertex->extent[UP], y + vertex->extent[DOWN]}},
                          SHAPE_BOX};
    if (is_side(vertex)) {
        for (int way = UP; way <= DOWN; way++)
            solid.area.y[way] = side_end(layout, id, way, segments[way], hand);
        /* From inside, the padding is there to be used. */
        bool is_inside = (vertex->kind == VERTEX_RIGHT_SIDE) == hand;
        if (is_inside && !node_has_fittings(layout, vertex->owner) && !row_at(layout, vertex->row - 1)->apexes &&
            !totals_at(layout)->lanes.first && !flows_sideways(layout))
            solid.area.x[!hand] = vertex->x - sign_of(hand) * vertex->reach[!hand] / 4;
    } else if (vertex->kind == VERTEX_NODE) {
        /* The label of a flat edge may stand beside it. */
        if (first_flat_edge(layout, id, hand))
            solid.area.y[UP] = band_edge(layout, vertex->row, UP);
        else if (!node_has_fittings(layout, vertex->owner))
            solid.shape = (enum shape)node_at(layout, vertex->owner)->shape;
    }
    return solid;
}

/* A side that reaches into the next row must leave the edge its place there. */
static coord room_beside(const struct layout *layout, int32_t row, struct area area, const int32_t segments[2],
                         int hand) {
    coord room = FAR_AWAY;
    for (int way = UP; way <= DOWN; way++)
        if (segments[way] && sign_of(way) * (area.y[way] - band_edge(layout, row, way)) > 0)
            room = least(room, sign_of(hand) * (area.x[!hand] - far_vertex(layout, segments[way], way)->x));
    return room;
}

void neighbours_find(const struct layout *layout, int32_t id, const int32_t segments[2], int hand,
                     struct neighbours *found) {
    int32_t row = vertex_at(layout, id)->row, edges = 0;
    coord band[] = {band_edge(layout, row, UP), band_edge(layout, row, DOWN)}, covered[] = {INT64_MAX, INT64_MIN};
    found->count = found->next_edge = 0;
    for (int32_t step = 1; (id = beside(vertex_at(layout, id), hand)); step++) {
        const struct vertex *vertex = vertex_at(layout, id);
        bool is_last = step == MOST_NEIGHBOURS;
        if (is_passage(vertex) && !found->count && !found->next_edge && !crosses(layout, vertex, segments, hand))
            found->next_edge = id;
        if (vertex->kind == VERTEX_BEND && !is_last) {
            edges += !found->count && !crosses(layout, vertex, segments, hand);
            continue;
        }
        if (is_side(vertex) && !is_last && may_pass(layout, id, segments))
            continue;

        struct solid solid = solid_of(layout, id, segments, hand);
        if (is_last)
            solid = (struct solid){{{solid.area.x[LEFT], solid.area.x[RIGHT]}, {band[UP], band[DOWN]}}, SHAPE_BOX};
        if (solid.area.y[UP] >= covered[UP] && solid.area.y[DOWN] <= covered[DOWN])
            continue;
        found->solids[found->count++] =
            (struct neighbour){solid, edges, room_beside(layout, row, solid.area, segments, hand), false};
        covered[UP] = least(covered[UP], solid.area.y[UP]);
        covered[DOWN] = most(covered[DOWN], solid.area.y[DOWN]);
        if (covered[UP] <= band[UP] && covered[DOWN] >= band[DOWN])
            return;
    }
}
