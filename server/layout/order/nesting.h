/* Groups and lanes on the board: which one each slot stands in, and the order of siblings. */
#ifndef SERVER_LAYOUT_ORDER_NESTING_H
#define SERVER_LAYOUT_ORDER_NESTING_H

#include "server/layout/order/board.h"

/* Fills in the board's groups and each slot's context. */
void nesting_read(struct layout *layout, struct board *board);
/* The group of a container, or NO_SLOT if it is not on the board.  */
int32_t nesting_group(const struct board *board, handle container);

/* An item is a slot, or a whole group as slot_count + its number. Replaces two slots by the two siblings that hold
 * them. */
void nesting_lift(const struct board *board, int32_t items[2]);

/* Ranks the groups by their values, as far as lanes and orders allow. Gives the constraints that contradict each other,
 * if any, and in *overruled whether the values had to yield. */
int_vector nesting_rank(struct board *board, const int64_t *slot_values, bool *overruled);

/* The group in which the gap before that position lies, or NO_SLOT between lanes, where nothing may stand. */
int32_t nesting_gap_context(const struct board *board, int32_t row, int32_t gap);

#endif
