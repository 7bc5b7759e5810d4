/* Splines fitted inside a chain of boxes (Gansner and others 1993, V.B).
 * Gives: a way through the boxes, and then as few Bezier curves as approximate it and stay inside. The gates are where
 * one box meets the next: a row's box lies between two equal gates, and a channel's has no sides. */
#include <math.h>
#include <stdlib.h>

#include "server/layout/geometry/vector.h"
#include "server/layout/named/published.h"
#include "server/layout/named/split.h"

/* A curve with shorter arms than this looks like a kink, so straightening stops there. */
static const double SHORTEST_ARM = 2 * PIXEL;
/* Boxes at the rim of the drawing have no outer side, so control points keep this close to the way. */
static const coord WIDEST_SWING = 32 * PIXEL;
/* A curve is checked at points about this far apart, within these numbers. */
static const double SAMPLE_PITCH = 6 * PIXEL;
enum { FEWEST_SAMPLES = 16, MOST_SAMPLES = 512 };

struct piece_of_way {
    const struct point *points;
    const struct vector *tangents; /* of length 1 */
    int32_t last;
};

struct curve {
    struct point control[4];
};

static struct curve curve_with_arms(struct piece_of_way piece, const double arms[2], double scale) {
    struct point from = piece.points[0], to = piece.points[piece.last];
    struct vector out = piece.tangents[0], in = piece.tangents[piece.last];
    double lengths[] = {arms[0] * scale, arms[1] * scale};
    return (struct curve){{from,
                           {from.x + llround(lengths[0] * out.x), from.y + llround(lengths[0] * out.y)},
                           {to.x - llround(lengths[1] * in.x), to.y - llround(lengths[1] * in.y)},
                           to}};
}

/* A gate that is one point keeps parallel edges apart. */
static bool is_within(const struct gate *gate, coord x) {
    if (gate->x[LEFT] == gate->x[RIGHT] && llabs(x - gate->x[LEFT]) > 2 * PIXEL)
        return false;
    return x >= gate->x[LEFT] - gate->leeway[LEFT] && x <= gate->x[RIGHT] + gate->leeway[RIGHT];
}

static bool step_fits(const struct corner *region, struct point from, struct point to) {
    const struct gate *gates = region->gates;
    int32_t count = region->gate_count, at = gate_below(gates, count, from.y);
    for (; at < count && gates[at].y <= to.y; at++)
        if (!is_within(&gates[at], point_between(from, to, (double)(gates[at].y - from.y) / (double)(to.y - from.y)).x))
            return false;
    const struct gate *above = &gates[most(at - 1, 0)], *below = &gates[least(at, count - 1)];
    return above->x[LEFT] != below->x[LEFT] || above->x[RIGHT] != below->x[RIGHT] || is_within(below, to.x);
}

static bool swings_wide(const struct curve *curve, struct piece_of_way piece) {
    coord low = INT64_MAX, high = INT64_MIN;
    for (int32_t i = 0; i <= piece.last; i++) {
        low = least(low, piece.points[i].x - WIDEST_SWING);
        high = most(high, piece.points[i].x + WIDEST_SWING);
    }
    return least(curve->control[1].x, curve->control[2].x) < low ||
           most(curve->control[1].x, curve->control[2].x) > high;
}

/* Whether a point is within the band of a node at which the leg ends. */
static bool is_beside_end(const struct corner *region, struct point point) {
    return point.y < region->gates[0].y || point.y > region->gates[region->gate_count - 1].y;
}

/* There the boxes do not keep a curve out of a round or pointed node, so it must follow the way, which is clear. */
static bool strays_beside_end(struct piece_of_way piece, const struct corner *region, struct point point) {
    if (!is_beside_end(region, point))
        return false;
    bool at_start = (point.y < region->gates[0].y) == (piece.points[0].y <= piece.points[piece.last].y);
    const struct point *line = piece.points + (at_start ? 0 : piece.last - 1);
    struct vector along = heading_between(line[0], line[1]);
    return fabs(along.x * (double)(point.y - line[0].y) - along.y * (double)(point.x - line[0].x)) > PIXEL;
}

/* `region` is any corner of the leg. A curve that turns back against the flow does not fit either. */
static bool curve_fits(const struct curve *curve, struct piece_of_way piece, const struct corner *region) {
    if (swings_wide(curve, piece))
        return false;
    int64_t samples = clamp(llround(point_distance(curve->control[0], curve->control[3]) / SAMPLE_PITCH),
                            FEWEST_SAMPLES, MOST_SAMPLES);
    bool rises = curve->control[3].y < curve->control[0].y;
    struct point from = curve->control[rises ? 3 : 0];
    for (int64_t i = 1; i <= samples; i++) {
        struct point to = bezier_point(curve->control, (double)(rises ? samples - i : i) / (double)samples);
        if (to.y < from.y || !step_fits(region, from, to) || strays_beside_end(piece, region, to))
            return false;
        from = to;
    }
    return true;
}

/* Each point's parameter is its share of the way's length. */
static double *parameters_of(struct arena *arena, struct piece_of_way piece) {
    double *t = TAKE(arena, double, piece.last + 1);
    for (int32_t i = 1; i <= piece.last; i++)
        t[i] = t[i - 1] + point_distance(piece.points[i - 1], piece.points[i]);
    for (int32_t i = 1; i <= piece.last; i++)
        t[i] /= fmax(1, t[piece.last]);
    return t;
}

/* The arms that bring the curve nearest to the points, by least squares (Schneider, in Graphics Gems). */
static void approximate(struct piece_of_way piece, const double *t, double arms[2]) {
    struct curve armless = curve_with_arms(piece, (double[]){0, 0}, 0);
    struct vector out = piece.tangents[0], in = piece.tangents[piece.last];
    double aa = 0, ab = 0, bb = 0, ar = 0, br = 0, chord = point_distance(armless.control[0], armless.control[3]);
    for (int32_t i = 1; i < piece.last; i++) {
        double a = 3 * t[i] * (1 - t[i]) * (1 - t[i]), b = -3 * t[i] * t[i] * (1 - t[i]);
        struct point on = bezier_point(armless.control, t[i]);
        struct vector rest = {(double)(piece.points[i].x - on.x), (double)(piece.points[i].y - on.y)};
        aa += a * a;
        ab += a * b * vector_dot(out, in);
        bb += b * b;
        ar += a * vector_dot(out, rest);
        br += b * vector_dot(in, rest);
    }
    double determinant = aa * bb - ab * ab;
    arms[0] = arms[1] = chord / 3;
    for (int i = 0; i < 2 && determinant > 1e-6; i++)
        arms[i] = fmin(0.6 * chord, fmax(chord / 10, (i ? aa * br - ab * ar : bb * ar - ab * br) / determinant));
}

/* Whether a curve for the piece fits; if not, `curve` is the first that was tried. */
static bool refine(struct piece_of_way piece, const double *t, const struct corner *region, struct curve *curve) {
    static const double scales[] = {1, 0.75, 0.5, 1.25, 1.5}; /* less curvature first, then more */
    double arms[2];
    approximate(piece, t, arms);
    for (size_t i = 0; i < sizeof scales / sizeof *scales; i++) {
        *curve = curve_with_arms(piece, arms, scales[i]);
        if (fmin(arms[0], arms[1]) * scales[i] >= SHORTEST_ARM && curve_fits(curve, piece, region))
            return true;
    }
    *curve = curve_with_arms(piece, arms, 1);
    return false;
}

/* For a piece of one line, which is known to fit. */
static struct curve straighten(struct piece_of_way piece, const struct corner *region) {
    double arm = fmax(SHORTEST_ARM / 3, point_distance(piece.points[0], piece.points[1]) / 3);
    for (;;) {
        struct curve curve = curve_with_arms(piece, (double[]){arm, arm}, 1);
        if (arm <= SHORTEST_ARM || curve_fits(&curve, piece, region))
            return curve;
        arm = fmax(SHORTEST_ARM, 0.7 * arm);
    }
}

static int32_t furthest_point(struct piece_of_way piece, const double *t, const struct curve *curve) {
    int32_t furthest = 1;
    double worst = 0;
    for (int32_t i = 1; i < piece.last; i++) {
        double distance = point_distance(piece.points[i], bezier_point(curve->control, t[i]));
        if (distance > worst) {
            worst = distance;
            furthest = i;
        }
    }
    return furthest;
}

/* At an end where no slope is given, that of an arc: the next tangent mirrored, unless that is much flatter. */
static struct vector free_tangent(struct vector line, struct vector next) {
    double along = 2 * vector_dot(line, next);
    struct vector mirrored = {along * line.x - next.x, along * line.y - next.y};
    return mirrored.y * line.y >= line.y * line.y / 2 ? mirrored : line;
}

/* Two curves that meet at a point share its tangent, and so join smoothly. */
static struct vector *tangents_of(struct arena *arena, point_vector way, const bool is_free[2]) {
    struct vector *tangents = TAKE(arena, struct vector, way.count);
    int32_t last = way.count - 1;
    for (int32_t i = 0; i <= last; i++) {
        struct vector in = heading_between(way.items[most(i - 1, 0)], way.items[i]),
                      out = heading_between(way.items[i], way.items[least(i + 1, last)]);
        tangents[i] = vector_unit(vector_sum(in, out));
    }
    if (is_free[0])
        tangents[0] = free_tangent(tangents[0], tangents[1]);
    if (is_free[1])
        tangents[last] = free_tangent(tangents[last], tangents[last - 1]);
    return tangents;
}

/* Figure 18's compute_s_array, with a stack of the points at which the pieces still to be fitted end. */
static void fit_way(struct arena *arena, point_vector way, const bool is_free[2], const struct corner *region,
                    point_vector *points) {
    const struct vector *tangents = tangents_of(arena, way, is_free);
    int_vector ends = {0};
    PUSH(arena, ends, way.count - 1);
    for (int32_t from = 0; ends.count;) {
        struct piece_of_way piece = {way.items + from, tangents + from, ends.items[ends.count - 1] - from};
        const double *t = parameters_of(arena, piece);
        struct curve curve;
        if (piece.last == 1) {
            curve = straighten(piece, region);
        } else if (!refine(piece, t, region, &curve)) {
            PUSH(arena, ends, from + furthest_point(piece, t, &curve));
            continue;
        }
        for (int i = 1; i < 4; i++)
            PUSH(arena, *points, curve.control[i]);
        from = ends.items[--ends.count];
    }
}

/* Corners without gates, at ports and on loops, are only rounded, and give the spline beside them its slope. */
static point_vector fit_curves(struct arena *arena, corner_vector corners) {
    point_vector points = {0}, way = {0};
    PUSH(arena, points, corners.items[0].at);
    for (int32_t i = 1; i < corners.count; i++) {
        const struct corner *corner = &corners.items[i];
        bool is_last = i + 1 == corners.count;
        struct point ends[2] = {corner->at, corner->at};
        if (!way.count)
            PUSH(arena, way, points.items[points.count - 1]);
        if (!is_last && !corner->gate_count)
            path_curve_ends(&corners, i, ends);
        PUSH(arena, way, ends[0]);
        if (!is_last && corner->gate_count)
            continue;
        if (way.count > 2)
            fit_way(arena, way,
                    (bool[]){points.count == 1 && !is_beside_end(corner - 1, way.items[0]),
                             is_last && !is_beside_end(corner - 1, corner->at)},
                    corner - 1, &points);
        else if (is_last)
            path_add_line(arena, &points, corner->at);
        if (!is_last)
            path_add_curve(arena, &points, corner->at, ends);
        way.count = 0;
    }
    return points;
}

static void find_corners(struct layout *layout, struct leg leg, corner_vector *corners) {
    gate_vector gates = gates_of_leg(layout, leg);
    point_vector line = {(struct point[]){leg.from, leg.to}, 2, 2};
    add_inner_corners(&layout->arena, split_until_clear(&layout->arena, line, gates), gates, corners);
}

const struct fitting fitting_boxes = {find_corners, fit_curves};
