/* The layers of nodes that the user dropped somewhere, by a hint or by a pin with a place. */
#ifndef SERVER_LAYOUT_LAYERS_HINTS_H
#define SERVER_LAYOUT_LAYERS_HINTS_H

#include "server/layout/layers/layering.h"

/* The nearest to its hint of the layers that there are, and one more at either end. */
int32_t hinted_layer(const struct layout *layout, handle node);
/* Before their edges are decided: new nodes start in the nearest layer, or in that of a sketch's own rows. */
void hints_seed_new_nodes(struct layering *layering);
/* Afterwards: the other nodes go as near to their hints as their arcs allow, and are held there. */
void hints_move_dropped_nodes(struct layering *layering);

#endif
