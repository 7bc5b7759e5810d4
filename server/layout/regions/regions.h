/* A region is drawn by itself: a connected part of the graph, or the inside of a box, which is a group that its
 * surroundings see as one node.
 *
 * A layout holds all records and the whole drawing, but rows only for its home region, which is one part without boxes:
 * in most graphs, everything. Each other region has an engine of its own, a layout that knows nothing of regions. A
 * change is handed to the engines that it concerns, from the innermost outwards, as puts of the records' twins; their
 * drawings are copied back, and then the parts make room for each other. */
#ifndef SERVER_LAYOUT_REGIONS_REGIONS_H
#define SERVER_LAYOUT_REGIONS_REGIONS_H

#include "server/layout/model/state.h"

/* The whole change of a layered graph. The scope is the least that it gets. */
enum layout_status regions_update(struct layout *layout, double stability, enum scope scope);
/* Makes every record that shows part of the home region, and moves nothing. They then have no vertices. */
void regions_dissolve(struct layout *layout);

#endif
