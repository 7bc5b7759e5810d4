/* A node's loops. One that has both ends on one side, at a port or beside it, is a pocket on that side with its label
 * beyond it. Each other one runs the shorter way on a ring around all that came before it. */
#ifndef SERVER_LAYOUT_ROWS_LOOPS_H
#define SERVER_LAYOUT_ROWS_LOOPS_H

#include "server/layout/rows/fittings.h"

/* To an envelope that has all else. */
void loops_add(struct layout *layout, struct envelope *envelope);

/* A lane's loops lie in the next lane. They start this far from its end, so that no label covers a port there. */
coord lane_loop_lift(const struct layout *layout, handle node);

/* A group's loops start between its ports, which spread as it grows. So their labels may reach this much further
 * along the flow than they do on the smallest group. */
coord group_loop_drift(const struct layout *layout, handle node);

#endif
