/* Orthogonal edges share a stretch only where that suggests no edge that is not there. */
#include "server/layout/geometry/solid.h"
#include "tests/server/layout/support/expect.h"

enum { ORTHOGONAL = 4 };

static struct point from_end(const struct scene *scene, const char *name, int end, ptrdiff_t steps) {
    struct edge_drawing edge = edge_named(scene, name);
    return edge.points[end == SOURCE ? steps : edge.point_count - 1 - steps];
}

static bool end_together(const struct scene *scene, const char *first, const char *second, int end) {
    return point_distance(from_end(scene, first, end, 0), from_end(scene, second, end, 0)) < 6 * PIXEL;
}

TEST_LOOP(a_fork_does_not_look_like_an_edge_with_two_arrowheads, 0, 4) {
    struct scene *scene = drawn(style(ORTHOGONAL + _i));
    edit(scene, "p x a y q p>x a>x a>y q>y");
    ck_assert(!same_point(from_end(scene, "a>x", TARGET, 1), from_end(scene, "a>y", TARGET, 1)));
}

TEST_LOOP(no_edge_joins_a_fork_to_a_merge_in_one_channel, 0, 4) {
    struct scene *scene = drawn(style(ORTHOGONAL + _i));
    edit(scene, "a>u a>v a>w a>x b>x b>y b>z c>z");
    ck_assert(!end_together(scene, "a>x", "b>x", TARGET) ||
              (!end_together(scene, "a>w", "a>x", SOURCE) && !end_together(scene, "b>x", "b>y", SOURCE)));
    ck_assert(!end_together(scene, "b>z", "c>z", TARGET) || !end_together(scene, "b>y", "b>z", SOURCE));
}

TEST_LOOP(without_trunks_every_edge_has_ends_of_its_own, 0, 8) {
    static const char *const fans[2][3] = {{"b>x", "b>y", "b>z"}, {"a>x", "b>x", "c>x"}};
    struct scene *scene = drawn(style(ORTHOGONAL + _i % 4));
    edit(scene, _i < 4 ? "a>x b>x b>y b>z c>x c>z; set(trunks=0)"
                       : "set(trunks=0,arrangement=free) a(put=0:0) b(put=200:0) c(put=400:0) x(put=200:200) "
                         "y(put=0:200) z(put=400:200) a>x b>x b>y b>z c>x c>z");
    for (int end = SOURCE; end <= TARGET; end++)
        for (int i = 0; i < 3; i++)
            ck_assert(!end_together(scene, fans[end][i], fans[end][(i + 1) % 3], end));
}

TEST(a_second_gateway_is_in_line_with_its_first_branch) {
    struct scene *scene =
        drawn("set(routing=orthogonal,direction=LR) s>g g>ok(label=23x16) g>h(label=18x16) ok>m "
              "h>fix(label=23x16) h>e(label=18x16) fix>m m>z g(diamond,size=50x50) h(diamond,size=50x50) "
              "m(diamond,size=50x50) ok(size=100x80) fix(size=100x80) e(ellipse,size=36x36)");
    ck_assert_int_eq(across_of(scene, "fix"), across_of(scene, "h"));
    ck_assert(!end_together(scene, "h>fix", "h>e", SOURCE));
}
