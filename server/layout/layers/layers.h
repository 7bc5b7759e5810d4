/* The layering phase.
 * Needs: each edge has its sense, or is undecided.
 * Gives: every arc of arcs.h holds, locked nodes are where they were, what stands between pins fits, and the
 * bounds on a layer hold. */
#ifndef SERVER_LAYOUT_LAYERS_LAYERS_H
#define SERVER_LAYOUT_LAYERS_LAYERS_H

#include "server/layout/layers/layering.h"

void layers_update(struct layering *layering, layering_method *method);

#endif
