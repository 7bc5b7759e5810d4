/* The cheapest way of level and upright pieces: A* on a grid of the lines that pass between the obstacles (after
 * Wybrow, Marriott and Stuckey 2009). Other routes are obstacles too, so parallel stretches keep apart by themselves.
 */
#ifndef SERVER_LAYOUT_ROUTE_GRID_H
#define SERVER_LAYOUT_ROUTE_GRID_H

#include "server/layout/route/doors.h"
#include "server/layout/route/router.h"

/* Only ways that cost less, and have no more bends, are looked for. The tighter it is, the quicker. */
struct bound {
    int64_t price;
    int32_t bends;
};
#define NO_BOUND ((struct bound){NO_PRICE, ANY_BENDS})

/* Within the obstacles' window. It has no corners if no way costs less than `bound`, and is_clear is not set. */
struct way grid_search(const struct obstacles *obstacles, const struct doorway ends[2], struct bound bound);

#endif
