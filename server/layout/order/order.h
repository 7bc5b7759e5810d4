/* The ordering phase.
 * Needs: every edge has its chain, and every vertex its size.
 * Gives: in each row containers are runs between their sides, siblings stand the same way round in all rows, lanes
 * stand in their order, and hard orders hold. Old nodes change order only where that saves more than it is charged. */
#ifndef SERVER_LAYOUT_ORDER_ORDER_H
#define SERVER_LAYOUT_ORDER_ORDER_H

#include "server/layout/order/scratch.h"

/* `seeds` are old vertices whose segments changed. The fresh vertices and the touched nodes are added to them. */
void order_update(struct layout *layout, struct int_set *seeds, ordering_method *method);

#endif
