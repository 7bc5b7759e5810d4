/* What the cycle and layering phases work on, and hand to the rows. It lasts for a pass. */
#ifndef SERVER_LAYOUT_LAYERS_LAYERING_H
#define SERVER_LAYOUT_LAYERS_LAYERING_H

#include "server/layout/model/state.h"

/* How a pass keeps clear of pins. */
enum restraint {
    RESTRAINT_NONE,
    RESTRAINT_HOLD, /* old nodes keep their layers */
    RESTRAINT_PARK  /* and new ones go beyond the first or last layer, where pins cannot crowd them */
};

struct evictions {
    keyed_vector nodes; /* layers, each with a node for which pins left no room in it */
    int_vector pins;    /* those that caused them */
};

struct layering {
    struct layout *layout;
    enum restraint restraint;
    struct int_set held;      /* nodes that keep their layers */
    struct int_set moved;     /* nodes whose layers may differ from those of their vertices */
    struct int_set undecided; /* edges that need a sense */
    struct evictions evictions;
};

struct layering layering_begin(struct layout *layout, enum restraint restraint);

/* Needs: every arc holds.
 * Gives: so it does still, and held nodes are where they were. */
typedef void layering_method(struct layering *layering);

#endif
