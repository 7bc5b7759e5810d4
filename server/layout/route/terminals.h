/* For orthogonal routes: the x at which each segment of a channel leaves the row above and enters the row below.
 *
 * Forward edges share a trunk from the middle of a face; others get a place of their own. A branch leaves by the
 * node's side where the row is free up to its target, which saves a bend. */
#ifndef SERVER_LAYOUT_ROUTE_TERMINALS_H
#define SERVER_LAYOUT_ROUTE_TERMINALS_H

#include "server/layout/model/state.h"

/* A segment's orthogonal members, while its channel is worked out. */
struct wire {
    int32_t segment;
    coord terminal[2], dogleg;
    bool sideways[2];
    int32_t mate; /* from 1: the other leg of a flat edge without a label. The two meet on one track, below the apex */
    int32_t track[2], track_count;
};
typedef struct {
    struct wire *items;
    int32_t count, capacity;
    const struct int_set *segments; /* parallel to the items */
} wire_vector;

/* The wires below those vertices of one row, without the flat edges that are one level line. */
wire_vector terminals_assign(struct layout *layout, int_vector upper);

#endif
