#include "server/layout/free/push.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/free/follow.h"
#include "server/layout/free/move.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/sizes.h"

/* For moving a node at all, beside its travel; and for bending a straight edge, or tilting it where edges may slant.
 * Higher keeps more nodes still, and more edges straight. */
static const price MOVE_PRICE = 60 * PIXEL, BEND_PRICE = 900 * PIXEL, TILT_PRICE = 100 * PIXEL;
/* What the travel of a border, and of a node that nobody has seen yet, counts for; and the least that any other's does.
 */
static const double BORDER_SHARE = 0.2, INSERTED_SHARE = 0.3, LEAST_SHARE = 0.5;
/* People push along the flow, or right and down, where all else is equal. */
static const double BACKWARD_SHARE = 1.25;
/* All demands are tried up to this price, then four times as much, so that a dear one is never finished. */
static const price FIRST_LIMIT = 800 * PIXEL;
/* Things this close across the heading are in each other's way. */
static const coord SIDE_CLEARANCE = 6 * PIXEL;

struct wave {
    struct arranger *arranger;
    const struct demand *demand;
    bool drags; /* a straight edge takes its other end along; else only if that moves anyway */
    bool has_dragged, blocked;
    struct int_set parts; /* twice a node's handle, plus 1 for a container's border */
    shove_vector shoves;  /* parallel to the parts */
    struct int_set due;   /* places among the parts */
    price price;
};

static coord length_of(const struct wave *wave, handle node, bool grows) {
    int32_t place = int_set_find(&wave->parts, 2 * node + grows);
    return place < 0 || place >= wave->shoves.count ? 0 : wave->shoves.items[place].length;
}

static bool is_anchored(const struct wave *wave, handle node) {
    FOR_EACH_IN (anchor, wave->demand->anchors)
        if (anchor == node)
            return true;
    return node == wave->demand->cause;
}

static bool is_free(const struct wave *wave, handle node) {
    return !is_anchored(wave, node) && may_move(wave->arranger, node, wave->demand->heading.axis);
}

static bool may_stretch(const struct wave *wave, handle container) {
    return container != wave->demand->cause && may_grow(wave->arranger, container, wave->demand->heading);
}

static double share_of(const struct wave *wave, struct shove shove) {
    const struct layout *layout = wave->arranger->layout;
    if (is_container(node_at(layout, shove.node)))
        return BORDER_SHARE;
    return int_set_has(&wave->arranger->inserted, shove.node) ? INSERTED_SHARE
                                                              : fmax(LEAST_SHARE, node_inertia(layout, shove.node));
}

static void offer(struct wave *wave, struct shove shove) {
    coord known = length_of(wave, shove.node, shove.grows);
    if (shove.length <= known || !is_placed(wave->arranger, shove.node))
        return;
    if (shove.grows ? shove.length > length_of(wave, shove.node, false) && !may_stretch(wave, shove.node)
                    : !is_free(wave, shove.node)) {
        wave->blocked = true;
        return;
    }
    if (int_set_add(&wave->parts, 2 * shove.node + shove.grows))
        PUSH(&wave->arranger->layout->arena, wave->shoves, shove);
    int32_t place = int_set_find(&wave->parts, 2 * shove.node + shove.grows);
    wave->shoves.items[place] = shove;
    wave->price += llround((1 + wave->demand->surcharge) * share_of(wave, shove) *
                           (double)(shove.length - known + (known ? 0 : MOVE_PRICE)));
    int_set_add(&wave->due, place);
}

/* The other moves once the gap has shrunk to the spacing, or at once if it is no wider. */
static void offer_across_gap(struct wave *wave, struct shove other, coord gap, coord spacing) {
    other.length -= most(0, gap - spacing);
    offer(wave, other);
}

/* ---- What is in the way ---- */

static footprint parts_with_label(struct layout *layout, handle node, int32_t *solid_count) {
    footprint parts = footprint_of(layout, node, AS_NOW);
    struct area label;
    *solid_count = parts.count;
    if (!is_container(node_at(layout, node)) && drawn_node_label(layout, node, OWN_LABEL, &label))
        PUSH(&layout->arena, parts, label);
    return parts;
}

/* What lies outside its parent is for the parent's border to push. */
static bool concerns(const struct wave *wave, handle mover, handle other) {
    const struct layout *layout = wave->arranger->layout;
    const struct demand *demand = wave->demand;
    handle parent = node_at(layout, mover)->parent;
    if (!is_placed(wave->arranger, other) || are_related(layout, mover, other))
        return false;
    if (demand->cause && node_within(layout, other, demand->cause) && (other != demand->cause || demand->passes_cause))
        return false;
    if (!parent || !is_placed(wave->arranger, parent) || node_within(layout, other, parent))
        return true;
    struct area around = drawn_box(layout, parent);
    return !area_holds(area_grown(around, HAIR), drawn_box(layout, mover)) ||
           areas_overlap(area_grown(around, -PIXEL), drawn_box(layout, other));
}

static bool is_lane_of_pool(const struct node *node) {
    return node->kind == KIND_LANE && node->parent;
}

static void push_neighbour(struct wave *wave, struct shove mover, footprint own, int32_t own_solids, handle id) {
    struct layout *layout = wave->arranger->layout;
    const struct node *node = node_at(layout, mover.node), *other = node_at(layout, id);
    struct heading heading = wave->demand->heading;
    bool stacked = is_lane_of_pool(other) && node->kind == KIND_LANE;
    /* A lane goes with its pool, or is pushed by the lane before it. */
    if ((is_lane_of_pool(other) && other->parent != node->parent) || (wave->demand->overruns && !stacked))
        return;
    coord spacing = stacked ? 0 : options_within(layout, node->parent).node_spacing;
    int32_t solids;
    footprint parts = parts_with_label(layout, id, &solids);
    for (int32_t i = 0; i < own.count * parts.count; i++) {
        struct area a = own.items[i / parts.count], b = parts.items[i % parts.count];
        bool is_label = i / parts.count >= own_solids || i % parts.count >= solids;
        if (!abreast(a, b, !heading.axis,
                     is_container(node) || is_container(other) || is_label ? -PIXEL : SIDE_CLEARANCE))
            continue;
        coord gap = back_of(b, heading) - front_of(a, heading);
        /* What it overlaps already it does not overlap more. */
        bool leans = !is_container(other) && !is_container(node) && centre_of(b, heading) > centre_of(a, heading) &&
                     areas_overlap(a, b) && is_free(wave, id);
        if (gap >= -PIXEL || leans)
            offer_across_gap(wave, (struct shove){id, false, mover.length}, gap, is_label ? LABEL_CLEARANCE : spacing);
    }
    wave->blocked |=
        is_lane_of_pool(other) && !stacked && length_of(wave, id, false) > length_of(wave, other->parent, false);
}

static void push_neighbours(struct wave *wave, struct shove mover) {
    struct layout *layout = wave->arranger->layout;
    int32_t solids;
    footprint own = parts_with_label(layout, mover.node, &solids);
    struct heading heading = wave->demand->heading;
    struct area swept = footprint_hull(own);
    /* Of a container only the border sweeps, and the ports that stand out from it. */
    if (is_container(node_at(layout, mover.node)) && own.count == 1)
        swept = area_border(swept, heading.axis == AXIS_Y, heading.way);
    coord spacing = options_within(layout, node_at(layout, mover.node)->parent).node_spacing;
    swept = area_advanced(area_grown(swept, SIDE_CLEARANCE), heading, mover.length + spacing);
    FOR_EACH_OF (other, index_nodes_in(layout, swept))
        if (concerns(wave, mover.node, other))
            push_neighbour(wave, mover, own, solids, other);
}

/* ---- Containers ---- */

/* Whether nothing else in its pool lies beyond the lane, so that they share that border. */
static bool is_outermost(const struct wave *wave, handle lane) {
    const struct layout *layout = wave->arranger->layout;
    coord front = front_of(drawn_box(layout, lane), wave->demand->heading);
    FOR_EACH_MEMBER (other, layout, node_at(layout, node_at(layout, lane)->parent)->members)
        if (other != lane && is_placed(wave->arranger, other) &&
            back_of(drawn_box(layout, other), wave->demand->heading) >= front - PIXEL)
            return false;
    return true;
}

static void push_parent(struct wave *wave, struct shove mover) {
    struct layout *layout = wave->arranger->layout;
    const struct node *node = node_at(layout, mover.node);
    struct heading heading = wave->demand->heading;
    struct shove border = {node->parent, true, mover.length};
    if (!node->parent || !is_placed(wave->arranger, node->parent) ||
        length_of(wave, node->parent, true) >= mover.length)
        return;
    if (node->kind == KIND_LANE) {
        coord gap =
            front_of(drawn_box(layout, node->parent), heading) - front_of(drawn_box(layout, mover.node), heading);
        offer_across_gap(wave, border, is_outermost(wave, mover.node) ? 0 : gap, 0);
        return;
    }
    int32_t solids;
    footprint parts = parts_with_label(layout, mover.node, &solids);
    for (int32_t i = 0; i < parts.count; i++) {
        coord gap = front_of(drawn_box(layout, node->parent), heading) - front_of(parts.items[i], heading);
        if (gap >= -PIXEL)
            offer_across_gap(wave, border, gap,
                             i ? 0 : inner_margin(layout, node->parent, heading, (enum node_kind)node->kind));
    }
}

static void push_members(struct wave *wave, struct shove mover) {
    const struct layout *layout = wave->arranger->layout;
    const struct node *node = node_at(layout, mover.node);
    if (!mover.grows)
        offer(wave, (struct shove){mover.node, true, mover.length});
    if (mover.grows && (!node->lane_count || mover.length <= length_of(wave, mover.node, false)))
        return;
    FOR_EACH_MEMBER (member, layout, node->members)
        if (!mover.grows || (node_at(layout, member)->kind == KIND_LANE && is_outermost(wave, member)))
            offer(wave, (struct shove){member, mover.grows, mover.length});
}

/* Lanes without a pool that touch, and end level, stay level. */
static void level_lanes_beside(struct wave *wave, struct shove mover) {
    struct layout *layout = wave->arranger->layout;
    struct heading heading = wave->demand->heading;
    struct area border = area_border(drawn_box(layout, mover.node), heading.axis == AXIS_Y, heading.way);
    if (!is_top_lane(node_at(layout, mover.node)) || mover.length <= length_of(wave, mover.node, false))
        return;
    FOR_EACH_OF (id, index_nodes_in(layout, area_grown(border, PIXEL)))
        if (is_top_lane(node_at(layout, id)) && areas_touch(area_grown(border, PIXEL), drawn_box(layout, id)) &&
            llabs(front_of(drawn_box(layout, id), heading) - front_of(border, heading)) <= HAIR &&
            may_stretch(wave, id))
            offer(wave, (struct shove){id, true, mover.length});
}

/* ---- Edges ---- */

coord edge_gap(const struct layout *layout, handle id, int axis, coord spacing) {
    const struct edge *edge = edge_at(layout, id);
    coord label = has_label(edge) ? along_axis((struct point){edge->label_width, edge->label_height}, axis) : 0;
    return most(spacing, label ? label + 4 * LABEL_CLEARANCE : 0);
}

/* Whether moving one end alone would bend it. */
static bool is_straight_across(const struct wave *wave, handle id) {
    const struct layout *layout = wave->arranger->layout;
    const struct edge *edge = edge_at(layout, id);
    return straight_axis(drawn_route(layout, id)) == !wave->demand->heading.axis && !is_loop(edge) &&
           node_at(layout, edge->end[SOURCE])->kind != KIND_LANE &&
           node_at(layout, edge->end[TARGET])->kind != KIND_LANE;
}

static void pull_straight(struct wave *wave, struct shove mover, handle other) {
    coord others = length_of(wave, other, false);
    if (!others && (!wave->drags || !is_free(wave, other)))
        return;
    wave->has_dragged |= !others;
    offer(wave, (struct shove){other, false, mover.length});
    offer(wave, (struct shove){mover.node, false, others});
}

/* What comes after it along the flow stays after it, even where it is not in the way. */
static void push_along_edge(struct wave *wave, struct shove mover, handle edge, handle other) {
    const struct layout *layout = wave->arranger->layout;
    struct options options = options_within(layout, node_at(layout, mover.node)->parent);
    struct heading heading = wave->demand->heading, flow = heading_of(options.direction);
    struct area own = drawn_box(layout, mover.node), ahead = drawn_box(layout, other);
    bool runs_ahead = (edge_at(layout, edge)->end[SOURCE] == mover.node) == (heading.way == flow.way);
    if (heading.axis != flow.axis || edge_at(layout, edge)->weak || !runs_ahead ||
        node_at(layout, other)->kind == KIND_LANE || centre_of(ahead, heading) < centre_of(own, heading))
        return;
    if (is_anchored(wave, other) || may_move(wave->arranger, other, heading.axis))
        offer_across_gap(wave, (struct shove){other, false, mover.length},
                         back_of(ahead, heading) - front_of(own, heading),
                         edge_gap(layout, edge, heading.axis, options.layer_spacing));
}

static void push_by_edges(struct wave *wave, struct shove mover) {
    const struct layout *layout = wave->arranger->layout;
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, mover.node, edge));) {
        handle other = edge_other_end(layout, edge, mover.node);
        if (!is_placed(wave->arranger, other) || are_related(layout, mover.node, other))
            continue;
        if (is_straight_across(wave, edge))
            pull_straight(wave, mover, other);
        else
            push_along_edge(wave, mover, edge, other);
    }
}

static int64_t count_bent(const struct wave *wave) {
    const struct layout *layout = wave->arranger->layout;
    int64_t count = 0;
    for (const struct shove *shove = wave->shoves.items; shove < wave->shoves.items + wave->shoves.count; shove++)
        for (handle edge = NO_HANDLE; !shove->grows && (edge = layout_next_edge(layout, shove->node, edge));)
            count +=
                is_straight_across(wave, edge) && !length_of(wave, edge_other_end(layout, edge, shove->node), false);
    return count;
}

/* ---- The search ---- */

/* The longest shove first, since nothing shorter can lengthen it; among few, which is nearly as good and needs no heap.
 */
static struct shove take_due(struct wave *wave) {
    enum { LOOKED_AT = 32 };
    int32_t best = wave->due.items[0];
    for (int32_t i = 1; i < wave->due.count && i < LOOKED_AT; i++)
        if (wave->shoves.items[wave->due.items[i]].length > wave->shoves.items[best].length)
            best = wave->due.items[i];
    int_set_remove(&wave->due, best);
    return wave->shoves.items[best];
}

static struct wave spread(struct arranger *arranger, const struct demand *demand, bool drags, price limit) {
    struct layout *layout = arranger->layout;
    struct wave wave = {arranger, demand, drags, .parts = int_set_new(&layout->arena),
                        .due = int_set_new(&layout->arena)};
    for (int32_t i = 0; i < demand->shoves.count; i++)
        offer(&wave, demand->shoves.items[i]);
    while (wave.due.count && !wave.blocked && wave.price <= limit) {
        struct shove mover = take_due(&wave);
        bool contains = is_container(node_at(layout, mover.node));
        visit_node(layout, mover.node);
        if (contains)
            push_members(&wave, mover);
        if (contains == mover.grows) {
            push_parent(&wave, mover);
            push_neighbours(&wave, mover);
        }
        if (contains && mover.grows)
            level_lanes_beside(&wave, mover);
        if (!mover.grows && !demand->overruns)
            push_by_edges(&wave, mover);
    }
    if (!wave.blocked && wave.price <= limit)
        wave.price += (is_orthogonal(layout) ? BEND_PRICE : TILT_PRICE) * count_bent(&wave);

    struct heading flow = heading_of(options_at(layout)->direction);
    if (demand->heading.way != (demand->heading.axis == flow.axis ? flow.way : 1))
        wave.price = llround(BACKWARD_SHARE * (double)wave.price);
    return wave;
}

bool push_find(struct arranger *arranger, const struct demand *demands, int count, price limit, struct push *found) {
    *found = (struct push){0};
    for (price tried = least(FIRST_LIMIT, limit);; tried = least(4 * tried, limit)) {
        bool any_open = false;
        for (int i = 0; i < 2 * count; i++) {
            price most_worth = found->demand ? found->price - 1 : tried;
            struct wave wave = spread(arranger, &demands[i / 2], i % 2 == 0, most_worth);
            any_open |= !wave.blocked;
            if (!wave.blocked && wave.price <= most_worth)
                *found = (struct push){wave.demand, wave.shoves, wave.price};
            /* Without dragging it would be the same. */
            i += wave.drags && !wave.has_dragged;
        }
        if (found->demand || !any_open || tried == limit)
            return found->demand != NULL;
    }
}

void push_apply(struct arranger *arranger, const struct push *push) {
    struct layout *layout = arranger->layout;
    struct heading heading = push->demand->heading;
    struct int_set nodes = int_set_new(&layout->arena);
    move_vector moves = {0};
    for (int32_t i = 0; i < push->shoves.count; i++) {
        struct shove shove = push->shoves.items[i];
        const struct node *node = node_at(layout, shove.node);
        if (int_set_add(&nodes, shove.node))
            PUSH(&layout->arena, moves, (struct move){shove.node, drawn_box(layout, shove.node)});
        struct area *box = &moves.items[int_set_find(&nodes, shove.node)].box;
        if (shove.grows || !is_container(node))
            *box = area_advanced(*box, heading, shove.length);
        if (!shove.grows)
            *box = area_advanced(*box, opposite(heading), -shove.length);
        /* Its ports spread as it grows. */
        if (push->demand->overruns || (shove.grows && drawn_port_count(layout, shove.node)))
            int_set_add(&arranger->intruders, shove.node);
    }
    moves_apply(arranger, moves, AS_NOW);
}

bool push_try(struct arranger *arranger, const struct demand *demands, int count) {
    struct push push;
    if (!push_find(arranger, demands, count, ANY_PRICE, &push))
        return false;
    push_apply(arranger, &push);
    return true;
}

struct demand single_demand(struct layout *layout, struct heading heading, struct shove shove, handle cause) {
    struct demand demand = {.heading = heading, .cause = cause};
    PUSH(&layout->arena, demand.shoves, shove);
    return demand;
}
