/* Arrowheads, by Graphviz's names: up to four parts from the node outward, each hollow after an "o". */
#ifndef PROTOCOL_SVG_ARROWS_H
#define PROTOCOL_SVG_ARROWS_H

#include "protocol/svg/route.h"

/* Draws the arrow at the route's target, and shortens the route to meet it. */
void svg_arrow(struct svg *svg, struct svg_route *route, const char *name, double scale, const struct svg_paint *line);

#endif
