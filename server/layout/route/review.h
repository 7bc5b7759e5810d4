/* The rows keep room for nearly every route. Not so around the borders of groups and lanes: a port lies wherever its
 * offset puts it on a border that edges may cross anywhere, and lanes share their borders. Nor always among a node's
 * own fittings, or between parallel edges. So those routes are checked once they are written, and mended. */
#ifndef SERVER_LAYOUT_ROUTE_REVIEW_H
#define SERVER_LAYOUT_ROUTE_REVIEW_H

#include "server/layout/model/state.h"

/* Needs: all nodes are drawn and all routes written. Looks at the rows in which any of them changed. */
void review_routes(struct layout *layout, struct int_set *routed);

#endif
