/* The values of `layering`, and the bounds on a layer.
 * Needs: every arc holds.
 * Gives: so it does still, locked nodes are where they were, what stands between pins fits, and the bounds hold. */
#ifndef SERVER_LAYOUT_LAYERS_METHODS_H
#define SERVER_LAYOUT_LAYERS_METHODS_H

#include "server/layout/graph/state.h"

void layers_by_method(struct layout *layout);

#endif
