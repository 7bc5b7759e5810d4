/* Sorts one row of a board by barycenters, with Forster's method within each group.
 * Needs: the groups are ranked.
 * Gives: each group is a run between its sides, siblings stand by rank, and every hard order holds. */
#ifndef SERVER_LAYOUT_ORDER_SORT_ROW_H
#define SERVER_LAYOUT_ORDER_SORT_ROW_H

#include "server/layout/order/board.h"

/* A slot with this barycenter has none, and stays with its left neighbour. */
#define NO_BARYCENTER INT64_MIN

struct row_keys {
    int64_t *barycenters; /* by slot */
    const bool *held;     /* by slot, or NULL: these keep their order among themselves, and a group goes by its value */
};

void board_sort_row(struct board *board, int32_t row, struct row_keys keys);

/* Makes those hold in a row that a method has put in any order. `values` is working memory, by slot. */
void board_mend_row(struct board *board, int32_t row, int64_t *values);

#endif
