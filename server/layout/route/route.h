/* The routing phase, which also gives rows their y and writes the drawing as it is seen on screen.
 * Needs: every vertex has its x.
 * Gives: each edge runs from outline to outline and clears every node and label. Only edges whose ends or corridor
 * changed are routed. */
#ifndef SERVER_LAYOUT_ROUTE_ROUTE_H
#define SERVER_LAYOUT_ROUTE_ROUTE_H

#include "server/layout/model/state.h"

void route_update(struct layout *layout);

#endif
