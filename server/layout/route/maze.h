/* The cheapest way of level and upright lines through scenery, on a grid of the lines just beside its obstacles. */
#ifndef SERVER_LAYOUT_ROUTE_MAZE_H
#define SERVER_LAYOUT_ROUTE_MAZE_H

#include "server/layout/route/scenery.h"

struct maze {
    struct scenery scenery;
    struct area bounds;
    struct area trouble;  /* the grid is finest here */
    point_vector old_way; /* to stay near; the new way joins its first point to its last */
    struct area ends[2];  /* where those two may slide to */
    coord clearance;      /* that it keeps where there is room */
};

/* All its corners, with both ends; or none if there is no way. */
point_vector maze_solve(struct arena *arena, const struct maze *maze);

#endif
