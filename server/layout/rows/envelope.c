#include "server/layout/rows/envelope.h"

#include <math.h>

#include "server/layout/base/sort.h"
#include "server/layout/model/captions.h"
#include "server/layout/rows/loops.h"
#include "server/layout/rows/rows.h"

bool node_has_fittings(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    return node->loop_count || has_outside_label(node) || table_array(&layout->tables[TABLE_PORTS], id);
}

static struct port turned_port(const struct layout *layout, struct port port) {
    enum side side = turned_side(layout, (enum side)port.side);
    struct point size = turned_size(layout, port.width, port.height);
    bool runs_back = !is_face(side) && flows_backwards(layout);
    return (struct port){side, runs_back ? WHOLE_SIDE - port.offset : port.offset, size.x, size.y, port.sliding};
}

/* Its label gets its place once the edges are drawn: in front of the port, or to either side of them. */
static void keep_room_for_label(const struct layout *layout, struct envelope *envelope, int32_t number) {
    const struct caption *caption = caption_at(layout, LAYOUT_NODE, envelope->node, number, AS_NOW);
    const struct port_use *port = &envelope->ports[number];
    if (!caption)
        return;
    int axis = is_face(port->side), way = way_of(port->side);
    struct point size = turned_size(layout, caption->size.x, caption->size.y);
    struct area around = area_joined(port->area, envelope->core);
    coord wall = range_of(&around, axis)[way], middle = along(area_centre(port->area), !axis),
          half = along(size, !axis) + 2 * LABEL_GAP;
    struct point far = point_at(axis, wall + sign_of(way) * (along(size, axis) + LABEL_GAP), middle + half);
    envelope->captions = area_joined(envelope->captions, area_between(point_at(axis, wall, middle - half), far));
    envelope->side_taken[port->side] = true;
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
        keep_room_for_label(layout, envelope, i);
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
                envelope->side_taken[SIDE_RIGHT] |= is_loop(edge) && edge->port[!end] < 0;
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

struct envelope envelope_around(struct layout *layout, handle id, struct area core) {
    struct envelope envelope = {.node = id, .core = core, .captions = core, .inner = core, .outer = core};
    if (!node_has_fittings(layout, id))
        return envelope;
    const struct node *node = node_at(layout, id);
    int32_t at_face[2] = {0, 0};
    locate_ports(layout, &envelope);
    survey_edges(layout, &envelope, at_face);
    if (has_outside_label(node))
        place_label(layout, &envelope, at_face);
    envelope.outer = envelope.inner = area_joined(envelope.inner, envelope.captions);
    assign_rings(layout, &envelope);
    if (node->loop_count)
        loops_add(layout, &envelope);
    return envelope;
}
