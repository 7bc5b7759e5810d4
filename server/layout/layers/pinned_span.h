/* Layering between pins, which fix the room there. */
#ifndef SERVER_LAYOUT_LAYERS_PINNED_SPAN_H
#define SERVER_LAYOUT_LAYERS_PINNED_SPAN_H

#include "server/layout/layers/layering.h"

/* Gives each node whose pin names a new place a layer that can lie there, and holds it. That comes before the direction
 * of edges. */
void pinned_span_send_nodes(struct layering *layering);
/* A node that is too tall for its layer, or was evicted from it, goes to the nearest where it fits, even against its
 * edges. */
void pinned_span_make_room(struct layering *layering);

#endif
