/* An orthogonal route that follows its chain must leave and arrive along the flow. It is often simpler across it,
 * most of all for a message: a straight line, or one with one or two bends, between any two sides.
 * Gives: such a route where it is clear of everything, crosses no more, and has room beside it for the label. */
#ifndef SERVER_LAYOUT_ROUTE_SHORTCUT_H
#define SERVER_LAYOUT_ROUTE_SHORTCUT_H

#include "server/layout/model/state.h"

enum { SHORTCUT_BENDS = 2 };

/* Gives whether it found one. Uses SCRATCH_A and SCRATCH_B. */
bool shortcut_try(struct layout *layout, handle edge);

#endif
