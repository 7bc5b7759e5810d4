/* What a named `spline_fitting` does: it finds the corners of a leg, and then curves for a route. Where a fitting is
 * asked for, NULL stands for `auto`. */
#ifndef SERVER_LAYOUT_ROUTE_FITTING_H
#define SERVER_LAYOUT_ROUTE_FITTING_H

#include "server/layout/geometry/path.h"

/* The part of a leg between the stubs at its ends, from top to bottom. */
struct leg {
    int32_t top_segment;
    struct point from, to;
    bool has_twins, bows;
    struct point bow; /* through which it must pass, to be told from its twins */
};

struct fitting {
    /* Adds the corners between the leg's two points. */
    void (*corners)(struct layout *layout, struct leg leg, corner_vector *corners);
    point_vector (*curves)(struct arena *arena, corner_vector corners);
};

#endif
