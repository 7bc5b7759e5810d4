/* The wider the edges between two layers slant, the further apart those lie, so that a fan has room to open and each
 * edge to turn. */
#ifndef SERVER_LAYOUT_PLACE_DEPTHS_H
#define SERVER_LAYOUT_PLACE_DEPTHS_H

#include "server/layout/model/state.h"

/* Sets the `depth` of the layers next to vertices that have moved, and marks those to be stacked again. */
void depths_update(struct layout *layout);
/* What that leaves for the channel below the row, between the bands. */
coord depth_below(const struct layout *layout, int32_t row);

#endif
