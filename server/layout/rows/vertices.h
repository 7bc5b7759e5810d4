/* Makes the vertices and segments agree with the layers.
 * Needs: every node has its layers.
 * Gives: a vertex for each plain node, two sides in each row of each container, and a chain for each edge but loops.
 * New vertices are marked fresh, and stand near where they belong. */
#ifndef SERVER_LAYOUT_ROWS_VERTICES_H
#define SERVER_LAYOUT_ROWS_VERTICES_H

#include "server/layout/model/state.h"

/* `moved` are the nodes whose layers may have changed. Gives the vertices at the ends of the new chains. */
struct int_set vertices_update(struct layout *layout, int_vector moved);

#endif
