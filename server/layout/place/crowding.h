/* Pins in one row fix the room between them. What does not fit there goes past a pin, or failing that to another layer,
 * which takes another pass. */
#ifndef SERVER_LAYOUT_PLACE_CROWDING_H
#define SERVER_LAYOUT_PLACE_CROWDING_H

#include "server/layout/model/state.h"

/* For vertices that placement found squeezed between pins. Either moves some within their rows, or adds to
 * change.evictions and sets change.repeats, or fails with the pins among them. `last_try` rules out the first. */
void crowding_relieve(struct layout *layout, int_vector jammed, bool last_try);

#endif
