/* Rows from a drawing: the way back from boxes, routes and layers to vertices in their order.
 * Needs: no vertices; every node has its box and layers, and every edge its route; all are marked as put.
 * Gives: rows that nest, in which nodes and sides stand where they are drawn, and bend points where their routes pass,
 * or as near as there is room. Any drawing gives rows that the phases can walk; none of it is changed. */
#ifndef SERVER_LAYOUT_ROWS_ADOPT_H
#define SERVER_LAYOUT_ROWS_ADOPT_H

#include "server/layout/model/state.h"

/* Makes and measures all vertices. The rows whose y the drawing shows are placed; the others are left to the caller. */
void rows_adopt_nodes(struct layout *layout);
/* Then, once every row has a y: orders the bend points. */
void rows_adopt_routes(struct layout *layout);

#endif
