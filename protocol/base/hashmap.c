/* Open addressing with linear probing. */
#include "protocol/base/hashmap.h"

#include <stdlib.h>

#include "protocol/base/hash.h"

enum { FIRST_CAPACITY = 8 };

/* The key's slot, or the free one where it belongs. */
static struct hashmap_slot *probe(const struct hashmap *map, struct span key, uint64_t hash) {
    size_t mask = map->capacity - 1;
    for (size_t i = hash & mask;; i = (i + 1) & mask) {
        struct hashmap_slot *slot = &map->slots[i];
        if (!slot->item || (slot->hash == hash && span_equal(map->key_of(slot->item), key)))
            return slot;
    }
}

void *hashmap_find(const struct hashmap *map, struct span key) {
    return map->count ? probe(map, key, hash_bytes(map->secret, key))->item : NULL;
}

bool hashmap_reserve(struct hashmap *map, size_t count) {
    if (count <= map->capacity / 4 * 3)
        return true;
    size_t capacity = FIRST_CAPACITY;
    while (count > capacity / 4 * 3)
        capacity *= 2;
    struct hashmap_slot *slots = calloc(capacity, sizeof *slots);
    if (!slots)
        return false;
    if (!map->capacity)
        map->secret = hash_random_key();
    for (size_t old = 0; old < map->capacity; old++) {
        if (!map->slots[old].item)
            continue;
        size_t i = map->slots[old].hash & (capacity - 1);
        while (slots[i].item)
            i = (i + 1) & (capacity - 1);
        slots[i] = map->slots[old];
    }
    free(map->slots);
    map->slots = slots;
    map->capacity = capacity;
    return true;
}

void *hashmap_put(struct hashmap *map, void *item) {
    struct span key = map->key_of(item);
    uint64_t hash = hash_bytes(map->secret, key);
    struct hashmap_slot *slot = probe(map, key, hash);
    void *replaced = slot->item;
    *slot = (struct hashmap_slot){hash, item};
    map->count += !replaced;
    return replaced;
}

void hashmap_remove(struct hashmap *map, struct span key) {
    if (!map->count)
        return;
    size_t mask = map->capacity - 1, hole = (size_t)(probe(map, key, hash_bytes(map->secret, key)) - map->slots);
    if (!map->slots[hole].item)
        return;
    /* Later items move back into the hole, unless that would put them before their own first slot. */
    for (size_t i = (hole + 1) & mask; map->slots[i].item; i = (i + 1) & mask) {
        if (((i - map->slots[i].hash) & mask) >= ((i - hole) & mask)) {
            map->slots[hole] = map->slots[i];
            hole = i;
        }
    }
    map->slots[hole].item = NULL;
    map->count--;
}

void hashmap_free(struct hashmap *map) {
    free(map->slots);
    *map = (struct hashmap){.key_of = map->key_of};
}
