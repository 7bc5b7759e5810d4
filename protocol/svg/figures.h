/* The outlines of flowcharts that have curves or inner lines. */
#ifndef PROTOCOL_SVG_FIGURES_H
#define PROTOCOL_SVG_FIGURES_H

#include "protocol/svg/canvas.h"

/* False for a name that is no such figure. */
bool svg_figure(struct svg *svg, const char *name, struct svg_box box, const struct svg_paint *paint);

#endif
