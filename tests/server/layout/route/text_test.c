/* Titles, and labels at ends and ports. The checker holds that nothing covers them or passes through them. */
#include "server/layout/geometry/drawn.h"
#include "tests/server/layout/support/expect.h"

static const char *const labelled[] = {
    /* Multiplicities at a hub. */
    "a>h(head=52x14,tail=38x14) b>h(head=52x14,tail=36x14) c>h(head=58x14,tail=36x14) d>h(head=26x14,tail=24x14)",
    /* A label that is larger than the gap between two titled groups. */
    "set(layer_spacing=14) G(group,header=36,label=60x32) H(group,header=36,label=64x32) a(in=G) b(in=H) "
    "a>b(label=200x12,tail=130x44)",
    "a(port=right:0.3,port_label=40x14,port=right:0.7,port_label=40x14,port=top:0.5,port_label=30x14) a>b(from=0) "
    "a>c(from=1) d>a(to=2)",
    "G(group,header=24,label=200x16) a(in=G) b(in=G) c(in=G) s>a s>b s>c a>t b>t c>t",
    "G(group,header=24,label=70x16,port=top:0.25:8x8,port=top:0.75) a(in=G) s>G(to=1)",
    "a>b a>c; a>b(head=40x14); a>c(tail=40x14); a>d b>d; a>b(head=90x30); -c",
};

TEST_LOOP(text_is_never_struck_through, 0, STYLE_COUNT *COUNT_OF(labelled)) {
    struct scene *scene = drawn(style(_i % STYLE_COUNT));
    edit(scene, labelled[_i / STYLE_COUNT]);
}

static double distance_from_end(const struct scene *scene, const char *edge, enum edge_label which) {
    struct edge_drawing route = edge_named(scene, edge);
    struct point end = route.points[which == SOURCE_LABEL ? 0 : route.point_count - 1];
    struct area label;
    ck_assert(drawn_edge_label(scene->layout, scene_find(scene, edge)->handle, which, &label));
    return point_distance(end, area_nearest(label, end)) / PIXEL;
}

TEST_LOOP(an_end_label_stays_at_its_end_through_a_drag, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "set(arrangement=free) a(put=0:0) b(put=300:200) a>b(head=30x14,tail=30x14); b(put=-300:250)");
    ck_assert_double_lt(distance_from_end(scene, "a>b", SOURCE_LABEL), 30);
    ck_assert_double_lt(distance_from_end(scene, "a>b", TARGET_LABEL), 30);
}

TEST(a_title_stands_at_the_left_until_an_edge_needs_that_place) {
    struct scene *scene = drawn("set(routing=orthogonal) G(group,header=24,label=60x16) a(in=G) b(in=G)");
    ck_assert_int_eq(node_named(scene, "G").label.x - node_named(scene, "G").box.x, 8 * PIXEL);
    edit(scene, "s>a");
    ck_assert_int_eq(bends_of(scene, "s>a"), 0);
    ck_assert_int_gt(node_named(scene, "G").label.x, edge_named(scene, "s>a").points[0].x);
}
