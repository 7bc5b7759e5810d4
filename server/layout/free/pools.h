/* Lanes go on filling their pool.
 * Gives: where lanes came, went or changed, or their pool did, they are level and touch again. What this change gives
 * stays, and the others give way; a lane grows over a gap, so that a removal moves nothing. */
#ifndef SERVER_LAYOUT_FREE_POOLS_H
#define SERVER_LAYOUT_FREE_POOLS_H

#include "server/layout/free/arranger.h"

void pools_fill(struct arranger *arranger);

/* For a waiting lane without a pool, of that size: the box after the last such lane, as far from it as that is from the
 * one before, and at least as long. False if it is no such lane, or the first. */
bool lane_beside_last(const struct arranger *arranger, handle lane, struct area size, struct area *box);
/* Stretches a lane that has just been placed to the end of that box, and its own lanes with it. */
void lane_lengthen(struct arranger *arranger, handle lane, struct area box);

#endif
