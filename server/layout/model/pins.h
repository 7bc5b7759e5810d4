/* The layers that pins hold. Pins fix the room between them, so there a change can only use what room there is. */
#ifndef SERVER_LAYOUT_MODEL_PINS_H
#define SERVER_LAYOUT_MODEL_PINS_H

#include "server/layout/model/state.h"

struct pinned_layer {
    int32_t layer;
    coord y;
    handle pin;
    bool is_wish; /* all its pins name new places, so that its y may yield where there is no room */
};
typedef VECTOR(struct pinned_layer) pinned_layers;

/* From the top, those of the pins that hold in this pass. It reads every pin. */
pinned_layers pins_by_layer(struct layout *layout);
/* Brings totals.pinned up to date: with the pins that hold in this pass, or at the change's end with all. It reads
 * every pin only if one went or moved. */
void pins_find_span(struct layout *layout, bool all);

/* Whether two pins may squeeze something in these layers. */
static inline bool pins_confine(const struct layout *layout, int32_t first, int32_t last) {
    const struct pinned *pinned = &totals_at(layout)->pinned;
    return pinned->count > 1 && first <= pinned->layer[DOWN] && last >= pinned->layer[UP];
}

/* Whether the change takes records away and adds none. That is never refused, so it may not ask for room. */
bool only_removes(const struct layout *layout);

/* Whether its pin names a new place in this change. */
bool node_is_sent(const struct layout *layout, handle node);
/* Whether a pin or k keeps it in its present layer. */
bool node_stays_in_layer(const struct layout *layout, handle node);
/* The y of its centre at the place that its hint names. */
coord node_hinted_y(const struct layout *layout, handle node);

#endif
