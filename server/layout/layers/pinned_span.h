/* Pins in two layers fix the room between them. A node that does not fit there goes to the nearest layer where it
 * does, even against its edges. */
#ifndef SERVER_LAYOUT_LAYERS_PINNED_SPAN_H
#define SERVER_LAYOUT_LAYERS_PINNED_SPAN_H

#include "server/layout/layers/layering.h"

/* Also moves on the evicted nodes, for which an earlier pass found no room in their rows. */
void pinned_span_make_room(struct layering *layering);
bool was_evicted_from(const struct layering *layering, handle node, int32_t layer);

#endif
