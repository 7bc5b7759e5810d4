/* The placement phase: the x of each vertex. The y of rows follows in bands.c, once routing has counted its tracks.
 * Needs: the order.
 * Gives: neighbours are far enough apart, a container's side is one line, lanes touch, and pins are where they were. */
#ifndef SERVER_LAYOUT_PLACE_PLACE_H
#define SERVER_LAYOUT_PLACE_PLACE_H

#include "server/layout/layers/layering.h"

/* Gives every vertex its x from scratch, with no regard to pins. */
typedef void placement_method(struct layout *layout);

/* `moved` are the nodes whose layers may have changed. False if pins leave a node no room in its layer: that is then
 * added to the evictions, and the pass must start again. */
bool place_update(struct layout *layout, int_vector moved, placement_method *method, struct evictions *evictions);

#endif
