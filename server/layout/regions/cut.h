/* Parts that a change has cut in two. A piece gets a region of its own where it already lies clear of the rest, so that
 * a cut moves nothing. Pieces that are still interlocked, or too large to find quickly, go on sharing their rows. */
#ifndef SERVER_LAYOUT_REGIONS_CUT_H
#define SERVER_LAYOUT_REGIONS_CUT_H

#include "server/layout/regions/plan.h"

/* Gives whether any node has moved. */
bool cut_parts(struct plan *plan);

#endif
