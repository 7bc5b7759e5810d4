/* Where a route may begin and end: on the sides of a node, at a port, or at a point of a route that is kept. */
#ifndef SERVER_LAYOUT_ROUTE_DOORS_H
#define SERVER_LAYOUT_ROUTE_DOORS_H

#include "server/layout/route/prices.h"

/* A stretch of a wall, through which a route leaves squarely; at the target it arrives against that heading. */
struct door {
    int axis, sign; /* of the heading */
    coord wall;     /* on that axis */
    coord range[2]; /* on the other */
    coord best;
    int64_t rate; /* for each unit from the best place */
    int64_t price;
};

enum { MOST_DOORS = 6 };

enum doorway_kind { DOORWAY_POINT, DOORWAY_PORT, DOORWAY_BODY, DOORWAY_BORDER };

/* All doors of one end. */
struct doorway {
    enum doorway_kind kind;
    handle node;
    /* What the route ends on. Doors lie on the box around the node, and it runs on from there. */
    struct solid target;
    struct area focus; /* the part of it that a window must hold */
    struct door doors[MOST_DOORS];
    int count;
};

/* With a heading, or zero; see struct stretch_end. */
struct doorway doorway_at_point(struct point at, struct point heading);
/* That end of the edge, for a route from or to `other`. */
struct doorway doorway_at_end(const struct layout *layout, handle edge, int end, struct area other);
/* Around that end of the edge. */
struct area end_area(const struct layout *layout, handle edge, int end);

static inline struct point door_point(const struct door *door, coord across) {
    return point_at(door->axis, door->wall, across);
}

int64_t door_price(const struct door *door, coord across);
/* The point on the outline at which a route through the door ends. */
struct point doorway_rim(const struct doorway *doorway, const struct door *door, coord across);
/* What the doorway charges a route that ends at `rim` and runs on to `next`. */
int64_t doorway_price(const struct doorway *doorway, struct point rim, struct point next);

#endif
