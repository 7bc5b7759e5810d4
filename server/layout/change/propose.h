/* Runs the layered phases on a subgraph of a free graph, in a layout of its own. Its old nodes go in first. If they lie
 * in rows they are adopted as they are, and held by a stability of 1. Else they are a sketch, which reads their layers
 * and order off the geometry, and movement and order constraints hold them. The waiting nodes are then added as an
 * edit. */
#ifndef SERVER_LAYOUT_CHANGE_PROPOSE_H
#define SERVER_LAYOUT_CHANGE_PROPOSE_H

#include "server/layout/free/proposal.h"

proposer propose;

#endif
