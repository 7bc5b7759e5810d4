/* Keeps the bounds on a layer through edits, constraints and locks.
 * Needs: every arc holds.
 * Gives: so it does still, and no layer that the change reached holds too many nodes, or else the change is refused.
 * A layer is too wide only if constraints keep its nodes together. Edges are turned only where locks leave no way. */
#ifndef SERVER_LAYOUT_LAYERS_BOUND_H
#define SERVER_LAYOUT_LAYERS_BOUND_H

#include "server/layout/layers/layering.h"

void bound_restore(struct layering *layering);

#endif
