/* The order constraints, and the order that pins fix, as they bear on a board. */
#ifndef SERVER_LAYOUT_ORDER_ORDERS_H
#define SERVER_LAYOUT_ORDER_ORDERS_H

#include "server/layout/order/board.h"

/* Refuses new hard order constraints that close a cycle, in whichever layers their nodes are. */
void orders_refuse_cycles(struct layout *layout);
/* Fills in the board's orders and group orders, and fixes pinned slots. */
void orders_read(struct layout *layout, struct board *board);
void orders_add(struct board *board, struct slot_order order);
/* Fails with these constraints, if there are any. */
void orders_refuse(struct layout *layout, int_vector constraints);

#endif
