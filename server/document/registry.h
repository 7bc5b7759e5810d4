/* The records of one kind, by handle and by id, with the undo list of the open change. */
#ifndef SERVER_DOCUMENT_REGISTRY_H
#define SERVER_DOCUMENT_REGISTRY_H

#include "protocol/base/hashmap.h"
#include "protocol/wire/record.h"
#include "server/layout/layout.h"

/* Never changed once made: a change puts another in its place. */
struct record {
    int64_t serial; /* the order of adding; a record that is removed and added again has a new one */
    handle which;
    uint32_t size;
    char bytes[];
};

/* A handle that the open change has written to. */
struct touch {
    struct record *committed; /* NULL if it is new */
    handle which;
    bool is_placed; /* it was given geometry, in a free graph */
    /* For nodes. */
    int32_t origin;       /* the op or list element that last changed `unsettled` members */
    member_set unsettled; /* changed members that other records depend on */
    bool has_hint;
    struct point hint;
};

struct registry_slot {
    struct record *record;
    int32_t touch; /* its position in `touches`, plus 1 */
};

struct registry {
    struct registry_slot *slots;
    int32_t capacity;
    int32_t count, committed_count;
    struct hashmap ids;
    struct touch *touches; /* in the order of first writing */
    int32_t touch_count, touch_capacity;
};

/* From malloc, or NULL. */
struct record *record_new(handle which, int64_t serial, struct span bytes);

static inline struct span record_bytes(const struct record *record) {
    return (struct span){record->bytes, record->size};
}

/* The id of a struct record, in the form that a hashmap asks for. */
struct span record_key(const void *record);

/* Either may be NULL. */
bool record_same(const struct record *a, const struct record *b);

void registry_init(struct registry *registry);
void registry_free(struct registry *registry);

/* These give NULL where there is none. */
const struct record *registry_get(const struct registry *registry, handle which);
const struct record *registry_find(const struct registry *registry, struct span id);
struct touch *registry_touch(const struct registry *registry, handle which);

/* Whether the record now differs from the committed one. */
static inline bool registry_has_changed(const struct registry *registry, const struct touch *touch) {
    return !record_same(touch->committed, registry_get(registry, touch->which));
}

/* These are false without memory. A put copies the bytes. */
bool registry_note_touch(struct registry *registry, handle which);
bool registry_put(struct registry *registry, handle which, int64_t serial, struct span bytes);
bool registry_remove(struct registry *registry, handle which);

/* All records in the order added, then NULL, in an array from malloc; or NULL without memory. */
const struct record **registry_in_order(const struct registry *registry);

void registry_commit(struct registry *registry);
void registry_rollback(struct registry *registry);

#endif
