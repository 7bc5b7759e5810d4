/* The ordering phase.
 * Needs: every edge has its chain, and every vertex its size.
 * Gives: in each row containers are runs between their sides, siblings stand the same way round in all rows, lanes
 * stand in their order, and hard orders hold. Old nodes change order only where that saves more than it is charged. */
#ifndef SERVER_LAYOUT_ORDER_ORDER_H
#define SERVER_LAYOUT_ORDER_ORDER_H

#include "server/layout/order/board.h"

void order_update(struct layout *layout);

/* So many layers beyond the edit, and so many vertices to either side. */
struct window_size {
    int32_t layers, margin;
};

/* Between the files of this phase. */
void order_from_scratch(struct layout *layout);
/* Fills SCRATCH_A with every vertex, or with a window around those that are marked for ordering. */
void order_gather_all(struct layout *layout);
void order_gather_window(struct layout *layout, struct window_size size);
/* Fails with these constraints, if there are any. */
void order_refuse(struct layout *layout, int_vector constraints);

#endif
