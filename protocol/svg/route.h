/* An edge's line, which can be cut back to make room for arrowheads. */
#ifndef PROTOCOL_SVG_ROUTE_H
#define PROTOCOL_SVG_ROUTE_H

#include "protocol/svg/canvas.h"

struct svg_route {
    struct svg_point *points;
    size_t count;
    bool curved;
};

/* False where the edge has no line. Otherwise give route->points to heap_release. */
bool svg_route_read(struct svg *svg, const json_t *edge, struct svg_route *route);

/* Shortens the route by about `length` at its target, and gives its new last point. */
struct svg_point svg_route_cut(struct svg_route *route, double length);

/* Swaps its ends, so that the source's can be cut. */
void svg_route_reverse(struct svg_route *route);

void svg_route_draw(struct svg *svg, const struct svg_route *route, const struct svg_paint *paint);

#endif
