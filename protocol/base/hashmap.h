/* Items found by a text that they hold themselves. The hash has a secret key, so no choice of ids makes it slow, and
 * the order of the slots must never decide anything. */
#ifndef PROTOCOL_BASE_HASHMAP_H
#define PROTOCOL_BASE_HASHMAP_H

#include <stdint.h>

#include "protocol/base/buffer.h"

struct hashmap_slot {
    uint64_t hash;
    void *item; /* NULL where the slot is free */
};

/* Starts as all zero but for key_of. */
struct hashmap {
    struct span (*key_of)(const void *item);
    struct hashmap_slot *slots;
    size_t count, capacity;
    uint64_t secret;
};

void *hashmap_find(const struct hashmap *map, struct span key);

/* Makes room for `count` items in all. Room is never given back, so undoing a removal cannot fail. */
bool hashmap_reserve(struct hashmap *map, size_t count);

/* Needs room. Gives the item with the same key that it replaced, or NULL. */
void *hashmap_put(struct hashmap *map, void *item);

void hashmap_remove(struct hashmap *map, struct span key);

/* Leaves the items alone. */
void hashmap_free(struct hashmap *map);

#endif
