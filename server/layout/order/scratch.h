/* Ordering from scratch: each connected part on a board of its own, and the parts side by side in the order added. */
#ifndef SERVER_LAYOUT_ORDER_SCRATCH_H
#define SERVER_LAYOUT_ORDER_SCRATCH_H

#include "server/layout/order/board.h"

/* Orders a whole board, and keeps groups, lanes and hard orders. */
typedef void ordering_method(struct layout *layout, struct board *board);

void order_from_scratch(struct layout *layout, ordering_method *method);

#endif
