/* The layers of nodes that the user dropped somewhere, by a hint or by a pin with a place. */
#ifndef SERVER_LAYOUT_LAYERS_HINTS_H
#define SERVER_LAYOUT_LAYERS_HINTS_H

#include "server/layout/layers/layering.h"

/* Before their edges are decided: new nodes start in the nearest layer, or in that of a sketch's own rows. */
void hints_seed_new_nodes(struct layering *layering);
/* A pin's place comes before edge direction, so it too is taken before edges are decided. */
void hints_move_pinned_nodes(struct layering *layering);
/* Afterwards: the other nodes go as near to their hints as their arcs allow, and are held there. */
void hints_move_dropped_nodes(struct layering *layering);

#endif
