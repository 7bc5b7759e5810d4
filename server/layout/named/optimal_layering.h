/* Optimal layering (Gansner and others 1993, section II).
 * Gives: the least weighted span of edges that the locks allow. Each connected part starts in the first layer, and then
 * nodes that can move at no cost go to the layers with the fewest nodes. */
#ifndef SERVER_LAYOUT_NAMED_OPTIMAL_LAYERING_H
#define SERVER_LAYOUT_NAMED_OPTIMAL_LAYERING_H

#include "server/layout/layers/dag.h"

void dag_rank_optimally(struct dag *dag);

#endif
