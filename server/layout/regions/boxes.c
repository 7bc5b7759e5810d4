#include "server/layout/regions/boxes.h"

#include <string.h>

#include "server/layout/geometry/drawn.h"
#include "server/layout/model/ports.h"
#include "server/layout/regions/tree.h"

static bool is_inside(const struct layout *layout, handle node, handle group) {
    return node != group && node_within(layout, node, group);
}

static bool is_reached_from_inside(const struct layout *layout, handle group) {
    for (handle id = NO_HANDLE; (id = layout_next_edge(layout, group, id));) {
        const struct edge *edge = edge_at(layout, id);
        int end = edge->end[TARGET] == group;
        if (edge->port[end] >= 0 && is_inside(layout, edge->end[!end], group))
            return true;
    }
    return false;
}

static bool is_tied_outside(const struct layout *layout, handle node, handle group) {
    for (handle id = NO_HANDLE; (id = layout_next_edge(layout, node, id));)
        if (!node_within(layout, edge_other_end(layout, id, node), group))
            return true;
    FOR_EACH_MENTION (own, layout, node) {
        handle id = mention_at(layout, own)->constraint;
        if (!is_inside(layout, constraint_node(layout, id, 0), group))
            return true;
        int32_t next = mention_at(layout, own)->in_constraint.next;
        if (next && !is_inside(layout, mention_at(layout, next)->node, group))
            return true;
    }
    return false;
}

static bool is_closed(struct layout *layout, handle group) {
    struct arena_mark start = arena_mark(&layout->arena);
    int_vector nodes = nodes_within(layout, group);
    bool closed = true;
    for (int32_t i = 1; closed && i < nodes.count; i++)
        closed = !is_tied_outside(layout, nodes.items[i], group);
    arena_release(&layout->arena, start);
    return closed;
}

static bool is_box(struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    if (node->kind != KIND_GROUP || is_hidden(node) || !node->members.first)
        return false;
    if (node->frame.has_direction)
        return true;
    bool has_use = has_sliding_port(layout, id) || (options_at(layout)->packing == PACKING_AUTO &&
                                                    drawn_port_count(layout, id) && is_reached_from_inside(layout, id));
    /* Such a constraint speaks of the layers of the whole. */
    return has_use && !totals_at(layout)->outermost_constraints && is_closed(layout, id);
}

/* The groups from this one outwards whose ports may make them boxes. */
static void add_ported(const struct layout *layout, struct int_set *groups, handle id) {
    for (; id; id = node_at(layout, id)->parent)
        if (node_at(layout, id)->kind == KIND_GROUP && drawn_port_count(layout, id))
            int_set_add(groups, id);
}

static void add_for_edge(const struct layout *layout, struct int_set *groups, const struct edge *edge) {
    const struct node *ends[] = {node_at(layout, edge->end[SOURCE]), node_at(layout, edge->end[TARGET])};
    bool are_siblings =
        ends[SOURCE]->serial > 0 && ends[TARGET]->serial > 0 && ends[SOURCE]->parent == ends[TARGET]->parent;
    for (int end = SOURCE; edge->serial > 0 && !are_siblings && end <= TARGET; end++) {
        add_ported(layout, groups, edge->end[end]);
        add_ported(layout, groups, committed_node(layout, edge->end[end])->parent);
    }
}

static void add_for_node(const struct layout *layout, struct int_set *groups, handle id) {
    const struct node *node = node_at(layout, id), *old = committed_node(layout, id);
    bool regrouped = old->serial > 0 && node->serial > 0 && old->parent != node->parent;
    if (regrouped || node->recalled || memcmp(&node->mentions, &old->mentions, sizeof old->mentions) != 0) {
        add_ported(layout, groups, node->parent);
        add_ported(layout, groups, old->parent);
    }
    bool is_as_before = old->serial > 0 && old->kind == node->kind && old->region == node->region && !node->recalled &&
                        !old->members.first == !node->members.first &&
                        old->frame.has_direction == node->frame.has_direction &&
                        !id_set_has(&layout->tables[TABLE_PORTS].written, id);
    if (node->serial > 0 && (node->kind == KIND_GROUP || node->inside) && !is_as_before)
        int_set_add(groups, id);
}

static struct int_set find_candidates(struct plan *plan) {
    struct layout *layout = plan->layout;
    struct int_set groups = int_set_new(&layout->change_arena);
    const struct totals *before = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    if (plan->regroups || !before->outermost_constraints != !totals_at(layout)->outermost_constraints) {
        for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
            if (node_at(layout, id)->kind == KIND_GROUP || node_at(layout, id)->inside)
                int_set_add(&groups, id);
        return groups;
    }
    FOR_EACH_IN (id, plan->dirty[TABLE_NODES])
        add_for_node(layout, &groups, id);
    FOR_EACH_IN (id, plan->dirty[TABLE_EDGES]) {
        add_for_edge(layout, &groups, edge_at(layout, id));
        add_for_edge(layout, &groups, committed_edge(layout, id));
    }
    FOR_EACH_IN (id, plan->dirty[TABLE_CONSTRAINTS])
        FOR_EACH_NAMED (mention, layout, id)
            add_ported(layout, &groups, node_at(layout, mention_at(layout, mention)->node)->parent);
    return groups;
}

void boxes_update(struct plan *plan) {
    struct layout *layout = plan->layout;
    struct int_set groups = find_candidates(plan);
    FOR_EACH_IN (id, groups) {
        const struct node *node = node_at(layout, id);
        if (is_box(layout, id) == (node->inside != 0))
            continue;
        int32_t inside = node->inside ? 0 : region_new(layout, id);
        plan_task(plan, inside ? inside : node->inside);
        node_edit(layout, id)->inside = inside;
        int_set_add(&plan->dirty[TABLE_NODES], id);
        if (is_hidden(node))
            continue;
        int_set_add(&plan->strays, id);
        FOR_EACH_MEMBER (member, layout, node->members)
            if (!is_hidden(node_at(layout, member)))
                int_set_add(&plan->strays, member);
        plan_touch_within(plan, id);
    }
}
