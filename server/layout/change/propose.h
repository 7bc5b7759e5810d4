/* Runs the layered phases on a subgraph of a free graph, in a layout of its own. Its old nodes go in first, as a
 * sketch, which reads their layers and order off the geometry. Movement and order constraints then hold them, and the
 * waiting nodes are added as an edit. */
#ifndef SERVER_LAYOUT_CHANGE_PROPOSE_H
#define SERVER_LAYOUT_CHANGE_PROPOSE_H

#include "server/layout/free/proposal.h"

proposer propose;

#endif
