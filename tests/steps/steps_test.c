/* An edit takes as many steps in a large drawing as in a small one.
 *
 * A step is a basic block of the engine, which is compiled for this program with a call in each. So no loop escapes the
 * count, and the count is the same on every run. */
#include <stdlib.h>

#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/scene.h"
#include "tests/test.h"

static int64_t steps;

void count_step(void) __asm__("__sanitizer_cov_trace_pc");
void count_step(void) {
    steps++;
}

enum feature { LANES = 1, GROUPS = 2, PINS = 4, ORDERS = 8, LABELS = 16, ORTHOGONAL = 32, WAYS_BACK = 64 };

struct mesh {
    int columns, layers;
    unsigned features;
};

static void add_node(struct script *text, struct mesh mesh, int column, int layer) {
    int x = column - mesh.columns / 2, y = layer - mesh.layers / 2;
    /* Wide nodes now and then leave room beside the others. */
    script_add(text, "n%d.%d(size=%dx40) ", x, y, layer % 4 == 3 ? 300 : 80);
    if (mesh.features & LANES)
        script_add(text, layer || column % 4 ? "n%1$d.%2$d(in=L%3$d) " : "L%3$d(lane) n%1$d.%2$d(in=L%3$d) ", x, y,
                   column / 4);
    if (mesh.features & GROUPS && layer % 4 == 0)
        script_add(text, mesh.features & LANES ? "G%d.%d(group,in=L%d) " : "G%d.%d(group) ", column, layer / 4,
                   column / 4);
    if (mesh.features & GROUPS)
        script_add(text, "n%d.%d(in=G%d.%d) ", x, y, column, layer / 4);
}

static void add_edges(struct script *text, struct mesh mesh, int column, int layer) {
    int x = column - mesh.columns / 2, y = layer - mesh.layers / 2;
    if (layer)
        script_add(text, "n%1$d.%2$d>n%1$d.%3$d%4$s ", x, y - 1, y, mesh.features & LABELS ? "(label=30x12)" : "");
    if (layer && column && (layer + column) % 4 == 0)
        script_add(text, "n%d.%d>n%d.%d ", x - 1, y - 1, x, y);
    if (mesh.features & WAYS_BACK && layer % 4 == 2)
        script_add(text, "n%1$d.%2$d>n%1$d.%3$d ", x, y, y - 2);
}

static void add_constraints(struct script *text, struct mesh mesh, int column, int layer) {
    int x = column - mesh.columns / 2, y = layer - mesh.layers / 2;
    if (mesh.features & PINS && layer % 4 == 3 && column % 2)
        script_add(text, "pin:n%d.%d ", x, y);
    if (mesh.features & ORDERS && column % 4 == 1)
        script_add(text, "order:n%1$d.%2$d,n%3$d.%2$d ", x - 1, y, x);
}

/* Columns side by side, each tied to the next here and there. Node n0.0 is in the middle. */
static struct scene *draw_mesh(struct mesh mesh) {
    void (*const parts[])(struct script *, struct mesh, int, int) = {add_node, add_edges, add_constraints};
    struct scene *scene = scene_new(NULL);
    struct script text = {0};
    for (int part = 0; part < COUNT_OF(parts); part++) {
        script_add(&text, "set(routing=%s) ", mesh.features & ORTHOGONAL ? "orthogonal" : "spline");
        for (int column = 0; column < mesh.columns; column++)
            for (int layer = 0; layer < mesh.layers; layer++)
                parts[part](&text, mesh, column, layer);
        if (parts[part] == add_node)
            continue;
        ck_assert_int_eq(scene_apply(scene, text.chars), LAYOUT_OK);
        text.length = 0;
    }
    free(text.chars);
    return scene;
}

static int64_t steps_of(struct scene *scene, const char *change) {
    int64_t before = steps;
    scene_write(scene, change);
    ck_assert_msg(scene_update(scene) == LAYOUT_OK, "%s: %s", change, layout_failure(scene->layout)->message);
    scene_rollback(scene);
    return steps - before;
}

static const char *const edits[] = {"-n0.0>n0.1", "n0.0>n1.1#2", "n0.1(size=90x40)", "n0.1(ellipse)",
                                    "-n0.1",      "pin:n0.1",    "n0.1>n0.0"};
static const unsigned kinds[] = {0, PINS | ORDERS, WAYS_BACK, GROUPS | PINS};

/* Eight times as wide, or as deep. The index is a tree, and so takes a little longer. */
TEST_LOOP(an_edit_walks_neither_whole_rows_nor_all_rows, 0, 2 * COUNT_OF(kinds)) {
    enum { SIDE = 24 };
    struct scene *small = draw_mesh((struct mesh){SIDE, SIDE, kinds[_i / 2]}),
                 *large = draw_mesh((struct mesh){_i % 2 ? SIDE : 8 * SIDE, _i % 2 ? 8 * SIDE : SIDE, kinds[_i / 2]});
    for (int i = 0; i < COUNT_OF(edits); i++) {
        int64_t few = steps_of(small, edits[i]), many = steps_of(large, edits[i]);
        ck_assert_int_gt(few, 0);
        ck_assert_msg(many <= few * 3 / 2 + 2000, "%s: %ld steps, then %ld", edits[i], few, many);
    }
    scene_free(small);
    scene_free(large);
}
