/* The put and remove calls of layout.h. They write the user's records, and mark what the phases must look at. */
#include <math.h>
#include <string.h>

#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

static size_t edge_link(int end) {
    return offsetof(struct edge, link) + (size_t)end * sizeof(struct link);
}

static void touch_shape(struct layout *layout, handle node) {
    mark(layout, NODES_TOUCHED, node);
    mark(layout, NODES_RESHAPED, node);
}

/* Marks what depends on the edge being there. */
static void touch_around(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    for (int end = SOURCE; end <= TARGET; end++)
        touch_shape(layout, edge->end[end]);
    if (!node_at(layout, edge->end[SOURCE])->has_layer || !node_at(layout, edge->end[TARGET])->has_layer)
        return;
    handle node = edge_quieter_end(layout, edge);
    for (handle other = NO_HANDLE; (other = layout_next_edge(layout, node, other));)
        if (are_twins(edge_at(layout, other), edge))
            mark(layout, EDGES_TO_CHAIN, other);
}

/* Takes the edge out of the layering and the rows, and leaves it to be decided again. */
static void withdraw_edge(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    if (edge->on_cycle)
        edge_note_cycle_cut(layout, edge);
    edge_unchain(layout, id);
    edge_set_sense(layout, id, SENSE_NONE, false);
    edge_edit(layout, id)->on_cycle = false;
}

static void set_incidence(struct layout *layout, handle id, bool attaches) {
    const struct edge *edge = edge_at(layout, id);
    for (int end = SOURCE; end <= TARGET; end++) {
        struct list *list = &node_edit(layout, edge->end[end])->edges[end];
        if (attaches)
            list_insert(layout, TABLE_EDGES, edge_link(end), list, list->last, id);
        else
            list_remove(layout, TABLE_EDGES, edge_link(end), list, id);
    }
    if (is_loop(edge))
        node_edit(layout, edge->end[SOURCE])->loop_count += attaches ? 1 : -1;
}

enum layout_status layout_put_edge(struct layout *layout, handle *which, const struct edge_spec *spec) {
    GUARD(layout);
    bool is_new = *which == NO_HANDLE;
    if (is_new)
        *which = pool_take(layout, TABLE_EDGES);
    handle id = *which;
    const struct edge *old = edge_at(layout, id);
    int32_t weight = (int32_t)llround(fmin(spec->weight, 1e5) * PLAIN_WEIGHT);
    bool rejoined = is_new || old->end[SOURCE] != spec->source || old->end[TARGET] != spec->target;
    bool relayered = rejoined || old->min_length != spec->min_length || old->weak != spec->weak;
    if (!relayered && old->weight == weight && old->port[SOURCE] == spec->source_port &&
        old->port[TARGET] == spec->target_port && old->label_width == spec->label_width &&
        old->label_height == spec->label_height)
        return LAYOUT_OK;
    if (rejoined && !is_new) {
        touch_around(layout, id);
        withdraw_edge(layout, id);
        set_incidence(layout, id, false);
    } else if (relayered) {
        withdraw_edge(layout, id);
    }
    struct edge *edge = edge_edit(layout, id);
    edge->end[SOURCE] = spec->source;
    edge->end[TARGET] = spec->target;
    edge->port[SOURCE] = spec->source_port;
    edge->port[TARGET] = spec->target_port;
    edge->weight = weight;
    edge->min_length = spec->min_length;
    edge->weak = spec->weak;
    edge->label_width = spec->label_width;
    edge->label_height = spec->label_height;
    if (rejoined)
        set_incidence(layout, id, true);
    touch_around(layout, id);
    mark(layout, EDGES_TO_CHAIN, id);
    return LAYOUT_OK;
}

enum layout_status layout_remove_edge(struct layout *layout, handle edge) {
    GUARD(layout);
    touch_around(layout, edge);
    withdraw_edge(layout, edge);
    set_incidence(layout, edge, false);
    totals_edit(layout)->mended -= edge_at(layout, edge)->mended;
    table_set_array(&layout->arena, &layout->tables[TABLE_ROUTES], edge, table_zero_entry, 0);
    pool_give_back(layout, TABLE_EDGES, edge);
    return LAYOUT_OK;
}

static void set_membership(struct layout *layout, handle id, bool joins) {
    const struct node *node = node_at(layout, id);
    struct list *list = NULL;
    if (node->parent) {
        struct node *parent = node_edit(layout, node->parent);
        parent->member_count += joins ? 1 : -1;
        parent->lane_count += node->kind == KIND_LANE ? (joins ? 1 : -1) : 0;
        list = &parent->members;
        mark(layout, NODES_RESHAPED, node->parent);
        if (parent->kind == KIND_GROUP)
            mark(layout, NODES_TOUCHED, node->parent);
        else if (parent->lane_count && node->kind != KIND_LANE && parent->member_count - parent->lane_count == joins)
            layout->change.lanes_changed = true; /* the pool's unmarked band comes or goes */
    } else if (node->kind == KIND_LANE) {
        list = &totals_edit(layout)->lanes;
    }
    if (list && joins)
        list_insert(layout, TABLE_NODES, offsetof(struct node, sibling), list, list->last, id);
    else if (list)
        list_remove(layout, TABLE_NODES, offsetof(struct node, sibling), list, id);
    if (node->kind == KIND_LANE)
        layout->change.lanes_changed = true;
    if (is_container(node))
        totals_edit(layout)->containers += joins ? 1 : -1;
    if (!joins && node->parent && node_at(layout, node->parent)->kind == KIND_GROUP)
        layout->change.constraint_gone = true;
}

static void put_ports(struct layout *layout, handle id, const struct node_spec *spec) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct port *ports = TAKE(&layout->arena, struct port, spec->port_count);
    for (int32_t i = 0; i < spec->port_count; i++) {
        const struct port_spec *port = &spec->ports[i];
        ports[i] = (struct port){port->side, llround(port->offset * WHOLE_SIDE), port->width, port->height};
    }
    struct table *table = &layout->tables[TABLE_PORTS];
    table_set_array(&layout->arena, table, id, ports, spec->port_count * (int64_t)(sizeof *ports / sizeof(int64_t)));
    if (id_set_has(&table->written, id)) {
        node_edit(layout, id); /* the bounds follow the nodes that were written */
        touch_shape(layout, id);
    }
    arena_release(&layout->arena, start);
}

/* Another kind has other vertices, and another parent other cycles, so the node's edges are decided anew. */
static void move_in_hierarchy(struct layout *layout, handle id, const struct node_spec *spec, bool is_new) {
    struct node *node = node_edit(layout, id);
    if (!is_new)
        set_membership(layout, id, false);
    if (!is_new && node->kind != (int32_t)spec->kind) {
        for (int end = SOURCE; end <= TARGET; end++)
            FOR_EACH_EDGE (edge, layout, id, end)
                withdraw_edge(layout, edge);
        FOR_EACH_MEMBER (member, layout, node->members) {
            mark(layout, NODES_REGROUPED, member);
            touch_shape(layout, member);
        }
        node_remove_vertices(layout, id);
        node->layer[DOWN] = node->layer[UP];
        layout->change.constraint_gone = true;
    }
    /* The apex of a flat edge would stay behind in the old parent. */
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
        if (edge_at(layout, edge)->leg[1])
            edge_unchain(layout, edge);
    node->kind = (int32_t)spec->kind;
    node->parent = spec->parent;
    set_membership(layout, id, true);
    mark(layout, NODES_REGROUPED, id);
    touch_shape(layout, id);
}

enum layout_status layout_put_node(struct layout *layout, handle *which, const struct node_spec *spec) {
    GUARD(layout);
    bool is_new = *which == NO_HANDLE, plain = spec->kind == KIND_NODE;
    if (is_new)
        *which = pool_take(layout, TABLE_NODES);
    struct node wanted = *node_at(layout, *which);
    if (is_new || wanted.kind != (int32_t)spec->kind || wanted.parent != spec->parent)
        move_in_hierarchy(layout, *which, spec, is_new);
    const struct node *node = node_at(layout, *which);
    wanted = *node;
    wanted.shape = plain ? (int32_t)spec->shape : SHAPE_BOX;
    wanted.width = plain ? spec->width : 0;
    wanted.height = plain ? spec->height : 0;
    wanted.label_width = spec->label_width;
    wanted.label_height = spec->label_height;
    wanted.padding = plain ? 0 : spec->padding;
    wanted.header = plain ? 0 : spec->header;
    wanted.index = spec->kind == KIND_LANE ? spec->index : 0;
    if (memcmp((const void *)&wanted, (const void *)node, offsetof(struct node, index)) != 0 ||
        wanted.index != node->index) {
        layout->change.lanes_changed |= spec->kind == KIND_LANE;
        *node_edit(layout, *which) = wanted;
        touch_shape(layout, *which);
    }
    put_ports(layout, *which, spec);
    if (spec->has_hint && plain)
        node_set_hint(layout, *which, (struct hint){spec->hint, false});
    return LAYOUT_OK;
}

enum layout_status layout_remove_node(struct layout *layout, handle node) {
    GUARD(layout);
    node_remove_vertices(layout, node);
    set_membership(layout, node, false);
    table_set_array(&layout->arena, &layout->tables[TABLE_PORTS], node, table_zero_entry, 0);
    pool_give_back(layout, TABLE_NODES, node);
    return LAYOUT_OK;
}

static bool constraint_is(const struct layout *layout, handle id, const struct constraint_spec *spec) {
    const struct constraint *constraint = constraint_at(layout, id);
    int32_t count = 0;
    FOR_EACH_NAMED (mention, layout, id)
        if (count == spec->node_count || mention_at(layout, mention)->node != spec->nodes[count++])
            return false;
    return count == spec->node_count && constraint->type == (int32_t)spec->type && constraint->value == spec->value &&
           constraint->has_place == spec->has_place &&
           (!spec->has_place || (constraint->place.x == spec->place.x && constraint->place.y == spec->place.y));
}

static void clear_constraint(struct layout *layout, handle id) {
    struct constraint *constraint = constraint_edit(layout, id);
    for (int32_t mention; (mention = constraint->mentions.first);) {
        handle node = mention_at(layout, mention)->node;
        list_remove(layout, TABLE_MENTIONS, offsetof(struct mention, in_constraint), &constraint->mentions, mention);
        list_remove(layout, TABLE_MENTIONS, offsetof(struct mention, in_node), &node_edit(layout, node)->mentions,
                    mention);
        pool_give_back(layout, TABLE_MENTIONS, mention);
        mark(layout, NODES_TOUCHED, node);
    }
    list_remove(layout, TABLE_CONSTRAINTS, offsetof(struct constraint, peer),
                &totals_edit(layout)->constraints[constraint->type], id);
    layout->change.constraint_gone |= constraint->type != CONSTRAINT_ORDER;
}

static void add_mention(struct layout *layout, handle constraint, handle node) {
    int32_t id = pool_take(layout, TABLE_MENTIONS);
    struct mention *mention = mention_edit(layout, id);
    struct list *in_constraint = &constraint_edit(layout, constraint)->mentions,
                *in_node = &node_edit(layout, node)->mentions;
    mention->constraint = constraint;
    mention->node = node;
    list_insert(layout, TABLE_MENTIONS, offsetof(struct mention, in_constraint), in_constraint, in_constraint->last,
                id);
    list_insert(layout, TABLE_MENTIONS, offsetof(struct mention, in_node), in_node, in_node->last, id);
}

enum layout_status layout_put_constraint(struct layout *layout, handle *which, const struct constraint_spec *spec) {
    GUARD(layout);
    if (*which == NO_HANDLE)
        *which = pool_take(layout, TABLE_CONSTRAINTS);
    else if (constraint_is(layout, *which, spec))
        return LAYOUT_OK;
    else
        clear_constraint(layout, *which);
    struct constraint *constraint = constraint_edit(layout, *which);
    constraint->type = (int32_t)spec->type;
    constraint->value = spec->value;
    constraint->has_place = spec->has_place;
    constraint->place = spec->has_place ? spec->place : (struct point){0};
    struct list *peers = &totals_edit(layout)->constraints[spec->type];
    list_insert(layout, TABLE_CONSTRAINTS, offsetof(struct constraint, peer), peers, peers->last, *which);
    /* Asking a node to stay is no reason to look for a better place for it. */
    bool only_holds = spec->type == CONSTRAINT_MOVEMENT || spec->type == CONSTRAINT_PIN;
    for (int32_t i = 0; i < spec->node_count; i++) {
        add_mention(layout, *which, spec->nodes[i]);
        if (!only_holds)
            mark(layout, NODES_TOUCHED, spec->nodes[i]);
    }
    mark(layout, CONSTRAINTS_NEW, *which);
    return LAYOUT_OK;
}

enum layout_status layout_remove_constraint(struct layout *layout, handle constraint) {
    GUARD(layout);
    clear_constraint(layout, constraint);
    pool_give_back(layout, TABLE_CONSTRAINTS, constraint);
    return LAYOUT_OK;
}
