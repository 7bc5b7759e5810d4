/* An array of fixed-size entries behind an undo journal. All of the engine's state is in such tables.
 *
 * The first write to an entry in a change saves it. That gives rollback, the state as committed, and the list of what
 * changed. An entry is all zero until it is written, and from then on never moves. Pages that were never written take
 * no memory, since the rows in use can lie far from row 0. */
#ifndef SERVER_LAYOUT_BASE_TABLE_H
#define SERVER_LAYOUT_BASE_TABLE_H

#include "server/layout/base/id_set.h"

enum { TABLE_PAGE = 64, TABLE_LARGEST_ENTRY = 1024 };

/* The entry of a table of arrays is a pointer to one of these, which the table owns, or NULL. */
struct array {
    int64_t count;
    int64_t values[];
};

struct table {
    size_t entry_size;
    bool holds_arrays;
    bool sheds_pages; /* those that a change leaves all zero; then entries stay put only within a change */
    unsigned char **pages;
    int32_t page_count, page_capacity;
    int32_t own_pages;      /* the others are one shared page of zeros */
    int32_t committed_size; /* entries from here on were zero, and need no copy */
    struct id_set written;
    int32_t *copy_of; /* by place in `written`: which of `copies`, or -1 */
    unsigned char *copies;
    int32_t copy_count, copy_capacity, copy_of_capacity;
};

extern const int64_t table_zero_entry[TABLE_LARGEST_ENTRY / sizeof(int64_t)];

static inline int32_t table_size(const struct table *table) {
    return table->page_count * TABLE_PAGE;
}

/* For an index that is known to be below the size. */
static inline void *table_at(const struct table *table, int32_t index, size_t entry_size) {
    return table->pages[(uint32_t)index / TABLE_PAGE] + (uint32_t)index % TABLE_PAGE * entry_size;
}

static inline const void *table_read(const struct table *table, int32_t index) {
    return index < table_size(table) ? table_at(table, index, table->entry_size) : (const void *)table_zero_entry;
}

/* The first index from this one on whose entry may not be zero, or else one that is not below the size. */
int32_t table_next(const struct table *table, int32_t index);
const void *table_committed(const struct table *table, int32_t index);
void *table_write(const struct arena *arena, struct table *table, int32_t index);
/* Writing without a journal entry: for loading. */
void *table_reach(const struct arena *arena, struct table *table, int32_t index);

const struct array *table_array(const struct table *table, int32_t index);
const struct array *table_committed_array(const struct table *table, int32_t index);
/* Copies `count` 64-bit values in, unless they are there already. A count of 0 leaves NULL. */
void table_set_array(const struct arena *arena, struct table *table, int32_t index, const void *values, int64_t count);

void table_commit(struct table *table);
void table_rollback(struct table *table);
void table_free(struct table *table);

#endif
