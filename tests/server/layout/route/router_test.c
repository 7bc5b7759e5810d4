/* The obstacle router by itself, on drawings whose routes are taken away. */
#include <stdio.h>

#include "server/layout/geometry/drawn.h"
#include "server/layout/geometry/index.h"
#include "server/layout/route/router.h"
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/random_edits.h"

static void place(struct scene *scene, const char *name, coord x, coord y) {
    handle id = scene_find(scene, name)->handle;
    node_edit(scene->layout, id)->drawn.x = x * PIXEL;
    node_edit(scene->layout, id)->drawn.y = y * PIXEL;
    index_put_node(scene->layout, id);
}

static int32_t route_all(struct scene *scene) {
    return router_route_edges(scene->layout, pool_in_order(scene->layout, TABLE_EDGES));
}

static void expect_clear_routes(struct scene *scene) {
    int32_t faulty = route_all(scene);
    ck_assert_str_eq(scene_check_routes(scene).text, "");
    ck_assert_int_eq(faulty, 0);
}

TEST_LOOP(any_drawing_is_routed_without_a_fault, 0, 36) {
    enum { PLAIN = WITH_SHAPES | WITH_TANGLES };
    struct trial trial = trial_new();
    trial_change(&trial, style(_i % STYLE_COUNT));
    random_edits(&trial, &(struct dice){.seed = (uint64_t)_i},
                 _i < STYLE_COUNT ? PLAIN : PLAIN | WITH_PORTS | WITH_GROUPS | WITH_LANES | WITH_RIMS, 30);
    ck_assert_str_eq(trial.verdict.text, "");
    route_all(trial.scene);
    ck_assert_str_eq(scene_check_routes(trial.scene).text, "");
    trial_free(&trial);
}

TEST(a_route_takes_the_sides_that_save_bends) {
    struct scene *scene = drawn("set(routing=orthogonal) a>b a>c a>d");
    place(scene, "a", 0, 0);
    place(scene, "b", -300, 10);
    place(scene, "c", 300, 200);
    place(scene, "d", 0, -200);
    expect_clear_routes(scene);
    ck_assert_int_eq(bends_of(scene, "a>b"), 0);
    ck_assert_int_eq(bends_of(scene, "a>c"), 1);
    ck_assert_int_eq(bends_of(scene, "a>d"), 0);
}

TEST_LOOP(the_window_widens_round_a_long_wall, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "a>b wall(size=20x3000)");
    place(scene, "a", 0, 0);
    place(scene, "b", 300, 0);
    place(scene, "wall", 180, -1500);
    expect_clear_routes(scene);
}

TEST_LOOP(a_walled_in_end_is_reported_and_still_reached, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "a>b cover(size=300x300)");
    place(scene, "a", 0, 0);
    place(scene, "cover", -100, -100);
    place(scene, "b", 500, 0);
    ck_assert_int_eq(route_all(scene), 1);
    assert_holds(scene_check_routes(scene).text, "edge through node: a>b through cover");
}

TEST_LOOP(a_long_edge_finds_its_way_through_a_crowd, 0, 3) {
    enum { SIDE = 30 };
    struct scene *scene = drawn(style(4 * _i));
    char name[SCENE_NAME];
    for (int i = 0; i < SIDE * SIDE; i++) {
        (void)snprintf(name, sizeof name, "n%d", i);
        scene_write(scene, name);
    }
    ck_assert_int_eq(scene_apply(scene, "n0>n899 n29>n870 n60>n89"), LAYOUT_OK);
    for (int i = 0; i < SIDE * SIDE; i++) {
        (void)snprintf(name, sizeof name, "n%d", i);
        place(scene, name, i % SIDE * 130 + i * 7 % 20, i / SIDE * 90 + i * 11 % 20);
    }
    expect_clear_routes(scene);
}

TEST(a_stretch_goes_on_from_a_point_and_never_doubles_back) {
    struct scene *scene = drawn("set(routing=orthogonal) a>b");
    place(scene, "a", -500, 0);
    place(scene, "b", 0, 0);
    const struct stretch_end ends[2] = {{true, {200 * PIXEL, 20 * PIXEL}, {1, 0}}, {0}};
    struct way way = router_find(scene->layout, scene_find(scene, "a>b")->handle, ends);
    ck_assert(way.is_clear && same_point(way.corners.items[0], ends[SOURCE].at));
    ck_assert_int_ge(way.corners.items[1].x, ends[SOURCE].at.x);
    ck_assert_int_le(way.corners.items[way.corners.count - 1].x, 80 * PIXEL);
}

TEST(a_straight_line_between_offset_boxes_runs_in_the_middle_of_what_they_share) {
    struct scene *scene = drawn("set(routing=orthogonal,arrangement=free) a(put=0:0) b(put=50:150) a>b");
    ck_assert_int_eq(bends_of(scene, "a>b"), 0);
    ck_assert_int_eq(edge_named(scene, "a>b").points[0].x, 65 * PIXEL);
}

TEST(a_bypass_stands_off_from_what_it_goes_round) {
    struct scene *scene = drawn("set(routing=orthogonal,arrangement=free) a(put=0:0) b(put=150:0) c(put=300:0); a>c");
    coord y = edge_named(scene, "a>c").points[1].y;
    ck_assert(y == -30 * PIXEL || y == 70 * PIXEL);
}

TEST(a_curve_from_a_port_stays_out_of_a_node_just_before_it) {
    struct scene *scene = drawn("set(arrangement=free) a(port=right:0.25,put=0:0) b(put=84:-17) a>b(from=0)");
    struct edge_drawing edge = edge_named(scene, "a>b");
    ck_assert_int_le(points_hull(edge.points, edge.point_count).x[RIGHT], 85 * PIXEL);
}
