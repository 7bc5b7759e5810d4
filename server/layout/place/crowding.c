#include "server/layout/place/crowding.h"

#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* Each costs a pass, so a change that no eviction helps is refused after so many. */
enum { MOST_EVICTIONS = 48, MOST_EVICTIONS_A_NODE = 8 };

static handle pin_of(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    return vertex->kind == VERTEX_NODE ? node_pin(layout, vertex->owner) : NO_HANDLE;
}

/* The room to spare between this pinned vertex and the next one that way, or INT64_MAX if there is none. */
static coord spare_room(const struct layout *layout, int32_t pinned, int hand) {
    coord needed = 0;
    for (int32_t at = pinned, next; (next = beside(vertex_at(layout, at), hand)); at = next) {
        needed += least_distance(layout, vertex_at(layout, hand ? at : next), vertex_at(layout, hand ? next : at));
        if (pin_of(layout, next))
            return sign_of(hand) * (node_home_x(layout, vertex_at(layout, next)->owner) -
                                    node_home_x(layout, vertex_at(layout, pinned)->owner)) -
                   needed;
    }
    return INT64_MAX;
}

static bool must_not_pass(const struct layout *layout, const struct vertex *mover, const struct vertex *other,
                          int hand) {
    if (mover->kind != VERTEX_NODE)
        return false;
    if (is_side(other) && other->owner == node_at(layout, mover->owner)->parent)
        return true;
    if (is_side(other) && node_at(layout, other->owner)->kind == KIND_LANE)
        return true;
    FOR_EACH_MENTION (mention, layout, mover->owner) {
        handle constraint = mention_at(layout, mention)->constraint;
        if (other->kind == VERTEX_NODE && constraint_at(layout, constraint)->type == CONSTRAINT_ORDER &&
            constraint_at(layout, constraint)->value >= 1 && constraint_node(layout, constraint, hand) == other->owner)
            return true;
    }
    return false;
}

static bool may_stand_past(const struct layout *layout, const struct vertex *mover, int32_t passed, int hand,
                           int depth) {
    int32_t beyond = beside(vertex_at(layout, passed), hand);
    if (mover->kind == VERTEX_NODE)
        return depth == 0;
    const struct vertex *right =
        hand == RIGHT ? (beyond ? vertex_at(layout, beyond) : NULL) : vertex_at(layout, passed);
    if (!right || !is_side(right) || node_at(layout, right->owner)->kind != KIND_LANE)
        return true;
    return right->kind == VERTEX_RIGHT_SIDE && !node_is_full_pool(node_at(layout, right->owner));
}

struct refuge {
    int32_t passed; /* the vertex just past which it can stand, or 0 */
    int32_t distance;
};

/* The nearest place that way that is past a pin and has room. With `far`, the furthest place instead. */
static struct refuge find_refuge(const struct layout *layout, int32_t id, int hand, bool far) {
    const struct vertex *mover = vertex_at(layout, id);
    coord width =
        mover->reach[LEFT] + mover->reach[RIGHT] + options_at(layout)->node_spacing + options_at(layout)->edge_spacing;
    struct refuge refuge = {0, 0};
    bool has_room = far;
    for (int32_t at = beside(mover, hand), depth = 0, distance = 1; at;
         at = beside(vertex_at(layout, at), hand), distance++) {
        const struct vertex *other = vertex_at(layout, at);
        if (must_not_pass(layout, mover, other, hand))
            break;
        depth += is_side(other) ? sign_of((other->kind == VERTEX_LEFT_SIDE) == hand) : 0;
        has_room = far || (pin_of(layout, at) ? spare_room(layout, at, hand) >= width : has_room);
        if (has_room && may_stand_past(layout, mover, at, hand, depth))
            refuge = (struct refuge){at, distance};
        if (refuge.passed && !far)
            break;
    }
    return refuge;
}

static bool send_away(struct layout *layout, int32_t id, bool far) {
    struct refuge refuges[] = {find_refuge(layout, id, LEFT, far), find_refuge(layout, id, RIGHT, far)};
    int hand = !refuges[LEFT].passed || (refuges[RIGHT].passed && refuges[RIGHT].distance <= refuges[LEFT].distance);
    int32_t passed = refuges[hand].passed;
    if (!passed)
        return false;
    vertex_unlink(layout, id);
    vertex_link(layout, id, hand == RIGHT ? passed : vertex_at(layout, passed)->beside.previous);
    vertex_edit(layout, id)->x = vertex_at(layout, passed)->x;
    mark(layout, VERTICES_FRESH, id);
    return true;
}

enum { RELUCTANCES = 4 };

/* Bend points go before nodes, and what has just come before what was there. */
static int reluctance(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    bool changed = marked(layout, VERTICES_FRESH, id) ||
                   (vertex->kind == VERTEX_NODE && marked(layout, NODES_TOUCHED, vertex->owner));
    return (changed ? 0 : 2) + (vertex->kind == VERTEX_NODE);
}

static bool relieve_stretch(struct layout *layout, int32_t pinned) {
    bool moved = false;
    for (int rank = 0; rank < RELUCTANCES; rank++) {
        coord spare = spare_room(layout, pinned, RIGHT);
        for (int32_t at = vertex_at(layout, pinned)->beside.next, next; spare < 0 && !pin_of(layout, at); at = next) {
            next = vertex_at(layout, at)->beside.next;
            if (!is_side(vertex_at(layout, at)) && reluctance(layout, at) == rank && send_away(layout, at, false)) {
                moved = true;
                spare = spare_room(layout, pinned, RIGHT);
            }
        }
    }
    return moved;
}

/* The squeeze runs through the sides of a container, so no single row shows it. */
static bool relieve_through_sides(struct layout *layout, struct int_set *sent_away, int_vector jammed) {
    bool moved = false;
    FOR_EACH_IN (id, jammed)
        if (!is_side(vertex_at(layout, id)) && vertex_at(layout, id)->kind != VERTEX_NODE && int_set_add(sent_away, id))
            moved |= send_away(layout, id, true);
    FOR_EACH_IN (id, jammed)
        if (!moved && vertex_at(layout, id)->kind == VERTEX_NODE && !pin_of(layout, id) && int_set_add(sent_away, id))
            moved = send_away(layout, id, true);
    return moved;
}

/* The node with the least reluctance among those that can still be evicted. */
static bool evict(struct layout *layout, struct evictions *evictions, keyed_vector nodes) {
    sort_keyed(&layout->arena, nodes.items, nodes.count);
    for (int32_t i = 0; i < nodes.count && evictions->nodes.count < MOST_EVICTIONS; i++) {
        handle node = nodes.items[i].item;
        int32_t layer = node_at(layout, node)->layer[UP];
        if (node_layer_lock(layout, node) || was_evicted_from(evictions, node, layer) ||
            evictions_of(evictions, node) >= MOST_EVICTIONS_A_NODE)
            continue;
        PUSH(&layout->change_arena, evictions->nodes, (struct keyed){layer, node});
        return true;
    }
    return false;
}

/* Whether the node takes more room along the flow than it did in that place, or the labels of its edges do. */
static bool has_come_or_grown(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
    const struct vertex *vertex = vertex_at(layout, node->vertex[UP][LEFT]),
                        *was = table_committed(&layout->tables[TABLE_VERTICES], old->vertex[UP][LEFT]);
    return !node->has_layer || node->parent != old->parent || vertex->row != was->row || is_respaced(layout) ||
           vertex->extent[UP] > was->extent[UP] || vertex->extent[DOWN] > was->extent[DOWN];
}

/* A group that has grown into a row where it is wedged loses the members that took it there. */
static void add_pioneers(struct layout *layout, const struct vertex *side, keyed_vector *nodes) {
    const struct node *was = table_committed(&layout->tables[TABLE_NODES], side->owner);
    FOR_EACH_IN (id, layout->marks[NODES_RESHAPED]) {
        int32_t layer = node_at(layout, id)->layer[UP];
        if (is_plain_node(layout, id) && (layer < was->layer[UP] || layer > was->layer[DOWN]) &&
            node_within(layout, id, side->owner))
            PUSH(&layout->arena, *nodes, (struct keyed){RELUCTANCES, id});
    }
}

static bool evict_jammed(struct layout *layout, struct evictions *evictions, int_vector jammed) {
    keyed_vector nodes = {0};
    FOR_EACH_IN (id, jammed) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (vertex->kind == VERTEX_NODE)
            PUSH(&layout->arena, nodes, (struct keyed){reluctance(layout, id), vertex->owner});
        else if (is_side(vertex) && node_at(layout, vertex->owner)->kind == KIND_GROUP)
            add_pioneers(layout, vertex, &nodes);
    }
    return evict(layout, evictions, nodes);
}

void crowding_relieve_layers(struct layout *layout, struct evictions *evictions, const struct squeeze *squeeze) {
    keyed_vector nodes = {0};
    FOR_EACH_IN (id, layout->marks[NODES_RESHAPED]) {
        const struct node *node = node_at(layout, id);
        if (!is_plain_node(layout, id) || !has_come_or_grown(layout, id) ||
            node->layer[UP] < squeeze->ends[UP].layer - 1 || node->layer[UP] > squeeze->ends[DOWN].layer + 1)
            continue;
        const struct vertex *vertex = vertex_at(layout, node->vertex[UP][LEFT]);
        bool is_outside = node->layer[UP] < squeeze->ends[UP].layer || node->layer[UP] > squeeze->ends[DOWN].layer;
        PUSH(&layout->arena, nodes, (struct keyed){is_outside ? 1 : -vertex->extent[UP] - vertex->extent[DOWN], id});
    }
    if (evict(layout, evictions, nodes))
        return;
    for (int end = UP; end <= DOWN; end++)
        blame(layout, squeeze->ends[end].pin);
    fail(layout, LAYOUT_CONFLICT, "these pins leave too little room for the layers between them");
}

bool crowding_relieve(struct layout *layout, struct crowding *crowding, int_vector jammed, bool last_try) {
    bool moved = false;
    FOR_EACH_IN (id, jammed)
        if (!last_try && pin_of(layout, id))
            moved |= relieve_stretch(layout, id);
    if (moved ||
        (!last_try && totals_at(layout)->containers && relieve_through_sides(layout, &crowding->sent_away, jammed)))
        return true;
    if (evict_jammed(layout, crowding->evictions, jammed))
        return false;
    FOR_EACH_IN (id, jammed)
        if (vertex_at(layout, id)->kind == VERTEX_NODE && node_layer_lock(layout, vertex_at(layout, id)->owner))
            blame(layout,
                  pin_of(layout, id) ? pin_of(layout, id) : node_layer_lock(layout, vertex_at(layout, id)->owner));
    fail(layout, LAYOUT_CONFLICT, "these pins leave too little room between them");
}
