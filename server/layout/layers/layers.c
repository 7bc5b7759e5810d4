#include "server/layout/layers/layers.h"

#include "server/layout/layers/bound.h"
#include "server/layout/layers/cycles.h"
#include "server/layout/layers/hints.h"
#include "server/layout/layers/pinned_span.h"
#include "server/layout/layers/require.h"
#include "server/layout/model/pins.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

static void set_layer(struct layering *layering, handle id, int32_t layer) {
    struct node *node = node_edit(layering->layout, id);
    node->layer[UP] = node->layer[DOWN] = layer;
    int_set_add(&layering->moved, id);
}

/* The end that an edge with a sense has above the other. */
static int upper_end(const struct edge *edge) {
    return edge->sense == SENSE_FORWARD ? SOURCE : TARGET;
}

/* Puts each plain node as high as the edges with a sense allow, from layer 0. */
static void layers_by_longest_path(struct layering *layering) {
    struct layout *layout = layering->layout;
    int32_t *waiting = TAKE(&layout->arena, int32_t, highest(layout, TABLE_NODES) + 1);
    int_vector ready = {0};
    for (handle id = 1; id <= highest(layout, TABLE_EDGES); id++) {
        const struct edge *edge = edge_at(layout, id);
        if (edge->serial > 0 && edge->region == HOME && edge->sense != SENSE_NONE)
            waiting[edge->end[!upper_end(edge)]]++;
    }
    FOR_EACH_OF (id, home_in_order(layout, TABLE_NODES)) {
        set_layer(layering, id, 0);
        if (!waiting[id])
            PUSH(&layout->arena, ready, id);
    }
    FOR_EACH_IN (node, ready) {
        for (handle id = NO_HANDLE; (id = layout_next_edge(layout, node, id));) {
            const struct edge *edge = edge_at(layout, id);
            handle lower = edge->end[!upper_end(edge)];
            if (edge->sense == SENSE_NONE || lower == node)
                continue;
            int64_t layer =
                most(node_at(layout, lower)->layer[UP], node_at(layout, node)->layer[UP] + edge->min_length);
            set_layer(layering, lower, (int32_t)layer);
            if (--waiting[lower] == 0)
                PUSH(&layout->arena, ready, lower);
        }
    }
}

/* A first guess from the neighbours that have a layer: just below those before it, else just above those after. */
static bool guess_layer(const struct layering *layering, handle node, int32_t *layer) {
    const struct layout *layout = layering->layout;
    int64_t bound[2] = {INT32_MIN, INT32_MAX}, level = INT32_MAX;
    for (handle id = NO_HANDLE; (id = layout_next_edge(layout, node, id));) {
        const struct edge *edge = edge_at(layout, id);
        int far = edge->end[SOURCE] == node;
        const struct node *other = node_at(layout, edge->end[far]);
        if (other->kind == KIND_LANE || !(other->has_layer || int_set_has(&layering->moved, edge->end[far])))
            continue;
        if (edge->weak)
            level = other->layer[UP];
        else if (far == SOURCE)
            bound[UP] = most(bound[UP], other->layer[DOWN] + edge->min_length);
        else
            bound[DOWN] = least(bound[DOWN], other->layer[UP] - edge->min_length);
    }
    *layer = (int32_t)(bound[UP] > INT32_MIN ? bound[UP] : bound[DOWN] < INT32_MAX ? bound[DOWN] : level);
    return *layer < INT32_MAX;
}

static int32_t first_layer_around(const struct layout *layout, handle node) {
    for (handle parent = node_at(layout, node)->parent; parent; parent = node_at(layout, parent)->parent)
        if (node_at(layout, parent)->has_layer)
            return node_at(layout, parent)->layer[UP];
    return has_vertices(layout) ? (totals_at(layout)->first_row + 1) >> 1 : 0;
}

/* For what no edge ties to the rest. An empty group cannot be evicted, so it keeps clear of pins from the start. */
static int32_t spare_layer(const struct layout *layout, handle node) {
    int32_t layer = first_layer_around(layout, node);
    bool is_confined = is_container(node_at(layout, node)) && pins_confine(layout, layer, layer);
    return is_confined ? totals_at(layout)->pinned.layer[UP] - 1 : layer;
}

static bool lacks_layer(const struct layering *layering, handle id) {
    const struct node *node = node_at(layering->layout, id);
    return !node->has_layer && node->kind != KIND_LANE && !int_set_has(&layering->moved, id);
}

static void guess_outwards(struct layering *layering, handle first, bool insist) {
    struct layout *layout = layering->layout;
    int_vector queue = {0};
    PUSH(&layout->arena, queue, first);
    FOR_EACH_IN (id, queue) {
        int32_t layer;
        if (!lacks_layer(layering, id))
            continue;
        if (!guess_layer(layering, id, &layer)) {
            if (!insist)
                continue;
            layer = spare_layer(layout, id);
        }
        set_layer(layering, id, layer);
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
            PUSH(&layout->arena, queue, edge_other_end(layout, edge, id));
    }
}

/* Draws the group in to its members. With `may_grow` it follows them outwards too, whatever its edges say. */
static void fit_group(struct layering *layering, handle id, bool may_grow) {
    struct layout *layout = layering->layout;
    const struct node *group = node_at(layout, id);
    int64_t span[2] = {INT32_MAX, INT32_MIN};
    FOR_EACH_MEMBER (member, layout, group->members) {
        span[UP] = least(span[UP], node_at(layout, member)->layer[UP]);
        span[DOWN] = most(span[DOWN], node_at(layout, member)->layer[DOWN]);
        if (!may_grow && span[UP] == group->layer[UP] && span[DOWN] == group->layer[DOWN])
            return;
    }
    for (int end = UP; end <= DOWN; end++)
        variable_set(layering, 2 * id + end, group->members.first ? (int32_t)span[end] : group->layer[UP]);
}

/* Inner groups first, for the groups that hold any of these nodes. */
static void fit_groups(struct layering *layering, int_vector nodes, bool new_only) {
    struct layout *layout = layering->layout;
    if (!totals_at(layout)->containers)
        return;
    FOR_EACH_OF (id, containers_around(layout, nodes)) {
        const struct node *group = node_at(layout, id);
        /* Between pins, its border may find no room in another layer, and its title none in fewer. */
        bool is_due = !group->has_layer || from_scratch(layout) ||
                      (!new_only && !pins_confine(layout, group->layer[UP], group->layer[DOWN]));
        if (group->kind == KIND_GROUP && is_due)
            fit_group(layering, id, new_only);
    }
}

static void insist_on_arcs(struct layering *layering, handle id, arc_vector *arcs) {
    struct layout *layout = layering->layout;
    if (node_at(layout, id)->serial <= 0 || node_at(layout, id)->kind == KIND_LANE)
        return;
    for (int32_t variable = 2 * id; variable <= variable_of(layout, id, DOWN); variable++) {
        for (int way = UP; way <= DOWN; way++) {
            arcs_from(layout, variable, way, arcs);
            for (int32_t i = 0; i < arcs->count; i++) {
                struct arc arc = arcs->items[i];
                if (!arc.edge)
                    insist_on_gap(layering, way == DOWN ? variable : arc.variable,
                                  way == DOWN ? arc.variable : variable, arc.length, arc.constraint);
            }
        }
    }
}

/* Containment and the constraints on layers, for the nodes whose arcs may be new. */
static void insist_on_constraints(struct layering *layering) {
    struct layout *layout = layering->layout;
    const struct totals *totals = totals_at(layout);
    if (!totals->containers && !totals->pools[TABLE_CONSTRAINTS].alive)
        return;
    arc_vector arcs = {0};
    FOR_EACH_IN (id, layout->marks[NODES_REGROUPED])
        insist_on_arcs(layering, id, &arcs);
    FOR_EACH_IN (constraint, layout->marks[CONSTRAINTS_NEW])
        if (constraint_at(layout, constraint)->serial > 0 &&
            constraint_at(layout, constraint)->type >= CONSTRAINT_SAME_LAYER)
            FOR_EACH_NAMED (mention, layout, constraint)
                insist_on_arcs(layering, mention_at(layout, mention)->node, &arcs);

    /* A change of any constraint may bar a node from a layer that is kept for others. */
    for (enum constraint_type type = CONSTRAINT_FIRST_LAYER; type <= CONSTRAINT_LAST_LAYER; type++)
        if (layout->tables[TABLE_CONSTRAINTS].written.count && extreme_keeper(layout, type))
            insist_on_arcs(layering, constraint_node(layout, totals->constraints[type].first, 0), &arcs);
}

/* Each with its layer. */
static keyed_vector locked_nodes(struct layout *layout) {
    keyed_vector locked = {0};
    for (enum constraint_type type = CONSTRAINT_MOVEMENT; type <= CONSTRAINT_PIN; type++) {
        FOR_EACH_CONSTRAINT (constraint, layout, type) {
            handle node = constraint_node(layout, constraint, 0);
            if (node_stays_in_layer(layout, node))
                PUSH(&layout->arena, locked, (struct keyed){node_at(layout, node)->layer[UP], node});
        }
    }
    return locked;
}

static void start_from_scratch(struct layering *layering, keyed_vector locked) {
    struct layout *layout = layering->layout;
    layers_by_longest_path(layering);
    fit_groups(layering, AS_VECTOR(layering->moved), true);
    if (locked.count) {
        int32_t shift = (int32_t)locked.items[0].key - node_at(layout, locked.items[0].item)->layer[UP];
        FOR_EACH_IN (id, layering->moved)
            for (int end = UP; end <= DOWN; end++)
                node_edit(layout, id)->layer[end] += shift;
    }
    insist_on_constraints(layering);
    for (int32_t i = 0; i < locked.count; i++)
        if (!insist_on_layer(layering, locked.items[i].item, (int32_t)locked.items[i].key))
            fail(layout, LAYOUT_CONFLICT, "these constraints ask for layers that cannot all hold");
}

static void start_from_drawing(struct layering *layering) {
    struct layout *layout = layering->layout;
    int_vector nodes = living_in_order(layout, TABLE_NODES, AS_VECTOR(layout->marks[NODES_TOUCHED]));
    hints_seed_new_nodes(layering);
    for (int round = 0; round < 2; round++)
        FOR_EACH_IN (id, nodes)
            if (lacks_layer(layering, id))
                guess_outwards(layering, id, round);
    FOR_EACH_IN (id, nodes)
        if (!node_at(layout, id)->vertex[UP][LEFT] && node_at(layout, id)->kind != KIND_LANE)
            int_set_add(&layering->moved, id);
    fit_groups(layering, AS_VECTOR(layout->marks[NODES_REGROUPED]), true);
    insist_on_constraints(layering);
    pinned_span_send_nodes(layering);
}

/* A drawing from scratch starts at layer 0. */
static void normalise(struct layering *layering) {
    struct layout *layout = layering->layout;
    int64_t top = INT32_MAX;
    FOR_EACH_IN (id, layering->moved)
        if (node_at(layout, id)->kind != KIND_LANE)
            top = least(top, node_at(layout, id)->layer[UP]);
    FOR_EACH_IN (id, layering->moved)
        for (int end = UP; end <= DOWN && node_at(layout, id)->kind != KIND_LANE; end++)
            node_edit(layout, id)->layer[end] -= (int32_t)top;
}

void layers_update(struct layering *layering, layering_method *method) {
    struct layout *layout = layering->layout;
    if (from_scratch(layout))
        int_set_clear(&layering->held);
    for (int32_t i = 0; i < layering->evictions.nodes.count; i++)
        int_set_add(&layering->moved, layering->evictions.nodes.items[i].item);
    keyed_vector locked = from_scratch(layout) ? locked_nodes(layout) : (keyed_vector){0};
    if (from_scratch(layout))
        start_from_scratch(layering, locked);
    else
        start_from_drawing(layering);
    pins_find_span(layout, false);

    layering->is_optional = only_removes(layout) || (layout->change.scope == SCOPE_ALL && !layout->change.cleared);
    cycles_decide(layering);
    layering->is_optional = false;
    if (!from_scratch(layout))
        hints_move_dropped_nodes(layering);
    layering->is_optional = true;
    method(layering);
    layering->is_optional = false;

    pinned_span_make_room(layering);
    bound_restore(layering);
    fit_groups(layering, AS_VECTOR(layout->marks[NODES_TOUCHED]), false);
    fit_groups(layering, AS_VECTOR(layering->moved), false);
    if (from_scratch(layout) && !locked.count)
        normalise(layering);
}
