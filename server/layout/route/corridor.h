/* Polyline and spline routes: the shortest way through the room that each bend point has in its row. */
#ifndef SERVER_LAYOUT_ROUTE_CORRIDOR_H
#define SERVER_LAYOUT_ROUTE_CORRIDOR_H

#include "server/layout/geometry/path.h"

/* The corners of one leg from top to bottom, given its first segment. */
corner_vector corridor_route(struct layout *layout, int32_t top);
/* Whether its own edges leave it at the very edge of its band, so that they depend on no neighbour. */
bool fills_band(const struct layout *layout, const struct vertex *vertex);

#endif
