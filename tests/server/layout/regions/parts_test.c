/* Unconnected parts: their own layers, their packing, and joining and cutting them. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/trial.h"

/* So many of a<i> > b<i>, after the options. */
static struct scene *pairs(const char *options, int count) {
    struct script script = {0};
    script_add(&script, "%s set(packing=auto)", options);
    for (int i = 0; i < count; i++)
        script_add(&script, " a%1$d>b%1$d", i);
    struct scene *scene = drawn(script.chars);
    free(script.chars);
    return scene;
}

static double shape_of(const struct scene *scene) {
    struct box bounds = layout_bounds(scene->layout);
    return (double)bounds.width / (double)bounds.height;
}

TEST_LOOP(many_parts_are_packed_towards_the_usual_shape, 0, STYLE_COUNT) {
    ck_assert_double_eq_tol(shape_of(pairs(style(_i), 30)), 1.6, 0.5);
}

TEST(an_aspect_ratio_packs_parts_and_stretches_no_edge) {
    struct scene *scene = pairs("set(aspect_ratio=0.5)", 30);
    ck_assert_double_eq_tol(shape_of(scene), 0.5, 0.15);
    ck_assert_int_eq(node_named(scene, "b29").box.y - node_named(scene, "a29").box.y, 88 * PIXEL);
}

TEST(a_few_parts_stand_in_one_row_in_their_order) {
    struct scene *scene = pairs("", 4);
    ck_assert_int_eq(node_named(scene, "a3").box.y, node_named(scene, "a0").box.y);
    ck_assert_int_lt(across_of(scene, "a1"), across_of(scene, "a2"));
}

TEST(parts_that_come_one_by_one_move_no_other_and_keep_the_shape) {
    struct scene *scene = pairs("", 1);
    for (int i = 1; i < 60; i++) {
        char change[32];
        (void)snprintf(change, sizeof change, "a%1$d>b%1$d", i);
        ck_assert_int_eq(moved_by(scene, change), 0);
    }
    ck_assert_double_eq_tol(shape_of(scene), 1.6, 0.6);
}

TEST(a_tall_node_stretches_no_other_part) {
    struct scene *scene = drawn("set(packing=auto) a>b>c x>y>z b(size=80x400)");
    ck_assert_int_eq(node_named(scene, "z").box.y - node_named(scene, "x").box.y, 2 * 88 * PIXEL);
}

TEST(a_part_that_grows_pushes_only_what_it_must) {
    struct scene *scene = pairs("", 100);
    ck_assert_int_le(moved_by(scene, "a47(size=84x44)"), 2);
    ck_assert_int_le(moved_by(scene, "a47>c"), 24);
    ck_assert_int_lt(layout_bounds(scene->layout).width, 2000 * PIXEL);
}

TEST(a_part_that_joins_another_keeps_its_order) {
    struct scene *scene = drawn("set(packing=auto) a>b>c>d>e x>y x>z");
    bool was_left = across_of(scene, "y") < across_of(scene, "z");
    edit(scene, "b>x");
    ck_assert_int_eq(layer_of(scene, "x"), layer_of(scene, "b") + 1);
    ck_assert_int_eq(across_of(scene, "y") < across_of(scene, "z"), was_left);
}

TEST(a_piece_that_is_cut_off_stays_and_is_then_edited_alone) {
    struct scene *scene = drawn("set(packing=auto) r>a>b r>x>y>z r>k>l>m");
    edit(scene, "-r");
    coord step = node_named(scene, "z").box.y - node_named(scene, "x").box.y;
    edit(scene, "b(size=80x300)");
    ck_assert_int_eq(node_named(scene, "z").box.y - node_named(scene, "x").box.y, step);
}

TEST(pinned_parts_that_grow_into_each_other_share_their_rows) {
    struct scene *scene = pairs("", 3);
    edit(scene, "pin:a0 pin:a1 pin:a2; a1>c a1>d");
    ck_assert_int_eq(node_named(scene, "c").box.y, node_named(scene, "b0").box.y);
}

TEST(lanes_make_all_parts_one) {
    struct scene *scene = pairs("", 8);
    edit(scene, "L(lane) n(in=L)");
    ck_assert_int_eq(node_named(scene, "a7").box.y, node_named(scene, "a0").box.y);
}

TEST(an_edit_among_many_parts_visits_its_own) {
    struct scene *scene = pairs("", 300);
    scene_write(scene, "b150>c");
    ck_assert_int_eq(scene_update(scene), LAYOUT_OK);
    int32_t written;
    layout_changed_nodes(scene->layout, &written);
    ck_assert_int_le(layout_work(scene->layout).visited, 3);
    ck_assert_int_le(written, 40);
}
