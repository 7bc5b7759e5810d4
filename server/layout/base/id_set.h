/* A set of small integers that keeps the order of adding, and is emptied in constant time. Its memory lasts, and
 * follows the widest spread of ids that it has held at once; for a set within one piece of work, see int_set.h. */
#ifndef SERVER_LAYOUT_BASE_ID_SET_H
#define SERVER_LAYOUT_BASE_ID_SET_H

#include <stdbool.h>

#include "server/layout/base/arena.h"

struct id_set {
    int32_t *items;
    int32_t count, capacity;
    int32_t *places; /* by id from `base` on; an entry counts only if `items` agrees */
    int32_t base, range;
};

/* The id's place in `items`, or -1. */
static inline int32_t id_set_find(const struct id_set *set, int32_t id) {
    if ((uint32_t)(id - set->base) >= (uint32_t)set->range)
        return -1;
    int32_t place = set->places[id - set->base];
    return place < set->count && set->items[place] == id ? place : -1;
}

static inline bool id_set_has(const struct id_set *set, int32_t id) {
    return id_set_find(set, id) >= 0;
}

/* Whether it was new. The arena only supplies the escape. */
bool id_set_add(const struct arena *arena, struct id_set *set, int32_t id);

void id_set_free(struct id_set *set);

#endif
