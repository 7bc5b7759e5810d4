#include "server/layout/regions/engines.h"

#include <stdlib.h>
#include <string.h>

/* An engine takes some 100 KB in memory, however few its nodes. */
enum { LEAST_NODES_IN_MEMORY = 64 };

static const struct page *page_at(const struct layout *layout, int32_t page) {
    return table_read(&layout->tables[TABLE_PAGES], page);
}

static struct engine *in_memory(const struct layout *layout, int32_t region) {
    for (int32_t i = layout->engines.count; i--;)
        if (layout->engines.items[i].region == region)
            return &layout->engines.items[i];
    return NULL;
}

/* One that has committed nothing is empty again after a rollback, and serves the next region. */
static void unload(struct layout *layout, struct engine *engine) {
    const struct totals *before = table_committed(&engine->layout->tables[TABLE_HEAD], HEAD_TOTALS);
    if (!before->serial && !layout->engines.spare) {
        layout_rollback(engine->layout);
        layout->engines.spare = engine->layout;
    } else {
        layout_free(engine->layout);
    }
    *engine = layout->engines.items[--layout->engines.count];
}

void engine_expect(struct layout *layout, const struct layout *engine, enum layout_status status) {
    if (status == LAYOUT_OK)
        return;
    const struct layout_failure *failure = layout_failure(engine);
    for (int32_t i = 0; i < failure->constraint_count; i++)
        if (constraint_at(engine, failure->constraints[i])->twin)
            blame(layout, abs(constraint_at(engine, failure->constraints[i])->twin));
    layout->escape.stopped = status == LAYOUT_STOPPED;
    layout->failure.option = failure->option;
    fail(layout, status, "%s", failure->message);
}

static void load(struct layout *layout, struct layout *engine, int32_t region) {
    int_vector pages = {0};
    for (int32_t page = region_at(layout, region)->newest_page; page; page = page_at(layout, page)->previous)
        PUSH(&layout->arena, pages, page);
    for (int32_t i = pages.count; i--;) {
        const struct page *page = page_at(layout, pages.items[i]);
        const char *bytes = (const char *)table_array(&layout->tables[TABLE_PAGE_BYTES], pages.items[i])->values;
        struct layout_saved saved = {{bytes, (size_t)page->drawing_size},
                                     {bytes + page->drawing_size, (size_t)page->cache_size},
                                     .whole = !page->previous,
                                     .highest = INT32_MAX};
        engine_expect(layout, engine, layout_load(engine, &saved));
    }
    if (pages.count)
        engine_expect(layout, engine, layout_finish_loading(engine));
}

static struct engine *add_engine(struct layout *layout, int32_t region) {
    struct engines *engines = &layout->engines;
    if (engines->count == engines->capacity) {
        int32_t capacity = 2 * engines->count + 4;
        engines->items = arena_resize_lasting(&layout->arena, engines->items, (size_t)capacity * sizeof(struct engine));
        engines->capacity = capacity;
    }
    int32_t page = region_at(layout, region)->newest_page;
    struct layout *empty = engines->spare && !page ? engines->spare : layout_new_like(layout);
    if (!empty)
        fail(layout, LAYOUT_NO_MEMORY, "out of memory");
    engines->spare = empty == engines->spare ? NULL : engines->spare;
    empty->is_engine = true;
    /* Running out of memory and being stopped end the graph's change at once. */
    empty->arena.escape = empty->change_arena.escape = &layout->escape;

    struct engine *engine = &engines->items[engines->count++];
    *engine = (struct engine){region, empty, .is_open = true};
    load(layout, empty, region);
    engine->is_ahead = !page || id_set_has(&layout->tables[TABLE_PAGES].written, page);
    engine->stays = true;
    return engine;
}

struct layout *engine_open(struct layout *layout, int32_t region) {
    struct engine *engine = in_memory(layout, region);
    if (!engine) {
        engine = add_engine(layout, region);
    } else if (engine->is_open) {
        layout_commit(engine->layout);
        engine->is_ahead = true;
    }
    engine->is_open = true;

    const struct totals *totals = totals_at(layout);
    engine->layout->environment = layout->environment;
    engine->layout->environment.max_bend_points -=
        totals->bend_points + totals->bend_points_apart - region_at(layout, region)->bend_points;
    engine->layout->escape.should_stop = layout->escape.should_stop;
    engine->layout->escape.context = layout->escape.context;
    engine->stays = engine->stays && region_at(layout, region)->node_count >= LEAST_NODES_IN_MEMORY;
    return engine->layout;
}

static void remove_pages(struct layout *layout, int32_t id) {
    struct region *region = region_edit(layout, id);
    for (int32_t page; (page = region->newest_page);) {
        region->newest_page = page_at(layout, page)->previous;
        table_set_array(&layout->arena, &layout->tables[TABLE_PAGE_BYTES], page, table_zero_entry, 0);
        pool_give_back(layout, TABLE_PAGES, page);
    }
    region->state_bytes = region->change_bytes = 0;
}

static void add_page(struct layout *layout, int32_t id, const struct layout *engine, bool whole) {
    struct buffer *bytes = &layout->engines.bytes;
    buffer_clear(bytes);
    layout_save_drawing(engine, whole, bytes);
    size_t drawing_size = bytes->size;
    layout_save_cache(engine, whole, bytes);
    size_t size = bytes->size;
    buffer_add(bytes, table_zero_entry, sizeof(int64_t));
    if (bytes->failed)
        fail(layout, LAYOUT_NO_MEMORY, "out of memory");

    if (whole)
        remove_pages(layout, id);
    struct region *region = region_edit(layout, id);
    int32_t page = pool_take(layout, TABLE_PAGES);
    *(struct page *)table_write(&layout->arena, &layout->tables[TABLE_PAGES], page) =
        (struct page){1, region->newest_page, (int64_t)drawing_size, (int64_t)(size - drawing_size)};
    table_set_array(&layout->arena, &layout->tables[TABLE_PAGE_BYTES], page, bytes->bytes,
                    (int64_t)(bytes->size / sizeof(int64_t)));
    region->newest_page = page;
    *(whole ? &region->state_bytes : &region->change_bytes) += (int64_t)size;
}

void engine_keep(struct layout *layout, int32_t id) {
    struct engine *engine = in_memory(layout, id);
    struct region *region = region_edit(layout, id);
    const struct totals *own = totals_at(engine->layout);
    struct totals *totals = totals_edit(layout);
    totals->bend_points_apart += own->bend_points - region->bend_points;
    region->bend_points = own->bend_points;

    struct layout_work work = layout_work(engine->layout);
    layout->change.work.visited += work.visited;
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        layout->change.work.phase_us[phase] += work.phase_us[phase];

    add_page(layout, id, engine->layout, region->change_bytes >= region->state_bytes);
    engine->layout->escape.should_stop = NULL;
    if (!engine->stays)
        unload(layout, engine);
}

void engine_drop(struct layout *layout, int32_t region) {
    if (in_memory(layout, region))
        unload(layout, in_memory(layout, region));
    if (region_at(layout, region)->newest_page)
        remove_pages(layout, region);
}
