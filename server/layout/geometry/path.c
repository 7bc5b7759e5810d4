#include "server/layout/geometry/path.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/geometry/vector.h"

static double slope(struct point from, coord x, coord y) {
    return (double)(x - from.x) / (double)most(1, y - from.y);
}

/* The funnel algorithm: the cone of straight ways narrows at each gate, and when it closes, the gate end that closed it
 * is the next corner. Gives that gate, and its end in *blocked; or -1 if the way is free. */
static int32_t next_corner(struct point from, struct point to, gate_vector gates, int32_t start, int *blocked) {
    double limit[2] = {-INFINITY, INFINITY};
    int32_t by[2] = {0, 0};
    for (int32_t i = start; i <= gates.count; i++) {
        struct gate gate = i < gates.count ? gates.items[i] : (struct gate){to.y, {to.x, to.x}, {0, 0}};
        if (i < gates.count && (gate.y <= from.y || gate.y >= to.y))
            continue;
        double ends[2] = {slope(from, gate.x[LEFT], gate.y), slope(from, gate.x[RIGHT], gate.y)};
        *blocked = ends[LEFT] > limit[RIGHT] ? RIGHT : LEFT;
        if (ends[LEFT] > limit[RIGHT] || ends[RIGHT] < limit[LEFT])
            return by[*blocked];
        for (int hand = LEFT; hand <= RIGHT; hand++) {
            if (sign_of(hand) * ends[hand] <= sign_of(hand) * limit[hand]) {
                limit[hand] = ends[hand];
                by[hand] = i;
            }
        }
    }
    return -1;
}

point_vector path_pull_taut(struct arena *arena, struct point from, struct point to, gate_vector gates) {
    point_vector way = {0};
    int hand = LEFT;
    PUSH(arena, way, from);
    for (int32_t at = -1; (at = next_corner(from, to, gates, at + 1, &hand)) >= 0;) {
        from = (struct point){gates.items[at].x[hand], gates.items[at].y};
        PUSH(arena, way, from);
    }
    PUSH(arena, way, to);
    return way;
}

double point_distance(struct point a, struct point b) {
    double x = (double)(a.x - b.x), y = (double)(a.y - b.y);
    return sqrt(x * x + y * y);
}

/* Whether b lies on the way from a to c, to within a fiftieth of a pixel. */
static bool is_on_the_way(struct point a, struct point b, struct point c) {
    double cross = (double)(b.x - a.x) * (double)(c.y - a.y) - (double)(b.y - a.y) * (double)(c.x - a.x);
    double dot = (double)(b.x - a.x) * (double)(c.x - b.x) + (double)(b.y - a.y) * (double)(c.y - b.y);
    bool squared = (a.x == b.x || a.y == b.y) && (b.x == c.x || b.y == c.y);
    return dot >= 0 && fabs(cross) <= (squared ? 0 : 2 * point_distance(a, c));
}

/* The corner next to an end keeps a flat route off the neighbours, so it moves out rather than be dropped. */
static void keep_off(struct point end, struct corner *corner, coord tolerance) {
    double distance = point_distance(end, corner->at);
    if (distance > PIXEL && distance <= (double)tolerance)
        corner->at = point_between(end, corner->at, ((double)tolerance + 2) / distance);
}

void path_simplify(corner_vector *corners, coord tolerance) {
    struct corner *items = corners->items;
    int32_t count = 1;
    if (corners->count > 2) {
        keep_off(items[0].at, &items[1], tolerance);
        keep_off(items[corners->count - 1].at, &items[corners->count - 2], tolerance);
    }
    for (int32_t i = 1; i < corners->count; i++) {
        bool is_last = i + 1 == corners->count,
             is_close = point_distance(items[count - 1].at, items[i].at) <= (double)tolerance;
        if (is_close && !is_last)
            continue;
        if (count > 1 && (is_close || is_on_the_way(items[count - 2].at, items[count - 1].at, items[i].at)))
            count--;
        items[count++] = items[i];
    }
    corners->count = count;
}

struct point point_between(struct point from, struct point to, double share) {
    return (struct point){from.x + rounded(share * (double)(to.x - from.x)),
                          from.y + rounded(share * (double)(to.y - from.y))};
}

struct point point_nearest_on(struct point from, struct point to, struct point at) {
    double x = (double)(to.x - from.x), y = (double)(to.y - from.y);
    double share = ((double)(at.x - from.x) * x + (double)(at.y - from.y) * y) / fmax(1, x * x + y * y);
    return point_between(from, to, fmin(1, fmax(0, share)));
}

struct point bezier_point(const struct point control[4], double t) {
    double weights[] = {3 * t * (1 - t) * (1 - t), 3 * t * t * (1 - t), t * t * t}, x = 0, y = 0;
    for (int i = 1; i < 4; i++) {
        x += weights[i - 1] * (double)(control[i].x - control[0].x);
        y += weights[i - 1] * (double)(control[i].y - control[0].y);
    }
    return (struct point){control[0].x + rounded(x), control[0].y + rounded(y)};
}

/* The x at which the parabola from a over b to c, whose y only rises, passes y. */
static double curve_x(struct point a, struct point b, struct point c, coord y) {
    double bend = (double)(a.y - 2 * b.y + c.y), rise = (double)(b.y - a.y), drop = (double)(y - a.y);
    double t = drop / fmax(1e-9, rise + sqrt(fmax(0, rise * rise + bend * drop)));
    return (1 - t) * (1 - t) * (double)a.x + 2 * t * (1 - t) * (double)b.x + t * t * (double)c.x;
}

int32_t gate_below(const struct gate *gates, int32_t count, coord y) {
    int32_t low = 0;
    for (int32_t high = count; low < high;) {
        int32_t middle = (low + high) / 2;
        if (gates[middle].y <= y)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool path_clears_gates(const struct corner *corner, struct point before, struct point after) {
    struct point top = before.y <= after.y ? before : after, bottom = before.y <= after.y ? after : before;
    int32_t low = gate_below(corner->gates, corner->gate_count, top.y - 1);
    for (const struct gate *gate = corner->gates + low; low < corner->gate_count && gate->y <= bottom.y;
         gate++, low++) {
        double x = curve_x(top, corner->at, bottom, gate->y);
        if (x < (double)(gate->x[LEFT] - gate->leeway[LEFT]) || x > (double)(gate->x[RIGHT] + gate->leeway[RIGHT]))
            return false;
    }
    return true;
}

void path_add_line(struct arena *arena, point_vector *points, struct point to) {
    struct point from = points->items[points->count - 1];
    PUSH(arena, *points, point_between(from, to, 1.0 / 3));
    PUSH(arena, *points, point_between(from, to, 2.0 / 3));
    PUSH(arena, *points, to);
}

/* A curve may take half of the piece to the next corner, and most of one that ends the route. */
void path_curve_ends(const corner_vector *corners, int32_t at, struct point ends[2]) {
    const struct corner *corner = &corners->items[at];
    for (coord radius = corner->radius;; radius = radius * 7 / 10) {
        for (int way = 0; way < 2; way++) {
            int32_t other = at + sign_of(way);
            double share = other == 0 || other == corners->count - 1 ? 0.9 : 0.5;
            ends[way] = point_between(
                corner->at, corners->items[other].at,
                fmin(share, (double)radius / fmax(1, point_distance(corner->at, corners->items[other].at))));
        }
        if (radius < 2 * PIXEL || !corner->gate_count || path_clears_gates(corner, ends[0], ends[1]))
            return;
    }
}

void path_add_curve(struct arena *arena, point_vector *points, struct point corner, const struct point ends[2]) {
    if (point_distance(points->items[points->count - 1], ends[0]) > PIXEL / 20.0)
        path_add_line(arena, points, ends[0]);
    PUSH(arena, *points, point_between(ends[0], corner, 2.0 / 3));
    PUSH(arena, *points, point_between(ends[1], corner, 2.0 / 3));
    PUSH(arena, *points, ends[1]);
}

point_vector path_round(struct arena *arena, corner_vector corners) {
    return path_round_by(arena, corners, path_curve_ends);
}

point_vector path_round_by(struct arena *arena, corner_vector corners, curve_end_finder find_curve_ends) {
    point_vector points = {0};
    PUSH(arena, points, corners.items[0].at);
    for (int32_t i = 1; i + 1 < corners.count; i++) {
        struct point ends[2];
        find_curve_ends(&corners, i, ends);
        path_add_curve(arena, &points, corners.items[i].at, ends);
    }
    path_add_line(arena, &points, corners.items[corners.count - 1].at);
    return points;
}
