#include <stdio.h>
#include <stdlib.h>

#include "tests/server/layout/support/dice.h"
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/memory.h"

enum { NODES = 30, EDGES = 36 };

/* Edge `number` of a graph whose nodes stay, and whose edges are joined anew one by one. */
static void rejoin(struct script *text, struct dice *dice, int number) {
    int source = roll(dice, NODES - 1), target = source + 1 + roll(dice, NODES - 1 - source) % 8;
    script_add(text, "n0>n1#%d(source=n%d,target=n%d) ", number, source, target);
}

static double travel_of(const struct scene *scene) {
    double travel = 0;
    FOR_EACH_ENTITY (node, scene, ENTITY_NODE) {
        struct node_drawing was, is;
        layout_node(scene->layout, node->handle, AS_NOW, &is);
        if (layout_node(scene->layout, node->handle, AS_COMMITTED, &was))
            travel += (double)(llabs(was.box.x - is.box.x) + llabs(was.box.y - is.box.y));
    }
    return travel;
}

static double area_of(const struct scene *scene) {
    struct box bounds = layout_bounds(scene->layout);
    return (double)bounds.width * (double)bounds.height;
}

struct wear {
    double travel, crossings;
    struct scene *scene;
};

static struct wear wear_out(double stability, int edits) {
    struct dice dice = {0};
    struct script text = {0};
    script_add(&text, "set(stability=%g) ", stability);
    for (int i = 0; i < EDGES; i++)
        rejoin(&text, &dice, i);
    struct wear wear = {.scene = drawn(text.chars)};
    for (int i = 0; i < edits; i++) {
        text.length = 0;
        rejoin(&text, &dice, roll(&dice, EDGES));
        scene_write(wear.scene, text.chars);
        ck_assert_int_eq(scene_update(wear.scene), LAYOUT_OK);
        wear.travel += travel_of(wear.scene);
        wear.crossings += (double)layout_crossings(wear.scene->layout);
        scene_commit(wear.scene);
    }
    free(text.chars);
    return wear;
}

TEST(the_dial_trades_movement_for_crossings) {
    struct wear loose = wear_out(0, 100), usual = wear_out(0.5, 100), still = wear_out(1, 100);
    ck_assert(loose.travel > usual.travel && usual.travel > still.travel);
    ck_assert(loose.crossings < still.crossings && usual.crossings < still.crossings);
}

TEST(a_drawing_edited_a_thousand_times_does_not_drift_apart) {
    struct scene *scene = wear_out(0.5, 1000).scene;
    double worn = area_of(scene);
    int64_t crossings = layout_crossings(scene->layout);
    edit(scene, "redo(0)");
    ck_assert_double_le(worn, 2 * area_of(scene));
    ck_assert_int_le(crossings, 2 * layout_crossings(scene->layout) + 5);
}

TEST(a_relayout_stays_closer_the_higher_its_stability) {
    struct scene *scene = wear_out(1, 60).scene;
    const char *const relayouts[] = {"redo(0)", "redo(0.5)", "redo(1)"};
    int64_t worn = layout_crossings(scene->layout), crossings[3];
    double travel[3];
    for (int i = 0; i < 3; i++) {
        scene_write(scene, relayouts[i]);
        ck_assert_int_eq(scene_update(scene), LAYOUT_OK);
        travel[i] = travel_of(scene);
        crossings[i] = layout_crossings(scene->layout);
        scene_rollback(scene);
    }
    ck_assert(travel[0] >= travel[1] && travel[1] > travel[2]);
    ck_assert(crossings[0] < worn && crossings[1] < worn && crossings[2] <= worn);
}

TEST(old_nodes_change_sides_to_save_a_crossing_but_not_at_stability_1) {
    ck_assert_int_eq(layout_crossings(drawn("a>x b>y c>z; a>z")->layout), 0);
    ck_assert_int_eq(layout_crossings(drawn("set(stability=1) a>x b>y c>z; a>z")->layout), 1);
}

TEST_LOOP(what_needs_no_room_moves_nothing, 0, STYLE_COUNT) {
    struct scene *scene = drawn(style(_i));
    edit(scene, "a>b>d a>c>d");
    ck_assert_int_eq(moved_by(scene, "d>e"), 0);
    ck_assert_int_eq(moved_by(scene, "x>y"), 0);
    ck_assert_int_eq(moved_by(scene, "-e -x -y"), 0);
    ck_assert_int_eq(moved_by(scene, "set(stability=0.2)"), 0);
}

static double edge_width_of(const struct scene *scene) {
    double width = 0;
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE)
        width += (double)llabs(across_of(scene, scene->now[edge->edge.source].name) -
                               across_of(scene, scene->now[edge->edge.target].name));
    return width;
}

/* Each leaf pushes its row apart, and none gains by moving the rows around it. */
static struct scene *grow_a_thicket(void) {
    struct dice dice = {0};
    struct scene *scene = drawn("n0>n1");
    for (int i = 2; i < 400; i++) {
        char change[32];
        (void)snprintf(change, sizeof change, "n%d>n%d", roll(&dice, i), i);
        ck_assert_int_eq(scene_apply(scene, change), LAYOUT_OK);
    }
    return scene;
}

TEST(pushes_do_not_add_up_and_a_relayout_ends_what_is_left_of_them) {
    struct scene *scene = grow_a_thicket();
    double worn = edge_width_of(scene);
    edit(scene, "redo(0.5)");
    double tidied = edge_width_of(scene);
    edit(scene, "redo(0)");
    ck_assert_double_le(worn, 1.6 * edge_width_of(scene));
    ck_assert_double_le(tidied, 1.25 * edge_width_of(scene));
}

TEST(a_relayout_keeps_an_order_that_is_as_good_as_a_fresh_one) {
    struct scene *scene = drawn("r>a r>b; a(at=400:88); redo(0.5)");
    ck_assert_int_gt(across_of(scene, "a"), across_of(scene, "b"));
}

TEST_LOOP(edges_that_come_after_all_nodes_are_drawn_as_if_they_had_come_with_them, 0, 2) {
    struct script nodes = {0}, edges = {0};
    script_add(&nodes, "set(packing=%s) ", _i ? "auto" : "row");
    for (int i = 0; i < 100; i++)
        script_add(&nodes, "n%d ", i * 37 % 100);
    for (int i = 10; i < 100; i++)
        script_add(&edges, "n%1$d>n%3$d n%2$d>n%3$d ", i - 10, i % 10 ? i - 11 : i - 10, i);
    struct scene *scene = drawn(nodes.chars);
    edit(scene, edges.chars);
    int64_t crossings = layout_crossings(scene->layout);
    double area = area_of(scene);
    edit(scene, "redo(0)");
    ck_assert_int_le(crossings, layout_crossings(scene->layout) + 2);
    ck_assert_double_le(area, 1.2 * area_of(scene));
    free(nodes.chars);
    free(edges.chars);
}
