/* What a person gives a free graph stays, and nothing changes without need. */
#include "tests/server/layout/support/expect.h"

static const char CHAIN[] = "set(arrangement=free,direction=LR,routing=orthogonal) a(put=0:0) b(put=130:0) "
                            "c(put=260:0) a>b>c";

static void expect_route(const struct scene *scene, const char *edge, const int *pixels, int count) {
    struct edge_drawing drawn = edge_named(scene, edge);
    ck_assert_int_eq(drawn.point_count, count);
    for (int i = 0; i < count; i++, pixels += 2) {
        ck_assert_int_eq(drawn.points[i].x, pixels[0] * PIXEL);
        ck_assert_int_eq(drawn.points[i].y, pixels[1] * PIXEL);
    }
}

TEST(an_untidy_drawing_is_kept_as_given) {
    struct scene *scene = drawn("set(arrangement=free,routing=orthogonal)");
    scene_write(scene, "G(group,put=5:5,frame=30x30) a(put=0:0,in=G,label=20x10,text=400:400) b(put=10:10) "
                       "a>b(via=-50:3/17:90,label=30x10,text=1:2)");
    ck_assert_int_eq(scene_update(scene), LAYOUT_OK);
    ck_assert_str_eq(scene_check_kept(scene).text, "");
    expect_route(scene, "a>b", (int[]){-50, 3, 17, 90}, 2);
}

TEST_LOOP(going_free_moves_nothing_and_neither_do_options_there, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "G(group) a>b>d a>c(label=40x12) c>d d>a c(in=G)");
    ck_assert_int_eq(moved_by(scene, "set(arrangement=free)"), 0);
    ck_assert_int_eq(moved_by(scene, "set(direction=BT,node_spacing=90,layer_spacing=200)"), 0);
    ck_assert_int_eq(moved_by(scene, "-b"), 0);
    ck_assert_int_eq(moved_by(scene, "-G"), 0);
}

TEST_LOOP(a_first_change_without_places_gives_the_layered_drawing, 0, STYLE_COUNT) {
    struct scene *layered = drawn(style(_i)), *freed = drawn(style(_i));
    edit(layered, "a>b>d a>c>d");
    edit(freed, "set(arrangement=free) a>b>d a>c>d");
    struct box boxes[] = {node_named(layered, "c").box, node_named(freed, "c").box};
    ck_assert_mem_eq(&boxes[0], &boxes[1], sizeof *boxes);
}

TEST(a_container_takes_its_members_and_their_routes_along) {
    struct scene *scene = drawn("set(arrangement=free,routing=orthogonal) G(group,put=0:0,frame=300x200) "
                                "a(in=G,put=20:20) b(in=G,put=200:140) a>b(via=100:40/150:40/150:160/200:160)");
    ck_assert_int_eq(moved_by(scene, "G(put=1000:7)"), 2);
    expect_route(scene, "a>b", (int[]){1100, 47, 1150, 47, 1150, 167, 1200, 167}, 4);
}

TEST(a_hand_made_route_keeps_its_detour_when_an_end_moves) {
    struct scene *scene = drawn(CHAIN);
    edit(scene, "a>c(via=40:40/40:300/300:300/300:40); c(put=350:20)");
    expect_route(scene, "a>c", (int[]){40, 40, 40, 300, 390, 300, 390, 60}, 4);
}

TEST(a_hand_made_route_goes_round_what_comes_to_stand_on_it) {
    struct scene *scene = drawn(CHAIN);
    edit(scene, "a>c(via=40:40/40:300/300:300/300:40); d(put=130:280)");
    struct edge_drawing route = edge_named(scene, "a>c");
    ck_assert_int_eq(route.points[0].y, 40 * PIXEL);
    ck_assert_int_eq(route.points[route.point_count - 1].y, 40 * PIXEL);
}

TEST(what_is_handed_back_is_supplied_again) {
    struct scene *scene = drawn(CHAIN);
    edit(scene, "b(put=130:500); b(put=none)");
    ck_assert_int_eq(node_named(scene, "b").box.y, 0);
    edit(scene, "a>b(via=40:40/40:90/170:90/170:40); a>b(via=none)");
    ck_assert_int_eq(bends_of(scene, "a>b"), 0);
}

TEST(a_pinned_node_cannot_be_given_another_place) {
    struct scene *scene = drawn(CHAIN);
    edit(scene, "pin:b");
    refuse(scene, "b(put=130:90)", "pin:b");
    ck_assert_int_eq(moved_by(scene, "pin:b(at=130:90)"), 1);
}

TEST(a_pin_holds_after_the_graph_has_become_layered) {
    struct scene *scene = drawn("set(arrangement=free,direction=LR) a(put=0:0) b(put=130:0) c(put=260:0) d(put=390:0) "
                                "a>b c>d pin:d; set(arrangement=layered)");
    coord x = node_named(scene, "d").box.x;
    edit(scene, "same:c,d");
    ck_assert_int_eq(node_named(scene, "d").box.x, x);
}

TEST(a_selection_is_tidied_alone) {
    struct scene *scene = drawn(CHAIN);
    edit(scene, "d(put=390:0) c>d; b(put=130:230) c(put=260:-170)");
    ck_assert_int_eq(moved_by(scene, "tidy(b,c)"), 2);
    ck_assert_int_eq(bends_of(scene, "a>b") + bends_of(scene, "b>c") + bends_of(scene, "c>d"), 0);
}
