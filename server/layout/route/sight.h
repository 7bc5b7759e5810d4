/* The cheapest way of pieces at any angle: A* on the lines of sight between the corners of the nearest obstacles. */
#ifndef SERVER_LAYOUT_ROUTE_SIGHT_H
#define SERVER_LAYOUT_ROUTE_SIGHT_H

#include "server/layout/route/doors.h"
#include "server/layout/route/router.h"

/* The corners of `guide`, a way between the same ends or none, are tried too. is_clear is not set. */
struct way sight_search(const struct obstacles *obstacles, const struct doorway ends[2], point_vector guide);

#endif
