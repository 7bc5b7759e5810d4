#include <stdio.h>

#include "server/layout/geometry/path.h"
#include "tests/server/layout/support/expect.h"

/* What other engines are known to draw wrongly. The checker says what is right. */
static const char *const awkward[] = {
    "a>b>c>d>e a>e b(size=400x20) d(size=20x300) a>c c>e",
    "a(size=24x24,ellipse) b(size=24x24,diamond) a>b a>b#2 a>b#3 a>b#4 b>a b>a#2",
    "a>b a>b#1 a>b#2 a>b#3 a>b#4 a>b#5 a>b#6 a>b#7 a>b#8 a>b#9",
    "a(ellipse) a>a a>a#2(label=80x16) a>a#3 a>a#4(label=20x50) s>a>t s>b>t",
    "a(diamond,size=60x60,label=90x14) s>a a>a(label=40x14) a>y(label=24x14) a>n(label=20x14) n>s",
    "same:a,b,c,d a>b b>a a>c(label=50x14) b>d d>a(label=30x30) r>b c>z",
    "a>b(min=0,label=200x20) b>a(min=0,label=60x20) a>b#2(min=0)",
    "a(port=top:0.5,port=bottom:0.5,port=left:0.5,port=right:0.5) a>a(from=0,to=1) a>a#2(from=2,to=3,label=40x14)",
    "a(port=right:0.5) a>a(from=0,to=0) a>a#2(from=0) s>a>t",
    "a(port=left:0.5) b(port=right:0.5) a>b(from=0,to=0) a>b#2(from=0,to=0) b>a(from=0,to=0)",
    "a(port=top:0.5) b(port=bottom:0.5) s>a>b>t a>b(from=0,to=0,label=60x16)",
    "a(port=right:0.3,port=right:0.7) b(port=left:0.3,port=left:0.7) same:a,b a>b(from=0,to=1) a>b#2(from=1,to=0)",
    "t(size=100x80,port=bottom:0.25:36x36,port=bottom:0.8:30x30,label=60x14) s>t>e t>t t>x(from=0) t>s(from=1)",
    "G(group,header=20) a(in=G) b(in=G) a>b G>a b>G G>G(label=40x14) s>G G>s",
    "G(group) H(group) a(in=G) b(in=H) G>H G>H#2(label=50x14) H>G a>b b>a",
    "G(group) H(group,in=G) I(group,in=H) a(in=I) b(in=G) s>a a>b(label=120x40) b>t s>t a>a(label=70x14)",
    "G(group) H(group) a(in=G) b(in=H) c(in=G) d(in=H) a>b>c>d same:a,d",
    "G(group,port=bottom:0.7:36x36,port=top:0.2:36x36) a(in=G) b(in=G) a>b s>G>t G>late(from=0) G>s(from=1)",
    "P(lane,header=30) Q(lane,header=30) a(in=Q) b(in=Q) a>b P>a(weak,label=50x14) b>P(weak,label=40x14) P>Q(weak)",
    "A(lane) B(lane) C(lane) a(in=A) b(in=B) c(in=C) a>c(min=0,label=60x14) c>a(weak) a>b(weak) b>b",
    "a(size=0x0) b(size=0x0) c(size=0x0) a>b>c a>c s>a c>t",
    "a(size=100000x10) b(size=10x100000) r>a>z r>b>z r>z",
};

TEST_LOOP(awkward_graphs_are_drawn_rightly, 0, STYLE_COUNT *COUNT_OF(awkward)) {
    struct scene *scene = drawn(style(_i));
    edit(scene, awkward[_i / STYLE_COUNT]);
    edit(scene, "redo(0.5); set(node_spacing=60,layer_spacing=30,edge_spacing=8)");
}

TEST_LOOP(edges_of_members_go_round_the_ports_of_their_group, 0, STYLE_COUNT) {
    edit(drawn(style(_i)),
         "G(group,port=bottom:0.5:30x30,port=right:0.5:30x30) a(in=G) b(in=G) s>a>b>t s>x>y>t a>y x>b");
}

TEST_LOOP(an_edge_goes_straight_again_when_the_port_in_its_way_goes, 0, 2) {
    struct scene *scene = drawn(_i ? "set(routing=polyline)" : "set(routing=orthogonal)");
    edit(scene, "G(group,port=bottom:0.5:100x30) a(in=G) a>b");
    ck_assert_int_gt(bends_of(scene, "a>b"), 0);
    edit(scene, "G(portless)");
    ck_assert_int_eq(bends_of(scene, "a>b"), 0);
}

TEST_LOOP(messages_to_a_pool_are_straight_with_their_labels, 0, 2) {
    struct scene *scene = drawn(_i ? "set(routing=orthogonal,direction=RL)" : "set(routing=orthogonal,direction=LR)");
    edit(scene, "P(lane) Q(lane) a(in=Q) b(in=Q) a>b P>a(weak,label=50x14) b>P(weak,label=40x14) P>b(weak)");
    ck_assert_int_eq(bends_of(scene, "P>a") + bends_of(scene, "b>P") + bends_of(scene, "P>b"), 0);
}

TEST(a_step_into_another_lane_has_one_bend_while_there_is_room) {
    struct scene *scene = drawn("set(routing=orthogonal,direction=LR) L(lane) M(lane) a(in=L) b(in=M) a>b");
    ck_assert_int_eq(bends_of(scene, "a>b"), 1);
    edit(scene, "c(in=M) d(in=L) same:a,c same:b,d");
    ck_assert_int_eq(bends_of(scene, "a>b"), 2);
}

/* So that the handle of an edge names no node. */
TEST_LOOP(a_flat_edge_may_come_after_many_more_edges_than_nodes, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    for (int i = 0; i < 150; i++) {
        char loop[16];
        ck_assert_int_gt(snprintf(loop, sizeof loop, "x>x#%d", i), 0);
        scene_write(scene, loop);
    }
    ck_assert_int_eq(scene_apply(scene, "same:a,b,c order:a,b order:b,c a>c(label=30x10)"), LAYOUT_OK);
}

TEST(a_free_edge_is_one_line) {
    struct scene *scene = drawn("set(routing=polyline) a>b(min=3) c>d(min=0)");
    ck_assert_int_eq(bends_of(scene, "a>b"), 0);
    ck_assert_int_eq(bends_of(scene, "c>d"), 0);
}

TEST_LOOP(the_main_path_has_no_bend_and_a_way_back_two, 0, 4) {
    struct scene *scene = drawn(style(4 + _i));
    edit(scene, "s>a>b>c>e c>a");
    ck_assert_int_eq(bends_of(scene, "a>b") + bends_of(scene, "b>c") + bends_of(scene, "c>e"), 0);
    ck_assert_int_eq(bends_of(scene, "c>a"), 2);
}

TEST(a_message_and_a_way_back_arrive_apart_without_crossing) {
    struct scene *scene = drawn("set(routing=orthogonal,direction=LR) a>b>c>d c>a d>a(weak)");
    struct edge_drawing inner = edge_named(scene, "c>a"), outer = edge_named(scene, "d>a");
    ck_assert_double_gt(point_distance(outer.points[outer.point_count - 1], inner.points[inner.point_count - 1]),
                        8 * PIXEL);
    ck_assert_int_eq(layout_crossings(scene->layout), 0);
}

TEST_LOOP(an_edge_into_a_group_passes_beside_its_title, 0, 2) {
    struct scene *scene = drawn(_i ? "set(routing=orthogonal) G(group,header=24,label=40x16) a(in=G) s>a"
                                   : "set(routing=orthogonal,direction=LR) P(lane) Q(lane) s(in=P) "
                                     "G(group,in=Q,header=24,label=40x16) a(in=G) b(in=G) a>b s>a(weak)");
    ck_assert_int_eq(bends_of(scene, "s>a"), 0);
    coord from_title = edge_named(scene, "s>a").points[0].x - node_named(scene, "G").label.x;
    ck_assert(from_title < -2 * PIXEL || from_title > 42 * PIXEL);
}

TEST(a_label_stands_where_its_edge_runs_alone) {
    struct scene *scene = drawn("set(routing=orthogonal,direction=LR) a(diamond,size=50x50) a>d a>e(label=20x14) "
                                "b>c(label=20x14) b>e(label=20x14) c>e(label=20x14)");
    ck_assert_int_gt(edge_named(scene, "a>e").label.y, edge_named(scene, "a>d").points[0].y + 14 * PIXEL);
}

TEST_LOOP(three_branches_leave_a_named_gateway_by_three_corners, 0, 4) {
    struct scene *scene = drawn(style(4 + _i));
    edit(scene, "g(diamond,size=50x50,label=30x14) s>g g>a g>b(weight=3) g>c a(size=120x120) b(size=120x120)");
    ck_assert_int_eq(bends_of(scene, "g>a") + bends_of(scene, "g>b") + bends_of(scene, "g>c"), 2);
}

TEST(an_outside_label_is_below_its_node_where_that_is_free) {
    struct node_drawing node = node_named(drawn("set(direction=LR) s>a>t a(label=60x14)"), "a");
    ck_assert_int_ge(node.label.y, node.box.y + node.box.height);
}

TEST(an_edit_leaves_distant_routes_unwritten) {
    struct scene *scene = drawn("a>b>c>d>e>f>g>h a>h");
    int32_t count;
    scene_write(scene, "a(ellipse)");
    ck_assert_int_eq(scene_update(scene), LAYOUT_OK);
    layout_changed_edges(scene->layout, &count);
    ck_assert(count >= 1 && count <= 2);
}
