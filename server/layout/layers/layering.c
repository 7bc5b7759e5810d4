#include "server/layout/layers/layering.h"

struct layering layering_begin(struct layout *layout) {
    struct int_set empty = int_set_new(&layout->change_arena);
    struct layering layering = {layout, .held = empty, .moved = empty, .undecided = empty};
    FOR_EACH_IN (id, layout->marks[EDGES_TO_CHAIN])
        if (!from_scratch(layout) && edge_at(layout, id)->sense == SENSE_NONE && !edge_at(layout, id)->turned)
            int_set_add(&layering.undecided, id);
    return layering;
}

int32_t evictions_of(const struct evictions *evictions, handle node) {
    int32_t count = 0;
    for (int32_t i = 0; i < evictions->nodes.count; i++)
        count += evictions->nodes.items[i].item == node;
    return count;
}

bool was_evicted_from(const struct evictions *evictions, handle node, int32_t layer) {
    for (int32_t i = 0; i < evictions->nodes.count; i++)
        if (evictions->nodes.items[i].item == node && evictions->nodes.items[i].key == layer)
            return true;
    return false;
}
