/* What the layered phases make of some waiting nodes, with the old nodes around them held in their layers and order. */
#ifndef SERVER_LAYOUT_FREE_PROPOSAL_H
#define SERVER_LAYOUT_FREE_PROPOSAL_H

#include "server/layout/free/arranger.h"

struct proposed_node {
    struct area box;
    struct point label;
    int32_t layer[2]; /* first and last */
};

struct proposed_edge {
    point_vector route;
    struct point label;
    bool is_new; /* the phases have drawn it, or drawn it again, as they added the waiting nodes */
};

/* Unless the subgraph has layers, it is in a frame of its own: only distances within it mean anything. */
struct proposal {
    struct int_set nodes, edges; /* the waiting nodes first */
    struct proposed_node *of_nodes;
    struct proposed_edge *of_edges;
};

struct subgraph {
    int_vector waiting, old; /* a container comes before its members, which wait if it does */
    int_vector layers;       /* of the old nodes, if they lie in rows; else they are taken as a sketch */
    struct options options;
};

/* Its memory is the pass's. */
typedef struct proposal proposer(struct layout *layout, const struct subgraph *subgraph);

/* NULL if it is not in the proposal. */
static inline const struct proposed_node *proposed(const struct proposal *proposal, handle node) {
    int32_t place = int_set_find(&proposal->nodes, node);
    return place < 0 ? NULL : &proposal->of_nodes[place];
}

/* These two give a record what the proposal has for it, moved by the step, unless the change has given that. */
void take_proposed_label(struct arranger *arranger, const struct proposal *proposal, handle node, struct point step);
void take_proposed_route(struct arranger *arranger, const struct proposal *proposal, handle edge, struct point step);

#endif
