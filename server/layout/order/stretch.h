/* A stretch of one row that ordering can work on by itself.
 *
 * It lies in one container, its base. Every other container that any of its vertices stands in, or must move to, has
 * both of its sides in it. Unless it starts the row, it starts with a node or a left side that has the base as parent.
 */
#ifndef SERVER_LAYOUT_ORDER_STRETCH_H
#define SERVER_LAYOUT_ORDER_STRETCH_H

#include "server/layout/model/state.h"

/* Moves the LEFT and RIGHT end outwards until that holds. */
void stretch_close(struct layout *layout, int32_t ends[2]);
/* The base of the stretch that starts there. */
handle stretch_base(const struct layout *layout, int32_t first);

/* A bend point's own container: the deepest that holds both ends of its edge, or else the lane of its source. A branch
 * turns where it parts, so it runs in the lane of its target. */
handle passage_container(const struct layout *layout, const struct vertex *vertex);

#endif
