/* A route in the making: its corners, and the gates through which it must pass. */
#ifndef SERVER_LAYOUT_ROUTE_PATH_H
#define SERVER_LAYOUT_ROUTE_PATH_H

#include "server/layout/graph/frame.h"

/* A level stretch that the route crosses. A curve may cut beyond either end by that end's `leeway`. */
struct gate {
    coord y;
    coord x[2], leeway[2];
    bool shared; /* several edges of one node may turn here, and must curve alike not to cross */
};
typedef VECTOR(struct gate) gate_vector;

struct corner {
    struct point at;
    coord radius; /* a curve may begin this far before it */
    /* The gates of its leg, by rising y, which bound that curve; none on a stub or a loop. */
    const struct gate *gates;
    int32_t gate_count;
};
typedef VECTOR(struct corner) corner_vector;
typedef VECTOR(struct point) point_vector;

/* For corners close to a node, where nothing says how much room there is. */
#define TIGHT_RADIUS (8 * PIXEL)

static inline void add_corner(struct arena *arena, corner_vector *corners, struct point at) {
    PUSH(arena, *corners, (struct corner){at, TIGHT_RADIUS, NULL, 0});
}

/* Adds the corners of the shortest way between two points through the gates, without those two. */
void path_pull_taut(struct arena *arena, struct point from, struct point to, gate_vector gates, corner_vector *corners);
/* Drops corners that turn by nothing, and those within `tolerance` of the one before. */
void path_simplify(corner_vector *corners, coord tolerance);
/* Cubic Beziers that follow the corners, each rounded as widely as its gates allow. */
point_vector path_round(struct arena *arena, corner_vector corners);

#endif
