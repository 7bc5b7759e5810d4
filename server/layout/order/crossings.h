/* Keeps the count of crossings between rows, at a cost in step with the segments that changed.
 * Needs: every vertex has its x. */
#ifndef SERVER_LAYOUT_ORDER_CROSSINGS_H
#define SERVER_LAYOUT_ORDER_CROSSINGS_H

#include "server/layout/model/state.h"

void crossings_update(struct layout *layout);

#endif
