/* The first step of a free update: what the change gives goes into the drawing, exactly.
 * Gives: given boxes, routes and labels are drawn, with what they take along; nodes without a place are waiting, and
 * edges without a route unrouted; what has come, moved or grown is among the intruders. */
#ifndef SERVER_LAYOUT_FREE_TAKE_H
#define SERVER_LAYOUT_FREE_TAKE_H

#include "server/layout/free/arranger.h"

/* The chosen nodes and their members give up their places. */
void take_givens(struct arranger *arranger, int_vector chosen);

#endif
