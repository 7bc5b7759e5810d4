#include <stdlib.h>

#include "tests/server/layout/support/dice.h"
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/memory.h"

enum { NODES = 5, LAYERS = 9, EDGES = 7 };

struct small_edge {
    int source, target, weight, length;
};

static int total_span(const struct small_edge *edges, const int *layers) {
    int total = 0;
    for (const struct small_edge *edge = edges; edge < edges + EDGES; edge++) {
        int span = layers[edge->target] - layers[edge->source];
        if (span < edge->length)
            return INT32_MAX;
        total += edge->weight * span;
    }
    return total;
}

static int least_span(const struct small_edge *edges) {
    int best = INT32_MAX, layers[NODES + 1] = {0};
    while (!layers[NODES]) {
        int total = total_span(edges, layers);
        best = total < best ? total : best;
        for (int i = 0; ++layers[i] == LAYERS; i++)
            layers[i] = 0;
    }
    return best;
}

TEST_LOOP(edges_are_as_short_as_trying_every_layering_makes_them, 0, 40) {
    struct dice dice = {.seed = (uint64_t)_i};
    struct small_edge edges[EDGES];
    struct script text = {0};
    script_add(&text, "set(layering=network_simplex) a b c d e");
    for (int i = 0; i < EDGES; i++) {
        struct small_edge *edge = &edges[i];
        edge->source = roll(&dice, NODES - 1);
        edge->target = edge->source + 1 + roll(&dice, NODES - 1 - edge->source);
        edge->weight = 1 + roll(&dice, 4);
        edge->length = roll(&dice, 3);
        script_add(&text, " %c>%c#%d(weight=%d,min=%d)", 'a' + edge->source, 'a' + edge->target, i, edge->weight,
                   edge->length);
    }
    struct scene *scene = drawn(text.chars);
    int layers[NODES];
    for (int i = 0; i < NODES; i++)
        layers[i] = layer_of(scene, (char[]){(char)('a' + i), '\0'});
    ck_assert_int_eq(total_span(edges, layers), least_span(edges));
    free(text.chars);
}

TEST(the_smaller_part_gives_way) {
    struct scene *scene = drawn("a>b>c>d>e>f; -a>b a>m>b");
    ck_assert_int_eq(layer_of(scene, "a"), -1);
    ck_assert_int_eq(layer_of(scene, "f"), 5);
}

TEST(the_layer_of_a_removed_step_closes) {
    struct scene *scene = drawn("a>b>c>d; -b a>c");
    ck_assert_int_eq(layer_of(scene, "d") - layer_of(scene, "a"), 2);
}

TEST(a_shorter_min_length_draws_the_ends_together) {
    struct scene *scene = drawn("a>b(min=5); a>b(min=1)");
    ck_assert_int_eq(layer_of(scene, "b") - layer_of(scene, "a"), 1);
}

TEST(a_label_takes_no_layer) {
    struct scene *scene = drawn("a>b(label=60x200)");
    ck_assert_int_eq(layer_of(scene, "b") - layer_of(scene, "a"), 1);
}

TEST(a_weak_edge_stretches_no_flow) {
    struct scene *scene = drawn("a>b>c>d x>y a>x(weak) d>y(weak)");
    ck_assert_int_eq(layer_of(scene, "y") - layer_of(scene, "x"), 1);
}

TEST(edits_and_their_undoing_do_not_walk_a_loose_part_away) {
    struct scene *scene = drawn("a>b>c m>n");
    for (int i = 0; i < 40; i++)
        edit(scene, "-m>n m>x>n; -m>x -x>n -x m>n");
    ck_assert_int_lt(abs(layer_of(scene, "m") - layer_of(scene, "b")), 12);
}

TEST(too_many_bend_points_are_refused) {
    struct scene *scene = scene_new(&(struct layout_environment){.max_bend_points = 100});
    ck_assert_int_eq(scene_apply(scene, "a>b(min=101)"), LAYOUT_OK);
    ck_assert_int_eq(scene_apply(scene, "a>b(min=102)"), LAYOUT_LIMIT);
    ck_assert_int_eq(layer_of(scene, "b"), 101);
    scene_free(scene);
}
