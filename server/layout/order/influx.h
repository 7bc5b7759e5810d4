/* For a change that brings many new nodes at once, such as a paste. One by one they would find only a poor order, so
 * they get the search that a drawing from scratch gets, with the old nodes chained in their order. */
#ifndef SERVER_LAYOUT_ORDER_INFLUX_H
#define SERVER_LAYOUT_ORDER_INFLUX_H

#include "server/layout/order/board.h"

/* Does nothing unless much of the board is new. Gives fresh slots an x that fits their order. */
void influx_arrange(struct board *board);

#endif
