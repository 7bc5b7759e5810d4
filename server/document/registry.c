#include "server/document/registry.h"

#include <stdlib.h>

/* A longer undo list is given back when its change ends. */
enum { KEPT_TOUCHES = 1024, FIRST_CAPACITY = 16 };

struct record *record_new(handle which, int64_t serial, struct span bytes) {
    struct record *record = malloc(sizeof *record + bytes.size);
    if (!record)
        return NULL;
    *record = (struct record){serial, which, (uint32_t)bytes.size};
    memcpy(record->bytes, bytes.bytes, bytes.size);
    return record;
}

bool record_same(const struct record *a, const struct record *b) {
    return a == b || (a && b && a->serial == b->serial && span_equal(record_bytes(a), record_bytes(b)));
}

struct span record_key(const void *record) {
    return record_id(record_bytes(record));
}

void registry_init(struct registry *registry) {
    *registry = (struct registry){.ids.key_of = record_key};
}

void registry_free(struct registry *registry) {
    registry_commit(registry);
    for (handle which = 0; which < registry->capacity; which++)
        free(registry->slots[which].record);
    free(registry->slots);
    free(registry->touches);
    hashmap_free(&registry->ids);
}

const struct record *registry_get(const struct registry *registry, handle which) {
    return which > NO_HANDLE && which < registry->capacity ? registry->slots[which].record : NULL;
}

const struct record *registry_find(const struct registry *registry, struct span id) {
    return hashmap_find(&registry->ids, id);
}

struct touch *registry_touch(const struct registry *registry, handle which) {
    int32_t touch = which > NO_HANDLE && which < registry->capacity ? registry->slots[which].touch : 0;
    return touch ? &registry->touches[touch - 1] : NULL;
}

static bool reserve_slot(struct registry *registry, handle which) {
    if (which < registry->capacity)
        return true;
    int32_t capacity = which + which / 2 + FIRST_CAPACITY;
    struct registry_slot *slots = realloc(registry->slots, sizeof *slots * (size_t)capacity);
    if (!slots)
        return false;
    memset(slots + registry->capacity, 0, sizeof *slots * (size_t)(capacity - registry->capacity));
    registry->slots = slots;
    registry->capacity = capacity;
    return true;
}

bool registry_note_touch(struct registry *registry, handle which) {
    if (!reserve_slot(registry, which))
        return false;
    if (registry->slots[which].touch)
        return true;
    if (registry->touch_count == registry->touch_capacity) {
        int32_t capacity = registry->touch_capacity * 2 + FIRST_CAPACITY;
        struct touch *touches = realloc(registry->touches, sizeof *touches * (size_t)capacity);
        if (!touches)
            return false;
        registry->touches = touches;
        registry->touch_capacity = capacity;
    }
    registry->touches[registry->touch_count] =
        (struct touch){.committed = registry->slots[which].record, .which = which};
    registry->slots[which].touch = ++registry->touch_count;
    return true;
}

static void empty_slot(struct registry *registry, const struct touch *touch) {
    struct record *record = registry->slots[touch->which].record;
    if (!record)
        return;
    /* In a revert, the id may already have passed to another handle. */
    if (registry_find(registry, record_key(record)) == record)
        hashmap_remove(&registry->ids, record_key(record));
    if (record != touch->committed)
        free(record);
    registry->slots[touch->which].record = NULL;
    registry->count--;
}

static void fill_slot(struct registry *registry, struct record *record) {
    (void)hashmap_put(&registry->ids, record);
    registry->slots[record->which].record = record;
    registry->count++;
}

bool registry_put(struct registry *registry, handle which, int64_t serial, struct span bytes) {
    if (!registry_note_touch(registry, which) || !hashmap_reserve(&registry->ids, registry->ids.count + 1))
        return false;
    struct record *record = record_new(which, serial, bytes);
    if (!record)
        return false;
    empty_slot(registry, registry_touch(registry, which));
    fill_slot(registry, record);
    return true;
}

bool registry_remove(struct registry *registry, handle which) {
    if (!registry_note_touch(registry, which))
        return false;
    empty_slot(registry, registry_touch(registry, which));
    return true;
}

static int compare_serials(const void *a, const void *b) {
    int64_t first = (*(const struct record *const *)a)->serial, second = (*(const struct record *const *)b)->serial;
    return (first > second) - (first < second);
}

const struct record **registry_in_order(const struct registry *registry) {
    const struct record **records = malloc(sizeof(const struct record *) * ((size_t)registry->count + 1));
    if (!records)
        return NULL;
    size_t count = 0;
    bool sorted = true;
    for (handle which = 1; which < registry->capacity; which++) {
        const struct record *record = registry->slots[which].record;
        if (!record)
            continue;
        sorted = sorted && (!count || records[count - 1]->serial < record->serial);
        records[count++] = record;
    }
    records[count] = NULL;
    if (!sorted)
        qsort(records, count, sizeof(const struct record *), compare_serials);
    return records;
}

static void end_change(struct registry *registry) {
    for (int32_t i = 0; i < registry->touch_count; i++)
        registry->slots[registry->touches[i].which].touch = 0;
    registry->touch_count = 0;
    registry->committed_count = registry->count;
    if (registry->touch_capacity > KEPT_TOUCHES) {
        free(registry->touches);
        registry->touches = NULL;
        registry->touch_capacity = 0;
    }
}

void registry_commit(struct registry *registry) {
    for (int32_t i = 0; i < registry->touch_count; i++)
        if (registry->touches[i].committed != registry->slots[registry->touches[i].which].record)
            free(registry->touches[i].committed);
    end_change(registry);
}

void registry_rollback(struct registry *registry) {
    for (int32_t i = 0; i < registry->touch_count; i++)
        empty_slot(registry, &registry->touches[i]);
    for (int32_t i = 0; i < registry->touch_count; i++)
        if (registry->touches[i].committed)
            fill_slot(registry, registry->touches[i].committed);
    end_change(registry);
}
