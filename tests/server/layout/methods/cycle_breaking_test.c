#include "tests/server/layout/methods/figures.h"

static const char ONE_AGAINST_THREE[] = "start>a a>b b>a#1 b>a#2 b>a#3";

TEST(depth_first_follows_the_flow_into_a_cycle) {
    struct scene *scene = drawn_with("cycle_breaking=depth_first", ONE_AGAINST_THREE);
    ck_assert(!edge_named(scene, "a>b").reversed);
    ck_assert(edge_named(scene, "b>a#1").reversed);
}

TEST(greedy_reverses_the_fewer_edges) {
    struct scene *scene = drawn_with("cycle_breaking=greedy", ONE_AGAINST_THREE);
    ck_assert(edge_named(scene, "a>b").reversed);
    ck_assert(!edge_named(scene, "b>a#1").reversed);
}

/* On the whole graph the method would take c first, for its surplus of edges out. */
TEST(greedy_leaves_an_edge_between_two_cycles_alone) {
    struct scene *scene = drawn_with("cycle_breaking=greedy", "a>b>a b>c c>d#1 c>d#2 c>d#3 c>d#4 d>c");
    ck_assert(!edge_named(scene, "b>c").reversed);
    ck_assert(edge_named(scene, "d>c").reversed);
}
