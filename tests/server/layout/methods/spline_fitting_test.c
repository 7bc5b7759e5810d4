#include <math.h>
#include <stdlib.h>

#include "tests/server/layout/methods/figures.h"

/* The edge a>z must go round two wide nodes. */
static struct edge_drawing detour(const char *options) {
    return edge_named(drawn_with(options, "b(size=300x40) c(size=300x40) a>b(weight=9) b>c c>z(weight=9) a>z"), "a>z");
}

/* Where the tangents at the ends meet, if the curve is a parabola, as GLEE's are. */
static struct point apex_from(struct point end, struct point control) {
    return (struct point){(3 * control.x - end.x) / 2, (3 * control.y - end.y) / 2};
}

static bool is_parabola(const struct point *curve) {
    struct point a = apex_from(curve[0], curve[1]), b = apex_from(curve[3], curve[2]);
    return llabs(a.x - b.x) + llabs(a.y - b.y) < PIXEL / 10;
}

static int parabolas_in(struct edge_drawing route) {
    int count = 0;
    for (int32_t i = 0; i + 3 < route.point_count; i += 3)
        count += is_parabola(route.points + i);
    return count;
}

static double apart(struct point a, struct point b) {
    return hypot((double)(a.x - b.x), (double)(a.y - b.y));
}

TEST(corners_begins_each_curve_a_power_of_two_before_its_corner) {
    struct edge_drawing route = detour("spline_fitting=corners");
    ck_assert_int_ge(2 * parabolas_in(route) + 1, (route.point_count - 1) / 3);
    const struct point *first = route.points + 3;
    struct point corner = apex_from(first[0], first[1]);
    double halvings = log2(apart(route.points[0], corner) / apart(first[0], corner));
    ck_assert_double_ge(halvings, 0.99);
    ck_assert_double_eq_tol(halvings, round(halvings), 0.01);
}

TEST(boxes_fits_fewer_and_freer_curves) {
    struct edge_drawing route = detour("spline_fitting=boxes");
    ck_assert_int_lt(route.point_count, detour("spline_fitting=corners").point_count);
    ck_assert_int_lt(route.point_count, detour("spline_fitting=auto").point_count);
    ck_assert_int_eq(parabolas_in(route), 0);
}

TEST(boxes_draws_one_line_where_nothing_is_in_the_way) {
    ck_assert_int_eq(edge_named(drawn("set(spline_fitting=boxes) a>b(min=4)"), "a>b").point_count, 4);
}

TEST(a_fitting_leaves_other_routings_alone) {
    struct edge_drawing named = detour("routing=polyline,spline_fitting=corners"), plain = detour("routing=polyline");
    ck_assert_int_eq(named.point_count, plain.point_count);
    ck_assert_mem_eq(named.points, plain.points, (size_t)plain.point_count * sizeof *plain.points);
}
