#include "server/layout/change/apart.h"

#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

static void change_region(struct layout *layout, enum table_id pool, int32_t id, int32_t region) {
    struct record_head *head = table_write(&layout->arena, &layout->tables[pool], id);
    if (head->region > HOME)
        PUSH(&layout->change_arena, layout->change.departures, (struct departure){pool, head->region, head->twin});
    totals_edit(layout)->pools[pool].apart += (region != HOME) - (head->region != HOME);
    head->region = region;
    head->twin = layout->is_engine ? head->twin : NO_HANDLE;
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
    change_region(layout, TABLE_NODES, id, region);
    enlist(layout, id, true);
    mark(layout, NODES_REGROUPED, id);
    mark(layout, NODES_TOUCHED, id);
    mark(layout, NODES_RESHAPED, id);
}

void edge_set_region(struct layout *layout, handle id, int32_t region) {
    if (edge_at(layout, id)->region == region)
        return;
    const struct edge old = *edge_at(layout, id);
    edge_withdraw(layout, id);
    change_region(layout, TABLE_EDGES, id, region);
    totals_edit(layout)->mended -= old.region == HOME && old.mended;
    struct edge *edge = edge_edit(layout, id);
    edge->mended = region > HOME && old.mended;
    if (region == HOME)
        mark(layout, EDGES_TO_CHAIN, id);
    if (region > HOME) {
        /* Its new engine may adopt the drawing. */
        edge_set_sense(layout, id, (enum sense)old.sense, old.turned);
        edge->blocked = old.blocked;
        edge->on_cycle = old.on_cycle;
    }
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
    if (constraint->type >= CONSTRAINT_FIRST_LAYER)
        totals_edit(layout)->outermost_constraints += (constraint->region == HIDDEN) - (region == HIDDEN);
    change_region(layout, TABLE_CONSTRAINTS, id, region);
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
