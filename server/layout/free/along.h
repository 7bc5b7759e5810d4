/* Where a block goes along the flow: after what comes before it, by the drawing's own gap, and level with its siblings.
 * If what comes after it leaves too little room, that is pushed on, or the other side back, whichever moves less. */
#ifndef SERVER_LAYOUT_FREE_ALONG_H
#define SERVER_LAYOUT_FREE_ALONG_H

#include "server/layout/free/block.h"

/* Gives the block's back, as back_of measures it; `otherwise` where nothing ties it. */
coord along_settle(struct arranger *arranger, const struct block *block, coord otherwise);

#endif
