#include "tests/server/layout/support/plane.h"

#include <math.h>

#include "tests/server/layout/support/memory.h"

#define FORGIVEN 0.5
/* How far, in pixels, a trail may stray from its curve. */
#define CURVE_TOLERANCE 0.1

struct figure figure_at(struct point corner, coord width, coord height) {
    return (struct figure){
        {pixels(corner.x), pixels(corner.y)}, {pixels(corner.x + width), pixels(corner.y + height)}, SHAPE_BOX};
}

struct figure figure_grown(struct figure figure, double margin) {
    for (int axis = 0; axis < 2; axis++) {
        figure.low[axis] -= margin;
        figure.high[axis] += margin;
    }
    return figure;
}

struct figure figures_joined(struct figure a, struct figure b) {
    return (struct figure){{fmin(a.low[0], b.low[0]), fmin(a.low[1], b.low[1])},
                           {fmax(a.high[0], b.high[0]), fmax(a.high[1], b.high[1])},
                           SHAPE_BOX};
}

bool figures_overlap(struct figure a, struct figure b) {
    for (int axis = 0; axis < 2; axis++)
        if (a.high[axis] - b.low[axis] <= FORGIVEN || b.high[axis] - a.low[axis] <= FORGIVEN)
            return false;
    return true;
}

bool figure_holds(struct figure outer, struct figure inner) {
    for (int axis = 0; axis < 2; axis++)
        if (outer.low[axis] - inner.low[axis] > FORGIVEN || inner.high[axis] - outer.high[axis] > FORGIVEN)
            return false;
    return true;
}

double spot_distance(struct spot a, struct spot b) {
    return hypot(a.at[0] - b.at[0], a.at[1] - b.at[1]);
}

static double line_distance(struct spot a, struct spot b, struct spot spot) {
    double x = b.at[0] - a.at[0], y = b.at[1] - a.at[1], square = x * x + y * y;
    double share = square > 0 ? ((spot.at[0] - a.at[0]) * x + (spot.at[1] - a.at[1]) * y) / square : 0;
    share = fmin(1, fmax(0, share));
    return spot_distance(spot, (struct spot){{a.at[0] + share * x, a.at[1] + share * y}});
}

/* By separating axes: the line misses a polygon if it does so as seen along one of the sides, or along itself. */
static bool enters_unit_polygon(struct spot a, struct spot b, bool diamond) {
    const double normals[3][2] = {{1, diamond}, {-diamond, 1}, {a.at[1] - b.at[1], b.at[0] - a.at[0]}};
    for (int i = 0; i < 3; i++) {
        double x = normals[i][0], y = normals[i][1];
        double reach = diamond ? fmax(fabs(x), fabs(y)) : fabs(x) + fabs(y);
        double from = a.at[0] * x + a.at[1] * y, to = b.at[0] * x + b.at[1] * y;
        if (reach > 0 && (fmin(from, to) >= reach || fmax(from, to) <= -reach))
            return false;
    }
    return true;
}

bool line_enters(struct spot a, struct spot b, struct figure figure) {
    for (int axis = 0; axis < 2; axis++) {
        double radius = figure_size(figure, axis) / 2;
        if (radius <= 0 || fmax(a.at[axis], b.at[axis]) <= figure.low[axis] ||
            fmin(a.at[axis], b.at[axis]) >= figure.high[axis])
            return false;
        a.at[axis] = (a.at[axis] - figure_middle(figure, axis)) / radius;
        b.at[axis] = (b.at[axis] - figure_middle(figure, axis)) / radius;
    }
    if (figure.shape == SHAPE_ELLIPSE)
        return line_distance(a, b, (struct spot){{0, 0}}) < 1;
    return enters_unit_polygon(a, b, figure.shape == SHAPE_DIAMOND);
}

bool trail_enters(const struct trail *trail, struct figure figure) {
    if (!figures_overlap(figure_grown(trail->hull, 1), figure))
        return false;
    for (int i = 1; i < trail->count; i++)
        if (line_enters(trail->spots[i - 1], trail->spots[i], figure))
            return true;
    return false;
}

double trail_distance(const struct trail *trail, struct spot spot) {
    double nearest = INFINITY;
    for (int i = 1; i < trail->count; i++)
        nearest = fmin(nearest, line_distance(trail->spots[i - 1], trail->spots[i], spot));
    return nearest;
}

static void trail_add(struct trail *trail, struct spot spot) {
    if (trail->count == trail->capacity) {
        trail->capacity = 2 * trail->capacity + 8;
        trail->spots = resized(trail->spots, (size_t)trail->capacity, sizeof spot);
    }
    struct figure dot = {{spot.at[0], spot.at[1]}, {spot.at[0], spot.at[1]}, SHAPE_BOX};
    trail->hull = trail->count ? figures_joined(trail->hull, dot) : dot;
    trail->spots[trail->count++] = spot;
}

static void trail_add_curve(struct trail *trail, const struct point *controls) {
    struct spot p[4];
    for (int i = 0; i < 4; i++)
        p[i] = spot_of(controls[i]);
    double bulge = fmax(line_distance(p[0], p[3], p[1]), line_distance(p[0], p[3], p[2]));
    int steps = bulge < CURVE_TOLERANCE ? 1 : (int)fmin(256, 2 + 2 * sqrt(bulge / CURVE_TOLERANCE));
    for (int step = 1; step <= steps; step++) {
        double t = (double)step / steps, s = 1 - t;
        struct spot spot;
        for (int axis = 0; axis < 2; axis++)
            spot.at[axis] = s * s * (s * p[0].at[axis] + 3 * t * p[1].at[axis]) +
                            t * t * (3 * s * p[2].at[axis] + t * p[3].at[axis]);
        trail_add(trail, spot);
    }
}

struct trail trail_of(struct edge_drawing drawing, bool curved) {
    struct trail trail = {0};
    for (int i = 0; i < drawing.point_count; i++) {
        if (!curved || i == 0)
            trail_add(&trail, spot_of(drawing.points[i]));
        else if (i % 3 == 0)
            trail_add_curve(&trail, &drawing.points[i - 3]);
    }
    return trail;
}
