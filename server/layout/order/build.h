/* Copies vertices and their neighbours onto a board. */
#ifndef SERVER_LAYOUT_ORDER_BUILD_H
#define SERVER_LAYOUT_ORDER_BUILD_H

#include "server/layout/order/board.h"

/* The window is a run in each row, and whole rows if there are containers. */
struct board board_build(struct layout *layout, const struct int_set *window);

#endif
