/* Parallel edges that turn out to run within a few pixels of each other all the way. */
#ifndef SERVER_LAYOUT_ROUTE_TWINS_H
#define SERVER_LAYOUT_ROUTE_TWINS_H

#include "server/layout/model/state.h"

/* Whether its written route and that of a parallel edge look like one. Never among very many. */
bool twins_coincide(struct layout *layout, handle edge);

#endif
