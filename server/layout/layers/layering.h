/* What the cycle and layering phases work on, and hand to the rows. It lasts for a pass. */
#ifndef SERVER_LAYOUT_LAYERS_LAYERING_H
#define SERVER_LAYOUT_LAYERS_LAYERING_H

#include "server/layout/model/state.h"

struct evictions {
    keyed_vector nodes; /* layers, each with a node for which pins left no room in it */
};

struct layering {
    struct layout *layout;
    struct int_set held;      /* nodes that keep their layers, beside those that a constraint locks */
    struct int_set moved;     /* nodes whose layers may differ from those of their vertices */
    struct int_set undecided; /* edges that need a sense */
    struct evictions evictions;
    bool is_optional; /* the moves now being made, so that they must not risk the room between pins */
};

struct layering layering_begin(struct layout *layout);

int32_t evictions_of(const struct evictions *evictions, handle node);
bool was_evicted_from(const struct evictions *evictions, handle node, int32_t layer);

/* Needs: every arc holds.
 * Gives: so it does still, and held nodes are where they were. */
typedef void layering_method(struct layering *layering);

#endif
