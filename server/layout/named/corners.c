/* Spline routing as in GLEE (Nachmanson, Robertson and Lee 2007, section 4).
 * Gives: the line through the edge's bend points, refined where it meets an obstacle, straightened at its inflections,
 * and with the widest Bezier curve that fits in each corner. The gates stand for the blocking nodes. */
#include <math.h>

#include "server/layout/named/published.h"
#include "server/layout/named/split.h"
#include "server/layout/rows/rows.h"

/* A curve that begins nearer than this to its corner looks like a kink. */
static const double LEAST_RADIUS = 1.5 * PIXEL;

static point_vector bend_points(struct layout *layout, struct leg leg) {
    point_vector way = {0};
    PUSH(&layout->arena, way, leg.from);
    FOR_EACH_IN_LEG (segment, layout, segment_below(layout, leg.top_segment)) {
        const struct vertex *vertex = vertex_at(layout, segment_at(layout, segment)->end[UP]);
        struct point bend = {vertex->x, row_at(layout, vertex->row)->y};
        if (bend.y > way.items[way.count - 1].y && bend.y < leg.to.y)
            PUSH(&layout->arena, way, bend);
    }
    PUSH(&layout->arena, way, leg.to);
    return way;
}

/* 1 or -1 as the way turns at the second of three points, and 0 if it runs straight on. */
static int turn_at(const struct point *points) {
    double cross = (double)(points[1].x - points[0].x) * (double)(points[2].y - points[1].y) -
                   (double)(points[1].y - points[0].y) * (double)(points[2].x - points[1].x);
    return (cross > 0) - (cross < 0);
}

/* Of a, b, c and d, drops b if the way turns one way there and the other at c, and nothing is in the triangle. */
static bool straighten(point_vector *way, gate_vector gates) {
    int32_t kept = 1, count = way->count;
    for (int32_t i = 1; i + 1 < count; i++) {
        struct point four[] = {way->items[kept - 1], way->items[i], way->items[i + 1],
                               way->items[least(i + 2, count - 1)]},
                     detour;
        bool inflects = turn_at(four) * turn_at(four + 1) < 0;
        if (turn_at(four) && (!inflects || line_misses(gates, four[0], four[2], &detour)))
            way->items[kept++] = four[1];
    }
    way->items[kept] = way->items[count - 1];
    way->count = kept + 1;
    return way->count < count;
}

static void find_corners(struct layout *layout, struct leg leg, corner_vector *corners) {
    gate_vector gates = gates_of_leg(layout, leg);
    point_vector way = split_until_clear(&layout->arena, bend_points(layout, leg), gates);
    for (bool shortened = true; shortened;)
        shortened = straighten(&way, gates);
    add_inner_corners(&layout->arena, way, gates, corners);
}

/* The curve begins a half, a quarter, an eighth and so on of the way to the corners beside it. */
static void find_curve_ends(const corner_vector *corners, int32_t at, struct point ends[2]) {
    const struct corner *corner = &corners->items[at];
    if (!corner->gate_count) {
        path_curve_ends(corners, at, ends);
        return;
    }
    for (int halvings = 1;; halvings++) {
        bool can_shrink = false;
        for (int way = 0; way < 2; way++) {
            struct point other = corners->items[at + sign_of(way)].at;
            double share = ldexp(1, -halvings),
                   smallest = fmin(0.5, LEAST_RADIUS / fmax(1, point_distance(corner->at, other)));
            ends[way] = point_between(corner->at, other, fmax(share, smallest));
            can_shrink |= share > smallest;
        }
        if (!can_shrink || path_clears_gates(corner, ends[0], ends[1]))
            return;
    }
}

static point_vector fit_curves(struct arena *arena, corner_vector corners) {
    return path_round_by(arena, corners, find_curve_ends);
}

const struct fitting fitting_corners = {find_corners, fit_curves};
