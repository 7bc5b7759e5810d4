/* A loop that leaves and comes back at one point, such as a port. It has no cheapest way, since the smallest is none.
 */
#ifndef SERVER_LAYOUT_ROUTE_LASSO_H
#define SERVER_LAYOUT_ROUTE_LASSO_H

#include "server/layout/route/doors.h"
#include "server/layout/route/router.h"

/* The cheapest of a few sizes through any of the doors. is_clear is not set. */
struct way lasso_search(const struct obstacles *obstacles, const struct doorway *doorway);

#endif
