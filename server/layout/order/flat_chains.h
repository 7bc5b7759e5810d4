/* Ordering that keeps a chain of flat edges together (Reynolds 1997, 4.2), under every method of ordering.
 * Gives: the target of a linked edge is the next node to the right of its source, unless a constraint or a group has a
 * say in where either stands. */
#ifndef SERVER_LAYOUT_ORDER_FLAT_CHAINS_H
#define SERVER_LAYOUT_ORDER_FLAT_CHAINS_H

#include "server/layout/order/scratch.h"

/* Orders from scratch while the first node of each chain has the segments of them all. */
void flat_chains_order_as_one(struct layout *layout, ordering_method *method);
/* Whether the node's vertex is in a chain, and so cannot move alone. */
bool flat_chain_holds(const struct layout *layout, int32_t vertex);
/* After an edit, in the rows of the seeds and of what has new neighbours.
 * A chain that the user drags a node out of stays apart there. */
void flat_chains_rejoin(struct layout *layout, int_vector seeds);

#endif
