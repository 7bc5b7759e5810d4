/* Pins in two layers fix the room between them. A node that does not fit there goes to the nearest layer where it
 * does, even against its edges. */
#ifndef SERVER_LAYOUT_LAYERS_PINNED_SPAN_H
#define SERVER_LAYOUT_LAYERS_PINNED_SPAN_H

#include "server/layout/model/state.h"

/* Also moves on the nodes in change.evictions, for which an earlier pass found no room in their rows. */
void pinned_span_make_room(struct layout *layout);
bool was_evicted_from(const struct layout *layout, handle node, int32_t layer);

#endif
