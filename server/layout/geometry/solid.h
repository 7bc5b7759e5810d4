/* Whether lines and curves pass through shapes. */
#ifndef SERVER_LAYOUT_GEOMETRY_SOLID_H
#define SERVER_LAYOUT_GEOMETRY_SOLID_H

#include "server/layout/geometry/path.h"

/* What no edge may pass through. It may be touched. */
struct solid {
    struct area area;
    enum shape shape;
};

/* Whether the line passes through the area, and then between which shares of its length. */
bool line_clip(struct area area, struct point from, struct point to, double shares[2]);
bool line_enters_solid(struct solid solid, struct point from, struct point to);
/* The points are corners, or with `curved` those of cubic Beziers. */
bool route_enters_solid(struct solid solid, point_vector route, bool curved);
/* Whether two level or two upright lines run side by side, less than `gap` apart. */
bool lines_run_together(struct area a, struct area b, coord gap);

#endif
