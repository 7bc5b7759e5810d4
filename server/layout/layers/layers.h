/* The layering phase.
 * Needs: each edge has its sense, or is marked undecided.
 * Gives: every arc of arcs.h holds, locked nodes are where they were, and edges are as short as their gain is worth. */
#ifndef SERVER_LAYOUT_LAYERS_LAYERS_H
#define SERVER_LAYOUT_LAYERS_LAYERS_H

#include "server/layout/model/state.h"

void layers_update(struct layout *layout);

#endif
