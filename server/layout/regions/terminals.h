/* The ports of a box as its inside sees them. Each that faces along the flow is a small node in the first or the last
 * layer, so that it is ordered and placed with the rest. An edge from the box itself has a terminal of its own. */
#ifndef SERVER_LAYOUT_REGIONS_TERMINALS_H
#define SERVER_LAYOUT_REGIONS_TERMINALS_H

#include "server/layout/regions/twins.h"

/* Puts and removes terminals, and puts the edges at them. */
void terminals_put(const struct job *job);

static inline bool is_terminal(const struct node *twin) {
    return twin->twin < 0;
}

/* The number of the port for which it stands, or -1. */
int32_t terminal_port(const struct node *twin);

#endif
