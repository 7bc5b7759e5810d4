/* The placement phase: the x of each vertex. The y of rows follows in bands.c, once routing has counted its tracks.
 * Needs: the order.
 * Gives: neighbours are far enough apart, a container's side is one line, lanes touch, and pins are where they were. */
#ifndef SERVER_LAYOUT_PLACE_PLACE_H
#define SERVER_LAYOUT_PLACE_PLACE_H

#include "server/layout/model/state.h"

void place_update(struct layout *layout);
void place_vertex(struct layout *layout, int32_t vertex, coord x);
/* The node whose hint says where a first drawing lies, or NO_HANDLE. */
handle place_origin(const struct layout *layout);

#endif
