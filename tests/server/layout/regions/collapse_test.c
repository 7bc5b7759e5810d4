/* Collapsing a group, and the way back. */
#include "tests/server/layout/support/expect.h"

#define NESTED "G(group) H(group,in=G) a(in=G) b(in=G) c(in=H) d(in=H) s>a>c>d>t s>b b>c(label=40x16) s>x>y>t"

static const char *const NODES[] = {"G", "H", "a", "b", "c", "d", "s", "t", "x", "y"};
enum { MOST_POINTS = 40 };

struct picture {
    struct box boxes[COUNT_OF(NODES)];
    struct point route[MOST_POINTS], label;
};

/* From the corner of the node a. */
static struct picture picture_of(const struct scene *scene, int node_count) {
    struct picture picture = {0};
    struct box origin = node_named(scene, "a").box;
    for (int i = 0; i < node_count; i++) {
        picture.boxes[i] = node_named(scene, NODES[i]).box;
        picture.boxes[i].x -= origin.x;
        picture.boxes[i].y -= origin.y;
    }
    struct edge_drawing edge = edge_named(scene, "b>c");
    for (int i = 0; i < edge.point_count && i < MOST_POINTS; i++)
        picture.route[i] = (struct point){edge.points[i].x - origin.x, edge.points[i].y - origin.y};
    picture.label = (struct point){edge.label.x - origin.x, edge.label.y - origin.y};
    return picture;
}

static void expect_return(struct scene *scene, const char *changes, int node_count) {
    struct picture before = picture_of(scene, node_count);
    edit(scene, changes);
    struct picture after = picture_of(scene, node_count);
    ck_assert_mem_eq(&before, &after, sizeof before);
}

TEST(the_neighbours_of_a_collapsed_group_close_in_and_keep_their_sides) {
    struct scene *scene = drawn(NESTED);
    coord height = layout_bounds(scene->layout).height;
    bool was_left = across_of(scene, "x") < across_of(scene, "G");
    edit(scene, "G(collapsed)");
    ck_assert(node_named(scene, "c").hidden && edge_named(scene, "a>c").hidden && !edge_named(scene, "d>t").hidden);
    ck_assert_int_lt(layout_bounds(scene->layout).height, height);
    ck_assert_int_eq(across_of(scene, "x") < across_of(scene, "G"), was_left);
}

TEST_LOOP(expanding_brings_the_whole_drawing_back, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "set(packing=auto) other " NESTED);
    expect_return(scene, "H(collapsed); G(collapsed); other(size=70x30); G(open); H(open)", COUNT_OF(NODES));
    edit(scene, "e(in=H) d>e");
}

TEST(expanding_makes_room_after_other_edits) {
    struct scene *scene = drawn(NESTED);
    bool was_left = across_of(scene, "a") < across_of(scene, "b");
    edit(scene, "G(collapsed); s>n>t; e(in=H) d>e; G(open)");
    ck_assert_int_eq(across_of(scene, "a") < across_of(scene, "b"), was_left);
    ck_assert_int_eq(layer_of(scene, "e"), layer_of(scene, "d") + 1);
}

TEST_LOOP(a_free_group_opens_with_its_inside_as_it_was_wherever_it_has_gone, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, NESTED "; set(arrangement=free)");
    expect_return(scene, "G(collapsed); G(open)", COUNT_OF(NODES));
    expect_return(scene, "H(collapsed); G(collapsed); G(put=3000:2000); G(open); H(open)", 6);
}

TEST(going_free_moves_nothing_in_any_region) {
    struct scene *scene = drawn("set(packing=auto) other " NESTED " H(flow=LR)");
    expect_return(scene, "set(arrangement=free)", COUNT_OF(NODES));
}
