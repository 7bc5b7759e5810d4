#include "server/layout/route/ends.h"

#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/route/neighbours.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

static const coord PORT_CLEARANCE = 4 * PIXEL, LEAST_PORT_CLEARANCE = PIXEL / 2;
static const coord CORNER_CLEARANCE = 6 * PIXEL, FLAT_PITCH = 16 * PIXEL;
/* A level line crosses at most so many edges and borders, which also bounds the search. */
enum { MOST_PASSED = 32 };

int edge_end_at(const struct layout *layout, const struct segment *segment, int end) {
    return edge_at(layout, segment->edge)->end[TARGET] == vertex_at(layout, segment->end[end])->owner;
}

struct envelope envelope_in_place(struct layout *layout, handle node) {
    return envelope_around(layout, node, node_core(layout, node));
}

/* The side of a container that faces the edge's other end; the nearer one if that is inside. */
static int flank_hand(const struct layout *layout, const struct edge *edge, int end) {
    return area_centre(node_core(layout, edge->end[!end])).x > area_centre(node_core(layout, edge->end[end])).x;
}

int32_t fixed_stub(const struct layout *layout, const struct envelope *envelope, handle id, int end,
                   struct point stub[LONGEST_STUB]) {
    const struct edge *edge = edge_at(layout, id);
    if (!edge->flank[end])
        return edge->port[end] < 0 ? 0 : envelope_stub(layout, envelope, id, end, stub);
    /* Edges that leave keep apart from those that arrive, and both from a level line. */
    bool inwards = node_within(layout, edge->end[!end], edge->end[end]);
    int hand = flank_hand(layout, edge, end);
    /* Those within a lane also keep apart from those that cross it to reach the next. */
    coord out = (end == SOURCE ? 5 : 8) * PIXEL + (inwards ? 3 * PIXEL / 2 : 0);
    int32_t row = vertex_at(layout, segment_at(layout, edge_end_segment(layout, id, end))->end[DOWN])->row;
    coord y = row_at(layout, row)->y - ((end == SOURCE ? 6 : 3) + (inwards ? 6 : 0)) * PIXEL;
    stub[0] = (struct point){envelope->core.x[hand], most(y, envelope->core.y[UP])};
    stub[1] = (struct point){stub[0].x + sign_of(hand != inwards) * out, stub[0].y};
    return 2;
}

/* The first x from here that way which no port covers. */
static coord past_ports(const struct envelope *envelope, int face, coord x, int hand, coord clearance) {
    for (int32_t i = 0; i < envelope->port_count; i++) {
        const struct port_use *port = &envelope->ports[i];
        /* An edge goes in as far as the middle, where the node is round. */
        coord past_middle = sign_of(face) * (port->area.y[face] - area_centre(envelope->core).y);
        bool in_the_way = port->area.x[RIGHT] > port->area.x[LEFT] &&
                          past_middle > (port->side == (face == UP ? SIDE_BOTTOM : SIDE_TOP) ? 0 : -PORT_CLEARANCE);
        if (in_the_way && x > port->area.x[LEFT] - clearance && x < port->area.x[RIGHT] + clearance) {
            x = port->area.x[hand] + sign_of(hand) * clearance;
            i = -1;
        }
    }
    return x;
}

/* False if there is no place with that clearance; x is then at a corner. */
static bool find_free_x(const struct envelope *envelope, int face, coord wanted, coord clearance, coord *found) {
    coord x[2], beyond[2];
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        x[hand] = past_ports(envelope, face, wanted, hand, clearance);
        beyond[hand] = most(0, sign_of(hand) * (x[hand] - envelope->core.x[hand]));
    }
    int hand = beyond[LEFT] != beyond[RIGHT] ? beyond[RIGHT] < beyond[LEFT] : x[RIGHT] - wanted < wanted - x[LEFT];
    *found = x[hand] - sign_of(hand) * beyond[hand];
    return !beyond[hand];
}

coord free_on_face(const struct envelope *envelope, int face, coord wanted) {
    coord roomy, tight;
    if (find_free_x(envelope, face, wanted, PORT_CLEARANCE, &roomy))
        return roomy;
    return find_free_x(envelope, face, wanted, LEAST_PORT_CLEARANCE, &tight) ? tight : roomy;
}

coord face_half_span(const struct layout *layout, handle id, struct area core) {
    coord half = (core.x[RIGHT] - core.x[LEFT]) / 2;
    const struct node *node = node_at(layout, id);
    if (is_container(node))
        return most(half / 2, half - 4 * CORNER_CLEARANCE);
    return node->shape == SHAPE_BOX ? most(half / 2, half - CORNER_CLEARANCE) : half * 4 / 5;
}

static bool way_is_free(const struct layout *layout, int32_t left, int32_t right) {
    int32_t passed = 0;
    for (int32_t at = vertex_at(layout, left)->beside.next; at != right; at = vertex_at(layout, at)->beside.next) {
        const struct vertex *vertex = vertex_at(layout, at);
        if (vertex->kind == VERTEX_NODE || passed++ == MOST_PASSED ||
            (is_side(vertex) && (first_flat_edge(layout, at, LEFT) || first_flat_edge(layout, at, RIGHT) ||
                                 node_at(layout, vertex->owner)->loop_count)))
            return false;
    }
    return true;
}

/* Whether curves to or through this vertex may stray into the room beside it. */
static bool needs_room_beside(const struct layout *layout, const struct vertex *vertex) {
    if (is_orthogonal(layout) || fills_band(layout, vertex))
        return false;
    return vertex->kind != VERTEX_NODE || vertex->segments[UP].first != vertex->segments[UP].last;
}

/* Above the line, in the widest gap between its ends, and no taller than they are. */
static bool find_label_room(const struct layout *layout, const struct edge *edge, int32_t left, int32_t right,
                            struct point *centre) {
    struct point size = turned_size(layout, edge->label_width, edge->label_height);
    coord widest = size.x + 2 * FLAT_LABEL_MARGIN - 1, tallest = 0;
    bool found = false;
    for (int32_t at = left; at != right; at = vertex_at(layout, at)->beside.next) {
        const struct vertex *pair[] = {vertex_at(layout, at), vertex_at(layout, vertex_at(layout, at)->beside.next)};
        coord x[2];
        for (int hand = LEFT; hand <= RIGHT; hand++) {
            bool is_padding = pair[hand]->kind == (hand == LEFT ? VERTEX_LEFT_SIDE : VERTEX_RIGHT_SIDE) &&
                              !node_at(layout, pair[hand]->owner)->header &&
                              !node_has_fittings(layout, pair[hand]->owner) && !totals_at(layout)->lane_margin;
            x[hand] = pair[hand]->x - sign_of(hand) * (is_padding ? 0 : pair[hand]->reach[!hand]);
            tallest = most(tallest, pair[hand]->kind == VERTEX_NODE ? pair[hand]->extent[UP] : 0);
        }
        if (x[RIGHT] - x[LEFT] > widest && !needs_room_beside(layout, pair[LEFT]) &&
            !needs_room_beside(layout, pair[RIGHT])) {
            widest = x[RIGHT] - x[LEFT];
            *centre = (struct point){(x[LEFT] + x[RIGHT]) / 2,
                                     row_at(layout, pair[LEFT]->row)->y - (size.y + LABEL_CLEARANCE) / 2};
            found = true;
        }
    }
    return found && size.y + LABEL_CLEARANCE / 2 <= tallest;
}

bool flat_line(struct layout *layout, handle id, struct point line[2], struct point *label_centre) {
    const struct edge *edge = edge_at(layout, id);
    if (!edge->leg[1] || edge->port[SOURCE] >= 0 || edge->port[TARGET] >= 0)
        return false;
    int32_t ends[] = {segment_at(layout, edge->leg[SOURCE])->end[DOWN],
                      segment_at(layout, edge->leg[TARGET])->end[DOWN]},
            twins;
    int left = vertex_at(layout, ends[TARGET])->key < vertex_at(layout, ends[SOURCE])->key;
    if (!way_is_free(layout, ends[left], ends[!left]))
        return false;
    int32_t rank = edge_twin_rank(layout, id, &twins);
    if (has_label(edge) && (twins > 1 || !find_label_room(layout, edge, ends[left], ends[!left], label_centre)))
        return false;
    coord middle = row_at(layout, vertex_at(layout, ends[SOURCE])->row)->y,
          y = middle + (2 * rank + 1 - twins) * FLAT_PITCH / 2;
    for (int end = SOURCE; end <= TARGET; end++) {
        struct envelope envelope = envelope_in_place(layout, edge->end[end]);
        int hand = edge->flank[end] ? flank_hand(layout, edge, end) : end == left;
        if (!are_twins(edge, edge_at(layout, first_flat_edge(layout, ends[end], end == left))) ||
            (!edge->flank[end] && envelope.side_taken[hand == RIGHT ? SIDE_RIGHT : SIDE_LEFT]) ||
            (y != middle && (y - PORT_CLEARANCE < envelope.core.y[UP] || y + PORT_CLEARANCE > envelope.core.y[DOWN])) ||
            (edge->flank[end] && (envelope.loop_count || envelope.core.x[hand] != vertex_at(layout, ends[end])->x)))
            return false;
        line[end] =
            (struct point){outline_x((enum shape)node_at(layout, edge->end[end])->shape, envelope.core, y, hand), y};
    }
    return llabs(line[SOURCE].x - line[TARGET].x) >= 2 * PORT_CLEARANCE;
}
