/* The edges that cross the border of a box. An engine keeps room for each, and for its label, as far as the box; the
 * obstacle router finds the whole way.
 * Needs: all nodes stand.
 * Gives: each reaches its ends, and is clear of all that the change has drawn. Each box has its title. */
#ifndef SERVER_LAYOUT_REGIONS_BRIDGES_H
#define SERVER_LAYOUT_REGIONS_BRIDGES_H

#include "server/layout/regions/plan.h"

void bridges_route(struct layout *layout, struct bridges *bridges);

#endif
