#include "server/layout/base/int_set.h"

#include <string.h>

static void chain(struct int_set *set, int32_t place) {
    int32_t *first = &set->first[int_set_bucket(set, set->items[place])];
    set->next[place] = *first;
    *first = place + 1;
}

static void unchain(struct int_set *set, int32_t place) {
    int32_t *link = &set->first[int_set_bucket(set, set->items[place])];
    while (*link != place + 1)
        link = &set->next[*link - 1];
    *link = set->next[place];
}

static void reserve(struct int_set *set, int32_t count) {
    if (count <= set->capacity)
        return;
    int32_t capacity = set->capacity ? set->capacity : 32;
    while (capacity < count)
        capacity *= 2;
    int32_t *items = TAKE(set->arena, int32_t, 3 * (size_t)capacity);
    if (set->count)
        memcpy(items, set->items, (size_t)set->count * sizeof *items);
    *set = (struct int_set){items, set->count, capacity, items + capacity, items + 2 * (size_t)capacity, set->arena};
    for (int32_t place = 0; place < set->count; place++)
        chain(set, place);
}

bool int_set_add(struct int_set *set, int32_t item) {
    if (int_set_has(set, item))
        return false;
    reserve(set, set->count + 1);
    set->items[set->count] = item;
    chain(set, set->count++);
    return true;
}

void int_set_add_all(struct int_set *set, int_vector items) {
    reserve(set, items.count);
    FOR_EACH_IN (item, items)
        int_set_add(set, item);
}

void int_set_remove(struct int_set *set, int32_t item) {
    int32_t place = int_set_find(set, item);
    if (place < 0)
        return;
    unchain(set, place);
    if (place == --set->count)
        return;
    unchain(set, set->count);
    set->items[place] = set->items[set->count];
    chain(set, place);
}

void int_set_clear(struct int_set *set) {
    while (set->count)
        set->first[int_set_bucket(set, set->items[--set->count])] = 0;
}
