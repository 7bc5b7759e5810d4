/* Lanes go on filling their pool.
 * Gives: where lanes came, went or changed, or their pool did, they are level and touch again. What this change gives
 * stays, and the others give way; a lane grows over a gap, so that a removal moves nothing. */
#ifndef SERVER_LAYOUT_FREE_POOLS_H
#define SERVER_LAYOUT_FREE_POOLS_H

#include "server/layout/free/arranger.h"

void pools_fill(struct arranger *arranger);

#endif
