/* Layer-by-layer sweeps over a whole board, and the orders that they start from. */
#ifndef SERVER_LAYOUT_ORDER_SWEEPS_H
#define SERVER_LAYOUT_ORDER_SWEEPS_H

#include "server/layout/order/sort_row.h"

/* From the positions of its neighbours that way, or NO_BARYCENTER. */
int64_t measure_barycenter(const struct board *board, int32_t slot, int way);

/* Orders each row as a depth-first search meets its slots, which leaves no crossing in a tree. Unshuffled, the search
 * takes nodes in the order added. Groups and hard orders then hold. */
void board_start(struct board *board, bool shuffled);
/* The same with a search that travels that way. */
void board_start_from(struct board *board, int way, bool shuffled);
/* Ranks the groups by their neighbours that way. `values` is working memory, by slot. */
void board_rank_groups(struct board *board, int way, int64_t *values);
/* Orders each row by how much nearer its slots are to one far corner of the graph than to another, which finds the
 * graph's overall shape where a search winds through it. */
void board_start_spread(struct board *board);
/* Sweeps both ways until `patience` sweeps in a row gain nothing, and leaves the best order seen. Gives its cost. */
int64_t board_sweep_until_still(struct board *board, int first_way, int patience);

#endif
