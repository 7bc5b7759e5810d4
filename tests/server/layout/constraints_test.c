#include "tests/server/layout/support/expect.h"

TEST_LOOP(an_order_holds_through_every_kind_of_change, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "r>a>x r>b>y; order:b,a; order:x,y; r>c b(size=200x90); redo(0); redo(0.5); set(direction=BT)");
    ck_assert_int_lt(across_of(scene, "b"), across_of(scene, "a"));
    ck_assert_int_eq(layout_crossings(scene->layout), 1);
}

TEST(an_order_waits_until_its_nodes_share_a_layer) {
    struct scene *scene = drawn("r>a r>b(min=2); order:b,a");
    ck_assert_int_eq(layer_of(scene, "b") - layer_of(scene, "a"), 1);
    edit(scene, "r>a(min=2)");
    ck_assert_int_lt(across_of(scene, "b"), across_of(scene, "a"));
}

TEST(a_weak_order_yields_to_crossings_and_to_nothing_else) {
    struct scene *scene = drawn("r>a r>b; order:b,a(value=0.1)");
    ck_assert_int_lt(across_of(scene, "b"), across_of(scene, "a"));
    edit(scene, "p q same:r,p,q order:p,r order:r,q p>a q>b");
    ck_assert_int_eq(layout_crossings(scene->layout), 0);
}

TEST(an_order_of_groups_takes_their_members_along) {
    struct scene *scene = drawn("G(group) H(group) a(in=G) b(in=H) c(in=G) r>a>c r>b; order:H,G");
    ck_assert_int_lt(across_of(scene, "b"), across_of(scene, "a"));
}

TEST(a_cycle_of_orders_is_refused_by_name) {
    struct scene *scene = drawn("a>b>c order:a,b order:b,c order:a,z");
    refuse(scene, "order:c,a", "order:a,b order:b,c order:c,a");
    edit(scene, "order:c,a(value=0.9)");
}

TEST(an_order_against_containment_is_refused_by_name) {
    refuse(drawn("A(lane) B(lane) a(in=A) b(in=B)"), "order:b,a", "order:b,a");
    refuse(drawn("G(group) a(in=G) b(in=G) x order:a,x"), "order:x,b", "order:a,x order:x,b");
}

TEST(an_order_against_pins_is_refused_by_name) {
    refuse(drawn("r>a r>b pin:a pin:b pin:r"), "order:b,a", "order:b,a pin:a pin:b");
}

TEST(sets_of_one_layer_join_and_follow_their_members) {
    struct scene *scene = drawn("a>b>c x y; same:b,x; same:x,y; -a>b a>m>n>b; -x");
    ck_assert_int_eq(layer_of(scene, "b") - layer_of(scene, "a"), 3);
    edit(scene, "same:y,c");
    ck_assert_int_eq(layer_of(scene, "y"), layer_of(scene, "c"));
}

TEST(first_and_last_at_once_flatten_the_drawing) {
    struct scene *scene = drawn("a>b>c first:b; last:b");
    ck_assert_int_eq(layer_of(scene, "a"), layer_of(scene, "c"));
    edit(scene, "-first:b -last:b");
    ck_assert_int_eq(layer_of(scene, "c") - layer_of(scene, "a"), 2);
}

TEST(held_layers_that_contradict_are_refused_by_name) {
    struct scene *scene = drawn("a>b>c; k:a k:b(value=0.9) pin:c");
    refuse(scene, "same:a,c", "k:a pin:c same:a,c");
    refuse(scene, "first:c", "k:a pin:c first:c");
    edit(scene, "same:a,b");
}

TEST(the_node_with_the_greater_k_stays) {
    ck_assert_int_eq(layer_of(drawn("a>b; k:a(value=0.8); -a>b a>m>b"), "a"), 0);
    ck_assert_int_eq(layer_of(drawn("a>b; k:b(value=0.8); -a>b a>m>b"), "b"), 1);
}

TEST(between_held_layers_an_edge_gives_way) {
    struct scene *scene = drawn("a>b; k:a k:b; -a>b a>m>b");
    ck_assert_int_eq(layer_of(scene, "b") - layer_of(scene, "a"), 1);
}

TEST(a_pin_moves_nothing) {
    ck_assert_int_eq(moved_by(drawn("r>a r>b r>c a>z c>z"), "pin:a k:z"), 0);
}

TEST_LOOP(what_has_no_room_between_pins_goes_elsewhere, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "r>a>z r>b>z r>c>z; pin:a pin:c pin:r pin:z; b(size=300x300); r>d>z; r>z; a>c; redo(0)");
    ck_assert_int_eq(layer_of(scene, "z") - layer_of(scene, "r"), 2);
}

TEST(a_pinned_node_without_room_to_grow_is_refused_by_name) {
    struct scene *scene = drawn("r>a r>b; pin:a pin:b pin:r");
    refuse(scene, "a(size=400x40)", "pin:a pin:b");
    refuse(scene, "pin:b(at=10:88)", "pin:a pin:b");
}

TEST(pins_take_hold_anew_after_a_change_of_direction) {
    struct scene *scene = drawn("r>a r>b; pin:a(at=500:88) pin:r; set(direction=LR)");
    ck_assert_int_eq(node_named(scene, "a").box.x, node_named(scene, "b").box.x);
    edit(scene, "r>c top>r b(size=300x300)");
}

static void expect_at(const struct scene *scene, const char *name, coord x, coord y) {
    ck_assert_int_eq(node_named(scene, name).box.x, x * PIXEL);
    ck_assert_int_eq(node_named(scene, name).box.y, y * PIXEL);
}

TEST(pins_on_new_nodes_hold_on_both_axes) {
    struct scene *scene = drawn("a>b>c>d a>x>d pin:a(at=0:0) pin:b(at=200:200) pin:d(at=-50:700)");
    expect_at(scene, "a", 0, 0);
    expect_at(scene, "b", 200, 200);
    expect_at(scene, "d", -50, 700);
    ck_assert_int_eq(layer_of(scene, "d") - layer_of(scene, "a"), 3);
    edit(scene, "d>e pin:e(at=7:1234); pin:c(at=90:411)");
    expect_at(scene, "e", 7, 1234);
    expect_at(scene, "c", 90, 411);
}

TEST(a_pin_yields_along_the_flow_where_no_layer_can_lie) {
    struct scene *scene = drawn("a>b pin:a(at=0:0) pin:b(at=300:50)");
    expect_at(scene, "b", 300, 88);
}

TEST(a_group_between_pins_keeps_its_layers_when_a_member_goes) {
    struct scene *scene = drawn("G(group,padding=40) a(in=G) b(in=G) p>q>r>s p>a>b>s; pin:q pin:r");
    coord bottom = node_named(scene, "G").box.y + node_named(scene, "G").box.height;
    edit(scene, "-b");
    ck_assert_int_gt(node_named(scene, "G").box.y + node_named(scene, "G").box.height, bottom - 40 * PIXEL);
}
