#include "server/layout/geometry/drawn.h"
#include "server/layout/geometry/index.h"
#include "tests/server/layout/support/dice.h"
#include "tests/server/layout/support/expect.h"

enum { NODES = 1500, SIDE = 20000 };

/* Mostly small, some wide or tall, and a few vast. */
static struct box any_box(struct dice *dice) {
    coord width = roll(dice, one_in(dice, 30) ? SIDE : 100), height = roll(dice, one_in(dice, 30) ? SIDE : 100);
    return (struct box){(roll(dice, SIDE) - SIDE / 2) * PIXEL, (roll(dice, SIDE) - SIDE / 2) * PIXEL, width * PIXEL,
                        height * PIXEL};
}

static void expect_true_answers(struct layout *layout, struct dice *dice) {
    for (int i = 0; i < 20; i++) {
        struct box box = any_box(dice);
        struct area area = area_grown(area_at((struct point){box.x, box.y}, box.width, box.height), 300 * PIXEL);
        int_vector found = index_nodes_in(layout, area);
        int32_t touching = 0, near = 0;
        for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
            touching += node_at(layout, id)->serial > 0 && areas_touch(drawn_box(layout, id), area);
        FOR_EACH_IN (id, found) {
            ck_assert(areas_touch(drawn_box(layout, id), area_grown(area, 2 * PIXEL)));
            near += !areas_touch(drawn_box(layout, id), area);
        }
        ck_assert_int_eq(found.count - near, touching);
    }
}

static void change_one(struct layout *layout, struct dice *dice, handle id) {
    if (node_at(layout, id)->serial <= 0)
        return;
    if (one_in(dice, 3))
        ck_assert_int_eq(layout_remove_node(layout, id), LAYOUT_OK);
    else if (one_in(dice, 2))
        node_edit(layout, id)->drawn = any_box(dice);
    else
        node_edit(layout, id)->drawn.x += roll(dice, 50) * PIXEL;
    index_put_node(layout, id);
}

TEST_LOOP(the_index_answers_truly_through_changes_and_rollbacks, 0, 4) {
    struct dice dice = {.seed = (uint64_t)_i};
    struct layout *layout = layout_new(&SCENE_ENVIRONMENT);
    for (int i = 0; i < NODES; i++) {
        handle id = NO_HANDLE;
        ck_assert_int_eq(layout_put_node(layout, &id, &(struct node_spec){0}), LAYOUT_OK);
        node_edit(layout, id)->drawn = any_box(&dice);
        if (_i % 2)
            index_put_node(layout, id);
    }
    index_update(layout);
    layout_commit(layout);
    for (int round = 0; round < 60; round++) {
        for (int i = 0; i < 400; i++)
            change_one(layout, &dice, 1 + roll(&dice, NODES));
        expect_true_answers(layout, &dice);
        (round % 3 ? layout_commit : layout_rollback)(layout);
        expect_true_answers(layout, &dice);
    }
    layout_free(layout);
}

TEST(a_long_edge_is_found_only_where_it_runs) {
    struct scene *scene = drawn("set(routing=orthogonal) a>b");
    struct layout *layout = scene->layout;
    struct point corners[] = {{0, 0}, {5000 * PIXEL, 0}, {5000 * PIXEL, 5000 * PIXEL}},
                 middle = {2500 * PIXEL, 2500 * PIXEL};
    handle edge = scene_find(scene, "a>b")->handle;
    table_set_array(&layout->arena, &layout->tables[TABLE_ROUTES], edge, corners, 6);
    index_put_edge(layout, edge);
    ck_assert_int_eq(index_edges_in(layout, area_grown(area_between(middle, middle), 1000 * PIXEL)).count, 0);
    ck_assert_int_eq(index_edges_in(layout, area_grown(area_between(middle, middle), 2500 * PIXEL)).count, 1);
    scene_rollback(scene);
}
