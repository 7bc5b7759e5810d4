/* The fewest, widest curves along a way, inside free room.
 * Needs: a way whose lines are free, and whose corners keep more clearance than the room asks for.
 * Gives: a smooth curve through those corners that are needed. It swings out from each, away from what the way wraps
 * around, as widely as the room allows. Where a straight line is free, that is the curve. */
#ifndef SERVER_LAYOUT_GEOMETRY_CURVE_H
#define SERVER_LAYOUT_GEOMETRY_CURVE_H

#include "server/layout/geometry/path.h"
#include "server/layout/geometry/vector.h"

/* The directions in which a curve may leave one of its ends: those near enough to `heading`. */
struct curve_end {
    struct vector heading; /* of length 1, from the end into the way */
    double least_cosine;   /* 1 for that heading alone, and -1 for any */
    bool is_shared;        /* other curves end close by, so it turns only at the last */
};

#define ANY_HEADING ((struct curve_end){{0, 1}, -1, false})
/* Cosines to the normal of a side. An arrowhead shows at 28 degrees from the side, and a bare end at any. */
#define ARROWHEAD_SHOWS 0.47
#define END_SHOWS 0.0

struct room {
    /* Asked of short lines along a curve, in the way's direction. They lie within a pixel of it. */
    bool (*is_free)(const void *context, struct point from, struct point to);
    const void *context;
    struct vector flow; /* of length 1, if the room lets no curve run against some direction; else 0 */
    bool is_packed;     /* other curves fill it, so this one keeps close to its way */
};

/* The way without the corners that the room does not call for. Works in place. */
point_vector way_straightened(point_vector way, const struct room *room);
/* For a polyline: the way with a corner added near each end that it leaves in a wrong direction. */
point_vector way_meeting_ends(struct arena *arena, point_vector way, const struct curve_end ends[2],
                              const struct room *room);
/* How many lines of equal steps keep within a pixel of the Bezier. */
int32_t bezier_line_count(const struct point control[4]);
/* The 3n + 1 points of n cubic Beziers. */
point_vector curve_fit(struct arena *arena, point_vector way, const struct curve_end ends[2], const struct room *room);

#endif
