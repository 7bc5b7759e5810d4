/* A change from start to end. */
#include <stdlib.h>

#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/memory.h"

#define TANGLE "a>b>c>d>a a>c b>e>f c>f(label=40x14) g>e g>d f>f h>a h>f e>d"

static void expect_same_drawing(const struct scene *scene, const struct scene *model) {
    FOR_EACH_ENTITY (node, model, ENTITY_NODE) {
        struct box own = node_named(scene, node->name).box, wanted = node_named(model, node->name).box;
        ck_assert_mem_eq(&own, &wanted, sizeof own);
    }
    FOR_EACH_ENTITY (edge, model, ENTITY_EDGE) {
        struct edge_drawing own = edge_named(scene, edge->name), wanted = edge_named(model, edge->name);
        ck_assert_int_eq(own.point_count, wanted.point_count);
        ck_assert_mem_eq(own.points, wanted.points, (size_t)own.point_count * sizeof *own.points);
    }
}

TEST(a_first_change_owes_nothing_to_the_past) {
    expect_same_drawing(drawn("x>y>z z>x; x>w; -y -x -w -z; " TANGLE), drawn(TANGLE));
}

TEST(a_change_of_direction_draws_from_scratch) {
    expect_same_drawing(drawn(TANGLE "; a>z z>g; -z; set(direction=LR)"), drawn("set(direction=LR) " TANGLE));
}

TEST(a_relayout_at_stability_0_ignores_the_drawing) {
    expect_same_drawing(drawn(TANGLE "; a(at=900:300); g(at=-400:0); redo(0)"), drawn(TANGLE));
}

TEST(bottom_to_top_mirrors_top_to_bottom) {
    struct scene *down = drawn(TANGLE), *up = drawn("set(direction=BT) " TANGLE);
    FOR_EACH_ENTITY (node, down, ENTITY_NODE) {
        struct box own = node_named(up, node->name).box, model = node_named(down, node->name).box;
        ck_assert(own.x == model.x && own.y + own.height == -model.y);
    }
}

static void run_backwards(void *context, void (*task)(void *argument, int index), void *argument, int count) {
    *(int *)context += count;
    while (count--)
        task(argument, count);
}

TEST(the_order_in_which_tasks_run_changes_nothing) {
    int tasks = 0;
    struct script text = {0};
    for (int i = 1; i < 120; i++)
        script_add(&text, "n%d>n%d n%d>n%d ", i / 2, i, i * 7 % 113 % i, i);
    struct scene *model = scene_new(NULL),
                 *scene = scene_new(&(struct layout_environment){
                     .max_bend_points = 100000, .run_tasks = run_backwards, .context = &tasks});
    ck_assert(!scene_apply(scene, text.chars) && !scene_apply(model, text.chars));
    ck_assert_int_gt(tasks, 1);
    expect_same_drawing(scene, model);
    scene_free(scene);
    scene_free(model);
    free(text.chars);
}
