/* Constrained barycenter (Forster 2004).
 * Needs: items with a barycenter each, and pairs of which one must come before the other.
 * Gives: the items sorted by barycenter, with no pair broken. Items whose barycenters break a pair are merged into one
 * block, the pair that is most broken first. */
#ifndef SERVER_LAYOUT_ORDER_FORSTER_H
#define SERVER_LAYOUT_ORDER_FORSTER_H

#include "server/layout/layout.h"

#include "server/layout/base/arena.h"

struct precedence {
    int32_t before, after;
    handle constraint[2]; /* to blame for a cycle */
    bool optional;        /* all such are dropped if the pairs have a cycle */
};

struct forster_problem {
    const int64_t *barycenters;
    const int32_t *degrees; /* how much each counts in a block; NULL is 1 each */
    int32_t count;
    VECTOR(struct precedence) pairs;
    int_vector cycle; /* after a failure: indices into `pairs` */
};

/* Equal barycenters keep their order. False if the pairs that are not optional have a cycle. */
bool forster_sort(struct arena *arena, struct forster_problem *problem, int32_t *sorted);

#endif
