#include "server/layout/model/state.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "server/layout/base/sort.h"

static int32_t *serial_edit(struct layout *layout, enum table_id pool, int32_t id) {
    return table_write(&layout->arena, &layout->tables[pool], id);
}

int32_t pool_take(struct layout *layout, enum table_id pool) {
    struct totals *totals = totals_edit(layout);
    struct pool *stock = &totals->pools[pool];
    int32_t id = stock->first_free ? stock->first_free : stock->highest + 1;
    int32_t *serial = serial_edit(layout, pool, id);
    if (stock->first_free)
        stock->first_free = -*serial;
    else
        stock->highest = id;
    stock->alive++;
    /* Only the user's records are ever compared by age, and there are far fewer of them. */
    if (pool <= TABLE_CONSTRAINTS && totals->serial == INT32_MAX)
        fail(layout, LAYOUT_LIMIT, "this graph has had %d records added, which is the limit", INT32_MAX);
    *serial = pool <= TABLE_CONSTRAINTS ? ++totals->serial : 1;
    return id;
}

void pool_give_back(struct layout *layout, enum table_id pool, int32_t id) {
    totals_edit(layout)->pools[pool].apart -= is_apart(layout, pool, id);
    memset(serial_edit(layout, pool, id), 0, layout->tables[pool].entry_size);
    totals_edit(layout)->pools[pool].alive--;
    PUSH(&layout->change_arena, layout->change.freed[pool], id);
}

void pool_recycle(struct layout *layout) {
    for (int pool = 0; pool < POOL_COUNT; pool++) {
        int_vector *freed = &layout->change.freed[pool];
        while (freed->count) {
            int32_t id = freed->items[--freed->count];
            struct pool *stock = &totals_edit(layout)->pools[pool];
            *serial_edit(layout, pool, id) = -stock->first_free;
            stock->first_free = id;
        }
    }
}

static int_vector sort_living(struct layout *layout, enum table_id pool, const int32_t *ids, int32_t count) {
    int_vector living = {TAKE(&layout->arena, int32_t, count), 0, count};
    struct arena_mark start = arena_mark(&layout->arena);
    struct keyed *keyed = TAKE(&layout->arena, struct keyed, count);
    for (int32_t i = 0; i < count; i++) {
        int32_t id = ids ? ids[i] : i + 1, serial = *(const int32_t *)table_read(&layout->tables[pool], id);
        if (serial > 0)
            keyed[living.count++] = (struct keyed){serial, id};
    }
    sort_keyed(&layout->arena, keyed, living.count);
    for (int32_t i = 0; i < living.count; i++)
        living.items[i] = keyed[i].item;
    arena_release(&layout->arena, start);
    return living;
}

int_vector home_in_order(struct layout *layout, enum table_id pool) {
    int_vector all = pool_in_order(layout, pool), home = {all.items, 0, all.capacity};
    if (!totals_at(layout)->pools[pool].apart)
        return all;
    FOR_EACH_IN (id, all)
        if (!is_apart(layout, pool, id))
            home.items[home.count++] = id;
    return home;
}

int_vector pool_in_order(struct layout *layout, enum table_id pool) {
    return sort_living(layout, pool, NULL, highest(layout, pool));
}

int_vector living_in_order(struct layout *layout, enum table_id pool, int_vector ids) {
    return sort_living(layout, pool, ids.items, ids.count);
}

static struct link *link_edit(struct layout *layout, enum table_id table, size_t link, int32_t id) {
    return (struct link *)((unsigned char *)table_write(&layout->arena, &layout->tables[table], id) + link);
}

void list_insert(struct layout *layout, enum table_id table, size_t link, struct list *list, int32_t after,
                 int32_t id) {
    int32_t *from = after ? &link_edit(layout, table, link, after)->next : &list->first, next = *from;
    *link_edit(layout, table, link, id) = (struct link){next, after};
    *from = id;
    *(next ? &link_edit(layout, table, link, next)->previous : &list->last) = id;
}

void list_remove(struct layout *layout, enum table_id table, size_t link, struct list *list, int32_t id) {
    struct link *own = link_edit(layout, table, link, id);
    *(own->previous ? &link_edit(layout, table, link, own->previous)->next : &list->first) = own->next;
    *(own->next ? &link_edit(layout, table, link, own->next)->previous : &list->last) = own->previous;
    *own = (struct link){0};
}

void blame(struct layout *layout, handle constraint) {
    FOR_EACH_IN (named, layout->change.conflict)
        if (named == constraint)
            return;
    PUSH(&layout->change_arena, layout->change.conflict, constraint);
}

void fail(struct layout *layout, enum layout_status status, const char *format, ...) {
    va_list values;
    va_start(values, format);
    (void)vsnprintf(layout->failure.message, sizeof layout->failure.message, format, values);
    va_end(values);
    layout->failure.constraints = layout->change.conflict.items;
    layout->failure.constraint_count = layout->change.conflict.count;
    layout->change.status = status;
    longjmp(layout->escape.jump, 1);
}

enum layout_status escape_status(struct layout *layout) {
    if (layout->escape.stopped)
        return LAYOUT_STOPPED;
    return layout->change.status ? layout->change.status : LAYOUT_NO_MEMORY;
}

int64_t now_us(const struct layout *layout) {
    return layout->environment.now_us ? layout->environment.now_us() : 0;
}

void end_phase(struct layout *layout, enum layout_phase phase, int64_t *started) {
    int64_t now = now_us(layout);
    arena_release(&layout->arena, (struct arena_mark){0});
    layout->change.work.phase_us[phase] += now - *started;
    *started = now;
}
