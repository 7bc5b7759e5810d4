#include "server/layout/layers/arcs.h"

#include "server/layout/model/pins.h"
#include "server/layout/model/records.h"

/* Against 1 for each layer that an edge spans: higher is stiller, lower gives shorter edges. */
static const double LAYER_CHARGE = 0.6;
/* The user has just attached this node by its only edges, and expects it to come along. */
static const double LEAF_CHARGE = 0.1;

void variable_set(struct layering *layering, int32_t variable, int32_t layer) {
    struct layout *layout = layering->layout;
    handle id = variable_node(variable);
    if (variable_layer(layout, variable) == layer)
        return;
    struct node *node = node_edit(layout, id);
    node->layer[variable % 2] = layer;
    if (!is_container(node))
        node->layer[DOWN] = layer;
    int_set_add(&layering->moved, id);
}

/* Labels and the borders of groups take room that layering cannot foresee. A removal must not need any at all. */
static bool is_risky_to_move(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    bool is_empty_group = is_container(node) && !node->members.first;
    if (!(node->has_layer || is_empty_group) || !pins_confine(layout, node->layer[UP] - 1, node->layer[DOWN] + 1))
        return false;
    bool risky = only_removes(layout) || is_container(node) || node_at(layout, node->parent)->kind == KIND_GROUP;
    for (handle edge = NO_HANDLE; !risky && (edge = layout_next_edge(layout, id, edge));)
        risky = edge_at(layout, edge)->label_vertex;
    return risky;
}

/* In the other node's layer, containers might rule the order out. */
static bool has_hard_order(const struct layout *layout, handle id) {
    FOR_EACH_MENTION (mention, layout, id) {
        const struct constraint *constraint = constraint_at(layout, mention_at(layout, mention)->constraint);
        if (constraint->type == CONSTRAINT_ORDER && constraint->value >= 1)
            return node_at(layout, id)->has_layer && totals_at(layout)->containers;
    }
    return false;
}

bool variable_locked(const struct layering *layering, int32_t variable) {
    const struct layout *layout = layering->layout;
    handle id = variable_node(variable);
    if (int_set_has(&layering->held, id))
        return true;
    if (from_scratch(layout))
        return false;
    return node_stays_in_layer(layout, id) ||
           (layering->is_optional && (is_risky_to_move(layout, id) || has_hard_order(layout, id)));
}

static bool is_leaf(const struct layout *layout, handle node) {
    handle first = layout_next_edge(layout, node, NO_HANDLE);
    return !first || !layout_next_edge(layout, node, first);
}

double variable_charge(const struct layout *layout, int32_t variable) {
    handle id = variable_node(variable);
    const struct node *node = node_at(layout, id);
    if (!node->has_layer || is_container(node) || from_scratch(layout))
        return 0;
    bool loose = marked(layout, NODES_RELEASED, id) || (marked(layout, NODES_TOUCHED, id) && is_leaf(layout, id));
    return (loose ? LEAF_CHARGE : LAYER_CHARGE) * node_inertia(layout, id);
}

static void add_plain_arc(struct layout *layout, arc_vector *arcs, handle node, handle constraint) {
    PUSH(&layout->arena, *arcs, (struct arc){2 * node, 0, NO_HANDLE, constraint});
}

static void add_edge_arcs(struct layout *layout, handle node, int way, arc_vector *arcs) {
    for (int end = SOURCE; end <= TARGET; end++) {
        int32_t sense = (end == SOURCE) == (way == DOWN) ? SENSE_FORWARD : SENSE_BACKWARD;
        FOR_EACH_EDGE (id, layout, node, end) {
            const struct edge *edge = edge_at(layout, id);
            if (edge->sense == sense)
                PUSH(&layout->arena, *arcs,
                     (struct arc){variable_of(layout, edge->end[!end], !way), edge_length(edge), id, NO_HANDLE});
        }
    }
}

handle extreme_keeper(const struct layout *layout, enum constraint_type type) {
    FOR_EACH_CONSTRAINT (id, layout, type)
        if (constraint_at(layout, id)->value == LAYER_ALONE)
            return id;
    return NO_HANDLE;
}

/* Between the node and the leader of the extreme layer, towards `far`. */
static void add_leader_arc(struct layout *layout, arc_vector *arcs, handle node, handle far, handle constraint) {
    const struct constraint *keeper = constraint_at(layout, constraint);
    bool keeps_away = keeper->value == LAYER_ALONE;
    FOR_EACH_MENTION (mention, layout, node)
        keeps_away &= constraint_at(layout, mention_at(layout, mention)->constraint)->type != keeper->type;
    PUSH(&layout->arena, *arcs, (struct arc){2 * far, keeps_away, NO_HANDLE, constraint});
}

/* The first node of the first such constraint stands for the first, or last, layer. */
static void add_extreme_arcs(struct layout *layout, handle node, int extreme, int way, arc_vector *arcs) {
    enum constraint_type type = extreme == UP ? CONSTRAINT_FIRST_LAYER : CONSTRAINT_LAST_LAYER;
    handle constraint = totals_at(layout)->constraints[type].first;
    if (!constraint)
        return;
    handle leader = constraint_node(layout, constraint, 0);
    handle keeper = (node == leader) != (way == extreme) ? extreme_keeper(layout, type) : NO_HANDLE;
    constraint = keeper ? keeper : constraint;
    if (node != leader && way == extreme) {
        add_leader_arc(layout, arcs, node, leader, constraint);
    } else if (node != leader) {
        FOR_EACH_MENTION (mention, layout, node)
            if (constraint_at(layout, mention_at(layout, mention)->constraint)->type == (int32_t)type)
                add_plain_arc(layout, arcs, leader, mention_at(layout, mention)->constraint);
    } else if (way == extreme) {
        FOR_EACH_CONSTRAINT (peer, layout, type)
            FOR_EACH_NAMED (mention, layout, peer)
                add_plain_arc(layout, arcs, mention_at(layout, mention)->node, peer);
    } else {
        for (handle other = 1; other <= highest(layout, TABLE_NODES); other++)
            if (is_plain_node(layout, other))
                add_leader_arc(layout, arcs, other, other, constraint);
    }
}

static void add_constraint_arcs(struct layout *layout, handle node, int way, arc_vector *arcs) {
    FOR_EACH_MENTION (id, layout, node) {
        const struct mention *mention = mention_at(layout, id);
        if (constraint_at(layout, mention->constraint)->type != CONSTRAINT_SAME_LAYER)
            continue;
        if (mention->in_constraint.previous)
            add_plain_arc(layout, arcs, mention_at(layout, mention->in_constraint.previous)->node, mention->constraint);
        if (mention->in_constraint.next)
            add_plain_arc(layout, arcs, mention_at(layout, mention->in_constraint.next)->node, mention->constraint);
    }
    add_extreme_arcs(layout, node, UP, way, arcs);
    add_extreme_arcs(layout, node, DOWN, way, arcs);
}

void arcs_from(struct layout *layout, int32_t variable, int way, arc_vector *arcs) {
    handle id = variable_node(variable);
    const struct node *node = node_at(layout, id);
    arcs->count = 0;
    visit_node(layout, id);
    if (is_container(node) && variable % 2 != way) {
        PUSH(&layout->arena, *arcs, (struct arc){.variable = 2 * id + way});
        FOR_EACH_MEMBER (member, layout, node->members)
            PUSH(&layout->arena, *arcs, (struct arc){.variable = variable_of(layout, member, !way)});
        return;
    }
    add_edge_arcs(layout, id, way, arcs);
    if (node->parent && node_at(layout, node->parent)->kind == KIND_GROUP)
        PUSH(&layout->arena, *arcs, (struct arc){.variable = 2 * node->parent + way});
    if (!is_container(node))
        add_constraint_arcs(layout, id, way, arcs);
}
