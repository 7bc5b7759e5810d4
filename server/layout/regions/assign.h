/* Moves records to their regions, and turns that into each region's task. */
#ifndef SERVER_LAYOUT_REGIONS_ASSIGN_H
#define SERVER_LAYOUT_REGIONS_ASSIGN_H

#include "server/layout/regions/parts.h"

/* Each stray goes to the inside of the nearest box around it, or else to its part. */
void assign_strays(struct plan *plan, struct parts *parts);
/* These nodes go there with their drawing as it is. */
void assign_with_drawing(struct plan *plan, int_vector nodes, int32_t region);
/* Moves all of the home region, which can hold no box and cannot be shifted, to a new part. */
int32_t assign_home_elsewhere(struct plan *plan);
/* Once the nodes are in their regions: so go the dirty edges and constraints. Refuses a constraint across regions. */
void assign_edges_and_constraints(struct plan *plan);

#endif
