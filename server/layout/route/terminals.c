#include "server/layout/route/terminals.h"

#include <stdlib.h>

#include "server/layout/model/captions.h"
#include "server/layout/model/records.h"
#include "server/layout/place/align.h"
#include "server/layout/route/ends.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* Between an upright line and whatever else stands in a row; between two terminals on a face. */
static const coord CLEARANCE = 6 * PIXEL, TERMINAL_PITCH = 16 * PIXEL, LEAST_PITCH = 3 * PIXEL / 2;
/* Terminals so far apart show as two lines, and as two arrowheads. */
static const coord TOLD_APART = 4 * PIXEL, ARROWHEAD_PITCH = 8 * PIXEL;
/* A branch that leaves by the side crosses at most so many edges and borders in the row. */
enum { MOST_PASSED = 32 };
/* A free place on a face is looked for so many pitches to either side, and the sharer of a trunk among so many edges.
 */
enum { MOST_STEPS = 32, MOST_SIBLINGS = 16 };

static bool meets_face_freely(const struct layout *layout, const struct segment *segment, int end) {
    const struct vertex *vertex = vertex_at(layout, segment->end[end]);
    if (vertex->kind != VERTEX_NODE && !is_side(vertex))
        return false;
    const struct edge *edge = edge_at(layout, segment->edge);
    int edge_end = edge_end_at(layout, segment, end);
    return edge->port[edge_end] < 0 && !edge->flank[edge_end];
}

/* Where that end would lie if it had its face to itself. */
static coord natural_x(struct layout *layout, const struct segment *segment, int end) {
    const struct vertex *vertex = vertex_at(layout, segment->end[end]), *other = vertex_at(layout, segment->end[!end]);
    if (!is_side(vertex))
        return vertex->x + segment->offset[end];
    struct envelope envelope = envelope_in_place(layout, vertex->owner);
    struct point stub[LONGEST_STUB];
    int32_t count = fixed_stub(layout, &envelope, segment->edge, edge_end_at(layout, segment, end), stub);
    if (count)
        return stub[count - 1].x;
    coord middle = area_centre(envelope.core).x, half = face_half_span(layout, vertex->owner, envelope.core);
    coord far = other->x + segment->offset[!end];
    if (is_side(other) && !segment->offset[!end]) {
        int32_t inner = aligned_vertex(layout, segment, DOWN);
        far = inner ? vertex_at(layout, inner)->x
                    : area_centre(node_core(layout, vertex_at(layout, segment->end[DOWN])->owner)).x;
    }
    return clamp(far, middle - half, middle + half);
}

/* On a trunk, nobody could tell whose label stands at the end. */
static bool keeps_apart(const struct layout *layout, handle edge) {
    return options_at(layout)->keeps_edges_apart || has_captions(layout, LAYOUT_EDGE, edge);
}

/* A forward edge, unless a parallel one already takes the same way. */
static bool joins_trunk(struct layout *layout, int32_t id) {
    const struct segment *segment = segment_at(layout, id);
    const struct edge *edge = edge_at(layout, segment->edge);
    int32_t twins;
    if (edge->reversed || edge->leg[1] || edge->weak || keeps_apart(layout, segment->edge))
        return false;
    return edge_twin_rank(layout, segment->edge, &twins) == 0;
}

static struct wire *wire_of(wire_vector wires, int32_t segment) {
    int32_t place = int_set_find(wires.segments, segment);
    return place < 0 ? NULL : &wires.items[place];
}

/* ---- Leaving by the side ---- */

struct exit {
    struct layout *layout;
    int32_t vertex;
    int face, hand;
    wire_vector wires;
};

/* The x that a segment would reach by that side, whatever stands in the row; or false if it has no reason to. */
static bool wants_exit(struct exit exit, int32_t id, coord *x) {
    struct layout *layout = exit.layout;
    const struct vertex *vertex = vertex_at(layout, exit.vertex);
    const struct segment *segment = segment_at(layout, id);
    const struct list *face = &vertex->segments[exit.face];
    if (is_side(vertex) || is_passage(vertex) || !segment->edge)
        return false;
    const struct edge *edge = edge_at(layout, segment->edge);
    if (vertex->kind == VERTEX_APEX) {
        const struct wire *own = wire_of(exit.wires, id),
                          *other = wire_of(exit.wires, edge->leg[edge->leg[SOURCE] == id]);
        *x = own && has_label(edge) ? own->terminal[DOWN] : vertex->x;
        return sign_of(exit.hand) * (*x - vertex->x) > 0 &&
               sign_of(exit.hand) * (other->terminal[DOWN] - vertex->x) <= 0;
    }
    *x = natural_x(layout, segment, exit.face);
    if (sign_of(exit.hand) * (*x - vertex->x) < vertex->reach[exit.hand] + CLEARANCE)
        return false;
    bool far_is_natural = is_passage(vertex_at(layout, segment->end[exit.face])) || joins_trunk(layout, id);
    const struct node *node = node_at(layout, vertex->owner);
    if (edge->leg[1] || !far_is_natural)
        return false;
    /* A port's stub that runs along this side can as well go on to where the edge is bound. */
    if (!meets_face_freely(layout, segment, !exit.face))
        return !node->loop_count &&
               stub_flank(layout, segment->edge, edge_end_at(layout, segment, !exit.face), exit.face) == exit.hand;
    /* The children of a centred fork hang from one bus. */
    if (centres_forks(layout) && exit.face == DOWN && face->first != face->last && joins_trunk(layout, id))
        return false;
    return face->first != face->last || edge->reversed || node->shape == SHAPE_DIAMOND;
}

/* How far towards us a vertex's own branches reach, at most. */
static coord claimed_up_to(struct exit exit, int32_t id, int hand, coord limit) {
    struct layout *layout = exit.layout;
    const struct vertex *vertex = vertex_at(layout, id);
    coord reached = vertex->x + sign_of(hand) * vertex->reach[hand], x;
    for (int face = UP; face <= DOWN; face++)
        FOR_EACH_SEGMENT (segment, layout, id, face)
            if (wants_exit((struct exit){layout, id, face, hand, exit.wires}, segment, &x) &&
                sign_of(hand) * (x - reached) > 0 && sign_of(hand) * (limit - x) > 0)
                reached = x;
    return reached;
}

static bool has_edges(const struct layout *layout, int32_t side) {
    for (int way = UP; way <= DOWN; way++)
        FOR_EACH_SEGMENT (segment, layout, side, way)
            if (segment_at(layout, segment)->edge)
                return true;
    return node_has_fittings(layout, vertex_at(layout, side)->owner);
}

/* Where two neighbours want the room between them, the one on the left has it. */
static bool row_is_free_to(struct exit exit, coord x) {
    struct layout *layout = exit.layout;
    const struct vertex *own = vertex_at(layout, exit.vertex), *vertex = own;
    int sign = sign_of(exit.hand);
    for (int passed = 0; beside(vertex, exit.hand); passed++) {
        int32_t id = beside(vertex, exit.hand);
        vertex = vertex_at(layout, id);
        bool passable = vertex->kind == VERTEX_BEND || (is_side(vertex) && !has_edges(layout, id));
        if (passable && (passed == MOST_PASSED || llabs(vertex->x - x) < CLEARANCE))
            return false;
        if (passable)
            continue;
        coord edge = exit.hand == LEFT ? claimed_up_to(exit, id, RIGHT, own->x) : vertex->x - vertex->reach[LEFT];
        return sign * (edge - x) >= (is_side(vertex) ? 2 : 1) * CLEARANCE && !first_flat_edge(layout, id, !exit.hand);
    }
    return true;
}

static bool may_exit(struct exit exit, int32_t segment, coord *x) {
    return wants_exit(exit, segment, x) && row_is_free_to(exit, *x);
}

static bool lower_face_takes(struct exit exit) {
    coord x;
    exit.face = DOWN;
    FOR_EACH_SEGMENT (segment, exit.layout, exit.vertex, DOWN)
        if (may_exit(exit, segment, &x))
            return true;
    return false;
}

/* Edges share a side as they share a trunk: only if all leave the node, or all arrive, none are parallel, and
 * messages keep to themselves. */
static void choose_exits(struct exit exit, const struct envelope *envelope) {
    struct layout *layout = exit.layout;
    if (envelope && (first_flat_edge(layout, exit.vertex, exit.hand) || (exit.face == UP && lower_face_takes(exit))))
        return;
    bool ports_only = envelope && envelope->side_taken[exit.hand == RIGHT ? SIDE_RIGHT : SIDE_LEFT];
    keyed_vector leaving = {0}; /* the outermost first, since it would cross the others on its way to the face */
    FOR_EACH_SEGMENT (id, layout, exit.vertex, exit.face) {
        const struct wire *wire = wire_of(exit.wires, id);
        coord x;
        if (wire && !wire->sideways[exit.face] && may_exit(exit, id, &x) &&
            !(ports_only && meets_face_freely(layout, segment_at(layout, id), !exit.face)))
            PUSH(&layout->arena, leaving, (struct keyed){sign_of(!exit.hand) * x, id});
    }
    sort_keyed(&layout->arena, leaving.items, leaving.count);
    for (int32_t i = 0; i < leaving.count; i++) {
        const handle ids[] = {segment_at(layout, leaving.items[i].item)->edge,
                              segment_at(layout, leaving.items[0].item)->edge};
        const struct edge *edge = edge_at(layout, ids[0]), *first = edge_at(layout, ids[1]);
        struct wire *wire = wire_of(exit.wires, leaving.items[i].item);
        if (edge->reversed != first->reversed || edge->weak != first->weak ||
            (i && (keeps_apart(layout, ids[0]) || keeps_apart(layout, ids[1]))))
            continue;
        wire->sideways[!exit.face] = true;
        wire->terminal[!exit.face] = sign_of(!exit.hand) * leaving.items[i].key;
    }
}

/* ---- Faces ---- */

struct face {
    struct envelope envelope;
    int way;
    coord middle, half, pitch;
    VECTOR(coord) taken;
};

static bool is_taken(const struct face *face, coord x, coord pitch) {
    for (int32_t i = 0; i < face->taken.count; i++)
        if (llabs(face->taken.items[i] - x) < pitch)
            return true;
    return false;
}

/* Outwards from the middle first, so that edges which are given their places from the inside out do not cross. */
static bool find_place(const struct face *face, coord wanted, coord pitch, coord half, coord *x) {
    int32_t steps = (int32_t)least(face->taken.count + face->envelope.port_count, MOST_STEPS) + 1;
    int outwards = sign_of(wanted >= face->middle);
    for (int32_t i = 0; i <= 2 * steps; i++) {
        coord offered = wanted + outwards * (i <= steps ? i : steps - i) * pitch;
        *x = free_on_face(&face->envelope, face->way,
                          clamp(offered, face->envelope.core.x[LEFT], face->envelope.core.x[RIGHT]));
        if (llabs(*x - face->middle) <= half && !is_taken(face, *x, pitch))
            return true;
    }
    return false;
}

/* Rather than crowd each other, edges come nearer to the corners. */
static coord take_place(struct arena *arena, struct face *face, coord wanted) {
    coord x = wanted =
        free_on_face(&face->envelope, face->way, clamp(wanted, face->middle - face->half, face->middle + face->half));
    coord whole = face->envelope.core.x[RIGHT] - face->middle;
    bool found = false;
    for (coord pitch = face->pitch; !found && pitch >= LEAST_PITCH; pitch = pitch * 2 / 3)
        found = find_place(face, wanted, pitch, face->half, &x) ||
                (pitch * 2 / 3 < CLEARANCE &&
                 find_place(face, wanted, pitch, pitch < CLEARANCE ? INT64_MAX : whole - LEAST_PITCH, &x));
    x = found ? x : wanted;
    PUSH(arena, face->taken, x);
    return x;
}

/* Edges to a container's members come through its face too. */
static void note_passing_edges(struct layout *layout, struct face *face, wire_vector wires) {
    for (int32_t i = 0; i < wires.count; i++) {
        const struct segment *segment = segment_at(layout, wires.items[i].segment);
        const struct vertex *vertex = vertex_at(layout, segment->end[!face->way]);
        bool pending = is_side(vertex) && meets_face_freely(layout, segment, !face->way) && !wires.items[i].track_count;
        if (!pending && llabs(wires.items[i].terminal[!face->way] - face->middle) <= face->half + TERMINAL_PITCH)
            PUSH(&layout->arena, face->taken, wires.items[i].terminal[!face->way]);
    }
}

/* A lone edge that is nearly straight is made so, rather than given two bends for a few pixels. */
static coord trunk_x(const struct layout *layout, const struct face *face, const struct wire *lone) {
    const struct node *node = node_at(layout, face->envelope.node);
    coord slide = node->shape == SHAPE_BOX ? face->half * 2 / 3 : least(face->half, CLEARANCE);
    return lone && llabs(lone->terminal[face->way] - face->middle) <= slide ? lone->terminal[face->way] : face->middle;
}

/* The stubs of ports on this face, also of those whose edges go round to the other. */
static void note_used_ports(struct arena *arena, struct face *face) {
    for (int32_t i = 0; i < face->envelope.port_count; i++) {
        const struct port_use *port = &face->envelope.ports[i];
        if (port->side == (face->way == UP ? SIDE_TOP : SIDE_BOTTOM) && (port->by_end[SOURCE] || port->by_end[TARGET]))
            PUSH(arena, face->taken, area_centre(port->area).x);
    }
}

static coord widest_end_label(const struct layout *layout, int_vector segments, int way) {
    coord widest = 0;
    FOR_EACH_IN (id, segments) {
        const struct segment *segment = segment_at(layout, id);
        const struct caption *caption =
            caption_at(layout, LAYOUT_EDGE, segment->edge, edge_end_at(layout, segment, !way), AS_NOW);
        widest = most(widest, caption ? turned_size(layout, caption->size.x, caption->size.y).x : 0);
    }
    return widest;
}

static bool leaves_by_a_trunk(const struct layout *layout, wire_vector wires, const struct wire *wire) {
    int32_t looked = 0;
    FOR_EACH_SEGMENT (id, layout, segment_at(layout, wire->segment)->end[UP], DOWN) {
        const struct wire *sibling = wire_of(wires, id);
        if (sibling && sibling != wire && sibling->terminal[UP] == wire->terminal[UP])
            return true;
        if (++looked == MOST_SIBLINGS)
            break;
    }
    return false;
}

/* An edge that lay on a trunk at both ends of one channel would lead the eye from the other sources of its target to
 * the other targets of its source. So it arrives by itself, or if it is straight the others do; where there is room. */
static void part_from_forks(struct layout *layout, const struct face *face, wire_vector wires, int_vector *trunk,
                            int_vector *others) {
    int_vector stay = {0}, forked = {0};
    int32_t straight = 0;
    FOR_EACH_IN (id, *trunk) {
        const struct wire *wire = wire_of(wires, id);
        bool is_forked = leaves_by_a_trunk(layout, wires, wire);
        straight = is_forked && wire->terminal[UP] == face->middle ? id : straight;
        PUSH(&layout->arena, *(is_forked ? &forked : &stay), id);
    }
    int_vector parting = straight ? *trunk : forked;
    if (!forked.count ||
        (parting.count + others->count) * TOLD_APART > face->envelope.core.x[RIGHT] - face->envelope.core.x[LEFT])
        return;
    FOR_EACH_IN (id, parting)
        if (id != straight)
            PUSH(&layout->arena, *others, id);
    if (straight) {
        stay.count = 0;
        PUSH(&layout->arena, stay, straight);
    }
    *trunk = stay;
}

static void sort_from_inside_out(struct arena *arena, const struct face *face, wire_vector wires, int_vector segments) {
    struct keyed *order = TAKE(arena, struct keyed, segments.count);
    for (int32_t i = 0; i < segments.count; i++)
        order[i] = (struct keyed){llabs(wire_of(wires, segments.items[i])->terminal[face->way] - face->middle),
                                  segments.items[i]};
    sort_keyed(arena, order, segments.count);
    for (int32_t i = 0; i < segments.count; i++)
        segments.items[i] = order[i].item;
}

static coord pitch_of(const struct layout *layout, const struct face *face, int_vector others) {
    coord labelled = widest_end_label(layout, others, face->way);
    coord whole = face->envelope.core.x[RIGHT] - face->envelope.core.x[LEFT];
    coord narrowest = clamp(whole / (others.count + 2), LEAST_PITCH, ARROWHEAD_PITCH);
    return labelled ? clamp(2 * face->half / most(1, others.count - 1), narrowest, labelled + END_LABEL_ROOM)
                    : clamp(2 * face->half / (others.count + 1), narrowest, TERMINAL_PITCH);
}

static void assign_face(struct layout *layout, int32_t id, int way, wire_vector wires, struct envelope envelope) {
    const struct vertex *vertex = vertex_at(layout, id);
    struct face face = {
        envelope, way, area_centre(envelope.core).x, face_half_span(layout, vertex->owner, envelope.core), 0, {0}};
    int_vector trunk = {0}, others = {0};
    note_used_ports(&layout->arena, &face);
    FOR_EACH_SEGMENT (at, layout, id, way) {
        const struct wire *wire = wire_of(wires, at);
        if (!wire || wire->sideways[!way])
            continue;
        if (!meets_face_freely(layout, segment_at(layout, at), !way))
            PUSH(&layout->arena, face.taken, wire->terminal[!way]);
        else if (!is_side(vertex) && joins_trunk(layout, at))
            PUSH(&layout->arena, trunk, at);
        else
            PUSH(&layout->arena, others, at);
    }
    if (way == UP && trunk.count > 1)
        part_from_forks(layout, &face, wires, &trunk, &others);
    if (others.count > 1)
        sort_from_inside_out(&layout->arena, &face, wires, others);
    face.pitch = pitch_of(layout, &face, others);
    if (is_side(vertex) && others.count)
        note_passing_edges(layout, &face, wires);
    coord x = trunk.count ? take_place(&layout->arena, &face,
                                       trunk_x(layout, &face, trunk.count == 1 ? wire_of(wires, trunk.items[0]) : NULL))
                          : 0;
    FOR_EACH_IN (at, trunk)
        wire_of(wires, at)->terminal[!way] = x;
    FOR_EACH_IN (at, others) {
        struct wire *wire = wire_of(wires, at);
        coord far = wire->terminal[way];
        bool reaches = is_side(vertex) || llabs(far - face.middle) <= face.half;
        coord aside = face.taken.count ? sign_of(far > face.middle) * face.pitch : 0;
        wire->terminal[!way] = take_place(&layout->arena, &face, reaches ? far : face.middle + aside);
        wire->track_count = is_side(vertex); /* until tracks are counted: this end is settled */
    }
}

static void assign_apex(struct layout *layout, int32_t id, wire_vector wires) {
    const struct vertex *vertex = vertex_at(layout, id);
    struct wire *legs[] = {wire_of(wires, vertex->segments[DOWN].first), wire_of(wires, vertex->segments[DOWN].last)};
    if (!legs[0])
        return;
    for (int leg = 0; leg < 2 && !has_label(edge_at(layout, vertex->owner)); leg++) {
        legs[leg]->mate = (int32_t)(legs[!leg] - wires.items) + 1;
        legs[leg]->terminal[UP] = legs[0]->terminal[DOWN];
    }
    if (legs[0]->mate)
        return;
    int left = legs[1]->terminal[DOWN] < legs[0]->terminal[DOWN];
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        struct wire *leg = legs[hand == LEFT ? left : !left];
        coord near = vertex->x + sign_of(hand) * LABEL_CLEARANCE / 2,
              far = vertex->x + sign_of(hand) * vertex->reach[hand];
        leg->terminal[UP] = clamp(leg->terminal[DOWN], least(near, far), most(near, far));
        choose_exits((struct exit){layout, id, DOWN, hand, wires}, NULL);
    }
}

static void assign_wall(struct layout *layout, int_vector wall, int way, wire_vector wires, bool containers) {
    FOR_EACH_IN (id, wall) {
        const struct vertex *vertex = vertex_at(layout, id);
        const struct list *face = &vertex->segments[way];
        if (!face->first || (containers ? !is_side(vertex) || !has_edges(layout, id) : vertex->kind != VERTEX_NODE))
            continue;
        struct arena_mark start = arena_mark(&layout->arena);
        struct envelope envelope = envelope_in_place(layout, vertex->owner);
        for (int hand = LEFT; hand <= RIGHT && !containers; hand++)
            choose_exits((struct exit){layout, id, way, hand, wires}, &envelope);
        assign_face(layout, id, way, wires, envelope);
        arena_release(&layout->arena, start);
    }
}

/* From left to right. */
static int_vector lower_ends(struct layout *layout, wire_vector wires) {
    struct keyed *keyed = TAKE(&layout->arena, struct keyed, wires.count);
    for (int32_t i = 0; i < wires.count; i++) {
        int32_t id = segment_at(layout, wires.items[i].segment)->end[DOWN];
        keyed[i] = (struct keyed){vertex_at(layout, id)->key, id};
    }
    sort_keyed(&layout->arena, keyed, wires.count);
    int_vector ends = {0};
    for (int32_t i = 0; i < wires.count; i++)
        if (!i || keyed[i].item != keyed[i - 1].item)
            PUSH(&layout->arena, ends, keyed[i].item);
    return ends;
}

wire_vector terminals_assign(struct layout *layout, int_vector upper) {
    struct int_set *segments = TAKE(&layout->arena, struct int_set, 1);
    *segments = int_set_new(&layout->arena);
    wire_vector wires = {.segments = segments};
    FOR_EACH_IN (vertex, upper) {
        visit_vertex(layout, vertex);
        FOR_EACH_SEGMENT (id, layout, vertex, DOWN) {
            const struct segment *segment = segment_at(layout, id);
            struct point line[2], label;
            if (!segment->edge || flat_line(layout, segment->edge, line, &label))
                continue;
            int_set_add(segments, id);
            PUSH(&layout->arena, wires,
                 (struct wire){.segment = id,
                               .terminal = {natural_x(layout, segment, UP), natural_x(layout, segment, DOWN)}});
        }
    }
    int_vector lower = lower_ends(layout, wires);
    /* Containers come last, since an edge can meet them wherever the others leave room. */
    for (int containers = 0; containers <= (totals_at(layout)->containers > 0) && wires.count; containers++) {
        for (int way = DOWN; way >= UP; way--) {
            assign_wall(layout, way == DOWN ? upper : lower, way, wires, containers);
            for (int32_t i = 0; i < wires.count; i++)
                wires.items[i].track_count = 0;
        }
    }
    FOR_EACH_IN (id, upper)
        if (vertex_at(layout, id)->kind == VERTEX_APEX)
            assign_apex(layout, id, wires);
    return wires;
}
