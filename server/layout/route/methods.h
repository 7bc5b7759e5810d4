/* The values of `spline_fitting`. Each finds the corners of a leg within its gates, and then curves for a route. */
#ifndef SERVER_LAYOUT_ROUTE_METHODS_H
#define SERVER_LAYOUT_ROUTE_METHODS_H

#include "server/layout/geometry/path.h"

/* The part of a leg between the stubs at its ends, from top to bottom. */
struct leg {
    int32_t top_segment;
    struct point from, to;
    gate_vector gates;
};

struct fitting {
    /* Adds the corners between the leg's two points. */
    void (*corners)(struct layout *layout, struct leg leg, corner_vector *corners);
    point_vector (*curves)(struct arena *arena, corner_vector corners);
};

/* That of `auto` unless the routes are splines. */
const struct fitting *fitting_of(const struct layout *layout);

#endif
