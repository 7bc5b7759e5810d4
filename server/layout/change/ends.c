#include "server/layout/change/ends.h"

#include "server/layout/change/apart.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

static size_t link_of(size_t links, int end) {
    return links + (size_t)end * sizeof(struct link);
}

void edge_touch_around(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    for (int end = SOURCE; end <= TARGET; end++) {
        mark(layout, NODES_TOUCHED, edge->end[end]);
        mark(layout, NODES_RESHAPED, edge->end[end]);
    }
    if (!node_at(layout, edge->end[SOURCE])->has_layer || !node_at(layout, edge->end[TARGET])->has_layer)
        return;
    handle node = edge_quieter_end(layout, edge);
    for (handle other = NO_HANDLE; (other = layout_next_edge(layout, node, other));)
        if (are_twins(edge_at(layout, other), edge))
            mark(layout, EDGES_TO_CHAIN, other);
}

static void set_incidence(struct layout *layout, handle id, bool attaches) {
    const struct edge *edge = edge_at(layout, id);
    for (int end = SOURCE; end <= TARGET; end++) {
        struct list *list = &node_edit(layout, edge->end[end])->edges[end];
        if (attaches)
            list_insert(layout, TABLE_EDGES, link_of(offsetof(struct edge, link), end), list, list->last, id);
        else
            list_remove(layout, TABLE_EDGES, link_of(offsetof(struct edge, link), end), list, id);
    }
    if (is_loop(edge))
        node_edit(layout, edge->end[SOURCE])->loop_count += attaches ? 1 : -1;
}

static void set_lifted_from(struct layout *layout, handle id, int end, struct edge_end from) {
    const struct edge *old = edge_at(layout, id);
    if (old->lifted_from[end] == from.node && old->lifted_port[end] == from.port)
        return;
    size_t link = link_of(offsetof(struct edge, lift), end);
    if (old->lifted_from[end])
        list_remove(layout, TABLE_EDGES, link, &node_edit(layout, old->lifted_from[end])->lifted[end], id);
    edge_edit(layout, id)->lifted_from[end] = from.node;
    edge_edit(layout, id)->lifted_port[end] = from.port;
    if (from.node) {
        struct list *list = &node_edit(layout, from.node)->lifted[end];
        list_insert(layout, TABLE_EDGES, link, list, list->last, id);
    }
}

static void detach(struct layout *layout, handle id) {
    edge_touch_around(layout, id);
    edge_withdraw(layout, id);
    set_incidence(layout, id, false);
}

void edge_unjoin(struct layout *layout, handle id) {
    detach(layout, id);
    for (int end = SOURCE; end <= TARGET; end++)
        set_lifted_from(layout, id, end, (struct edge_end){0});
}

/* Gives whether the edge is hidden. It then hangs on hidden nodes alone. */
static bool lift(const struct layout *layout, const struct edge_end given[2], struct edge_end drawn[2]) {
    bool hidden[2];
    for (int end = SOURCE; end <= TARGET; end++) {
        hidden[end] = is_hidden(node_at(layout, given[end].node));
        drawn[end] = hidden[end] ? (struct edge_end){node_shown_as(layout, given[end].node), -1} : given[end];
    }
    if (drawn[SOURCE].node != drawn[TARGET].node || !(hidden[SOURCE] || hidden[TARGET]))
        return false;
    for (int end = SOURCE; end <= TARGET; end++)
        drawn[end] = hidden[end] ? given[end] : (struct edge_end){given[!end].node, -1};
    return true;
}

void edge_join(struct layout *layout, handle id, const struct edge_end given[2]) {
    const struct edge *old = edge_at(layout, id);
    struct edge_end drawn[2];
    bool hidden = lift(layout, given, drawn);
    for (int end = SOURCE; end <= TARGET; end++)
        set_lifted_from(layout, id, end, drawn[end].node == given[end].node ? (struct edge_end){0} : given[end]);
    if (hidden != (old->region == HIDDEN))
        edge_set_region(layout, id, hidden ? HIDDEN : HOME);

    bool rejoined = old->end[SOURCE] != drawn[SOURCE].node || old->end[TARGET] != drawn[TARGET].node;
    if (!rejoined && old->port[SOURCE] == drawn[SOURCE].port && old->port[TARGET] == drawn[TARGET].port)
        return;
    if (rejoined && old->end[SOURCE])
        detach(layout, id);
    struct edge *edge = edge_edit(layout, id);
    for (int end = SOURCE; end <= TARGET; end++) {
        edge->end[end] = drawn[end].node;
        edge->port[end] = drawn[end].port;
    }
    if (rejoined)
        set_incidence(layout, id, true);
    edge_touch_around(layout, id);
    mark(layout, EDGES_TO_CHAIN, id);
}

static struct edge_end given_end(const struct edge *edge, int end) {
    return edge->lifted_from[end] ? (struct edge_end){edge->lifted_from[end], edge->lifted_port[end]}
                                  : (struct edge_end){edge->end[end], edge->port[end]};
}

void edges_follow_node(struct layout *layout, handle node) {
    struct arena_mark start = arena_mark(&layout->arena);
    int_vector edges = {0};
    for (handle edge = NO_HANDLE; (edge = layout_next_given_edge(layout, node, edge));)
        PUSH(&layout->arena, edges, edge);
    FOR_EACH_IN (id, edges) {
        const struct edge *edge = edge_at(layout, id);
        edge_join(layout, id, (struct edge_end[]){given_end(edge, SOURCE), given_end(edge, TARGET)});
    }
    arena_release(&layout->arena, start);
}

static bool was_given(const struct edge *edge, handle node) {
    return given_end(edge, SOURCE).node == node || given_end(edge, TARGET).node == node;
}

/* First those that hang on the node, and then those that were lifted from it. */
handle layout_next_given_edge(const struct layout *layout, handle node, handle edge) {
    const struct edge *last = edge_at(layout, edge);
    const struct list *lifted = node_at(layout, node)->lifted;
    if (last->lifted_from[TARGET] == node)
        return last->lift[TARGET].next;
    handle next = last->lift[SOURCE].next;
    if (last->lifted_from[SOURCE] != node) {
        for (next = edge; (next = layout_next_edge(layout, node, next)) && !was_given(edge_at(layout, next), node);)
            continue;
        next = next ? next : lifted[SOURCE].first;
    }
    return next ? next : lifted[TARGET].first;
}
