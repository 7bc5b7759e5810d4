#include "server/layout/layers/bound.h"

#include <math.h>

#include "server/layout/layers/cycles.h"
#include "server/layout/layers/occupancy.h"
#include "server/layout/layers/require.h"
#include "server/layout/model/records.h"
#include "server/layout/model/refuse.h"

enum { NO_LAYER = INT32_MAX };

static void bound_refuse(struct layout *layout) {
    REFUSE(layout, LAYOUT_UNSUPPORTED, "max_layer_nodes", "constraints keep more nodes in one layer than %s allows",
           "max_layer_nodes");
}

/* Newcomers leave before residents, and those before a node that was put there; then the least resistant, the newest.
 */
static int64_t claim_to_stay(const struct layering *layering, handle id) {
    const struct layout *layout = layering->layout;
    const struct node *node = node_at(layout, id);
    int64_t class = node->vertex[UP][LEFT] && node->vertex_layer[UP] == node->layer[UP];
    if (node_hint(layout, id))
        class = 2;
    else if (int_set_has(&layering->held, id))
        class =
            totals_at(layout)->constraints[CONSTRAINT_PIN].first ? -1 : 2; /* pins sent it, and can send it further */
    int64_t resistance = llround(fmin(variable_charge(layout, 2 * id), 999) * 1000);
    return (class * 1000000 + resistance) * INT32_MAX - node->serial;
}

static keyed_vector who_may_leave(struct layering *layering, int32_t layer) {
    struct layout *layout = layering->layout;
    keyed_vector nodes = {0};
    FOR_EACH_VERTEX (id, layout, 2 * layer) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (vertex->kind == VERTEX_NODE && !int_set_has(&layering->moved, vertex->owner))
            PUSH(&layout->arena, nodes, (struct keyed){claim_to_stay(layering, vertex->owner), vertex->owner});
    }
    FOR_EACH_IN (id, layering->moved) {
        const struct node *node = node_at(layout, id);
        if (node->serial > 0 && !is_container(node) && node->layer[UP] == layer)
            PUSH(&layout->arena, nodes, (struct keyed){claim_to_stay(layering, id), id});
    }
    sort_keyed(&layout->arena, nodes.items, nodes.count);
    return nodes;
}

/* The variables that leave the layer with the node if it goes that way. With `alone`, only those that constraints tie
 * to it. */
static struct int_set block_of(struct layout *layout, handle node, int way, bool alone) {
    struct int_set block = int_set_new(&layout->arena);
    arc_vector arcs = {0};
    int_set_add(&block, 2 * node);
    FOR_EACH_IN (variable, block) {
        arcs_from(layout, variable, way, &arcs);
        for (int32_t i = 0; i < arcs.count; i++)
            if (variable_layer(layout, arcs.items[i].variable) == variable_layer(layout, variable) &&
                !(alone && arcs.items[i].edge))
                int_set_add(&block, arcs.items[i].variable);
    }
    return block;
}

static struct load block_load(struct layout *layout, handle node, int way, bool alone) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct int_set block = block_of(layout, node, way, alone);
    struct load load = {0, 0};
    FOR_EACH_IN (variable, block)
        load_add(&load, node_load(layout, variable_node(variable)), 1);
    arena_release(&layout->arena, start);
    return load;
}

/* Taking everything along, or more than any layer holds, would only move the trouble. */
static bool block_helps(struct occupancy *occupancy, struct load block, int32_t layer) {
    return block.nodes < occupancy_load(occupancy, layer).nodes && !load_exceeds(block, occupancy->bound);
}

/* One layer past its leeway, where the nodes that it pushes on leave room. */
static bool push_out(struct occupancy *occupancy, handle node, struct leeway leeway) {
    struct layering *layering = occupancy->layering;
    struct layout *layout = layering->layout;
    int32_t layer = node_at(layout, node)->layer[UP];
    for (int way = DOWN; way >= UP; way--) {
        if (!block_helps(occupancy, block_load(layout, node, way, false), layer))
            continue;
        struct arena_mark start = arena_mark(&layout->arena);
        bool moved = push_to_layer(layering, node, leeway.limit[way] + sign_of(way));
        arena_release(&layout->arena, start);
        /* Held, or what it pushed up would push it down again. */
        if (moved && way == UP)
            int_set_add(&layering->held, node);
        if (moved)
            return true;
    }
    return false;
}

/* Holds the nodes that its edges alone would take along, and gives them. */
static int_vector hold_followers(struct layering *layering, handle node, int way) {
    struct layout *layout = layering->layout;
    struct int_set followers = block_of(layout, node, way, false), tied = block_of(layout, node, way, true);
    int_vector held = {0};
    FOR_EACH_IN (variable, followers)
        if (!int_set_has(&tied, variable) && !is_container(node_at(layout, variable_node(variable))) &&
            int_set_add(&layering->held, variable_node(variable)))
            PUSH(&layout->arena, held, variable_node(variable));
    return held;
}

/* To the nearest layer with room, even against its edges. */
static bool force_out(struct occupancy *occupancy, handle node) {
    struct layering *layering = occupancy->layering;
    struct layout *layout = layering->layout;
    int32_t layer = node_at(layout, node)->layer[UP];
    bool moved = false;
    for (int way = DOWN; way >= UP && !moved; way--) {
        struct load block = block_load(layout, node, way, true);
        if (!block_helps(occupancy, block, layer))
            continue;
        int32_t target = layer + sign_of(way);
        while (!load_has_room(occupancy_load(occupancy, target), block, occupancy->bound))
            target += sign_of(way);
        int_vector held = hold_followers(layering, node, way);
        moved = insist_on_layer(layering, node, target);
        layout->change.conflict.count = 0;
        cycles_decide(layering);
        FOR_EACH_IN (follower, held)
            int_set_remove(&layering->held, follower);
    }
    return moved;
}

static bool evict(struct occupancy *occupancy, handle node, bool by_force) {
    struct layering *layering = occupancy->layering;
    struct layout *layout = layering->layout;
    bool was_held = int_set_has(&layering->held, node);
    struct leeway leeway = leeway_of(layout, node);
    /* Pins may have sent it here, and must not do so again. */
    bool noted = was_held && !was_evicted_from(&layering->evictions, node, node_at(layout, node)->layer[UP]);
    if (noted)
        PUSH(&layout->change_arena, layering->evictions.nodes, (struct keyed){node_at(layout, node)->layer[UP], node});
    if (occupancy_move_near(occupancy, node, leeway, node_at(layout, node)->layer[UP]))
        return true;
    if (was_held)
        int_set_remove(&layering->held, node);
    bool moved = by_force ? force_out(occupancy, node) : push_out(occupancy, node, leeway);
    if (was_held)
        int_set_add(&layering->held, node);
    layering->evictions.nodes.count -= noted && !moved;
    if (moved || by_force)
        occupancy_update(occupancy);
    return moved;
}

static bool is_overfull(struct occupancy *occupancy, int32_t layer) {
    return load_exceeds(occupancy_load(occupancy, layer), occupancy->bound);
}

/* Gives how many nodes it sent away. */
static int32_t relieve(struct occupancy *occupancy, int32_t layer) {
    struct layering *layering = occupancy->layering;
    struct layout *layout = layering->layout;
    keyed_vector nodes = who_may_leave(layering, layer);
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
    FOR_EACH_IN (layer, occupancy->layers)
        if (layer > after && layer < first && is_overfull(occupancy, layer))
            first = layer;
    return first;
}

/* From the top, since most nodes leave downwards. */
static int64_t sweep(struct occupancy *occupancy, int64_t budget) {
    int64_t moved = 0;
    for (int32_t layer = INT32_MIN; moved <= budget && (layer = next_overfull(occupancy, layer)) != NO_LAYER;)
        moved += relieve(occupancy, layer);
    return moved;
}

void bound_restore(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct occupancy occupancy = occupancy_take(layering);
    if (!is_bounded(occupancy.bound))
        return;
    /* A node that grew can overfill the layer that it stays in. */
    FOR_EACH_IN (id, layout->marks[NODES_TOUCHED])
        if (is_plain_node(layout, id))
            occupancy_load(&occupancy, node_at(layout, id)->layer[UP]);
    /* A dropped node is the last to leave its layer, but is no reason to turn an edge. */
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        if (int_set_has(&layering->held, id) && !node_layer_lock(layout, id))
            int_set_remove(&layering->held, id);
    int64_t total = 0, budget = 1000 + 100 * (int64_t)home_count(layout, TABLE_NODES);
    for (int64_t moved; total <= budget && (moved = sweep(&occupancy, budget - total));)
        total += moved;
    for (int32_t i = 0; i < occupancy.loads.count; i++)
        if (occupancy.loads.items[i].nodes > occupancy.bound.nodes)
            bound_refuse(layout);
}
