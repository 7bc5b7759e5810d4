#include <stdio.h>
#include <stdlib.h>

#include "tests/server/layout/support/expect.h"

/* How far it stands from the middle of those two. */
static coord off_middle(const struct scene *scene, const char *parent, const char *first, const char *last) {
    return llabs(across_of(scene, parent) - (across_of(scene, first) + across_of(scene, last)) / 2);
}

TEST_LOOP(each_parent_of_an_uneven_tree_stands_over_the_middle, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "set(forks=centred) r>a r>b a>c a>d b>e b>f b>g b>h c>i c>j d>k d>l d>m e(size=200x90)");
    ck_assert_int_le(off_middle(scene, "r", "a", "b"), PIXEL);
    ck_assert_int_le(off_middle(scene, "a", "c", "d"), PIXEL);
    ck_assert_int_le(off_middle(scene, "b", "e", "h"), PIXEL);
    ck_assert_int_le(off_middle(scene, "d", "k", "m"), PIXEL);
}

/* Node n has the children 3n + 1 to 3n + 3, so a level is a run of numbers. */
TEST_LOOP(a_symmetric_tree_is_drawn_symmetric, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    char text[32], mirrored[32];
    scene_write(scene, "set(forks=centred)");
    for (int child = 1; child <= 120; child++) {
        ck_assert_int_gt(snprintf(text, sizeof text, "n%d>n%d", (child - 1) / 3, child), 0);
        scene_write(scene, text);
    }
    edit(scene, "n0");
    for (int first = 1; first <= 40; first = 3 * first + 1) {
        for (int node = first; node <= 2 * first; node++) {
            ck_assert_int_gt(snprintf(text, sizeof text, "n%d", node), 0);
            ck_assert_int_gt(snprintf(mirrored, sizeof mirrored, "n%d", 4 * first - node), 0);
            ck_assert_int_le(off_middle(scene, "n0", text, mirrored), PIXEL);
        }
    }
}

TEST(a_straight_fork_is_in_line_with_its_first_child) {
    struct scene *scene = drawn("set(forks=straight) r>a r>b r>c");
    ck_assert_int_eq(across_of(scene, "r"), across_of(scene, "a"));
    edit(scene, "set(forks=auto)");
    ck_assert_int_eq(across_of(scene, "r"), across_of(scene, "b"));
}

TEST_LOOP(a_heavier_edge_is_straight_in_a_centred_fork, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "set(forks=centred) r>a r>b r>c(weight=2)");
    ck_assert_int_eq(across_of(scene, "r"), across_of(scene, "c"));
}

TEST(an_organisation_chart_has_one_bus_below_each_parent) {
    struct scene *scene = drawn("set(routing=orthogonal,forks=centred) r>a r>b r>c r>d a>e a>f");
    const char *const edges[] = {"r>a", "r>b", "r>c", "r>d"};
    for (int i = 0; i < COUNT_OF(edges); i++) {
        struct edge_drawing edge = edge_named(scene, edges[i]);
        ck_assert_int_eq(edge.point_count, 4);
        ck_assert_int_eq(edge.points[0].x, across_of(scene, "r"));
        ck_assert_int_eq(edge.points[1].y, edge_named(scene, "r>a").points[1].y);
    }
    ck_assert_int_eq(edge_named(scene, "a>e").points[0].x, across_of(scene, "a"));
}

TEST_LOOP(parents_stay_near_the_middle_as_a_tree_grows, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "set(forks=centred) r>a r>b a>a0 a>a1 b>b0 b>b1; a>a2; a>a3; b>b2; a>a4; a>a5; b>b3");
    ck_assert_int_le(off_middle(scene, "a", "a0", "a5"), (across_of(scene, "a5") - across_of(scene, "a0")) / 4);
    ck_assert_int_le(off_middle(scene, "b", "b0", "b3"), (across_of(scene, "b3") - across_of(scene, "b0")) / 4);
}

TEST_LOOP(siblings_that_come_together_keep_their_order, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "r>a r>b a>a0 a>a1 a>a2 a>a3; r>c; c>first c>second c>third; b>x b>y b>z x>deep");
    ck_assert_int_lt(across_of(scene, "first"), across_of(scene, "second"));
    ck_assert_int_lt(across_of(scene, "second"), across_of(scene, "third"));
    ck_assert_int_lt(across_of(scene, "x"), across_of(scene, "y"));
    ck_assert_int_lt(across_of(scene, "y"), across_of(scene, "z"));
}

TEST_LOOP(the_first_branch_of_a_second_gateway_is_in_line_with_it, 0, 2) {
    struct scene *scene = drawn(_i ? "set(routing=orthogonal,direction=LR)" : "set(routing=orthogonal)");
    edit(scene, "s(ellipse,size=36x36) g(diamond,size=50x50,label=16x14) ok(size=100x80) "
                "h(diamond,size=50x50,label=16x14) fix(size=100x80) m(diamond,size=50x50,label=16x14) "
                "e(ellipse,size=36x36) f(ellipse,size=36x36) "
                "s>g g>ok(label=22x14) g>h(label=16x14) ok>m h>fix(label=22x14) h>f(label=16x14) fix>m m>e");
    ck_assert_int_eq(across_of(scene, "fix"), across_of(scene, "h"));
    ck_assert_int_eq(across_of(scene, "ok"), across_of(scene, "g"));
}
