/* A way through gates by divide and conquer (Gansner and others 1993, figure 18). All ways here run downwards. */
#ifndef SERVER_LAYOUT_NAMED_SPLIT_H
#define SERVER_LAYOUT_NAMED_SPLIT_H

#include "server/layout/route/fitting.h"

/* The room of the leg at the edges of each band. */
gate_vector gates_of_leg(struct layout *layout, struct leg leg);
/* Whether the line misses a gate; then `detour` is the nearer end of the one that it misses by most. */
bool line_misses(gate_vector gates, struct point from, struct point to, struct point *detour);
/* The way with such detours added until it passes every gate. */
point_vector split_until_clear(struct arena *arena, point_vector way, gate_vector gates);
/* Adds all but the way's first and last point, as corners that only their gates bound. */
void add_inner_corners(struct arena *arena, point_vector way, gate_vector gates, corner_vector *corners);

#endif
