/* Children that one edit gives a node would stand in whatever order their search ended in. */
#ifndef SERVER_LAYOUT_ORDER_SIBLINGS_H
#define SERVER_LAYOUT_ORDER_SIBLINGS_H

#include "server/layout/order/board.h"

/* Sorts those that stand side by side as they were added, where that adds no crossing. */
void siblings_follow_serials(struct board *board);

#endif
