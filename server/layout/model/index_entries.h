/* What the tables of the spatial index hold. They follow from the drawing, and are never stored. */
#ifndef SERVER_LAYOUT_MODEL_INDEX_ENTRIES_H
#define SERVER_LAYOUT_MODEL_INDEX_ENTRIES_H

#include "server/layout/layout.h"

enum index_table {
    INDEX_HEAD,   /* one struct index_head */
    INDEX_BLOCKS, /* struct index_block */
    INDEX_SLOTS,  /* struct index_slot */
    INDEX_FIRSTS, /* by twice a node's handle, or twice an edge's and 1: its first slot, as an int32_t */
    INDEX_TABLE_COUNT
};

/* A box with its borders in whole pixels. */
struct cover {
    int32_t low[2], high[2];
};

/* Wide things and tall things have trees of their own, so that a vast lane does not swell the blocks of small ones. */
enum { BLOCK_CHILDREN = 12, SIZE_CLASSES = 4 };

struct index_block {
    int32_t parent; /* or 0 in a root; in a free block, the next free one */
    int16_t count;
    int8_t height; /* at 0 its children are slots */
    int8_t tree;
    int32_t children[BLOCK_CHILDREN];
    struct cover covers[BLOCK_CHILDREN];
};

/* A node with all that belongs to it, a label of an edge, or a run of its route. */
struct index_slot {
    handle record;
    int32_t next; /* of the same record, or the next free one */
    int32_t leaf;
    int32_t first, last; /* the points of the run, or 0 and 0 */
};

struct stock {
    int32_t highest, first_free;
};

struct index_head {
    int32_t roots[2 * SIZE_CLASSES];
    struct stock blocks, slots;
};

#endif
