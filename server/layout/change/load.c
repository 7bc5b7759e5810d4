#include "server/layout/geometry/index.h"
#include "server/layout/saved/cache.h"
#include "server/layout/saved/drawing.h"
#include "server/layout/saved/old_formats.h"

enum layout_status layout_load(struct layout *layout, const struct layout_saved *saved) {
    GUARD(layout);
    if (!saved->is_old)
        drawing_load(layout, saved->drawing, saved->highest);
    else if (saved->drawing.size)
        old_format_load(layout, saved->drawing, saved->highest);
    layout->lacks_cache = layout->lacks_cache || !cache_load(layout, saved->cache, saved->whole);
    return LAYOUT_OK;
}

bool layout_lacks_cache(const struct layout *layout) {
    return layout->lacks_cache;
}

enum layout_status layout_finish_loading(struct layout *layout) {
    GUARD(layout);
    for (int pool = 0; pool < POOL_COUNT; pool++)
        table_reach(&layout->arena, &layout->tables[pool], highest(layout, pool));
    if (!layout->lacks_cache)
        index_rebuild(layout);
    layout_commit(layout);
    return LAYOUT_OK;
}

static const enum table_id pools[] = {
    [LAYOUT_NODE] = TABLE_NODES, [LAYOUT_EDGE] = TABLE_EDGES, [LAYOUT_CONSTRAINT] = TABLE_CONSTRAINTS};

handle layout_highest_handle(const struct layout *layout, enum layout_record kind) {
    return highest(layout, pools[kind]);
}

enum layout_status layout_reserve_handle(struct layout *layout, enum layout_record kind, handle which) {
    GUARD(layout);
    struct pool *pool = &totals_edit(layout)->pools[pools[kind]];
    pool->first_free = which;
    pool->highest = (int32_t)most(pool->highest, which);
    return LAYOUT_OK;
}
