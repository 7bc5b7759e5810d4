/* Loops and ways back at ports take the short way. */
#include "server/layout/geometry/drawn.h"
#include "tests/server/layout/support/expect.h"

/* Around its route and its label. */
static struct area reach_of(const struct scene *scene, const char *name) {
    struct edge_drawing edge = edge_named(scene, name);
    struct area label, reach = points_hull(edge.points, edge.point_count);
    bool has_one = drawn_edge_label(scene->layout, scene_find(scene, name)->handle, MIDDLE_LABEL, &label);
    return has_one ? area_joined(reach, label) : reach;
}

static struct area box_of(const struct scene *scene, const char *name) {
    return drawn_box(scene->layout, scene_find(scene, name)->handle);
}

TEST_LOOP(a_retry_from_a_boundary_event_stays_on_its_side, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "s>t>z t(size=100x80,port=bottom:0.7:36x36) t>t(from=0,label=55x14)");
    ck_assert_int_ge(reach_of(scene, "t>t").y[UP], box_of(scene, "t").y[DOWN] - PIXEL);
    ck_assert(scene->options.direction < DIRECTION_LR || layout_crossings(scene->layout) == 0);
}

TEST_LOOP(each_loop_and_its_label_stay_on_their_ports_side, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "s(ellipse,port=top:0.5,port=left:0.5) s>s(from=0,to=0,label=60x14) s>s#2(from=1,to=1,label=60x14)");
    ck_assert_int_le(reach_of(scene, "s>s").y[DOWN], box_of(scene, "s").y[UP] + PIXEL);
    ck_assert_int_le(reach_of(scene, "s>s#2").x[RIGHT], box_of(scene, "s").x[LEFT] + PIXEL);
    ck_assert_int_eq(layout_crossings(scene->layout), 0);
}

TEST_LOOP(facing_ports_in_one_layer_are_joined_directly, 0, 3) {
    struct scene *scene = drawn(style(4 * _i));
    edit(scene, "a(port=right:0.5) b(port=left:0.5) same:a,b order:a,b a>b(from=0,to=0,min=0)");
    struct area reach = reach_of(scene, "a>b");
    ck_assert_int_eq(reach.y[UP], reach.y[DOWN]);
    ck_assert_int_eq(reach.x[LEFT], box_of(scene, "a").x[RIGHT]);
    ck_assert_int_eq(reach.x[RIGHT], box_of(scene, "b").x[LEFT]);
}
