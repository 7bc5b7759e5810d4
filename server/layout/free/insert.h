/* Gives the waiting nodes their places. The layered phases propose them, for one affected subgraph at a time. Layer by
 * layer, each block then takes the nearest good place to its proposal in the real drawing, and room is made for it. */
#ifndef SERVER_LAYOUT_FREE_INSERT_H
#define SERVER_LAYOUT_FREE_INSERT_H

#include "server/layout/free/proposal.h"

void insert_waiting(struct arranger *arranger, proposer *propose);

#endif
