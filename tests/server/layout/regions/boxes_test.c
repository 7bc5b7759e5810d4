/* Groups that are drawn by themselves: their direction and gaps, and their ports. */
#include "tests/server/layout/support/expect.h"

static coord x_of(const struct scene *scene, const char *node) {
    return node_named(scene, node).box.x;
}

static coord y_of(const struct scene *scene, const char *node) {
    return node_named(scene, node).box.y;
}

TEST_LOOP(a_group_flows_its_own_way_whatever_crosses_its_border, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "G(group,flow=RL) a(in=G) b(in=G) c(in=G) s>a>b>c>t s>b(label=40x16); d(in=G) c>d");
    ck_assert(x_of(scene, "a") > x_of(scene, "b") && x_of(scene, "b") > x_of(scene, "c") &&
              x_of(scene, "c") > x_of(scene, "d"));
    ck_assert_int_eq(layer_of(scene, "t") - layer_of(scene, "s"), 2);
}

TEST(directions_nest_and_gaps_are_passed_down) {
    struct scene *scene = drawn("G(group,flow=LR,gaps=10x100) H(group,in=G,flow=BT) p(in=H) q(in=H) x(in=G) p>q x>p");
    ck_assert_int_eq(y_of(scene, "p") - y_of(scene, "q"), 140 * PIXEL);
    ck_assert_int_ge(x_of(scene, "H") - x_of(scene, "x"), 180 * PIXEL);
    edit(scene, "G(flow=LR,gaps=10x160)");
    ck_assert_int_eq(y_of(scene, "p") - y_of(scene, "q"), 200 * PIXEL);
}

TEST(a_group_that_loses_its_direction_flows_with_the_graph) {
    struct scene *scene = drawn("G(group,flow=LR) a(in=G) b(in=G) s>a>b; G(flow=)");
    ck_assert_int_eq(x_of(scene, "a"), x_of(scene, "b"));
    ck_assert_int_lt(y_of(scene, "a"), y_of(scene, "b"));
}

TEST(a_constraint_cannot_reach_into_a_group_with_a_direction) {
    refuse(drawn("G(group,flow=LR) a(in=G) s>a x"), "same:a,x", "same:a,x");
}

TEST(a_pin_inside_holds_while_its_group_grows) {
    struct scene *scene = drawn("G(group,flow=LR) a(in=G) s>a; pin:a");
    coord x = x_of(scene, "a"), y = y_of(scene, "a");
    edit(scene, "b(in=G) c(in=G) b>a c>a");
    ck_assert(x_of(scene, "a") == x && y_of(scene, "a") == y);
}

TEST(wires_run_straight_through_sliding_ports) {
    struct scene *scene = drawn("set(direction=LR,routing=orthogonal) G(group,port=left:0.3,port=left:0.6,sliding) "
                                "a(in=G,size=80x200) b(in=G) s>G(to=0) t>G(to=1) G>a(from=0) G>b(from=1)");
    ck_assert_int_eq(bends_of(scene, "s>G") + bends_of(scene, "t>G") + bends_of(scene, "G>a") + bends_of(scene, "G>b"),
                     0);
}

TEST(a_group_widens_to_bring_a_fixed_port_in_line) {
    struct scene *scene = drawn("set(direction=LR,routing=orthogonal,packing=auto) "
                                "G(group,header=24,port=left:0.5) a(in=G) s>G(to=0) G>a(from=0)");
    ck_assert_int_eq(bends_of(scene, "G>a"), 0);
}

TEST(a_wire_from_port_to_port_passes_through_the_group) {
    struct scene *scene = drawn("set(direction=LR,routing=orthogonal) G(group,port=left:0.5,port=right:0.5,sliding) "
                                "a(in=G) G>G(from=0,to=1)");
    ck_assert_int_eq(edge_named(scene, "G>G").point_count, 2);
}

TEST(the_sliding_ports_of_a_plain_node_go_to_their_wires) {
    struct scene *scene = drawn("set(routing=orthogonal) t(size=300x40,port=top:0.45,port=top:0.55,sliding) "
                                "a>t(to=0) b>t(to=1)");
    ck_assert_int_eq(bends_of(scene, "a>t") + bends_of(scene, "b>t"), 0);
}

TEST(sliding_ports_do_not_overlap) {
    struct scene *scene = drawn("t(size=100x40,port=top:0.5:20x8,port=top:0.5:20x8,port=top:0.5:20x8,sliding)");
    handle node = scene_find(scene, "t")->handle;
    for (int port = 1; port < 3; port++)
        ck_assert_double_ge(layout_port_offset(scene->layout, node, port, AS_NOW) -
                                layout_port_offset(scene->layout, node, port - 1, AS_NOW),
                            0.2);
}

TEST_LOOP(an_edge_from_a_group_to_its_member_crosses_nothing, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "G(group) p(in=G) q(in=G) p>q G>q(label=40x16)");
    ck_assert_int_eq(layout_crossings(scene->layout), 0);
}
