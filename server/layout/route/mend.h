/* Checks a written route against what is drawn around it, and finds another way for each stretch that passes through
 * something or lies on another edge. */
#ifndef SERVER_LAYOUT_ROUTE_MEND_H
#define SERVER_LAYOUT_ROUTE_MEND_H

#include "server/layout/model/state.h"

/* Gives whether it was faulty. A stretch for which the user has left no room stays as it is.
 * Uses SCRATCH_A and SCRATCH_B. */
bool mend_edge(struct layout *layout, handle edge);

#endif
