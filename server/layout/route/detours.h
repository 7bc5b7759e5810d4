/* The rows keep room for nearly every route and label. What they cannot vouch for is left to the obstacle router: edges
 * at the ports of groups or among a node's own ports and loops, titles, labels at ends and ports, and short cuts.
 * Needs: the nodes and edges are drawn as their rows say, and are all that this pass has drawn.
 * Gives: all text has its place, and no route is faulty where there is a clear way. The index is up to date. */
#ifndef SERVER_LAYOUT_ROUTE_DETOURS_H
#define SERVER_LAYOUT_ROUTE_DETOURS_H

#include "server/layout/route/fitting.h"

void detours_update(struct layout *layout, int_vector nodes, int_vector edges, const struct fitting *fitting);
/* Routes the edges anew. Where a label finds no room, the route goes by the place that it has now. */
void detours_take(struct layout *layout, int_vector edges);

#endif
