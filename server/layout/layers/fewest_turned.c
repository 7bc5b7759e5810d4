/* The `auto` cycle breaking. Depth-first search turns the edges that a reader takes for the ways back, but in a tangle
 * it turns far more than it must, and makes the drawing very deep. There the greedy method takes over. */
#include "server/layout/layers/cycle_breaking.h"

/* Each turned edge may cost a search of the graph, so beyond this many steps depth-first search stands. */
static const int64_t MOST_STEPS = 400000000;

static int32_t count_reversed(const struct digraph *graph) {
    int32_t count = 0;
    for (int32_t i = 0; i < graph->first_arc[graph->count]; i++)
        count += graph->arcs[i].reversed;
    return count;
}

/* Along the arcs that are not reversed. `seen` holds `stamp` for no vertex yet. */
static bool reaches(const struct digraph *graph, int32_t from, int32_t to, int32_t *seen, int32_t stamp,
                    int32_t *queue) {
    int32_t count = 1;
    seen[queue[0] = from] = stamp;
    for (int32_t at = 0; at < count && seen[to] != stamp; at++) {
        for (int32_t i = graph->first_arc[queue[at]]; i < graph->first_arc[queue[at] + 1]; i++) {
            const struct digraph_arc *arc = &graph->arcs[i];
            if (!arc->reversed && seen[arc->target] != stamp && graph->component[arc->target] == graph->component[to])
                seen[queue[count++] = arc->target] = stamp;
        }
    }
    return seen[to] == stamp;
}

/* Afterwards each turned edge closes a cycle of forward edges, as one that an edit turns does. */
static void turn_back_needless(struct arena *arena, struct digraph *graph) {
    int32_t *seen = TAKE(arena, int32_t, graph->count), *queue = TAKE(arena, int32_t, graph->count);
    for (int32_t vertex = 0; vertex < graph->count; vertex++) {
        arena_poll(arena);
        for (int32_t i = graph->first_arc[vertex]; i < graph->first_arc[vertex + 1]; i++)
            if (graph->arcs[i].reversed)
                graph->arcs[i].reversed = reaches(graph, graph->arcs[i].target, vertex, seen, i + 1, queue);
    }
}

void reverse_few(struct arena *arena, struct digraph *graph) {
    reverse_depth_first(arena, graph);
    int64_t by_search = count_reversed(graph);
    if (by_search <= 3 || by_search * graph->first_arc[graph->count] > MOST_STEPS)
        return;
    reverse_greedily(arena, graph);
    if (4 * (by_search - 3) > 5 * (int64_t)count_reversed(graph))
        turn_back_needless(arena, graph);
    else
        reverse_depth_first(arena, graph);
}
