#include "server/layout/regions/apart.h"

#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

static void count_apart(struct layout *layout, enum table_id pool, int32_t from, int32_t to) {
    totals_edit(layout)->pools[pool].apart += (to != HOME) - (from != HOME);
}

static void enlist(struct layout *layout, handle id, bool joins) {
    const struct node *node = node_at(layout, id);
    if (node->region == HOME)
        totals_edit(layout)->containers += is_container(node) * sign_of(joins);
    if (node->region <= HOME)
        return;
    struct region *region = region_edit(layout, node->region);
    region->node_count += sign_of(joins);
    if (joins)
        list_insert(layout, TABLE_NODES, offsetof(struct node, in_region), &region->nodes, region->nodes.last, id);
    else
        list_remove(layout, TABLE_NODES, offsetof(struct node, in_region), &region->nodes, id);
}

void node_set_region(struct layout *layout, handle id, int32_t region) {
    if (node_at(layout, id)->region == region)
        return;
    node_remove_vertices(layout, id);
    enlist(layout, id, false);
    struct node *node = node_edit(layout, id);
    count_apart(layout, TABLE_NODES, node->region, region);
    node->region = region;
    node->twin = NO_HANDLE;
    enlist(layout, id, true);
    mark(layout, NODES_REGROUPED, id);
    mark(layout, NODES_TOUCHED, id);
    mark(layout, NODES_RESHAPED, id);
}

void edge_set_region(struct layout *layout, handle id, int32_t region) {
    if (edge_at(layout, id)->region == region)
        return;
    edge_withdraw(layout, id);
    struct edge *edge = edge_edit(layout, id);
    count_apart(layout, TABLE_EDGES, edge->region, region);
    edge->region = region;
    edge->twin = NO_HANDLE;
    if (region == HIDDEN)
        table_set_array(&layout->arena, &layout->tables[TABLE_ROUTES], id, table_zero_entry, 0);
}

void constraint_set_region(struct layout *layout, handle id, int32_t region) {
    if (constraint_at(layout, id)->region == region)
        return;
    struct constraint *constraint = constraint_edit(layout, id);
    struct list *peers = &totals_edit(layout)->constraints[constraint->type];
    if (constraint->region == HOME)
        list_remove(layout, TABLE_CONSTRAINTS, offsetof(struct constraint, peer), peers, id);
    else if (region == HOME)
        list_insert(layout, TABLE_CONSTRAINTS, offsetof(struct constraint, peer), peers, peers->last, id);
    count_apart(layout, TABLE_CONSTRAINTS, constraint->region, region);
    constraint->region = region;
    constraint->twin = NO_HANDLE;
}

static void unmark_in(struct layout *layout, enum table_id pool, enum mark which) {
    struct id_set *set = &layout->marks[which];
    int32_t count = set->count;
    set->count = 0;
    for (int32_t i = 0; i < count; i++) {
        if (is_apart(layout, pool, set->items[i]))
            continue;
        if (which == NODES_HINTED)
            layout->change.hints.items[set->count] = layout->change.hints.items[i];
        mark(layout, which, set->items[i]);
    }
    if (which == NODES_HINTED)
        layout->change.hints.count = set->count;
}

void unmark_apart(struct layout *layout) {
    const struct pool *pools = totals_at(layout)->pools;
    if (!pools[TABLE_NODES].apart && !pools[TABLE_CONSTRAINTS].apart)
        return;
    for (enum mark which = NODES_TOUCHED; which <= NODES_HINTED; which++)
        unmark_in(layout, TABLE_NODES, which);
    unmark_in(layout, TABLE_EDGES, EDGES_TO_CHAIN);
    unmark_in(layout, TABLE_CONSTRAINTS, CONSTRAINTS_NEW);
}
