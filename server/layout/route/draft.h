/* One edge's route as its chain gives it, and the writing of a route as it is seen on screen. */
#ifndef SERVER_LAYOUT_ROUTE_DRAFT_H
#define SERVER_LAYOUT_ROUTE_DRAFT_H

#include "server/layout/route/fitting.h"
#include "server/layout/route/walls.h"

struct draft {
    corner_vector corners; /* from source to target */
    point_vector curve;    /* the spline along them, if the rows have fitted one */
    struct point label_centre;
    const struct fitting *fitting;
};

struct draft draft_edge(struct layout *layout, handle edge, const struct fitting *fitting);
/* By `auto`, for an edge that follows its chain. */
struct draft draft_among(struct layout *layout, handle edge, struct company company);
/* The edge is back in the room that its chain keeps for it. */
void draft_write(struct layout *layout, handle edge, struct draft draft);
/* Drafts and writes all loops of the node, which depend on each other. */
void draft_write_loops(struct layout *layout, handle node, const struct fitting *fitting);

#endif
