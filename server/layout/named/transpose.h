/* Swaps of neighbours in a row (Gansner and others 1993, figure 11). Each is counted in O(d(u) + d(v)), by merging
 * lists that one pass along the next rows has sorted (Nachmanson, Robertson and Lee 2007, section 3). Gives: no more
 * crossings than before, with groups and orders as they were. */
#ifndef SERVER_LAYOUT_NAMED_TRANSPOSE_H
#define SERVER_LAYOUT_NAMED_TRANSPOSE_H

#include "server/layout/order/board.h"

/* A position as a key; a port shifts it by less than half of this. */
enum { POSITION_KEY = 1 << 12 };

/* Fills in, by tie, the rising keys of the neighbours that way of each slot in the row. */
void sort_neighbours(struct board *board, int32_t row, int way, struct keyed *keys);

/* What to do with a swap that changes no crossing. */
enum tie_constraint {
    TIES_STAY,
    TIES_FLIP,
    TIES_BALANCE /* take it if it spreads nodes and bend points more evenly among each other (Nachmanson, 2.1) */
};

void board_transpose(struct board *board, enum tie_constraint constraint);

#endif
