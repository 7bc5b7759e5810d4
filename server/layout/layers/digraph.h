/* The plain nodes and the edges that order them, as compact arrays, for the methods that break cycles from scratch. */
#ifndef SERVER_LAYOUT_LAYERS_DIGRAPH_H
#define SERVER_LAYOUT_LAYERS_DIGRAPH_H

#include "server/layout/model/state.h"

struct digraph_arc {
    int32_t target;
    handle edge;
    bool closes_cycle; /* it points back to an ancestor in the depth-first search */
    bool reversed;     /* a method's answer */
};

/* Vertices are numbered in the order added. */
struct digraph {
    int32_t count;
    int32_t *first_arc; /* vertex v has the arcs from first_arc[v] up to first_arc[v + 1] */
    struct digraph_arc *arcs;
    int32_t *component; /* strongly connected */
};

/* Whether the edge is one of those: not weak, no loop, and between plain nodes. */
bool edge_orders_plain_nodes(const struct layout *layout, const struct edge *edge);
struct digraph digraph_build(struct layout *layout);
/* Fills in `component`, which must be zero, and `closes_cycle`. */
void digraph_find_components(struct arena *arena, struct digraph *graph);

#endif
