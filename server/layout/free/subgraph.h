/* Cuts out the affected subgraph: waiting nodes that hang together, and the old nodes within two edges of them. */
#ifndef SERVER_LAYOUT_FREE_SUBGRAPH_H
#define SERVER_LAYOUT_FREE_SUBGRAPH_H

#include "server/layout/free/proposal.h"

/* Its layer spacing is the gap that the drawing has there. */
struct subgraph subgraph_around(struct arranger *arranger, handle waiting);

#endif
