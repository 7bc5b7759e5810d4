/* The values of `ordering`. Each orders a whole board from scratch, and keeps groups, lanes and hard orders. */
#ifndef SERVER_LAYOUT_ORDER_METHODS_H
#define SERVER_LAYOUT_ORDER_METHODS_H

#include "server/layout/order/board.h"

void order_by_method(struct layout *layout, struct board *board);

#endif
