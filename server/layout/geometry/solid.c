#include "server/layout/geometry/solid.h"

#include <math.h>
#include <stdlib.h>

/* So many lines stand for one Bezier curve. */
enum { CURVE_STEPS = 24, MOST_CHORDS = 64 };

/* Narrows the shares to those at which `start + share * run` lies strictly between the borders. */
static bool narrow(double start, double run, double low, double high, double shares[2]) {
    if (run == 0)
        return start > low && start < high;
    shares[0] = fmax(shares[0], ((run > 0 ? low : high) - start) / run);
    shares[1] = fmin(shares[1], ((run > 0 ? high : low) - start) / run);
    return shares[0] < shares[1];
}

bool line_clip(struct area area, struct point from, struct point to, double shares[2]) {
    shares[0] = 0;
    shares[1] = 1;
    return areas_overlap(area, area_between(from, to)) &&
           narrow((double)from.x, (double)(to.x - from.x), (double)area.x[LEFT], (double)area.x[RIGHT], shares) &&
           narrow((double)from.y, (double)(to.y - from.y), (double)area.y[UP], (double)area.y[DOWN], shares);
}

bool line_enters_solid(struct solid solid, struct point from, struct point to) {
    struct area area = solid.area;
    double shares[2];
    if (area.x[LEFT] >= area.x[RIGHT] || area.y[UP] >= area.y[DOWN] || !line_clip(area, from, to, shares))
        return false;
    if (solid.shape == SHAPE_BOX)
        return true;
    /* Scaled so that the shape reaches from -1 to 1. */
    double width = (double)(area.x[RIGHT] - area.x[LEFT]), height = (double)(area.y[DOWN] - area.y[UP]);
    double x = 2 * (double)(from.x - area.x[LEFT]) / width - 1, dx = 2 * (double)(to.x - from.x) / width;
    double y = 2 * (double)(from.y - area.y[UP]) / height - 1, dy = 2 * (double)(to.y - from.y) / height;
    if (solid.shape == SHAPE_DIAMOND)
        return narrow(x + y, dx + dy, -1, 1, shares) && narrow(x - y, dx - dy, -1, 1, shares);
    double nearest = fmin(1, fmax(0, -(x * dx + y * dy) / fmax(1e-18, dx * dx + dy * dy)));
    x += nearest * dx;
    y += nearest * dy;
    return x * x + y * y < 1;
}

static bool curve_enters_solid(struct solid solid, const struct point control[4]) {
    if (!areas_overlap(solid.area,
                       area_joined(area_between(control[0], control[1]), area_between(control[2], control[3]))))
        return false;
    struct point from = control[0];
    for (int step = 1; step <= CURVE_STEPS; step++) {
        struct point to = bezier_point(control, (double)step / CURVE_STEPS);
        if (line_enters_solid(solid, from, to))
            return true;
        from = to;
    }
    return false;
}

bool route_enters_solid(struct solid solid, point_vector route, bool curved) {
    for (int32_t i = 0; i + 1 < route.count; i += curved ? 3 : 1)
        if (curved ? curve_enters_solid(solid, route.items + i)
                   : line_enters_solid(solid, route.items[i], route.items[i + 1]))
            return true;
    return false;
}

static bool run_together(const coord a[2], const coord b[2], const coord a_run[2], const coord b_run[2], coord gap) {
    return a[0] == a[1] && b[0] == b[1] && llabs(a[0] - b[0]) < gap &&
           least(a_run[1], b_run[1]) > most(a_run[0], b_run[0]);
}

bool lines_run_together(struct area a, struct area b, coord gap) {
    return run_together(a.x, b.x, a.y, b.y, gap) || run_together(a.y, b.y, a.x, b.x, gap);
}

static coord outline_depth(enum shape shape, coord from_centre, coord half_span, coord half_depth) {
    double u = half_span ? fmin(1, fabs((double)from_centre) / (double)half_span) : 0;
    double share = shape == SHAPE_ELLIPSE ? 1 - sqrt(1 - u * u) : shape == SHAPE_DIAMOND ? u : 0;
    return llround(share * (double)half_depth);
}

coord outline_y(enum shape shape, struct area core, coord x, int way) {
    struct point centre = area_centre(core);
    return core.y[way] -
           sign_of(way) * outline_depth(shape, x - centre.x, core.x[RIGHT] - centre.x, core.y[DOWN] - centre.y);
}

coord outline_x(enum shape shape, struct area core, coord y, int hand) {
    struct point centre = area_centre(core);
    return core.x[hand] -
           sign_of(hand) * outline_depth(shape, y - centre.y, core.y[DOWN] - centre.y, core.x[RIGHT] - centre.x);
}

struct area port_area(struct port port, enum shape shape, struct area core) {
    double offset = (double)port.offset / WHOLE_SIDE;
    int way = way_of((enum side)port.side);
    struct point at, half = {(core.x[RIGHT] - core.x[LEFT]) / 2, (core.y[DOWN] - core.y[UP]) / 2};
    coord depth =
        outline_depth(shape, 2 * port.offset - WHOLE_SIDE, WHOLE_SIDE, is_face((enum side)port.side) ? half.y : half.x);
    if (is_face((enum side)port.side)) {
        at.x = core.x[LEFT] + llround(offset * (double)(core.x[RIGHT] - core.x[LEFT]));
        at.y = core.y[way] - sign_of(way) * depth;
    } else {
        at.y = core.y[UP] + llround(offset * (double)(core.y[DOWN] - core.y[UP]));
        at.x = core.x[way] - sign_of(way) * depth;
    }
    return area_around(at, (struct point){port.width, port.height});
}

struct area points_hull(const struct point *points, int32_t count) {
    struct area hull = area_between(points[0], points[0]);
    for (int32_t i = 1; i < count; i++)
        hull = area_joined(hull, area_between(points[i], points[i]));
    return hull;
}

/* A curve strays from n chords by at most 3/4 of its control points' second difference, over n squared. */
static int chords_for(const struct point control[4]) {
    coord bend = 0;
    for (int i = 0; i < 2; i++)
        bend = most(bend, llabs(control[i].x - 2 * control[i + 1].x + control[i + 2].x) +
                              llabs(control[i].y - 2 * control[i + 1].y + control[i + 2].y));
    return (int)least(MOST_CHORDS, 1 + (int64_t)sqrt(2.5 * (double)bend / PIXEL));
}

point_vector route_flatten(struct arena *arena, point_vector route, bool curved) {
    if (!curved || route.count < 4)
        return route;
    int32_t count = 1;
    for (int32_t i = 0; i + 3 < route.count; i += 3)
        count += chords_for(route.items + i);
    point_vector line = {TAKE(arena, struct point, count), 1, count};
    line.items[0] = route.items[0];
    for (int32_t i = 0; i + 3 < route.count; i += 3) {
        for (int step = 1, chords = chords_for(route.items + i); step < chords; step++)
            line.items[line.count++] = bezier_point(route.items + i, (double)step / chords);
        line.items[line.count++] = route.items[i + 3];
    }
    return line;
}

void points_reverse(point_vector points) {
    for (int32_t i = 0, j = points.count - 1; i < j; i++, j--) {
        struct point first = points.items[i];
        points.items[i] = points.items[j];
        points.items[j] = first;
    }
}
