/* Searching in windows: a narrow one round both ends first, a wider one only if a cheaper way could lie outside it, and
 * for ends that are too far apart for one, a window at a time. So an edge costs what lies along it. */
#ifndef SERVER_LAYOUT_ROUTE_WINDOW_H
#define SERVER_LAYOUT_ROUTE_WINDOW_H

#include "server/layout/route/grid.h"

/* With a `bound` below NO_PRICE only a cheaper way is wanted, and only one window is tried; the result may then have no
 * corners. */
struct way window_search(struct layout *layout, handle edge, const struct doorway ends[2], struct bound bound);

#endif
