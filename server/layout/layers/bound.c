#include "server/layout/layers/bound.h"

#include <math.h>

#include "server/layout/layers/cycles.h"
#include "server/layout/layers/occupancy.h"
#include "server/layout/layers/pinned_span.h"
#include "server/layout/layers/require.h"
#include "server/layout/model/records.h"
#include "server/layout/model/refuse.h"

enum { NO_LAYER = INT32_MAX };

void bound_refuse(struct layout *layout) {
    REFUSE(layout, LAYOUT_UNSUPPORTED, "max_layer_nodes", "constraints keep more nodes in one layer than %s allows",
           "max_layer_nodes");
}

/* Newcomers leave before residents, and those before a node that was put there; then the least resistant, the newest.
 */
static int64_t claim_to_stay(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    int64_t class = node->vertex[UP][LEFT] && node->vertex_layer[UP] == node->layer[UP];
    if (node_hint(layout, id))
        class = 2;
    else if (marked(layout, NODES_HELD, id))
        class =
            totals_at(layout)->constraints[CONSTRAINT_PIN].first ? -1 : 2; /* pins sent it, and can send it further */
    int64_t resistance = llround(fmin(variable_charge(layout, 2 * id), 999) * 1000);
    return (class * 1000000 + resistance) * INT32_MAX - node->serial;
}

static keyed_vector who_may_leave(struct layout *layout, int32_t layer) {
    keyed_vector nodes = {0};
    FOR_EACH_VERTEX (id, layout, 2 * layer) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (vertex->kind == VERTEX_NODE && !marked(layout, NODES_RELAYERED, vertex->owner))
            PUSH(&layout->arena, nodes, (struct keyed){claim_to_stay(layout, vertex->owner), vertex->owner});
    }
    FOR_EACH_IN (id, layout->marks[NODES_RELAYERED]) {
        const struct node *node = node_at(layout, id);
        if (node->serial > 0 && !is_container(node) && node->layer[UP] == layer)
            PUSH(&layout->arena, nodes, (struct keyed){claim_to_stay(layout, id), id});
    }
    sort_keyed(&layout->arena, nodes.items, nodes.count);
    return nodes;
}

/* What leaves the layer with the node if it goes that way. With `alone`, only what constraints tie to it. */
static struct load block_of(struct layout *layout, handle node, int way, bool alone) {
    struct arena_mark start = arena_mark(&layout->arena);
    const struct id_set *block = emptied(layout, SCRATCH_B);
    struct load load = {0, 0};
    arc_vector arcs = {0};
    mark(layout, SCRATCH_B, 2 * node);
    FOR_EACH_IN (variable, *block) {
        load_add(&load, node_load(layout, variable_node(variable)), 1);
        arcs_from(layout, variable, way, &arcs);
        for (int32_t i = 0; i < arcs.count; i++)
            if (variable_layer(layout, arcs.items[i].variable) == variable_layer(layout, variable) &&
                !(alone && arcs.items[i].edge))
                mark(layout, SCRATCH_B, arcs.items[i].variable);
    }
    arena_release(&layout->arena, start);
    return load;
}

/* Taking everything along, or more than any layer holds, would only move the trouble. */
static bool block_helps(struct occupancy *occupancy, struct load block, int32_t layer) {
    return block.nodes < occupancy_load(occupancy, layer).nodes && !load_exceeds(block, occupancy->bound);
}

/* One layer past its leeway, where the nodes that it pushes on leave room. */
static bool push_out(struct occupancy *occupancy, handle node, struct leeway leeway) {
    struct layout *layout = occupancy->layout;
    int32_t layer = node_at(layout, node)->layer[UP];
    for (int way = DOWN; way >= UP; way--) {
        if (!block_helps(occupancy, block_of(layout, node, way, false), layer))
            continue;
        struct arena_mark start = arena_mark(&layout->arena);
        bool moved = push_to_layer(layout, node, leeway.limit[way] + sign_of(way));
        arena_release(&layout->arena, start);
        /* Held, or what it pushed up would push it down again. */
        if (moved && way == UP)
            mark(layout, NODES_HELD, node);
        if (moved)
            return true;
    }
    return false;
}

/* Holds the nodes that its edges alone would take along, and gives them. */
static int_vector hold_followers(struct layout *layout, handle node, int way) {
    int_vector followers = {0}, held = {0};
    block_of(layout, node, way, false);
    FOR_EACH_IN (variable, layout->marks[SCRATCH_B])
        PUSH(&layout->arena, followers, variable);
    block_of(layout, node, way, true);
    FOR_EACH_IN (variable, followers)
        if (!marked(layout, SCRATCH_B, variable) && !is_container(node_at(layout, variable_node(variable))) &&
            mark(layout, NODES_HELD, variable_node(variable)))
            PUSH(&layout->arena, held, variable_node(variable));
    return held;
}

/* To the nearest layer with room, even against its edges. */
static bool force_out(struct occupancy *occupancy, handle node) {
    struct layout *layout = occupancy->layout;
    int32_t layer = node_at(layout, node)->layer[UP];
    bool moved = false;
    for (int way = DOWN; way >= UP && !moved; way--) {
        struct load block = block_of(layout, node, way, true);
        if (!block_helps(occupancy, block, layer))
            continue;
        int32_t target = layer + sign_of(way);
        while (!load_has_room(occupancy_load(occupancy, target), block, occupancy->bound))
            target += sign_of(way);
        int_vector held = hold_followers(layout, node, way);
        moved = insist_on_layer(layout, node, target);
        layout->change.conflict.count = 0;
        cycles_decide(layout);
        FOR_EACH_IN (follower, held)
            id_set_remove(&layout->marks[NODES_HELD], follower);
    }
    return moved;
}

static bool evict(struct occupancy *occupancy, handle node, bool by_force) {
    struct layout *layout = occupancy->layout;
    bool was_held = marked(layout, NODES_HELD, node);
    struct leeway leeway = leeway_of(layout, node);
    /* Pins may have sent it here, and must not do so again. */
    bool noted = was_held && !was_evicted_from(layout, node, node_at(layout, node)->layer[UP]);
    if (noted)
        PUSH(&layout->change_arena, layout->change.evictions, (struct keyed){node_at(layout, node)->layer[UP], node});
    if (occupancy_move_near(occupancy, node, leeway, node_at(layout, node)->layer[UP]))
        return true;
    if (was_held)
        id_set_remove(&layout->marks[NODES_HELD], node);
    bool moved = by_force ? force_out(occupancy, node) : push_out(occupancy, node, leeway);
    if (was_held)
        mark(layout, NODES_HELD, node);
    layout->change.evictions.count -= noted && !moved;
    if (moved || by_force)
        occupancy_update(occupancy);
    return moved;
}

static bool is_overfull(struct occupancy *occupancy, int32_t layer) {
    return load_exceeds(occupancy_load(occupancy, layer), occupancy->bound);
}

/* Gives how many nodes it sent away. */
static int32_t relieve(struct occupancy *occupancy, int32_t layer) {
    struct layout *layout = occupancy->layout;
    keyed_vector nodes = who_may_leave(layout, layer);
    int32_t moved = 0;
    for (int by_force = 0; by_force < 2 && !moved; by_force++) {
        for (int32_t i = 0; i < nodes.count && is_overfull(occupancy, layer); i++) {
            handle node = nodes.items[i].item;
            if (node_at(layout, node)->layer[UP] == layer && !node_layer_lock(layout, node))
                moved += evict(occupancy, node, by_force);
        }
    }
    return moved;
}

static int32_t next_overfull(struct occupancy *occupancy, int32_t after) {
    int32_t first = NO_LAYER;
    FOR_EACH_IN (index, occupancy->layout->marks[SCRATCH_C]) {
        int32_t layer = row_of_index(index);
        if (layer > after && layer < first && is_overfull(occupancy, layer))
            first = layer;
    }
    return first;
}

/* From the top, since most nodes leave downwards. */
static int64_t sweep(struct occupancy *occupancy, int64_t budget) {
    int64_t moved = 0;
    for (int32_t layer = INT32_MIN; moved <= budget && (layer = next_overfull(occupancy, layer)) != NO_LAYER;)
        moved += relieve(occupancy, layer);
    return moved;
}

bool bound_restore(struct layout *layout) {
    struct occupancy occupancy = occupancy_take(layout);
    if (!is_bounded(occupancy.bound))
        return false;
    /* A node that grew can overfill the layer that it stays in. */
    FOR_EACH_IN (id, layout->marks[NODES_TOUCHED])
        if (is_plain_node(layout, id))
            occupancy_load(&occupancy, node_at(layout, id)->layer[UP]);
    /* A dropped node is the last to leave its layer, but is no reason to turn an edge. */
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        if (marked(layout, NODES_HELD, id) && !node_layer_lock(layout, id))
            id_set_remove(&layout->marks[NODES_HELD], id);
    int64_t total = 0, budget = 1000 + 100 * (int64_t)totals_at(layout)->pools[TABLE_NODES].alive;
    for (int64_t moved; total <= budget && (moved = sweep(&occupancy, budget - total));)
        total += moved;
    for (int32_t i = 0; i < occupancy.loads.count; i++)
        if (occupancy.loads.items[i].nodes > occupancy.bound.nodes)
            bound_refuse(layout);
    return total;
}
