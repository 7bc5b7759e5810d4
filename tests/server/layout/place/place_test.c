#include "tests/server/layout/support/expect.h"

TEST_LOOP(a_chain_of_unequal_nodes_is_straight, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "a(size=33x21) b(size=201x90) a>b>c; c>d(label=40x20); top>a");
    ck_assert_int_eq(across_of(scene, "top"), across_of(scene, "d"));
    ck_assert_int_eq(across_of(scene, "a"), across_of(scene, "b"));
}

TEST(a_parent_stands_over_the_middle_of_its_children) {
    struct scene *scene = drawn("r>a r>b a>z b>z");
    ck_assert_int_eq(2 * across_of(scene, "r"), across_of(scene, "a") + across_of(scene, "b"));
    ck_assert_int_eq(across_of(scene, "z"), across_of(scene, "r"));
}

TEST(an_edge_made_heavy_becomes_straight) {
    struct scene *scene = drawn("r>a r>b r>c; r>a(weight=20)");
    ck_assert_int_eq(across_of(scene, "r"), across_of(scene, "a"));
}

TEST(a_main_path_with_many_exits_has_no_jogs) {
    struct scene *scene = drawn("set(routing=orthogonal) f(size=50x50) g(size=50x50) h(size=50x50) j(size=50x50) "
                                "f>a>g>b>h>c>j f>j g>j h>j");
    ck_assert_int_eq(across_of(scene, "f"), across_of(scene, "b"));
    ck_assert_int_eq(across_of(scene, "f"), across_of(scene, "c"));
}

TEST(a_gateway_stays_in_line_although_the_next_lane_pulls) {
    struct scene *scene =
        drawn("set(routing=orthogonal) P(lane) Q(lane) a(in=P) g(in=P,size=50x50) b(in=Q) c(in=Q) a>g b>g g>c");
    ck_assert_int_eq(across_of(scene, "a"), across_of(scene, "g"));
}

TEST(a_straight_path_makes_room_for_a_new_branch_as_a_whole) {
    struct scene *scene = drawn("set(routing=orthogonal) P(lane) Q(lane) a(in=P) b(in=P) c(in=P) a>b>c "
                                "q(in=Q) r(in=Q) s(in=Q) t(in=Q) q>r>s>t b>s; x(in=P) a>x");
    ck_assert_int_eq(bends_of(scene, "a>b"), 0);
    ck_assert_int_eq(bends_of(scene, "b>c"), 0);
}

TEST(a_branch_made_heavy_becomes_the_main_path) {
    struct scene *scene = drawn("set(routing=orthogonal) r>a r>b; r>b(weight=2)");
    ck_assert_int_eq(across_of(scene, "r"), across_of(scene, "b"));
}

TEST(the_room_of_a_node_that_shrinks_is_given_back) {
    struct scene *scene = drawn("r>a>z r>b>z r>c>z");
    struct box before = layout_bounds(scene->layout);
    edit(scene, "b(size=900x500); b(size=80x40)");
    ck_assert_int_le(layout_bounds(scene->layout).width, before.width);
    ck_assert_int_le(layout_bounds(scene->layout).height, before.height);
}

TEST(spacings_are_followed_up_and_down) {
    struct scene *scene = drawn("r>a r>b; set(node_spacing=100,layer_spacing=200)");
    ck_assert_int_eq(across_of(scene, "b") - across_of(scene, "a"), 180 * PIXEL);
    edit(scene, "set(node_spacing=10,layer_spacing=30)");
    ck_assert_int_eq(across_of(scene, "b") - across_of(scene, "a"), 90 * PIXEL);
    ck_assert_int_eq(node_named(scene, "a").box.y - node_named(scene, "r").box.y, 70 * PIXEL);
}

TEST_LOOP(a_group_hugs_its_members_as_they_come_and_go, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "G(group,padding=20,header=30) a(in=G) s>a; b(in=G) c(in=G) s>b>c; -b c(in=)");
    ck_assert_int_eq(node_named(scene, "G").box.width, 120 * PIXEL);
    ck_assert_int_eq(node_named(scene, "G").box.height, 110 * PIXEL);
}

TEST_LOOP(a_title_has_room_in_its_group, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "G(group) a(in=G) b(in=G) a>b; G(header=20,label=400x16)");
    ck_assert_int_ge(node_named(scene, "G").box.width, 400 * PIXEL);
}

TEST_LOOP(wrapping_a_branch_moves_it_only_to_make_room, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "r>a>x r>b>y; G(group) a(in=G) x(in=G)");
    ck_assert_int_lt(across_of(scene, "a"), across_of(scene, "b"));
    ck_assert_int_eq(across_of(scene, "a"), across_of(scene, "x"));
    ck_assert_int_eq(moved_by(scene, "G(padding=12)"), 0);
}

TEST_LOOP(lanes_follow_their_index_and_nodes_their_lane, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene,
         "P(lane,header=24) A(lane,in=P,header=20) B(lane,in=P) a(in=A) b(in=B) c(in=A) a>b>c>out; B(index=-0.5)");
    ck_assert_int_lt(across_of(scene, "b"), across_of(scene, "a"));
    edit(scene, "c(in=B) loose(in=P); -A; -P");
    ck_assert_int_lt(across_of(scene, "c"), across_of(scene, "a"));
}
