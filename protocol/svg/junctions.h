/* Dots where orthogonal edges that share a trunk part, which tell a fork from a crossing. */
#ifndef PROTOCOL_SVG_JUNCTIONS_H
#define PROTOCOL_SVG_JUNCTIONS_H

#include "protocol/svg/canvas.h"

void svg_junctions(struct svg *svg, const json_t *edges);

#endif
