/* Minimises the weighted span of edges, plus a charge for each node that leaves its layer.
 * Needs: every arc holds.
 * Gives: so it does still. Locked variables, and those outside the window, are where they were. */
#ifndef SERVER_LAYOUT_LAYERS_SHORTEN_H
#define SERVER_LAYOUT_LAYERS_SHORTEN_H

#include "server/layout/layers/layering.h"

/* On what the change touched or moved, and as much around it as may come along. */
void layers_shorten_nearby(struct layering *layering);
void layers_shorten_all(struct layering *layering);

#endif
