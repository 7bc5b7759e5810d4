/* The values of `cycle_breaking`. Each marks arcs as reversed, only within strong components, so that no cycle is left.
 */
#ifndef SERVER_LAYOUT_LAYERS_CYCLE_BREAKING_H
#define SERVER_LAYOUT_LAYERS_CYCLE_BREAKING_H

#include "server/layout/layers/digraph.h"

typedef void cycle_method(struct arena *arena, struct digraph *graph);
cycle_method reverse_few, reverse_depth_first, reverse_greedily;

#endif
