#include "tests/server/layout/support/expect.h"

static int reversed_count(const struct scene *scene) {
    int count = 0;
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE)
        count += edge_named(scene, edge->name).reversed;
    return count;
}

static void expect_only_reversed(const struct scene *scene, const char *edge) {
    ck_assert(edge_named(scene, edge).reversed);
    ck_assert_int_eq(reversed_count(scene), 1);
}

TEST(the_newest_edge_of_a_cycle_turns_and_nothing_changes_layer) {
    struct scene *scene = drawn("c>d>a; a>b; b>c");
    expect_only_reversed(scene, "b>c");
    ck_assert_int_eq(layer_of(scene, "c"), 0);
}

TEST(an_edge_turns_back_only_when_its_last_cycle_goes) {
    struct scene *scene = drawn("a>b>d a>c>d; d>a; -b");
    expect_only_reversed(scene, "d>a");
    edit(scene, "a>c(weak)");
    ck_assert(!edge_named(scene, "d>a").reversed);
}

TEST(a_cycle_goes_when_an_edge_is_joined_elsewhere) {
    ck_assert_int_eq(reversed_count(drawn("a>b>c; c>a; a>b(target=z)")), 0);
}

TEST(a_cycle_is_entered_where_the_flow_reaches_it) {
    expect_only_reversed(drawn("start>a a>b>c>a c>end"), "c>a");
}

TEST(an_edge_upwards_moves_nodes_rather_than_turn) {
    ck_assert_int_eq(reversed_count(drawn("a>b>c x>y>z; z>a")), 0);
}

TEST(a_weak_edge_closes_no_cycle) {
    expect_only_reversed(drawn("c>a(weak); a>b>c"), "c>a");
}

TEST(an_edge_held_back_by_a_constraint_runs_forward_once_that_goes) {
    struct scene *scene = drawn("a>b; first:b");
    ck_assert_int_le(layer_of(scene, "b"), layer_of(scene, "a"));
    edit(scene, "-first:b");
    ck_assert_int_gt(layer_of(scene, "b"), layer_of(scene, "a"));
}

TEST(a_cycle_through_a_group_goes_when_the_member_leaves) {
    struct scene *scene = drawn("G(group) m(in=G) n(in=G) G>x; x>m; m(in=)");
    ck_assert_int_lt(layer_of(scene, "n"), layer_of(scene, "x"));
    ck_assert_int_lt(layer_of(scene, "x"), layer_of(scene, "m"));
}
