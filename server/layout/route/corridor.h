/* Polyline and spline routes through the rows: the shortest way through the room that each bend point has, and the
 * fewest, widest curves along that. */
#ifndef SERVER_LAYOUT_ROUTE_CORRIDOR_H
#define SERVER_LAYOUT_ROUTE_CORRIDOR_H

#include "server/layout/route/fitting.h"
#include "server/layout/route/walls.h"

/* One leg from top to bottom. */
struct course {
    corner_vector corners;
    point_vector curve; /* with spline routing, unless a named method is to fit it */
};

/* Given the leg's first segment. */
struct course corridor_route(struct layout *layout, int32_t top, const struct fitting *fitting, struct company company);
/* Adds the edges whose routes depend on the vertex: those that pass near it, and those that share a face with its own.
 */
void corridor_add_dependants(const struct layout *layout, int32_t vertex, struct int_set *edges);

#endif
