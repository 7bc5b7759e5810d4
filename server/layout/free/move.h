/* The one way in which a free update changes boxes. Labels, routes and the index go along. */
#ifndef SERVER_LAYOUT_FREE_MOVE_H
#define SERVER_LAYOUT_FREE_MOVE_H

#include "server/layout/free/arranger.h"

struct move {
    handle node;
    struct area box;
};
typedef VECTOR(struct move) move_vector;

/* Gives the nodes those boxes, all at once. Those that were waiting now have a place. `before` is AS_COMMITTED for the
 * first moves of a change, whose routes still meet the old shapes and ports. */
void moves_apply(struct arranger *arranger, move_vector moves, enum layout_moment before);
void move_one(struct arranger *arranger, handle node, struct area box);
/* Takes a node's place away, and its edges' routes. */
void node_lift(struct arranger *arranger, handle node);
/* Leaves the edge to the router. While nodes are waiting it gets a rough route, so that they see it. */
void edge_lift(struct arranger *arranger, handle edge);

#endif
