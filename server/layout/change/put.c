/* The put and remove calls of layout.h. They write the user's records, and mark what the phases must look at. */
#include "server/layout/change/put.h"

#include <math.h>
#include <string.h>

#include "server/layout/change/apart.h"
#include "server/layout/change/constraints.h"
#include "server/layout/change/ends.h"
#include "server/layout/model/captions.h"
#include "server/layout/model/ports.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

static void touch_shape(struct layout *layout, handle node) {
    mark(layout, NODES_TOUCHED, node);
    mark(layout, NODES_RESHAPED, node);
}

enum layout_status layout_put_edge(struct layout *layout, handle *which, const struct edge_spec *spec) {
    GUARD(layout);
    layout->change.puts++;
    bool is_new = *which == NO_HANDLE;
    if (is_new)
        *which = pool_take(layout, TABLE_EDGES);
    handle id = *which;
    edge_join(layout, id, (struct edge_end[]){{spec->source, spec->source_port}, {spec->target, spec->target_port}});
    layout->change.updates |= marked(layout, EDGES_TO_CHAIN, id);

    const struct edge *old = edge_at(layout, id);
    int32_t weight = (int32_t)llround(fmin(spec->weight, 1e5) * PLAIN_WEIGHT);
    bool relayered = old->min_length != spec->min_length || old->weak != spec->weak;
    bool recaptioned = captions_put(layout, LAYOUT_EDGE, id, spec->end_labels, 2);
    if (!relayered && !recaptioned && old->weight == weight && old->label_width == spec->label_width &&
        old->label_height == spec->label_height)
        return LAYOUT_OK;
    layout->change.updates = true;
    if (relayered && !is_new)
        edge_withdraw(layout, id);
    struct edge *edge = edge_edit(layout, id);
    edge->weight = weight;
    edge->min_length = spec->min_length;
    edge->weak = spec->weak;
    edge->label_width = spec->label_width;
    edge->label_height = spec->label_height;
    if (!is_new)
        edge_touch_around(layout, id);
    mark(layout, EDGES_TO_CHAIN, id);
    return LAYOUT_OK;
}

enum layout_status layout_remove_edge(struct layout *layout, handle edge) {
    GUARD(layout);
    layout->change.puts++;
    edge_unjoin(layout, edge);
    edge_set_region(layout, edge, HIDDEN);
    table_set_array(&layout->arena, &layout->tables[TABLE_STOWED_ROUTES], edge, NULL, 0);
    captions_put(layout, LAYOUT_EDGE, edge, NULL, 0);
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
    if (is_container(node) && node->region == HOME)
        totals_edit(layout)->containers += joins ? 1 : -1;
    if (!joins && node->parent && node_at(layout, node->parent)->kind == KIND_GROUP)
        layout->change.constraint_gone = true;
}

static void put_ports(struct layout *layout, handle id, const struct node_spec *spec) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct port *ports = TAKE(&layout->arena, struct port, spec->port_count);
    struct point *labels = TAKE(&layout->arena, struct point, spec->port_count);
    for (int32_t i = 0; i < spec->port_count; i++) {
        const struct port_spec *port = &spec->ports[i];
        ports[i] =
            (struct port){port->side, llround(port->offset * WHOLE_SIDE), port->width, port->height, port->sliding};
        labels[i] = port->label;
    }
    ports_put(layout, id, ports, spec->port_count);
    if (captions_put(layout, LAYOUT_NODE, id, labels, spec->port_count) ||
        id_set_has(&layout->tables[TABLE_PORTS].written, id)) {
        layout->change.updates = true;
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
    bool rekinded = !is_new && node->kind != (int32_t)spec->kind;
    if (rekinded) {
        for (int end = SOURCE; end <= TARGET; end++)
            FOR_EACH_EDGE (edge, layout, id, end)
                edge_withdraw(layout, edge);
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
    if (rekinded)
        constraints_follow_node(layout, id);
}

/* Hides what now lies in a collapsed group, from this node down, and shows what no longer does. */
static void follow_collapse(struct layout *layout, handle top) {
    struct arena_mark start = arena_mark(&layout->arena);
    int_vector nodes = {0};
    PUSH(&layout->arena, nodes, top);
    FOR_EACH_IN (id, nodes) {
        const struct node *node = node_at(layout, id), *parent = node_at(layout, node->parent);
        bool hidden = parent->collapsed || is_hidden(parent);
        if (hidden != is_hidden(node)) {
            node_set_region(layout, id, hidden ? HIDDEN : HOME);
            node_edit(layout, id)->recalled = !hidden;
            constraints_follow_node(layout, id);
        }
        FOR_EACH_MEMBER (member, layout, node->members)
            PUSH(&layout->arena, nodes, member);
    }
    FOR_EACH_IN (id, nodes)
        edges_follow_node(layout, id);
    arena_release(&layout->arena, start);
}

static void put_hierarchy(struct layout *layout, handle id, const struct node_spec *spec, bool is_new) {
    const struct node *node = node_at(layout, id), *parent = node_at(layout, spec->parent);
    bool regrouped = node->parent != spec->parent, folded = node->collapsed != spec->collapsed;
    if (is_new || node->kind != (int32_t)spec->kind || regrouped)
        move_in_hierarchy(layout, id, spec, is_new);
    if (folded)
        node_edit(layout, id)->collapsed = spec->collapsed;
    if (folded && !is_new && !regrouped)
        PUSH(&layout->change_arena, layout->change.folded, id);
    if (folded || (regrouped && (is_hidden(node) || is_hidden(parent) || parent->collapsed)))
        follow_collapse(layout, id);
}

/* A collapsed group is a plain box with members, all of them hidden. */
static struct node_spec as_drawn(const struct node_spec *spec) {
    struct node_spec drawn = *spec;
    drawn.collapsed = spec->collapsed && spec->kind == KIND_GROUP;
    if (drawn.collapsed) {
        drawn.kind = KIND_NODE;
        drawn.shape = SHAPE_BOX;
        drawn.label_width = drawn.label_height = 0;
    }
    return drawn;
}

enum layout_status layout_put_node(struct layout *layout, handle *which, const struct node_spec *given) {
    GUARD(layout);
    layout->change.puts++;
    const struct node_spec drawn = as_drawn(given), *spec = &drawn;
    bool is_new = *which == NO_HANDLE, plain = spec->kind == KIND_NODE;
    if (is_new)
        *which = pool_take(layout, TABLE_NODES);
    /* The members of a group that goes only move out. */
    layout->change.updates |= !node_within(layout, node_at(layout, *which)->parent, spec->parent);
    put_hierarchy(layout, *which, spec, is_new);
    const struct node *node = node_at(layout, *which);
    struct node wanted = *node;
    wanted.shape = plain ? (int32_t)spec->shape : SHAPE_BOX;
    wanted.width = plain ? spec->width : 0;
    wanted.height = plain ? spec->height : 0;
    wanted.label_width = spec->label_width;
    wanted.label_height = spec->label_height;
    wanted.padding = plain ? 0 : spec->padding;
    wanted.header = plain ? 0 : spec->header;
    wanted.frame = plain ? (struct frame_spec){0} : spec->frame;
    wanted.index = spec->kind == KIND_LANE ? spec->index : 0;
    if (memcmp((const void *)&wanted, (const void *)node, offsetof(struct node, index)) != 0 ||
        wanted.index != node->index) {
        layout->change.lanes_changed |= spec->kind == KIND_LANE;
        layout->change.updates = true;
        *node_edit(layout, *which) = wanted;
        touch_shape(layout, *which);
    }
    put_ports(layout, *which, spec);
    if (spec->has_hint && plain)
        node_set_hint(layout, *which, (struct hint){spec->hint, false});
    return LAYOUT_OK;
}

void node_start_afresh(struct layout *layout, handle id) {
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));) {
        touch_shape(layout, edge_other_end(layout, edge, id));
        edge_withdraw(layout, edge);
    }
    node_remove_vertices(layout, id);
    struct node *node = node_edit(layout, id);
    node->has_layer = node->resistance = node->moved_at = 0;
    layout->change.lanes_changed |= node->kind == KIND_LANE;
    mark(layout, NODES_REGROUPED, id);
    touch_shape(layout, id);
}

enum layout_status layout_remove_node(struct layout *layout, handle node) {
    GUARD(layout);
    layout->change.puts++;
    node_set_region(layout, node, HIDDEN);
    set_membership(layout, node, false);
    ports_write(layout, node, NULL, 0);
    table_set_array(&layout->arena, &layout->tables[TABLE_OPEN_BOXES], node, NULL, 0);
    table_set_array(&layout->arena, &layout->tables[TABLE_MEMENTOS], node, NULL, 0);
    captions_put(layout, LAYOUT_NODE, node, NULL, 0);
    pool_give_back(layout, TABLE_NODES, node);
    return LAYOUT_OK;
}
