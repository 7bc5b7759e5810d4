/* The parts of channels whose orthogonal wires a change may have altered. No wire of such a part comes near one outside
 * it, so it can be worked out alone. */
#ifndef SERVER_LAYOUT_ROUTE_REACHES_H
#define SERVER_LAYOUT_ROUTE_REACHES_H

#include "server/layout/model/state.h"

struct reach {
    int32_t row; /* above the channel */
    bool is_whole;
    coord x[2];
    int32_t near; /* a vertex of that row close by, or 0 */
};
typedef VECTOR(struct reach) reach_vector;

/* Around the vertices and segments that are marked, and the ends of those edges. Any of `rows` that has none of them
 * is taken whole. */
reach_vector reaches_find(struct layout *layout, int_vector rows, int_vector edges);
/* Widens it over every wire that it meets. Gives the vertices at their upper ends, from left to right, and in
 * *widest the most room that one of them takes. */
int_vector reach_close(struct layout *layout, struct reach *reach, coord *widest);

#endif
