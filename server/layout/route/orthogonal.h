/* Orthogonal routes: upright through the rows, and across on tracks in the channels. */
#ifndef SERVER_LAYOUT_ROUTE_ORTHOGONAL_H
#define SERVER_LAYOUT_ROUTE_ORTHOGONAL_H

#include "server/layout/geometry/path.h"

/* Works out what has changed in the channels around those rows, and adds the edges whose way changed. Needs x but not
 * y. */
void orthogonal_update_channels(struct layout *layout, int_vector rows, struct int_set *edges);
/* The corners of one leg from top to bottom, given its first segment. */
corner_vector orthogonal_route(struct layout *layout, int32_t top);

#endif
