#include "server/layout/base/id_set.h"

#include <stdlib.h>
#include <string.h>

/* Centres the places on the items and the id, with room for half as many again on either side. */
static void cover(const struct arena *arena, struct id_set *set, int32_t id) {
    int32_t low = id, high = id;
    FOR_EACH_IN (item, *set) {
        low = item < low ? item : low;
        high = item > high ? item : high;
    }
    int32_t spread = high - low, range = spread + spread / 2 + (low < spread / 2 ? low : spread / 2) + 256;
    if (range > set->range) {
        set->places = arena_resize_lasting(arena, set->places, (size_t)range * sizeof *set->places);
        memset(set->places + set->range, 0, (size_t)(range - set->range) * sizeof *set->places);
        set->range = range;
    }
    int32_t margin = (set->range - spread) / 2;
    set->base = low > margin ? low - margin : 0;
    for (int32_t place = 0; place < set->count; place++)
        set->places[set->items[place] - set->base] = place;
}

bool id_set_add(const struct arena *arena, struct id_set *set, int32_t id) {
    if (id_set_has(set, id))
        return false;
    if (id < set->base || id - set->base >= set->range)
        cover(arena, set, id);
    if (set->count == set->capacity) {
        int32_t capacity = 2 * set->capacity + 128;
        set->items = arena_resize_lasting(arena, set->items, (size_t)capacity * sizeof *set->items);
        set->capacity = capacity;
    }
    set->places[id - set->base] = set->count;
    set->items[set->count++] = id;
    return true;
}

void id_set_free(struct id_set *set) {
    free(set->items);
    free(set->places);
    *set = (struct id_set){0};
}
