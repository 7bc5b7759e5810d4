/* How many crossings the picture shows: the points at which the route of one edge passes over that of another. Routes
 * that meet where both end, or that part from a common trunk, do not cross.
 *
 * In a very large or tangled layered drawing, finding them all would cost more than drawing it. There the edges that
 * have chains count as the order of the rows says, and only the others are looked at.
 *
 * Needs: the index and the rows' count are up to date.
 * Gives: the count, in time that follows what lies near the routes that the change wrote. */
#ifndef SERVER_LAYOUT_GEOMETRY_CROSSING_COUNT_H
#define SERVER_LAYOUT_GEOMETRY_CROSSING_COUNT_H

#include "server/layout/model/state.h"

int64_t crossing_count_update(struct layout *layout);

#endif
