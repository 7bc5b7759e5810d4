/* The routing phase, which writes the drawing as it is seen on screen.
 * Needs: every vertex has its x.
 * Gives: each edge runs from outline to outline and clears every node and label. Only edges whose ends or corridor
 * changed are routed. */
#ifndef SERVER_LAYOUT_ROUTE_ROUTE_H
#define SERVER_LAYOUT_ROUTE_ROUTE_H

#include "server/layout/route/fitting.h"

/* What must be drawn again. */
struct redraw {
    struct int_set nodes, edges, rows;
};

/* Before rows have their y, since that depends on the tracks which this lays between them. `containers` are those that
 * were measured anew. */
struct redraw route_plan(struct layout *layout, int_vector containers);
/* Once they have it. */
void route_update(struct layout *layout, struct redraw *redraw, const struct fitting *fitting);

#endif
