/* Where a polyline or spline meets a node at which no port fixes it: on whichever side faces where it is bound.
 * The edges around one face keep the order of their directions, and spread so that each arrowhead shows. */
#ifndef SERVER_LAYOUT_ROUTE_ANCHORS_H
#define SERVER_LAYOUT_ROUTE_ANCHORS_H

#include "server/layout/geometry/vector.h"
#include "server/layout/route/neighbours.h"
#include "server/layout/rows/envelope.h"

/* More edges at one face than this take their places one by one, so that a new one moves no other. */
enum { MOST_SPREAD = 24 };

struct anchor {
    struct point at;
    struct vector normal;    /* of the outline, outwards */
    int32_t edges_beyond[2]; /* at the same face, further to the LEFT and RIGHT */
    bool is_shared;          /* several other edges end close by */
    bool is_crowded;         /* its neighbours are too close to tell parallel edges apart */
};

/* For that end of the segment. With no `neighbours`, by LEFT and RIGHT, it keeps to the top or bottom. */
struct anchor anchor_find(struct layout *layout, int32_t segment, int end, const struct envelope *envelope,
                          const struct neighbours *neighbours);

#endif
