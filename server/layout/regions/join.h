/* How the nodes of one part enter another's rows. */
#ifndef SERVER_LAYOUT_REGIONS_JOIN_H
#define SERVER_LAYOUT_REGIONS_JOIN_H

#include "server/layout/regions/plan.h"

/* The nodes are those of one part, and are still in it. Where pins or hints say where things lie, they are wanted where
 * they are. Else they keep their layers and order among themselves, and come to the edge that joins the two. */
void join_prepare(struct plan *plan, int_vector nodes, int32_t host, bool anchored);

#endif
