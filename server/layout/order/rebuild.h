/* Lifts a small connected set of anchors off the board and reinserts them one by one, so that a whole branch can
 * change sides. The result is kept only if it costs no more. */
#ifndef SERVER_LAYOUT_ORDER_REBUILD_H
#define SERVER_LAYOUT_ORDER_REBUILD_H

#include "server/layout/order/reinsert.h"

/* Tries one random set around the seed, if the seed's strands cross anything. Gives the cost saved. */
int64_t rebuild_around(struct mover *mover, int32_t seed, int32_t largest_set);

#endif
