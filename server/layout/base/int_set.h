/* A set of any integers that keeps the order of adding, in an arena. Like a vector, it must not grow between a mark and
 * its release unless it goes with them. */
#ifndef SERVER_LAYOUT_BASE_INT_SET_H
#define SERVER_LAYOUT_BASE_INT_SET_H

#include "server/layout/base/arena.h"

struct int_set {
    int32_t *items;
    int32_t count, capacity; /* the capacity is 0 or a power of two */
    int32_t *first, *next;   /* the chains of a hash table, by bucket and by place; they hold places plus 1 */
    struct arena *arena;
};

static inline struct int_set int_set_new(struct arena *arena) {
    return (struct int_set){.arena = arena};
}

/* Ids come in runs, which this keeps together in memory. */
static inline uint32_t int_set_bucket(const struct int_set *set, int32_t item) {
    return ((uint32_t)item + ((uint32_t)item >> 11U)) & ((uint32_t)set->capacity - 1);
}

/* The item's place in `items`, or -1. */
static inline int32_t int_set_find(const struct int_set *set, int32_t item) {
    int32_t place = set->count ? set->first[int_set_bucket(set, item)] - 1 : -1;
    while (place >= 0 && set->items[place] != item)
        place = set->next[place] - 1;
    return place;
}

static inline bool int_set_has(const struct int_set *set, int32_t item) {
    return int_set_find(set, item) >= 0;
}

/* Whether it was new. */
bool int_set_add(struct int_set *set, int32_t item);
void int_set_add_all(struct int_set *set, int_vector items);
/* The last item takes its place. */
void int_set_remove(struct int_set *set, int32_t item);
void int_set_clear(struct int_set *set);

#endif
