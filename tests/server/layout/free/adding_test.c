/* Where a free graph's new nodes land, and what makes room. */
#include <stdio.h>

#include "tests/server/layout/support/expect.h"

static const char CHAIN[] = "set(arrangement=free,direction=LR,routing=orthogonal) a(put=0:0) b(put=130:0) "
                            "c(put=260:0) a>b>c far(put=0:300)";

static struct box box_of(const struct scene *scene, const char *node) {
    return node_named(scene, node).box;
}

TEST_LOOP(a_next_step_stands_in_line_and_moves_nothing, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "set(arrangement=free) a(put=13:7) other(put=700:700)");
    ck_assert_int_eq(moved_by(scene, "a>b"), 0);
    ck_assert_int_eq(across_of(scene, "b"), across_of(scene, "a"));
}

TEST(a_step_put_into_an_edge_pushes_only_what_follows) {
    struct scene *scene = drawn(CHAIN);
    ck_assert_int_eq(moved_by(scene, "-b>c b>new>c"), 1);
    ck_assert_int_eq(box_of(scene, "new").x, 260 * PIXEL);
    ck_assert_int_eq(bends_of(scene, "b>new") + bends_of(scene, "new>c"), 0);
}

TEST(a_step_on_a_side_branch_stands_beside_its_fork) {
    struct scene *scene = drawn(CHAIN);
    ck_assert_int_eq(moved_by(scene, "a>side>c"), 0);
    ck_assert_int_eq(bends_of(scene, "a>side") + bends_of(scene, "side>c"), 1);
}

TEST(at_stability_1_a_new_node_takes_free_room) {
    struct scene *scene = drawn(CHAIN);
    ck_assert_int_eq(moved_by(scene, "set(stability=1) -b>c b>new>c"), 0);
}

TEST(a_node_that_is_dropped_on_another_pushes_it_away) {
    struct scene *scene = drawn(CHAIN);
    ck_assert_int_eq(moved_by(scene, "far(put=270:10)"), 2);
    ck_assert_int_eq(box_of(scene, "far").x, 270 * PIXEL);
}

TEST(a_step_that_is_dropped_on_the_next_pushes_it_on_along_the_flow) {
    struct scene *scene = drawn(CHAIN);
    edit(scene, "b(put=240:15)");
    ck_assert(box_of(scene, "c").x > 320 * PIXEL && box_of(scene, "c").y == 0);
}

TEST(a_lane_grows_and_the_next_gives_way) {
    struct scene *scene = drawn("set(arrangement=free,direction=LR,routing=orthogonal) P(lane,put=0:0,frame=200x160) "
                                "A(lane,in=P,put=0:0,frame=200x80) B(lane,in=P,put=0:80,frame=200x80) "
                                "a(in=A,put=20:20) b(in=B,put=20:100)");
    edit(scene, "c(in=A) d(in=A) a>c a>d");
    struct box pool = box_of(scene, "P"), upper = box_of(scene, "A"), lower = box_of(scene, "B");
    ck_assert(upper.height > 80 * PIXEL && lower.y == upper.y + upper.height);
    ck_assert(upper.width == pool.width && lower.width == pool.width && upper.height + lower.height == pool.height);
}

TEST(lanes_without_a_pool_stay_level) {
    struct scene *scene = drawn("set(arrangement=free,direction=LR) A(lane) B(lane) a(in=A) b(in=B); C(lane)");
    edit(scene, "a2(in=A) a3(in=A) a>a2>a3");
    struct box middle = box_of(scene, "B"), last = box_of(scene, "C");
    ck_assert(middle.width == box_of(scene, "A").width && middle.width == last.width && middle.x == last.x);
    ck_assert_int_eq(last.y, middle.y + middle.height);
}

TEST(what_follows_a_port_stands_on_its_side) {
    struct scene *scene = drawn("set(arrangement=free,direction=LR,routing=orthogonal) "
                                "a(put=0:0,port=bottom:0.75:20x20) b(put=130:0) c(put=130:110) a>b b>c");
    edit(scene, "a>handler(from=0)");
    ck_assert_int_gt(box_of(scene, "handler").y, 40 * PIXEL);
}

TEST(a_new_label_gets_room_between_its_ends) {
    struct scene *scene = drawn(CHAIN);
    ck_assert_int_eq(moved_by(scene, "b>c(label=120x14)"), 1);
}

TEST(a_label_that_finds_no_place_takes_one) {
    drawn("set(arrangement=free,direction=RL) a>b>a; c>b(label=84x34); a>b(label=77x26)");
    drawn("set(arrangement=free,routing=polyline) a>b; a>c b>b(label=62x40)");
}

TEST(a_group_grows_upwards_for_a_title) {
    ck_assert_int_eq(moved_by(drawn("set(arrangement=free) G(group) a(in=G)"), "G(header=19,label=151x16)"), 0);
}

TEST(a_hand_made_route_is_kept_as_its_row_makes_way) {
    struct scene *scene = drawn("set(arrangement=free,routing=polyline) a(put=0:0) b(put=104:0) c(put=0:88) "
                                "d(put=104:88) e(put=-104:88) z(put=-104:0) z>e a>c b>d(via=184:20/400:60/184:108)");
    ck_assert_int_gt(moved_by(scene, "pin:e pin:c a>new"), 0);
    ck_assert_int_eq(edge_named(scene, "b>d").points[1].x, 400 * PIXEL);
}

TEST(a_container_reaches_a_member_past_what_is_in_its_way) {
    drawn("set(arrangement=free) a>b>c L(lane); d(in=L) c>d>e");
    drawn("set(arrangement=free) a(size=25x53) G(group); c(in=G) a>b>c");
}

TEST(a_new_group_in_another_takes_its_members_there) {
    drawn("set(arrangement=free) G(group) a(in=G) b(in=G) c>a d>b H(group) e>d; I(group,in=H) a(in=I)");
}

TEST(a_member_of_a_removed_container_goes_to_the_parent_that_it_is_given) {
    drawn("set(arrangement=free) A(lane) B(lane) a(in=B); a(in=A) -B");
}

TEST(a_lane_whose_size_is_handed_back_still_fills_its_pool) {
    drawn("set(arrangement=free) P(lane) A(lane,in=P) a(in=A) b>a B(lane,in=P); B(frame=none)");
}

TEST(a_pool_holds_lanes_and_nodes_side_by_side) {
    drawn("set(arrangement=free) P(lane) a(in=P); A(lane,in=P)");
    drawn("set(arrangement=free) P(lane) a(in=P) A(lane); A(label=143x16,in=P)");
    drawn("set(arrangement=free) P(lane); A(lane,in=P) a(in=P) b>a c(in=A) d>c");
}

/* The later parents get their children first, so each must push them aside. */
TEST_LOOP(a_tree_grows_in_rows_without_a_crossing, 0, 4) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "set(arrangement=free) root; root>p0; root>p1; root>p2");
    char change[48], name[16];
    for (int i = 0; i < 12; i++) {
        (void)snprintf(name, sizeof name, "c%d", i);
        (void)snprintf(change, sizeof change, "p%d>%s", 2 - i % 3, name);
        edit(scene, change);
        struct box child = box_of(scene, name), first = box_of(scene, "c0");
        ck_assert(_i < 2 ? child.y == first.y : child.x == first.x);
    }
    for (int i = 0; i + 1 < 12; i++) {
        char parents[2][16], children[2][16];
        for (int j = 0; j < 2; j++) {
            (void)snprintf(parents[j], sizeof *parents, "p%d", 2 - (i + j) % 3);
            (void)snprintf(children[j], sizeof *children, "c%d", i + j);
        }
        ck_assert((across_of(scene, parents[0]) < across_of(scene, parents[1])) ==
                  (across_of(scene, children[0]) < across_of(scene, children[1])));
    }
}
