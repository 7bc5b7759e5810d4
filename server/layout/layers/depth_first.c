/* Depth-first cycle breaking (Gansner and others 1993, II.A).
 * Gives: the back edges of a search that starts at the sources, and takes edges in the order added, are reversed. */
#include "server/layout/layers/cycle_breaking.h"

/* The search that found the components is that search. */
void reverse_depth_first(struct arena *arena, struct digraph *graph) {
    (void)arena;
    for (int32_t i = 0; i < graph->first_arc[graph->count]; i++)
        graph->arcs[i].reversed = graph->arcs[i].closes_cycle;
}
