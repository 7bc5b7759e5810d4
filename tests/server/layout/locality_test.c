/* An edit's work, as counted, must not grow with the drawing around it. */
#include <stdlib.h>

#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/saved.h"

/* Strands side by side, each tied to the next here and there, with room to spare. Node n0.0 is in the middle. */
static void add_mesh(struct script *text, int size, bool in_lanes) {
    for (int strand = 0; strand < size; strand++) {
        if (in_lanes && strand % 4 == 0)
            script_add(text, "L%d(lane) ", strand / 4);
        for (int layer = 0; layer < size; layer++) {
            if (in_lanes)
                script_add(text, "n%d.%d(in=L%d) ", strand - size / 2, layer - size / 2, strand / 4);
            if (layer)
                script_add(text, "n%1$d.%2$d>n%1$d.%3$d ", strand - size / 2, layer - size / 2 - 1, layer - size / 2);
            if (layer && strand && (layer + strand) % 4 == 0)
                script_add(text, "n%d.%d>n%d.%d ", strand - size / 2 - 1, layer - size / 2 - 1, strand - size / 2,
                           layer - size / 2);
        }
    }
}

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

static const char *const mesh_edits[] = {"-n0.0>n0.1", "n0.0>n1.1#2", "n0.0(size=60x30)", "n0.0(ellipse)",
                                         "-n0.0",      "pin:n0.0",    "n0.1>n0.0",        "order:n0.0,n1.0"};

static struct scene *mesh(int size, bool in_lanes) {
    struct script text = {0};
    add_mesh(&text, size, in_lanes);
    return scene_of(text);
}

/* Nine times the nodes. An edit that makes room may push along its own rows, which are three times as long. */
TEST_LOOP(an_edit_stays_within_its_rows, 0, 2) {
    expect_local(mesh(24, _i), mesh(72, _i), mesh_edits, COUNT_OF(mesh_edits), 4);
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
