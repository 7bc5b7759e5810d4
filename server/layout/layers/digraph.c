#include "server/layout/layers/digraph.h"

bool edge_orders_plain_nodes(const struct layout *layout, const struct edge *edge) {
    return !edge->weak && !is_loop(edge) && !is_container(node_at(layout, edge->end[SOURCE])) &&
           !is_container(node_at(layout, edge->end[TARGET]));
}

/* Tarjan's search, with explicit stacks. */
struct search {
    struct digraph *graph;
    int32_t *number, *low, *next_arc, *path, *open;
    bool *on_path;
    int32_t numbered, depth, open_count;
};

static void enter(struct search *search, int32_t vertex) {
    search->number[vertex] = search->low[vertex] = ++search->numbered;
    search->next_arc[vertex] = search->graph->first_arc[vertex];
    search->path[search->depth++] = search->open[search->open_count++] = vertex;
    search->on_path[vertex] = true;
}

static void leave(struct search *search, int32_t vertex) {
    search->on_path[vertex] = false;
    if (--search->depth) {
        int32_t parent = search->path[search->depth - 1];
        search->low[parent] = (int32_t)least(search->low[parent], search->low[vertex]);
    }
    if (search->low[vertex] == search->number[vertex])
        while (!search->graph->component[vertex])
            search->graph->component[search->open[--search->open_count]] = search->number[vertex];
}

static void search_from(struct search *search, int32_t root) {
    struct digraph *graph = search->graph;
    for (enter(search, root); search->depth;) {
        int32_t vertex = search->path[search->depth - 1];
        if (search->next_arc[vertex] == graph->first_arc[vertex + 1]) {
            leave(search, vertex);
            continue;
        }
        struct digraph_arc *arc = &graph->arcs[search->next_arc[vertex]++];
        arc->closes_cycle = search->on_path[arc->target];
        if (!search->number[arc->target])
            enter(search, arc->target);
        else if (!graph->component[arc->target])
            search->low[vertex] = (int32_t)least(search->low[vertex], search->number[arc->target]);
    }
}

/* Sources go first, so that a cycle is entered where the flow enters it. */
void digraph_find_components(struct arena *arena, struct digraph *graph) {
    int32_t count = graph->count;
    struct search search = {.graph = graph,
                            .number = TAKE(arena, int32_t, count),
                            .low = TAKE(arena, int32_t, count),
                            .next_arc = TAKE(arena, int32_t, count),
                            .path = TAKE(arena, int32_t, count),
                            .open = TAKE(arena, int32_t, count),
                            .on_path = TAKE(arena, bool, count)};
    bool *entered = TAKE(arena, bool, count);
    for (int32_t i = 0; i < graph->first_arc[count]; i++)
        entered[graph->arcs[i].target] = true;
    for (int round = 0; round < 2; round++)
        for (int32_t vertex = 0; vertex < count; vertex++)
            if (!search.number[vertex] && (round || !entered[vertex]))
                search_from(&search, vertex);
}

struct digraph digraph_build(struct layout *layout) {
    struct arena *arena = &layout->arena;
    int_vector nodes = home_in_order(layout, TABLE_NODES);
    struct digraph graph = {nodes.count, TAKE(arena, int32_t, nodes.count + 1),
                            TAKE(arena, struct digraph_arc, home_count(layout, TABLE_EDGES)),
                            TAKE(arena, int32_t, nodes.count)};
    int32_t *number = TAKE(arena, int32_t, highest(layout, TABLE_NODES) + 1), arc_count = 0;
    for (int32_t i = 0; i < nodes.count; i++)
        number[nodes.items[i]] = i;
    for (int32_t i = 0; i < nodes.count; i++) {
        FOR_EACH_EDGE (id, layout, nodes.items[i], SOURCE)
            if (edge_orders_plain_nodes(layout, edge_at(layout, id)))
                graph.arcs[arc_count++] =
                    (struct digraph_arc){.target = number[edge_at(layout, id)->end[TARGET]], .edge = id};
        graph.first_arc[i + 1] = arc_count;
    }
    digraph_find_components(arena, &graph);
    return graph;
}
