/* Each curve swings out as widely as the nodes allow, and may then cross the edge beside it and come back.
 * Needs: the edges have the routes that their chains give.
 * Gives: where that happens, the curve is fitted again with its neighbours as walls. */
#ifndef SERVER_LAYOUT_ROUTE_BUNDLES_H
#define SERVER_LAYOUT_ROUTE_BUNDLES_H

#include "server/layout/model/state.h"

/* For splines of `auto`. Adds the neighbours that it has fitted again. */
void bundles_untangle(struct layout *layout, struct int_set *edges);

#endif
