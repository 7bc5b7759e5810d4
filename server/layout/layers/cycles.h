/* The cycle phase.
 * Gives: the edges that have a sense form no cycle of positive length. An edge is turned only where it lies on a cycle
 * or a constraint holds it back, and it turns back when that goes. */
#ifndef SERVER_LAYOUT_LAYERS_CYCLES_H
#define SERVER_LAYOUT_LAYERS_CYCLES_H

#include "server/layout/layers/cycle_breaking.h"
#include "server/layout/layers/layering.h"

/* From scratch, gives each edge between plain nodes its sense. Else marks as undecided the turned edges that may now
 * run forward. */
void cycles_update(struct layering *layering, cycle_method *method);
/* Gives each undecided edge its sense, oldest first, so that the one that closes a cycle is the one turned. It moves
 * nodes to make the sense hold, and so needs them to have layers. */
void cycles_decide(struct layering *layering);

#endif
