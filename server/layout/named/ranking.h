/* Network simplex as Gansner and others (1993, section II) give it, for the methods of that name.
 * Needs: ranks that leave every arc at least its length.
 * Gives: such ranks with the least weighted sum of the arcs' lengths. */
#ifndef SERVER_LAYOUT_NAMED_RANKING_H
#define SERVER_LAYOUT_NAMED_RANKING_H

#include <stdbool.h>

#include "server/layout/base/arena.h"

struct rank_arc {
    int32_t tail, head;
    int64_t length, weight;
};

struct ranking {
    VECTOR(int64_t) ranks;
    VECTOR(struct rank_arc) arcs;
    bool centres;  /* a part that can slide at no cost goes to the middle of its slack (IV.C) */
    int32_t *part; /* in the answer: one vertex of each vertex's connected part */
};

/* False if it takes more steps than any graph within the methods' limits should. */
bool ranking_solve(struct arena *arena, struct ranking *ranking);

#endif
