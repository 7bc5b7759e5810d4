/* Work in a graph's queue that is kept off an edit's path: snapshots, pruning, lagging tables and checkpoints. */
#ifndef SERVER_HUB_UPKEEP_H
#define SERVER_HUB_UPKEEP_H

#include "server/hub/graph.h"

bool upkeep_is_due(const struct graph *graph);
void upkeep_run(struct graph *graph);

#endif
