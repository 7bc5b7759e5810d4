#include "server/layout/layers/layers.h"

#include "server/layout/layers/cycles.h"
#include "server/layout/layers/hints.h"
#include "server/layout/layers/methods.h"
#include "server/layout/layers/require.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"
#include "server/layout/rows/vertices.h"

static void set_layer(struct layout *layout, handle id, int32_t layer) {
    struct node *node = node_edit(layout, id);
    node->layer[UP] = node->layer[DOWN] = layer;
    mark(layout, NODES_RELAYERED, id);
}

/* The end that an edge with a sense has above the other. */
static int upper_end(const struct edge *edge) {
    return edge->sense == SENSE_FORWARD ? SOURCE : TARGET;
}

/* Puts each plain node as high as the edges with a sense allow, from layer 0. */
static void layers_by_longest_path(struct layout *layout) {
    int32_t *waiting = TAKE(&layout->arena, int32_t, highest(layout, TABLE_NODES) + 1);
    int_vector ready = {0};
    for (handle id = 1; id <= highest(layout, TABLE_EDGES); id++) {
        const struct edge *edge = edge_at(layout, id);
        if (edge->serial > 0 && edge->sense != SENSE_NONE)
            waiting[edge->end[!upper_end(edge)]]++;
    }
    FOR_EACH_OF (id, pool_in_order(layout, TABLE_NODES)) {
        set_layer(layout, id, 0);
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
            set_layer(layout, lower, (int32_t)layer);
            if (--waiting[lower] == 0)
                PUSH(&layout->arena, ready, lower);
        }
    }
}

/* A first guess from the neighbours that have a layer: just below those before it, else just above those after. */
static bool guess_layer(const struct layout *layout, handle node, int32_t *layer) {
    int64_t bound[2] = {INT32_MIN, INT32_MAX}, level = INT32_MAX;
    for (handle id = NO_HANDLE; (id = layout_next_edge(layout, node, id));) {
        const struct edge *edge = edge_at(layout, id);
        int far = edge->end[SOURCE] == node;
        const struct node *other = node_at(layout, edge->end[far]);
        if (other->kind == KIND_LANE || !(other->has_layer || marked(layout, NODES_RELAYERED, edge->end[far])))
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

static int32_t spare_layer(const struct layout *layout, handle node) {
    for (handle parent = node_at(layout, node)->parent; parent; parent = node_at(layout, parent)->parent)
        if (node_at(layout, parent)->has_layer)
            return node_at(layout, parent)->layer[UP];
    return has_vertices(layout) ? (totals_at(layout)->first_row + 1) >> 1 : 0;
}

static bool lacks_layer(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    return !node->has_layer && node->kind != KIND_LANE && !marked(layout, NODES_RELAYERED, id);
}

static void guess_outwards(struct layout *layout, handle first, bool insist) {
    int_vector queue = {0};
    PUSH(&layout->arena, queue, first);
    FOR_EACH_IN (id, queue) {
        int32_t layer;
        if (!lacks_layer(layout, id))
            continue;
        if (!guess_layer(layout, id, &layer)) {
            if (!insist)
                continue;
            layer = spare_layer(layout, id);
        }
        set_layer(layout, id, layer);
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
            PUSH(&layout->arena, queue, edge_other_end(layout, edge, id));
    }
}

/* Draws the group in to its members. With `may_grow` it follows them outwards too, whatever its edges say. */
static void fit_group(struct layout *layout, handle id, bool may_grow) {
    const struct node *group = node_at(layout, id);
    int64_t span[2] = {INT32_MAX, INT32_MIN};
    FOR_EACH_MEMBER (member, layout, group->members) {
        span[UP] = least(span[UP], node_at(layout, member)->layer[UP]);
        span[DOWN] = most(span[DOWN], node_at(layout, member)->layer[DOWN]);
        if (!may_grow && span[UP] == group->layer[UP] && span[DOWN] == group->layer[DOWN])
            return;
    }
    for (int end = UP; end <= DOWN; end++)
        variable_set(layout, 2 * id + end, group->members.first ? (int32_t)span[end] : group->layer[UP]);
}

/* Inner groups first, for the groups that hold any of these nodes. */
static void fit_groups(struct layout *layout, enum mark nodes, bool new_only) {
    if (!totals_at(layout)->containers)
        return;
    FOR_EACH_OF (id, containers_around(layout, nodes)) {
        const struct node *group = node_at(layout, id);
        /* Between pins, a group may need the layers that it has left for its title. */
        bool is_due =
            new_only ? !group->has_layer || layout->change.from_scratch : !layout->change.parks || !group->has_layer;
        if (group->kind == KIND_GROUP && is_due)
            fit_group(layout, id, new_only);
    }
}

static void insist_on_arcs(struct layout *layout, handle id, arc_vector *arcs) {
    if (node_at(layout, id)->serial <= 0 || node_at(layout, id)->kind == KIND_LANE)
        return;
    for (int32_t variable = 2 * id; variable <= variable_of(layout, id, DOWN); variable++) {
        for (int way = UP; way <= DOWN; way++) {
            arcs_from(layout, variable, way, arcs);
            for (int32_t i = 0; i < arcs->count; i++) {
                struct arc arc = arcs->items[i];
                if (!arc.edge)
                    insist_on_gap(layout, way == DOWN ? variable : arc.variable, way == DOWN ? arc.variable : variable,
                                  arc.constraint);
            }
        }
    }
}

/* Containment and the constraints on layers, for the nodes whose arcs may be new. */
static void insist_on_constraints(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    if (!totals->containers && !totals->pools[TABLE_CONSTRAINTS].alive)
        return;
    arc_vector arcs = {0};
    FOR_EACH_IN (id, layout->marks[NODES_REGROUPED])
        insist_on_arcs(layout, id, &arcs);
    FOR_EACH_IN (constraint, layout->marks[CONSTRAINTS_NEW])
        if (constraint_at(layout, constraint)->serial > 0 &&
            constraint_at(layout, constraint)->type >= CONSTRAINT_SAME_LAYER)
            FOR_EACH_NAMED (mention, layout, constraint)
                insist_on_arcs(layout, mention_at(layout, mention)->node, &arcs);
}

/* Gives the locked nodes with their layers, and holds them there unless all layers are about to be made anew. */
static keyed_vector hold_locked(struct layout *layout) {
    keyed_vector locked = {0};
    for (enum constraint_type type = CONSTRAINT_MOVEMENT; type <= CONSTRAINT_PIN; type++) {
        FOR_EACH_CONSTRAINT (constraint, layout, type) {
            handle node = constraint_node(layout, constraint, 0);
            const struct hint *hint = node_hint(layout, node);
            if (!node_layer_lock(layout, node) || (hint && hint->exact && !node_keeps_layer(layout, node)))
                continue;
            PUSH(&layout->arena, locked, (struct keyed){node_at(layout, node)->layer[UP], node});
            if (!layout->change.from_scratch)
                mark(layout, NODES_HELD, node);
        }
    }
    return locked;
}

static void start_from_scratch(struct layout *layout, keyed_vector locked) {
    layers_by_longest_path(layout);
    fit_groups(layout, NODES_RELAYERED, true);
    if (locked.count) {
        int32_t shift = (int32_t)locked.items[0].key - node_at(layout, locked.items[0].item)->layer[UP];
        FOR_EACH_IN (id, layout->marks[NODES_RELAYERED])
            for (int end = UP; end <= DOWN; end++)
                node_edit(layout, id)->layer[end] += shift;
    }
    insist_on_constraints(layout);
    for (int32_t i = 0; i < locked.count; i++)
        if (!insist_on_layer(layout, locked.items[i].item, (int32_t)locked.items[i].key))
            fail(layout, LAYOUT_CONFLICT, "these constraints ask for layers that cannot all hold");
}

/* At the nearer end of the drawing, or else the other, as far as constraints allow. */
static void park(struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    if (node->has_layer || node->kind == KIND_LANE || node->members.first || variable_locked(layout, 2 * id))
        return;
    int32_t beyond[] = {((totals_at(layout)->first_row + 1) >> 1) - 1, (totals_at(layout)->last_row >> 1) + 1};
    int nearer = 2 * node->layer[UP] >= beyond[UP] + beyond[DOWN];
    if (!insist_on_layer(layout, id, beyond[nearer]))
        insist_on_layer(layout, id, beyond[!nearer]);
    layout->change.conflict.count = 0;
}

static void start_from_drawing(struct layout *layout) {
    int_vector nodes = marked_in_order(layout, TABLE_NODES, NODES_TOUCHED);
    hints_seed_new_nodes(layout);
    for (int round = 0; round < 2; round++)
        FOR_EACH_IN (id, nodes)
            if (lacks_layer(layout, id))
                guess_outwards(layout, id, round);
    FOR_EACH_IN (id, nodes)
        if (!node_at(layout, id)->vertex[UP][LEFT] && node_at(layout, id)->kind != KIND_LANE)
            mark(layout, NODES_RELAYERED, id);
    fit_groups(layout, NODES_REGROUPED, true);
    insist_on_constraints(layout);
    hints_move_pinned_nodes(layout);
    for (int32_t i = 0; layout->change.parks && i < nodes.count; i++)
        park(layout, nodes.items[i]);
}

/* A drawing from scratch starts at layer 0. */
static void normalise(struct layout *layout) {
    int64_t top = INT32_MAX;
    FOR_EACH_IN (id, layout->marks[NODES_RELAYERED])
        if (node_at(layout, id)->kind != KIND_LANE)
            top = least(top, node_at(layout, id)->layer[UP]);
    FOR_EACH_IN (id, layout->marks[NODES_RELAYERED])
        for (int end = UP; end <= DOWN && node_at(layout, id)->kind != KIND_LANE; end++)
            node_edit(layout, id)->layer[end] -= (int32_t)top;
}

void layers_update(struct layout *layout) {
    const struct change *change = &layout->change;
    keyed_vector locked = hold_locked(layout);
    if (change->from_scratch)
        start_from_scratch(layout, locked);
    else
        start_from_drawing(layout);
    cycles_decide(layout);
    if (!change->from_scratch)
        hints_move_dropped_nodes(layout);
    layers_by_method(layout);
    fit_groups(layout, NODES_TOUCHED, false);
    fit_groups(layout, NODES_RELAYERED, false);
    if (change->from_scratch && !locked.count)
        normalise(layout);
    vertices_update(layout);
    sizes_measure_nodes(layout);
}
