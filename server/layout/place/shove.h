/* What would have to move if a window's rim gave way: Dijkstra's search by the slack in the gaps. */
#ifndef SERVER_LAYOUT_PLACE_SHOVE_H
#define SERVER_LAYOUT_PLACE_SHOVE_H

#include "server/layout/place/align.h"

/* The vertices that the alignment's shortfall pushes, to whichever side those are fewer, at a cost in step with them.
 * Its top vertex stands for a container's side. None if pins stand in both ways. */
int_vector shove_find(struct layout *layout, const struct alignment *alignment);

#endif
