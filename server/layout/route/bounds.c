#include "server/layout/route/bounds.h"

#include <string.h>

#include "server/layout/graph/envelope.h"

enum { BLOCK = 64 };

static void take_in(struct hull *hull, struct hull other) {
    for (int axis = 0; axis < 2 && other.filled; axis++) {
        hull->low[axis] = hull->filled ? least(hull->low[axis], other.low[axis]) : other.low[axis];
        hull->high[axis] = hull->filled ? most(hull->high[axis], other.high[axis]) : other.high[axis];
    }
    hull->filled |= other.filled;
}

static struct hull hull_of(struct point corner, coord width, coord height) {
    return (struct hull){{corner.x, corner.y}, {corner.x + width, corner.y + height}, true};
}

static struct hull node_hull(const struct node *node, const struct array *port_array) {
    struct box box = node->drawn;
    struct area core = {{box.x, box.x + box.width}, {box.y, box.y + box.height}}, all = core;
    int32_t count;
    const struct port *ports = ports_in(port_array, &count);
    for (int32_t i = 0; i < count; i++)
        all = area_joined(all, port_area(ports[i], (enum shape)node->shape, core));
    struct hull hull = {{all.x[LEFT], all.y[UP]}, {all.x[RIGHT], all.y[DOWN]}, true};
    if (!is_container(node) && node->label_width > 0 && node->label_height > 0)
        take_in(&hull, hull_of(node->drawn_label, node->label_width, node->label_height));
    return hull;
}

static struct hull record_hull(const struct layout *layout, enum table_id table, handle id, bool now) {
    const void *entry = (now ? table_read : table_committed)(&layout->tables[table], id);
    struct hull hull = {0};
    const struct array *array = (now ? table_array : table_committed_array)(
        &layout->tables[table == TABLE_NODES ? TABLE_PORTS : TABLE_ROUTES], id);
    if (table == TABLE_NODES)
        return ((const struct node *)entry)->serial > 0 ? node_hull(entry, array) : hull;
    const struct edge *edge = entry;
    for (int64_t i = 0; array && i < array->count; i += 2)
        take_in(&hull, hull_of((struct point){array->values[i], array->values[i + 1]}, 0, 0));
    if (array && has_label(edge))
        take_in(&hull, hull_of(edge->drawn_label, edge->label_width, edge->label_height));
    return hull;
}

/* Whether a part that went from `old` to `now` may have let the whole shrink. */
static bool let_go(struct hull whole, struct hull old, struct hull now) {
    for (int axis = 0; axis < 2 && old.filled; axis++)
        if ((old.low[axis] <= whole.low[axis] && (!now.filled || now.low[axis] > old.low[axis])) ||
            (old.high[axis] >= whole.high[axis] && (!now.filled || now.high[axis] < old.high[axis])))
            return true;
    return false;
}

static const struct hull *block_at(const struct layout *layout, int32_t block) {
    return table_read(&layout->tables[TABLE_HULLS], block);
}

static void set_block(struct layout *layout, int32_t block, struct hull hull) {
    if (memcmp(&hull, block_at(layout, block), sizeof hull) != 0)
        *(struct hull *)table_write(&layout->arena, &layout->tables[TABLE_HULLS], block) = hull;
}

static void update_blocks(struct layout *layout, enum table_id table) {
    const struct id_set *shrunk = emptied(layout, SCRATCH_A);
    FOR_EACH_IN (id, layout->tables[table].written) {
        int32_t block = id / BLOCK * 2 + (int32_t)table;
        struct hull hull = *block_at(layout, block), now = record_hull(layout, table, id, true);
        if (layout->change.cleared || let_go(hull, record_hull(layout, table, id, false), now))
            mark(layout, SCRATCH_A, block);
        take_in(&hull, now);
        set_block(layout, block, hull);
    }
    FOR_EACH_IN (block, *shrunk) {
        struct hull hull = {0};
        for (handle id = block / 2 * BLOCK; id < (block / 2 + 1) * BLOCK; id++)
            take_in(&hull, record_hull(layout, table, id, true));
        set_block(layout, block, hull);
    }
}

void bounds_update(struct layout *layout) {
    const struct table *blocks = &layout->tables[TABLE_HULLS];
    update_blocks(layout, TABLE_NODES);
    update_blocks(layout, TABLE_EDGES);
    struct hull whole = totals_at(layout)->hull;
    /* A change from scratch may have been measured before, in a trial that the journal does not show. */
    bool shrunk = layout->change.cleared;
    FOR_EACH_IN (block, blocks->written) {
        shrunk |= let_go(totals_at(layout)->hull, *(const struct hull *)table_committed(blocks, block),
                         *block_at(layout, block));
        take_in(&whole, *block_at(layout, block));
    }
    if (shrunk)
        whole = (struct hull){0};
    for (int32_t block = 0; shrunk && block < table_size(blocks); block++)
        take_in(&whole, *block_at(layout, block));
    totals_edit(layout)->hull = whole;
}
