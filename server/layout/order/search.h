/* The `auto` ordering from scratch: sweeps from several starts, each polished by reinsertion; then the best is rebuilt
 * a branch at a time for as long as the budget, which is counted in steps, lasts. */
#ifndef SERVER_LAYOUT_ORDER_SEARCH_H
#define SERVER_LAYOUT_ORDER_SEARCH_H

#include "server/layout/order/board.h"

void order_by_search(struct board *board);

#endif
