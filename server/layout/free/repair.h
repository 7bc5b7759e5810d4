/* The routes of a free update, once all nodes stand.
 * Gives: a route changes only where an end of it has moved or something has come to stand on it, and then only in the
 * stretch that is at fault, if that leaves a fair route. The others are routed afresh. */
#ifndef SERVER_LAYOUT_FREE_REPAIR_H
#define SERVER_LAYOUT_FREE_REPAIR_H

#include "server/layout/free/arranger.h"

/* Gives the edges whose routes it has changed. */
struct int_set repair_routes(struct arranger *arranger);

/* How far the node has shifted in this change, or the route. False if it is new or has changed in another way. */
bool node_shift(const struct arranger *arranger, handle node, struct point *shift);
bool route_shift(const struct layout *layout, handle edge, struct point *shift);
/* Whether anything at the area has moved in another way than by that shift, so that a fault there may be a new one. */
bool is_disturbed(struct arranger *arranger, struct area area, struct point shift, handle but_edge);

#endif
