/* Placement from scratch, with an effort that is bounded by the number of vertices.
 *
 * Small drawings are solved whole, and large ones a strip of rows at a time. Where that takes too many steps, as in
 * dense graphs and very many groups, the whole is placed roughly, and then straightened a tile at a time. */
#ifndef SERVER_LAYOUT_PLACE_STRIPS_H
#define SERVER_LAYOUT_PLACE_STRIPS_H

#include "server/layout/place/settle.h"

/* About so many vertices are solved together. */
enum { STRIP = 1600 };

/* Gives false with no budget left where tiles must take over. */
bool place_in_strips(struct placer *placer);
/* Keeps every gap, but knows no pins. */
void place_in_tiles(struct layout *layout);

#endif
