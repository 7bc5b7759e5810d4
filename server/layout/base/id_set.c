#include "server/layout/base/id_set.h"

#include <stdlib.h>
#include <string.h>

bool id_set_add(const struct arena *arena, struct id_set *set, int32_t id) {
    if (id_set_has(set, id))
        return false;
    if (id >= set->range) {
        int32_t range = id + id / 2 + 256;
        set->places = arena_resize_lasting(arena, set->places, (size_t)range * sizeof *set->places);
        memset(set->places + set->range, 0, (size_t)(range - set->range) * sizeof *set->places);
        set->range = range;
    }
    if (set->count == set->capacity) {
        int32_t capacity = 2 * set->capacity + 128;
        set->items = arena_resize_lasting(arena, set->items, (size_t)capacity * sizeof *set->items);
        set->capacity = capacity;
    }
    set->places[id] = set->count;
    set->items[set->count++] = id;
    return true;
}

void id_set_free(struct id_set *set) {
    free(set->items);
    free(set->places);
    *set = (struct id_set){0};
}
