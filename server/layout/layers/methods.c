#include "server/layout/layers/methods.h"

#include "server/layout/layers/pinned_span.h"
#include "server/layout/layers/shorten.h"

void layers_by_method(struct layout *layout) {
    if (layout->change.from_scratch || layout->change.thorough)
        layers_shorten_all(layout);
    else
        layers_shorten_nearby(layout);
    pinned_span_make_room(layout);
}
