/* Directions and offsets in the plane. Nothing here takes more than a square root, which rounds alike everywhere. */
#ifndef SERVER_LAYOUT_GEOMETRY_VECTOR_H
#define SERVER_LAYOUT_GEOMETRY_VECTOR_H

#include <math.h>

#include "server/layout/model/frame.h"

struct vector {
    double x, y;
};

/* As fmin, fmax and llround for finite numbers, but without a call. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline coord rounded(double value) {
    return (coord)(value < 0 ? value - 0.5 : value + 0.5);
}

static inline struct vector vector_between(struct point from, struct point to) {
    return (struct vector){(double)(to.x - from.x), (double)(to.y - from.y)};
}

static inline struct vector vector_scaled(struct vector vector, double by) {
    return (struct vector){vector.x * by, vector.y * by};
}

static inline struct vector vector_sum(struct vector a, struct vector b) {
    return (struct vector){a.x + b.x, a.y + b.y};
}

static inline double vector_dot(struct vector a, struct vector b) {
    return a.x * b.x + a.y * b.y;
}

static inline double vector_cross(struct vector a, struct vector b) {
    return a.x * b.y - a.y * b.x;
}

static inline double vector_length(struct vector vector) {
    return sqrt(vector_dot(vector, vector));
}

/* Of length 1, or 0 for no vector. */
static inline struct vector vector_unit(struct vector vector) {
    return vector_scaled(vector, 1 / greater(1e-9, vector_length(vector)));
}

static inline struct vector heading_between(struct point from, struct point to) {
    return vector_unit(vector_between(from, to));
}

static inline struct point point_along(struct point from, struct vector heading, double distance) {
    return (struct point){from.x + rounded(heading.x * distance), from.y + rounded(heading.y * distance)};
}

static inline bool is_left_of(struct point from, struct point to, struct point at) {
    return vector_cross(vector_between(from, to), vector_between(from, at)) > 0;
}

/* The line from a to b, and that from c to d. */
static inline bool lines_cross(struct point a, struct point b, struct point c, struct point d) {
    return is_left_of(a, b, c) != is_left_of(a, b, d) && is_left_of(c, d, a) != is_left_of(c, d, b);
}

#endif
