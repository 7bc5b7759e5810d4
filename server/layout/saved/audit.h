/* Loaded state is input like any other: a checksum only says that it is what someone sealed.
 * Needs: nothing.
 * Gives: tables that the phases can walk, in time linear in their size; or else LAYOUT_DAMAGED.
 *
 * It asks for structure, not for a good drawing: an overlap that some release drew must not lock a graph away. What the
 * caller gave (sizes, ports, weights, options) is left to the caller, who compares it with its own records. */
#ifndef SERVER_LAYOUT_SAVED_AUDIT_H
#define SERVER_LAYOUT_SAVED_AUDIT_H

#include "server/layout/model/state.h"

/* Beyond the largest drawing that the limits allow, and small enough for sums. */
#define AUDIT_FARTHEST ((coord)1 << 52U)
/* Beyond the index of any entry. */
enum { AUDIT_HIGHEST_INDEX = 1 << 28 };

/* In this order. The first covers the pools and the user's records, and the second vertices, segments and rows. */
void audit_records(struct layout *layout);
void audit_rows(struct layout *layout);
/* Ends a change that takes the drawing near those bounds with LAYOUT_LIMIT, so that all that is saved can be loaded. */
void audit_reach(struct layout *layout);

static inline void expect(struct layout *layout, bool holds, const char *fault) {
    if (!holds)
        fail(layout, LAYOUT_DAMAGED, "%s", fault);
}

static inline bool between(int64_t value, int64_t low, int64_t high) {
    return value >= low && value <= high;
}

static inline bool is_flag(int64_t value) {
    return between(value, 0, 1);
}

static inline bool is_position(coord value) {
    return between(value, -AUDIT_FARTHEST, AUDIT_FARTHEST);
}

static inline bool is_length(coord value) {
    return between(value, 0, AUDIT_FARTHEST);
}

static inline bool is_row(int64_t number) {
    return between(number, -AUDIT_HIGHEST_INDEX / 2, AUDIT_HIGHEST_INDEX / 2 - 1);
}

static inline bool is_alive(const struct layout *layout, enum table_id pool, int32_t id) {
    return id > 0 && *(const int32_t *)table_read(&layout->tables[pool], id) > 0;
}

#define FOR_EACH_LIVING(id, layout, pool)                                                                              \
    for (int32_t id = 1, id##_last = highest(layout, pool); (id) <= id##_last; (id)++)                                 \
        if (is_alive(layout, pool, id))

/* A kind of list: where in an entry its link is, and the member that says whose list it belongs in. */
struct list_kind {
    enum table_id pool;
    size_t link, owner;
};

/* Gives its length. If the lengths of all lists of a kind add up to the living entries, each is in its owner's. */
int32_t audit_list(struct layout *layout, struct list_kind kind, struct list list, int32_t owner);

#endif
