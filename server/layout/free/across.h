/* Where a block goes across the flow: of the proposed line, those of its neighbours and the gaps nearby, the one where
 * its edges are shortest, straightest and cross least, and where least must give way. */
#ifndef SERVER_LAYOUT_FREE_ACROSS_H
#define SERVER_LAYOUT_FREE_ACROSS_H

#include "server/layout/free/block.h"

/* `box` is where it would best be. Gives where it goes. */
struct area across_settle(struct arranger *arranger, const struct block *block, struct area box);

#endif
