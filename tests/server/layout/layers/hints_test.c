#include <stdio.h>

#include "tests/server/layout/support/expect.h"

/* Says `format`, whose two numbers are a place so many pixels from a node's corner, across and along the flow. */
static void drop(struct scene *scene, const char *format, const char *near, int across, int along) {
    static const int forward[] = {1, -1, 1, -1};
    struct box box = node_named(scene, near).box;
    bool sideways = scene->options.direction >= DIRECTION_LR;
    char change[200];
    along *= forward[scene->options.direction];
    (void)snprintf(change, sizeof change, format, (int)(box.x / PIXEL) + (sideways ? along : across),
                   (int)(box.y / PIXEL) + (sideways ? across : along));
    edit(scene, change);
}

TEST_LOOP(a_new_node_lands_in_the_nearest_layer_and_gap, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "r>a>x r>b>y");
    drop(scene, "new(at=%d:%d)", "a", 30, 12);
    ck_assert_int_eq(layer_of(scene, "new"), layer_of(scene, "a"));
    ck_assert(across_of(scene, "a") < across_of(scene, "new") && across_of(scene, "new") < across_of(scene, "b"));
}

TEST_LOOP(a_dragged_node_passes_its_siblings, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "r>a r>b r>c");
    drop(scene, "a(at=%d:%d)", "c", 150, 0);
    ck_assert_int_gt(across_of(scene, "a"), across_of(scene, "c"));
}

TEST_LOOP(a_dragged_node_stops_where_its_edges_would_turn, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "r>a>b>c r>m>c");
    drop(scene, "m(at=%d:%d)", "c", 200, 300);
    ck_assert_int_eq(layer_of(scene, "m"), layer_of(scene, "b"));
    drop(scene, "m(at=%d:%d)", "r", 200, -300);
    ck_assert_int_eq(layer_of(scene, "m"), layer_of(scene, "a"));
}

TEST_LOOP(a_pin_with_a_place_comes_before_edge_direction, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "a>b>c; pin:a");
    drop(scene, "pin:c(at=%d:%d)", "a", 250, 5);
    ck_assert_int_eq(layer_of(scene, "c"), layer_of(scene, "a"));
}

TEST(a_sketch_keeps_its_crossing) {
    struct scene *scene = drawn("a(at=0:0) b(at=200:0) x(at=0:100) y(at=200:100) a>y b>x");
    ck_assert_int_eq(layout_crossings(scene->layout), 1);
}

TEST(edge_direction_wins_over_a_sketch_but_on_a_cycle) {
    struct scene *scene = drawn("a(at=0:200) b(at=0:0) a>b x(at=300:200) y(at=300:0) x>y y>x");
    ck_assert_int_lt(layer_of(scene, "a"), layer_of(scene, "b"));
    ck_assert(edge_named(scene, "x>y").reversed);
}

TEST_LOOP(a_sketched_cycle_turns_where_it_was_drawn_backwards, 0, 3) {
    static const char *const edges[] = {"pay>ok retry>pay ok>retry", "ok>retry retry>pay pay>ok",
                                        "retry>pay pay>ok ok>retry"};
    struct scene *scene = drawn("set(direction=LR)");
    scene_write(scene, "pay(at=148:0) ok(at=296:0) retry(at=296:150)");
    edit(scene, edges[_i]);
    ck_assert(edge_named(scene, "retry>pay").reversed);
    ck_assert(!edge_named(scene, "ok>retry").reversed && !edge_named(scene, "pay>ok").reversed);
}
