/* Making one layout equal to another, for revert. */
#include <string.h>

#include "server/layout/geometry/index.h"

static void assign_entry(struct layout *layout, enum table_id id, const struct table *model, int32_t index) {
    struct table *table = &layout->tables[id];
    if (table->holds_arrays) {
        const struct array *array = table_array(model, index);
        table_set_array(&layout->arena, table, index, array ? array->values : table_zero_entry,
                        array ? array->count : 0);
        if ((id == TABLE_ROUTES || id == TABLE_END_LABELS) && id_set_has(&table->written, index))
            edge_edit(layout, index);
        if ((id == TABLE_PORT_LABELS || id == TABLE_SLIDES) && id_set_has(&table->written, index))
            node_edit(layout, index);
    } else if (memcmp(table_read(table, index), table_read(model, index), table->entry_size) != 0) {
        memcpy(table_write(&layout->arena, table, index), table_read(model, index), table->entry_size);
    }
}

enum layout_status layout_assign(struct layout *layout, const struct layout *other) {
    GUARD(layout);
    layout->change.is_assigned = true;
    for (int id = 0; id < TABLE_COUNT; id++) {
        const struct table *model = &other->tables[id], *both[] = {&layout->tables[id], model};
        for (int which = 0; which < 2; which++)
            for (int32_t i = 0; (i = table_next(both[which], i)) < table_size(both[which]); i++)
                assign_entry(layout, id, model, i);
        if (id < POOL_COUNT)
            table_reach(&layout->arena, &layout->tables[id], highest(other, id));
    }
    index_update(layout);
    return LAYOUT_OK;
}
