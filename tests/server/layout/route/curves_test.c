/* What a person sees of splines and polylines: how they turn, and how they arrive. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/plane.h"

static const char *const directions[] = {"set(direction=TB)", "set(direction=LR)", "set(direction=BT)",
                                         "set(direction=RL)"};
static const double DEGREES = 57.2958, ARROWHEAD = 10;

static struct trail trail_named(const struct scene *scene, const char *edge) {
    return trail_of(edge_named(scene, edge), scene->options.routing == ROUTING_SPLINE);
}

static double heading_at(const struct trail *trail, int index) {
    const struct spot *to = &trail->spots[index];
    return atan2(to->at[1] - to[-1].at[1], to->at[0] - to[-1].at[0]);
}

/* In degrees, to either side. */
static double turning_of(const struct scene *scene, const char *edge) {
    struct trail trail = trail_named(scene, edge);
    double turning = 0;
    for (int i = 2; i < trail.count; i++)
        turning += fabs(remainder(DEGREES * (heading_at(&trail, i) - heading_at(&trail, i - 1)), 360));
    free(trail.spots);
    return turning;
}

/* In degrees, between the arrowhead and the side of the box that it meets. */
static double arrival_of(const struct scene *scene, const char *edge, const char *target) {
    struct trail trail = trail_named(scene, edge);
    struct box box = node_named(scene, target).box;
    struct figure figure = figure_at((struct point){box.x, box.y}, box.width, box.height);
    struct spot tip = trail.spots[trail.count - 1];
    int back = trail.count - 2;
    while (back > 0 && spot_distance(trail.spots[back], tip) < ARROWHEAD)
        back--;

    double share = ARROWHEAD / spot_distance(trail.spots[back], tip), out = 0;
    for (int axis = 0; axis < 2; axis++) {
        double tail = tip.at[axis] + share * (trail.spots[back].at[axis] - tip.at[axis]);
        out = fmax(out, fmax(tail - figure.high[axis], figure.low[axis] - tail));
    }
    free(trail.spots);
    return DEGREES * asin(fmin(1, out / ARROWHEAD));
}

static struct spot tip_of(const struct scene *scene, const char *name) {
    struct edge_drawing edge = edge_named(scene, name);
    return spot_of(edge.points[edge.point_count - 1]);
}

/* Valid until the next call. */
static const char *numbered(const char *before, int number, const char *after) {
    static char text[32];
    ck_assert_int_gt(snprintf(text, sizeof text, "%s%d%s", before, number, after), 0);
    return text;
}

static struct scene *hub_of(const char *options, int count, bool gathers) {
    struct scene *scene = drawn(options);
    for (int i = 0; i < count; i++)
        scene_write(scene, gathers ? numbered("n", i, ">hub") : numbered("hub>n", i, ""));
    edit(scene, "hub");
    return scene;
}

TEST_LOOP(a_label_does_not_bend_its_edge, 0, 4) {
    struct scene *scene = drawn(directions[_i]);
    edit(scene, "s>a(label=40x16) s>b(label=40x16) a>t(label=40x16) b>t(label=40x16)");
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE)
        ck_assert_double_lt(turning_of(scene, edge->name), 1);
}

TEST_LOOP(an_edge_round_a_chain_is_one_gentle_arc, 0, 4) {
    struct scene *scene = drawn(directions[_i]);
    edit(scene, "a>b(weight=9) b>c(weight=9) c>d(weight=9) a>d");
    ck_assert_double_lt(turning_of(scene, "a>d"), 70);
    ck_assert_int_le(edge_named(scene, "a>d").point_count, 10);
}

TEST_LOOP(a_wide_fan_shows_every_arrowhead, 0, 8) {
    struct scene *scene = hub_of(_i % 2 ? "set(routing=polyline)" : directions[_i / 2], 40, false);
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE)
        ck_assert_double_gt(arrival_of(scene, edge->name, scene->now[edge->edge.target].name), 20);
}

TEST(a_wide_fan_is_deeper_than_a_narrow_one) {
    coord narrow = layout_bounds(hub_of(directions[0], 2, false)->layout).height;
    ck_assert_int_eq(narrow, (40 + 48 + 40) * PIXEL);
    ck_assert_int_gt(layout_bounds(hub_of(directions[0], 40, false)->layout).height, narrow + 48 * PIXEL);
}

TEST(the_edges_that_leave_a_hub_do_not_cross) {
    ck_assert_int_eq(layout_crossings(hub_of(directions[0], 200, false)->layout), 0);
}

TEST_LOOP(arrowheads_spread_over_the_sides_that_face_their_edges, 0, 4) {
    struct scene *scene = hub_of(directions[_i], 6, true);
    for (int i = 0; i < 6; i++) {
        struct spot tip = tip_of(scene, numbered("n", i, ">hub"));
        ck_assert_double_gt(arrival_of(scene, numbered("n", i, ">hub"), "hub"), 20);
        ck_assert(!i || spot_distance(tip, tip_of(scene, numbered("n", i - 1, ">hub"))) >= 8);
    }
}

TEST(edges_meet_a_port_head_on) {
    struct scene *scene = drawn("set(direction=LR) a(size=100x240) b(size=100x240) c(size=100x240) "
                                "t(size=100x240,port=left:0.5) a>t(to=0) b>t(to=0) c>t(to=0)");
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE)
        ck_assert_double_gt(arrival_of(scene, edge->name, "t"), 45);
}

TEST(an_edge_at_a_round_node_has_no_hook_beside_its_loop) {
    struct scene *scene = drawn("set(direction=LR) t(ellipse,size=36x36) t>t(label=30x18) a>t b>t c>t");
    ck_assert_double_lt(turning_of(scene, "c>t"), 45);
}

/* The most that it runs within a few pixels of one of the group's borders at a time. */
static double run_along(const struct trail *trail, struct box box) {
    struct figure group = figure_at((struct point){box.x, box.y}, box.width, box.height);
    double longest = 0;
    for (int border = 0; border < 4; border++) {
        int axis = border / 2;
        double line = border % 2 ? group.high[axis] : group.low[axis], run = 0;
        for (int i = 1; i < trail->count; i++) {
            const struct spot *from = &trail->spots[i - 1];
            int steps = 1 + (int)spot_distance(from[0], from[1]);
            for (int step = 0; step < steps; step++) {
                double across = from->at[axis] + (from[1].at[axis] - from->at[axis]) * step / steps;
                double along = from->at[!axis] + (from[1].at[!axis] - from->at[!axis]) * step / steps;
                bool is_near = fabs(across - line) < 3 && along > group.low[!axis] && along < group.high[!axis];
                run = is_near ? run + spot_distance(from[0], from[1]) / steps : 0;
                longest = fmax(longest, run);
            }
        }
    }
    return longest;
}

TEST_LOOP(edges_cross_borders_and_do_not_run_along_them, 0, 4) {
    struct scene *scene = drawn(directions[_i]);
    edit(scene, "A(group,header=24) B(group,header=24) C(group,header=24) D(group,header=24) "
                "a1(in=A,size=140x36) a2(in=A,size=140x36) b1(in=B,size=140x36) b2(in=B,size=140x36) "
                "c1(in=C,size=140x36) c2(in=C,size=140x36) d1(in=D,size=140x36) d2(in=D,size=140x36) "
                "a1>c1 a2>c2 b1>d1 b2>d2 b2>c2 a1>d1");
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE) {
        struct trail trail = trail_named(scene, edge->name);
        for (char group[] = "A"; group[0] <= 'D'; group[0]++)
            ck_assert_double_lt(run_along(&trail, node_named(scene, group).box), 30);
        free(trail.spots);
    }
}

TEST_LOOP(curves_that_leave_side_by_side_do_not_cross, 0, 4) {
    struct scene *scene = drawn(directions[_i]);
    edit(scene, "h>a>b>c>z h>b h>c h>z h>z#2 h>z#3 a>z b>z h>w>z w(size=200x200)");
    ck_assert_int_eq(layout_crossings(scene->layout), 0);
}
