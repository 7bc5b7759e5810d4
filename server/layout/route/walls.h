/* The room of one leg, which runs from top to bottom: what it must keep to its left, and to its right. */
#ifndef SERVER_LAYOUT_ROUTE_WALLS_H
#define SERVER_LAYOUT_ROUTE_WALLS_H

#include "server/layout/geometry/curve.h"
#include "server/layout/route/neighbours.h"

/* Between its two heights, a route may not be further to that hand than this line. */
struct wall {
    struct point end[2];
    int hand;
    coord lowest, highest; /* the reach of this and the earlier walls downwards, and of this and the later upwards */
};

/* The route of the next edge to that hand, from the top. It counts between the two heights. */
struct fence {
    point_vector line;
    coord y[2];
    int hand;
};
typedef VECTOR(struct fence) fence_vector;

/* The other edges that a leg is to keep off. Most legs need none. */
struct company {
    fence_vector fences;
    bool hugs; /* it passes closer to nodes, to leave them room */
};

struct walls {
    struct arena *arena;
    struct company company;
    bool is_packed;            /* the leg passes a row that is full of other edges */
    VECTOR(struct wall) lines; /* which no curve may touch */
    gate_vector gates;         /* further in, for the way that it follows */
};

/* A wall, and the gates `clearance` before it. They must be added row by row. */
void walls_add(struct walls *walls, int hand, struct point top, struct point bottom, coord clearance);
/* Adds those of a bend point or label in its row. */
void walls_add_passage(const struct layout *layout, struct walls *walls, int32_t vertex, bool is_twin);

struct end_room {
    int32_t row;
    int face;
    struct point at;      /* where the leg's own way begins */
    int32_t edges_beyond; /* of the same face, and nearer to the neighbours */
};

/* Adds those of one hand in the row where a leg ends. */
void walls_add_end(const struct layout *layout, struct walls *walls, const struct neighbours *neighbours,
                   struct end_room end, int hand);
/* Adds the company's fences, wherever the way does not go through them. */
void walls_add_fences(struct walls *walls, point_vector way);
/* Ends the adding. The room refers to the walls. */
struct room walls_room(struct walls *walls);
/* Where an edge comes closest to its label, which stands to its right. For a bend point, its place. */
struct point passage_point(const struct layout *layout, const struct vertex *vertex);

#endif
