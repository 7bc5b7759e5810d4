/* The ports of a group or lane lie on its border, which edges may cross anywhere. So a route that would pass over one
 * goes round it. That is done for the containers around the edge's own ends. */
#ifndef SERVER_LAYOUT_ROUTE_DETOURS_H
#define SERVER_LAYOUT_ROUTE_DETOURS_H

#include "server/layout/route/path.h"

/* For a node that has just been drawn: if its ports moved, marks the edges of all that is in it. */
void detours_mark_edges(struct layout *layout, handle node);
corner_vector detours_take(struct layout *layout, handle edge, corner_vector corners);

#endif
