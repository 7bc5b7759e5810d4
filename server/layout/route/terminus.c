#include "server/layout/route/terminus.h"

#include <stdlib.h>
#include <string.h>

#include "server/layout/model/records.h"
#include "server/layout/place/bands.h"
#include "server/layout/route/anchors.h"
#include "server/layout/route/ends.h"
#include "server/layout/rows/rows.h"

/* An arch keeps this far inside its band. */
static const coord ARCH_CLEARANCE = 3 * PIXEL;
/* So much of the clearance that a node gets is not kept from a loop. */
static const coord LOOP_LEEWAY = 2 * PIXEL;
/* A stub's last corner needs this much to be rounded in, and one this long holds a polyline's arrowhead. */
static const coord SHORTEST_STUB = 3 * PIXEL, ARROWHEAD = 12 * PIXEL;
/* An edge may meet a port this far from head on: the cosine of 20 degrees. */
static const double HEAD_ON = 0.94;

struct leg_end {
    struct layout *layout;
    struct walls *walls;
    int32_t segment;
    int face;
    const struct vertex *vertex;
    struct envelope envelope;
    struct neighbours neighbours[2];
};

static void add_neighbours(const struct leg_end *end, struct point at, const int32_t edges_beyond[2]) {
    for (int hand = LEFT; hand <= RIGHT; hand++)
        walls_add_end(end->layout, end->walls, &end->neighbours[hand],
                      (struct end_room){end->vertex->row, end->face, at, edges_beyond[hand]}, hand);
}

/* Below its label. The lowest of parallel arches stays off the band's edge, along which the others may run. */
static struct terminus start_at_apex(const struct leg_end *end) {
    struct layout *layout = end->layout;
    const struct vertex *apex = end->vertex;
    const struct edge *edge = edge_at(layout, apex->owner);
    coord lowered = apex->extent[DOWN] / (has_label(edge) ? 1 : 2);
    int32_t twins;
    edge_twin_rank(layout, apex->owner, &twins);
    /* A lone arch need not climb into a row that labels have made tall. */
    if (twins == 1 && !apex->extent[DOWN])
        lowered = most(0, row_at(layout, apex->row)->extent[DOWN] - ARCH_CLEARANCE);

    int64_t keys[2];
    for (int leg = 0; leg < 2; leg++)
        keys[leg] = vertex_at(layout, segment_at(layout, edge->leg[leg])->end[DOWN])->key;
    int own = edge->leg[1] == end->segment, hand = keys[own] != keys[!own] ? keys[own] > keys[!own] : own;
    struct point top = {apex->x, row_at(layout, apex->row)->y + lowered};
    add_neighbours(end, top, (int32_t[]){0, 0});
    return (struct terminus){.stub = {top},
                             .count = 1,
                             .leaving =
                                 is_curved(layout) ? (struct curve_end){{sign_of(hand), 0}, 1, false} : ANY_HEADING};
}

/* Whether at most loops or bare ports surround the node, so that a route need not run upright to get clear. */
static bool is_bare(const struct leg_end *end) {
    const struct envelope *envelope = &end->envelope;
    if (is_side(end->vertex))
        return node_at(end->layout, envelope->node)->kind == KIND_GROUP &&
               !node_has_fittings(end->layout, envelope->node);
    for (int32_t i = 0; i < envelope->port_count; i++)
        if (envelope->ports[i].area.x[LEFT] != envelope->ports[i].area.x[RIGHT] || envelope->loop_count)
            return false;
    return memcmp(&envelope->core, &envelope->inner, sizeof envelope->core) == 0;
}

/* Among a node's fittings an edge runs upright, and from a container to the edge of the band. */
static void leave_upright(const struct leg_end *end, struct terminus *terminus) {
    struct point last = terminus_point(terminus);
    int sign = sign_of(end->face);
    coord y =
        is_side(end->vertex) ? band_edge(end->layout, end->vertex->row, end->face) : end->envelope.outer.y[end->face];
    coord length = most(sign * (y - last.y), terminus->count > 1 ? SHORTEST_STUB : 0);
    if (length >= PIXEL)
        terminus->stub[terminus->count++] = (struct point){last.x, last.y + sign * length};

    terminus->leaving = (struct curve_end){{0, sign}, HEAD_ON, false};
    if (terminus->count > 1 && is_curved(end->layout))
        terminus->leaving.least_cosine = 1;
    else if (terminus->count > 2 || length >= ARROWHEAD)
        terminus->leaving = ANY_HEADING;
}

static void add_wall(const struct leg_end *end, int hand, struct point inner, struct point outer, coord clearance) {
    walls_add(end->walls, hand, end->face == DOWN ? inner : outer, end->face == DOWN ? outer : inner, clearance);
}

/* A curve sweeps out of a port on the flank, and passes the node's corner no closer than its stub would. */
static void leave_sideways(const struct leg_end *end, struct terminus *terminus) {
    struct point port = terminus->stub[0], corner = terminus->stub[1];
    struct point passing = {midway(port.x, corner.x), end->envelope.core.y[end->face]};
    int hand = corner.x > port.x;
    add_wall(end, !hand, port, (struct point){port.x, passing.y}, 0);
    add_wall(end, !hand, passing, passing, llabs(corner.x - passing.x));
    terminus->count = 1;
    terminus->leaving = (struct curve_end){{sign_of(hand), 0}, HEAD_ON, false};
}

static void start_at_stub(const struct leg_end *end, bool is_free, struct terminus *terminus) {
    coord depth = sign_of(end->face) * (end->envelope.core.y[end->face] - terminus->stub[0].y);
    bool sweeps = is_free && terminus->count == 2 && is_curved(end->layout) && !is_side(end->vertex) &&
                  node_at(end->layout, end->envelope.node)->shape == SHAPE_BOX && depth > SHORTEST_STUB;
    add_neighbours(end, terminus_point(terminus), (int32_t[]){0, 0});
    if (sweeps)
        leave_sideways(end, terminus);
    else
        leave_upright(end, terminus);
    terminus->is_crowded = true;
}

/* The tangent at the anchor keeps the route out of its own node. */
static void keep_off_own_node(const struct leg_end *end, const struct anchor *anchor) {
    int hand = anchor->normal.x > 0;
    coord y = end->envelope.core.y[end->face], depth = llabs(y - anchor->at.y);
    if (depth <= PIXEL || fabs(anchor->normal.x) < 0.01)
        return;
    coord back = rounded((double)depth * fabs(anchor->normal.y / anchor->normal.x));
    add_wall(end, !hand, anchor->at, (struct point){anchor->at.x - sign_of(hand) * back, y}, 0);
}

/* Around all loops of the node, and around their labels. */
static void measure_loops(const struct leg_end *end, struct area hulls[2]) {
    const struct envelope *envelope = &end->envelope;
    hulls[0] = hulls[1] = (struct area){{FAR_AWAY, -FAR_AWAY}, {FAR_AWAY, -FAR_AWAY}};
    for (const struct loop *loop = envelope->loops; loop < envelope->loops + envelope->loop_count; loop++) {
        const struct edge *edge = edge_at(end->layout, loop->edge);
        struct point size = turned_size(end->layout, edge->label_width, edge->label_height);
        for (int32_t i = 0; i < loop->point_count; i++)
            hulls[0] = area_joined(hulls[0], area_between(loop->points[i], loop->points[i]));
        if (has_label(edge))
            hulls[1] = area_joined(hulls[1], area_around(loop->label_centre, size));
    }
}

/* They stand beside it like other nodes. An edge may come closer to a loop, which is only a line. */
static void add_loops(struct leg_end *end) {
    struct area hulls[2];
    measure_loops(end, hulls);
    hulls[0].y[end->face] -= sign_of(end->face) * LOOP_LEEWAY;
    for (int i = 0; i < 2; i++) {
        for (int hand = LEFT; hand <= RIGHT; hand++) {
            struct neighbours *list = &end->neighbours[hand];
            struct area area = hulls[i];
            coord side = end->envelope.core.x[hand];
            area.x[!hand] = hand == RIGHT ? most(area.x[LEFT], side) : least(area.x[RIGHT], side);
            if (area.x[LEFT] < area.x[RIGHT])
                list->solids[list->count++] = (struct neighbour){{area, SHAPE_BOX}, 0, FAR_AWAY, .is_own = true};
        }
    }
}

static void start_at_anchor(struct leg_end *end, bool is_free, bool has_arrowhead, struct terminus *terminus) {
    const struct envelope *envelope = &end->envelope;
    if (is_free && envelope->loop_count)
        add_loops(end);
    struct anchor anchor = anchor_find(end->layout, end->segment, !end->face, envelope,
                                       is_free && !envelope->port_count ? end->neighbours : NULL);
    *terminus = (struct terminus){{anchor.at},
                                  1,
                                  {anchor.normal, has_arrowhead ? ARROWHEAD_SHOWS : END_SHOWS, anchor.is_shared},
                                  anchor.is_crowded || envelope->port_count > 0};
    if (is_free) {
        keep_off_own_node(end, &anchor);
    } else {
        coord x = free_on_face(envelope, end->face, anchor.at.x);
        enum shape shape = (enum shape)node_at(end->layout, envelope->node)->shape;
        terminus->stub[0] = (struct point){x, outline_y(shape, envelope->core, x, end->face)};
        if (is_side(end->vertex) || node_has_fittings(end->layout, envelope->node))
            leave_upright(end, terminus);
    }
    add_neighbours(end, terminus_point(terminus), anchor.edges_beyond);
}

struct terminus terminus_find(struct layout *layout, int32_t id, int which, bool keeps_to_face, struct walls *walls) {
    const struct segment *segment = segment_at(layout, id);
    struct leg_end end; /* its neighbours are too many to clear for every edge */
    end.layout = layout;
    end.walls = walls;
    end.segment = id;
    end.face = !which;
    end.vertex = vertex_at(layout, segment->end[which]);

    int edge_end = edge_end_at(layout, segment, which);
    bool is_face_of_container = is_side(end.vertex) && !edge_at(layout, segment->edge)->flank[edge_end];
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        int32_t from =
            is_face_of_container ? node_at(layout, end.vertex->owner)->vertex[end.face][hand] : segment->end[which];
        neighbours_find(layout, from, (int32_t[]){which == DOWN ? id : 0, which == UP ? id : 0}, hand,
                        &end.neighbours[hand]);
    }
    if (end.vertex->kind == VERTEX_APEX)
        return start_at_apex(&end);

    end.envelope = envelope_in_place(layout, end.vertex->owner);
    bool is_free = !keeps_to_face && is_bare(&end);
    struct terminus terminus = {0};
    terminus.count = fixed_stub(layout, &end.envelope, segment->edge, edge_end, terminus.stub);
    if (terminus.count)
        start_at_stub(&end, is_free, &terminus);
    else
        start_at_anchor(&end, is_free, edge_end == TARGET, &terminus);
    return terminus;
}
