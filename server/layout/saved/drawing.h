/* The stored drawing: what a graph must keep, beside its records, to be shown as it was and edited further.
 *
 * It is made of numbered sections, each with numbered values for its records. drawing.c says where the engine keeps
 * each of them today, and nothing else of the engine's structs is part of the format. */
#ifndef SERVER_LAYOUT_SAVED_DRAWING_H
#define SERVER_LAYOUT_SAVED_DRAWING_H

#include "server/layout/model/state.h"

struct stored_value {
    size_t offset, size; /* in the table's entry; a size of 0 for one that the engine no longer has */
    int64_t low, high;
    bool is_label; /* it only says which records belong together, and so is never copied */
};

/* One with no values is a table of arrays of points. */
struct section {
    enum table_id table;
    enum table_id owners; /* the pool whose handles index it, or TABLE_HEAD for the one entry of the whole graph */
    const struct stored_value *values;
    int value_count;
};

enum section_number { SECTION_GRAPH = 1, SECTION_NODES, SECTION_EDGES, SECTION_ROUTES };

/* NULL past the last. */
const struct section *drawing_section(uint64_t number);

int64_t stored_value_get(const struct stored_value *value, const void *entry);
void stored_value_set(const struct stored_value *value, void *entry, int64_t number);

/* `highest` bounds the handles. */
void drawing_load(struct layout *layout, struct span bytes, int64_t highest);
/* Gives the records their part of a loaded drawing, once each value is seen to be in its range. */
void drawing_copy(struct layout *layout, const struct layout *loaded);

#endif
