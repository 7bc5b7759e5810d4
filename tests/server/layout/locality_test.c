/* What an edit visits, stores and keeps must not grow with the drawing around it. tests/steps counts all its work. */
#include <stdlib.h>

#include "server/layout/model/state.h"
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/saved.h"

struct cost {
    int64_t visited, bytes;
};

static struct cost cost_of(struct scene *scene, const char *change) {
    scene_write(scene, change);
    ck_assert_int_eq(scene_update(scene), LAYOUT_OK);
    struct saved saved = saved_change(scene->layout);
    struct cost cost = {layout_work(scene->layout).visited, (int64_t)(saved.drawing.size + saved.cache.size)};
    saved_free(&saved);
    scene_rollback(scene);
    return cost;
}

static struct scene *scene_of(struct script text) {
    struct scene *scene = scene_new(NULL);
    ck_assert_int_eq(scene_apply(scene, text.chars), LAYOUT_OK);
    free(text.chars);
    return scene;
}

/* Takes the scenes. The larger may cost up to `growth` times as much. */
static void expect_local(struct scene *small, struct scene *large, const char *const *changes, int count,
                         double growth) {
    for (int i = 0; i < count; i++) {
        struct cost a = cost_of(small, changes[i]), b = cost_of(large, changes[i]);
        ck_assert_msg(
            (double)b.visited <= growth * (double)a.visited + 20 && (double)b.bytes <= growth * (double)a.bytes + 500,
            "%s: visits %ld then %ld, saves %ld then %ld bytes", changes[i], a.visited, b.visited, a.bytes, b.bytes);
    }
    scene_free(small);
    scene_free(large);
}

static struct scene *star(int leaves) {
    struct script text = {0};
    for (int i = -leaves / 2; i < leaves / 2; i++)
        script_add(&text, "hub>n%d ", i);
    return scene_of(text);
}

TEST(an_edit_beside_a_hub_does_not_visit_its_edges) {
    static const char *const changes[] = {"hub>new", "n0>new", "-n0", "n0(ellipse)"};
    expect_local(star(500), star(4000), changes, COUNT_OF(changes), 1.5);
}

static struct scene *chain_with_long_edge(int length) {
    struct script text = {0};
    for (int i = -length / 2; i < length / 2; i++)
        script_add(&text, "n%d>n%d ", i, i + 1);
    script_add(&text, "n%d>n%d", -length / 2, length / 2);
    return scene_of(text);
}

TEST(an_edit_beside_a_long_edge_does_not_visit_its_length) {
    static const char *const changes[] = {"n0>new", "n0(size=60x40)", "n0>n2"};
    expect_local(chain_with_long_edge(200), chain_with_long_edge(2000), changes, COUNT_OF(changes), 1.5);
}

static void feed(struct scene *scene, int from, int to) {
    enum { KEPT = 12 };
    for (int i = from; i < to; i++) {
        struct script text = {0};
        script_add(&text, "n%d>n%d(label=%dx12) ", i % 16, (i + 1) % 16, i % 3 ? 0 : 30);
        if (i >= KEPT)
            script_add(&text, "-n%d", (i - KEPT) % 16);
        ck_assert_int_eq(scene_apply(scene, text.chars), LAYOUT_OK);
        free(text.chars);
    }
}

static size_t bytes_for_rows(const struct layout *layout) {
    const struct table *rows = &layout->tables[TABLE_ROWS];
    int32_t places = rows->written.range + layout->marks[ROWS_CHANGED].range + layout->marks[ROWS_TO_STACK].range;
    return (size_t)rows->own_pages * TABLE_PAGE * rows->entry_size + (size_t)places * sizeof(int32_t);
}

TEST_LOOP(a_feed_keeps_nothing_of_the_layers_that_it_has_left, 0, 3) {
    struct scene *scene = drawn(style(4 * _i + _i));
    feed(scene, 0, 100);
    size_t early = bytes_for_rows(scene->layout);
    feed(scene, 100, 1600);
    ck_assert_int_gt(layer_of(scene, "n0"), 1500);
    ck_assert_uint_le(bytes_for_rows(scene->layout), 2 * early);
}
