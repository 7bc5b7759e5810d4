/* The box around everything drawn. It is kept for blocks of handles, so that when it shrinks, one block and the list of
 * blocks are read, and not the drawing. */
#ifndef SERVER_LAYOUT_ROUTE_BOUNDS_H
#define SERVER_LAYOUT_ROUTE_BOUNDS_H

#include "server/layout/graph/state.h"

void bounds_update(struct layout *layout);

#endif
