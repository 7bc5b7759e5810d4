/* The checker's own geometry, in pixels. It shares nothing with the engine's. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_PLANE_H
#define TESTS_SERVER_LAYOUT_SUPPORT_PLANE_H

#include "server/layout/layout.h"

/* By axis: x, then y. */
struct spot {
    double at[2];
};

struct figure {
    double low[2], high[2];
    enum shape shape;
};

struct trail {
    struct spot *spots;
    int count, capacity;
    struct figure hull;
};

static inline double pixels(coord length) {
    return (double)length / PIXEL;
}

static inline struct spot spot_of(struct point point) {
    return (struct spot){{pixels(point.x), pixels(point.y)}};
}

static inline double figure_middle(struct figure figure, int axis) {
    return (figure.low[axis] + figure.high[axis]) / 2;
}

static inline double figure_size(struct figure figure, int axis) {
    return figure.high[axis] - figure.low[axis];
}

struct figure figure_at(struct point corner, coord width, coord height);
/* A margin below 0 shrinks it. */
struct figure figure_grown(struct figure figure, double margin);
struct figure figures_joined(struct figure a, struct figure b);
/* These two take each figure as its box, and forgive half a pixel. */
bool figures_overlap(struct figure a, struct figure b);
bool figure_holds(struct figure outer, struct figure inner);
/* Whether some of the line from a to b is strictly inside the shape. */
bool line_enters(struct spot a, struct spot b, struct figure figure);
bool trail_enters(const struct trail *trail, struct figure figure);
double spot_distance(struct spot a, struct spot b);
double trail_distance(const struct trail *trail, struct spot spot);

/* A route as straight pieces. The caller frees `spots`. */
struct trail trail_of(struct edge_drawing drawing, bool curved);

#endif
