/* Where the drawing around some waiting nodes still lies in rows, as one does that the server has made, the layered
 * phases can see all of it. Then they also say what makes room, and how the slanted edges run between the rows. */
#ifndef SERVER_LAYOUT_FREE_IN_ROWS_H
#define SERVER_LAYOUT_FREE_IN_ROWS_H

#include "server/layout/free/proposal.h"

/* Places the subgraph's waiting nodes that way. False, with nothing changed, if the drawing is not in rows there or
 * something would have to move that may not. */
bool insert_in_rows(struct arranger *arranger, struct subgraph subgraph, proposer *propose);

#endif
