/* The update of a free graph, whose drawing belongs to the people who edit it. It has no rows.
 * Needs: the index is true of the drawing as it was committed.
 * Gives: what the change gives is kept exactly, what is missing is supplied, and all else has moved only to make room.
 */
#ifndef SERVER_LAYOUT_FREE_FREE_H
#define SERVER_LAYOUT_FREE_FREE_H

#include "server/layout/free/proposal.h"

/* The chosen nodes and their members are laid out afresh. */
void free_update(struct layout *layout, int_vector chosen, proposer *propose);

#endif
