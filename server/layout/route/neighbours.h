/* What stands beside a vertex in its row, as far as an edge there could come. */
#ifndef SERVER_LAYOUT_ROUTE_NEIGHBOURS_H
#define SERVER_LAYOUT_ROUTE_NEIGHBOURS_H

#include "server/layout/geometry/solid.h"

/* An edge depends on no vertex further from its own than this. More lets wide bundles slant, and makes edits dearer. */
enum { MOST_NEIGHBOURS = 8 };

struct neighbour {
    struct solid solid;
    int32_t edges_before; /* that run between it and the edge */
    coord room;           /* beside it, as far as the rows above and below limit that */
    bool is_own;          /* it belongs to the node at which the edge ends */
};

struct neighbours {
    struct neighbour solids[MOST_NEIGHBOURS + 2]; /* outwards, each taller than the last; with room for loops */
    int32_t count;
    int32_t next_edge; /* the vertex of the nearest edge that does not cross this one, if no solid is before it */
};

/* `segments` are the edge's own, UP and DOWN from the vertex; at an end one of them is 0. */
void neighbours_find(const struct layout *layout, int32_t vertex, const int32_t segments[2], int hand,
                     struct neighbours *found);
/* Whether it is as tall as its band, so that no edge gets past it there. */
bool closes_band(const struct layout *layout, const struct vertex *vertex);
/* Whether it also has square corners, so that edges at its faces never enter the band. */
bool fills_band(const struct layout *layout, const struct vertex *vertex);

#endif
