#include "server/layout/change/savepoint.h"

#include <string.h>

struct savepoint {
    struct change change;
    int_vector marks[MARK_COUNT];
    /* Of the entries written so far, in the journal's order. */
    unsigned char *entries[TABLE_PORTS];
    int32_t counts[TABLE_PORTS];
};

static int_vector copy_of(struct layout *layout, const int32_t *items, int32_t count) {
    int_vector copy = {TAKE(&layout->change_arena, int32_t, count), count, count};
    if (count)
        memcpy(copy.items, items, (size_t)count * sizeof *items);
    return copy;
}

/* A pass overwrites the lists of freed entries. */
static struct change copy_of_change(struct layout *layout, struct change change) {
    for (int pool = 0; pool < POOL_COUNT; pool++)
        change.freed[pool] = copy_of(layout, change.freed[pool].items, change.freed[pool].count);
    return change;
}

const struct savepoint *savepoint_take(struct layout *layout) {
    struct savepoint *savepoint = TAKE(&layout->change_arena, struct savepoint, 1);
    savepoint->change = copy_of_change(layout, layout->change);
    for (enum mark which = 0; which < MARK_COUNT; which++)
        savepoint->marks[which] = copy_of(layout, layout->marks[which].items, layout->marks[which].count);
    for (int id = 0; id < TABLE_PORTS; id++) {
        const struct table *table = &layout->tables[id];
        savepoint->counts[id] = table->written.count;
        savepoint->entries[id] = arena_take(&layout->change_arena, (size_t)table->written.count, table->entry_size);
        for (int32_t i = 0; i < table->written.count; i++)
            memcpy(savepoint->entries[id] + (size_t)i * table->entry_size, table_read(table, table->written.items[i]),
                   table->entry_size);
    }
    return savepoint;
}

/* Before a pass, a route is written only to go with its edge. */
static void restore_routes(struct layout *layout) {
    struct table *routes = &layout->tables[TABLE_ROUTES];
    FOR_EACH_IN (edge, routes->written) {
        bool shows = edge_at(layout, edge)->serial > 0 && edge_at(layout, edge)->region != HIDDEN;
        const struct array *route = shows ? table_committed_array(routes, edge) : NULL;
        table_set_array(&layout->arena, routes, edge, route ? route->values : table_zero_entry,
                        route ? route->count : 0);
    }
}

void savepoint_restore(struct layout *layout, const struct savepoint *savepoint) {
    struct layout_work work = layout->change.work;
    layout->change = copy_of_change(layout, savepoint->change);
    layout->change.work = work;
    arena_release(&layout->arena, (struct arena_mark){0});
    for (enum mark which = 0; which < MARK_COUNT; which++) {
        unmark_all(layout, which);
        FOR_EACH_IN (id, savepoint->marks[which])
            mark(layout, which, id);
    }
    for (int id = 0; id < TABLE_PORTS; id++) {
        struct table *table = &layout->tables[id];
        for (int32_t i = 0; i < table->written.count; i++) {
            int32_t index = table->written.items[i];
            memcpy(table_at(table, index, table->entry_size),
                   i < savepoint->counts[id] ? savepoint->entries[id] + (size_t)i * table->entry_size
                                             : table_committed(table, index),
                   table->entry_size);
        }
    }
    restore_routes(layout);
    /* Only a pass writes to the index. */
    for (int id = 0; id < INDEX_TABLE_COUNT; id++)
        table_rollback(&layout->index[id]);
}
