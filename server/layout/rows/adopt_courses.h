/* Where a drawn route passes the rows. */
#ifndef SERVER_LAYOUT_ROWS_ADOPT_COURSES_H
#define SERVER_LAYOUT_ROWS_ADOPT_COURSES_H

#include "server/layout/model/state.h"

/* Gives each vertex of the edge's chain that x, with no regard to the order of its row. */
void chain_follow_route(struct layout *layout, handle edge);

#endif
