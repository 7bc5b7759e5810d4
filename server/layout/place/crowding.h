/* Pins in one row fix the room between them. What does not fit there goes past a pin, or failing that to another layer,
 * which takes another pass. */
#ifndef SERVER_LAYOUT_PLACE_CROWDING_H
#define SERVER_LAYOUT_PLACE_CROWDING_H

#include "server/layout/layers/layering.h"
#include "server/layout/place/bands.h"

struct crowding {
    struct int_set sent_away; /* vertices, since that is tried once for each */
    struct evictions *evictions;
};

/* For vertices that placement found squeezed between pins. Either moves some within their rows, or adds an eviction and
 * gives false, or fails with the pins among them. `last_try` rules out the first. */
bool crowding_relieve(struct layout *layout, struct crowding *crowding, int_vector jammed, bool last_try);

/* For rows that do not fit between two pins. Adds an eviction, or fails with those pins. */
void crowding_relieve_layers(struct layout *layout, struct evictions *evictions, const struct squeeze *squeeze);

#endif
