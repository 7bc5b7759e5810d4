/* From the corners of a way to the points of a route in the graph's routing, on screen. */
#ifndef SERVER_LAYOUT_ROUTE_SHAPE_H
#define SERVER_LAYOUT_ROUTE_SHAPE_H

#include "server/layout/geometry/path.h"

/* The corners that turn; or for a spline, the widest curves through them that keep clear of what the way does. */
point_vector shape_way(struct layout *layout, handle edge, point_vector way);

#endif
