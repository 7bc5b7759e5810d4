/* What is put into the drawing in one piece: a waiting node with its members, or all of a subgraph that hangs on
 * nothing. Its inside stays as it was proposed. */
#ifndef SERVER_LAYOUT_FREE_BLOCK_H
#define SERVER_LAYOUT_FREE_BLOCK_H

#include "server/layout/free/proposal.h"

/* Where a node that has a place lies along the flow, as seen from the block. */
enum standing { STANDS_BEFORE, STANDS_BESIDE, STANDS_AFTER };

/* An edge from the block to a node that has a place. */
struct tie {
    handle edge, inner, other;
    enum standing standing;
};

/* The old node that the block and the waiting nodes after it must stay before. */
struct horizon {
    handle node;
    coord lengths; /* of those nodes, along the flow */
    int32_t gaps;
};

struct block {
    const struct proposal *proposal;
    int_vector nodes; /* each before its members */
    handle top;       /* the first of them */
    handle parent;
    struct area box; /* around them, in the proposal's frame */
    struct heading flow;
    coord gap, spacing; /* along the flow between the ends of an edge, and between any two nodes */
    bool is_alone;      /* in its subgraph */
    VECTOR(struct tie) ties;
    struct horizon horizon;
};

#endif
