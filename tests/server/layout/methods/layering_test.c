#include "tests/server/layout/methods/figures.h"

static const char GANSNER_FIGURE_6[] = "a>b>c>d>h a>e>g>h a>f>g";

TEST(network_simplex_solves_gansners_example) {
    struct scene *scene = drawn_with("layering=network_simplex", GANSNER_FIGURE_6);
    ck_assert_int_eq(layer_of(scene, "e"), 1);
    ck_assert_int_eq(layer_of(scene, "g"), 2);
    ck_assert_int_eq(total_span(scene), 10);
}

/* `auto` solves the same problem as a circulation. */
TEST_LOOP(network_simplex_agrees_with_another_solver, 0, 8) {
    struct scene *named = random_dag("layering=network_simplex,ordering=barycenter", (uint64_t)_i, 30, 55);
    ck_assert_int_eq(total_span(named), total_span(random_dag("ordering=barycenter", (uint64_t)_i, 30, 55)));
}

TEST(network_simplex_moves_a_free_node_to_the_emptier_layer) {
    ck_assert_int_eq(layer_of(drawn("set(layering=network_simplex) a>b>c>d a>x>d a>p a>q"), "x"), 2);
    ck_assert_int_eq(layer_of(drawn("set(layering=network_simplex) a>b>c>d a>x>d b>p b>q"), "x"), 1);
}

TEST(longest_path_counts_from_the_sinks) {
    struct scene *scene = drawn_with("layering=longest_path", GANSNER_FIGURE_6);
    ck_assert_int_eq(layer_of(scene, "g"), 3);
    edit(scene, "a>leaf redo(0)");
    ck_assert_int_eq(layer_of(scene, "leaf"), layer_of(scene, "h"));
}

/* Taking the loose nodes first would need a fourth layer. */
TEST(coffman_graham_is_optimal_for_two_a_layer) {
    struct scene *scene = drawn("set(layering=coffman_graham,max_layer_nodes=2) x a>b>c y z");
    ck_assert_int_eq(layer_count(scene), 3);
    ck_assert_int_eq(most_in_a_layer(scene), 2);
}

/* Both follow b. With the edge from a counted, p would have the greater label and go last. */
TEST(coffman_graham_labels_the_transitive_reduction) {
    struct scene *scene = drawn("set(layering=coffman_graham,max_layer_nodes=1) a>b b>p b>q a>p");
    ck_assert_int_lt(layer_of(scene, "p"), layer_of(scene, "q"));
}

TEST(coffman_graham_compares_labels_lexicographically) {
    struct scene *scene = drawn("set(layering=coffman_graham,max_layer_nodes=1) a b c c>p c>q b>p a>q");
    ck_assert_int_gt(layer_of(scene, "p"), layer_of(scene, "q"));
}

static const char *const LAYERINGS[] = {"layering=network_simplex", "layering=longest_path",
                                        "layering=coffman_graham,max_layer_nodes=3", "layering=flatdag,max_width=400",
                                        "aspect_ratio=0.3"};

TEST_EACH(a_layering_keeps_constraints_and_groups, LAYERINGS) {
    struct scene *scene = drawn_with(LAYERINGS[_i], "G(group) a>b>c>d a>e a>f a>g f(in=G) g(in=G) G>h "
                                                    "same:b,x first:y last:z order:x,b");
    ck_assert_int_eq(layer_of(scene, "x"), layer_of(scene, "b"));
    ck_assert_int_gt(layer_of(scene, "h"), layer_of(scene, "g"));
}

TEST_EACH(a_relayout_keeps_locked_layers, LAYERINGS) {
    struct scene *scene = drawn_with(LAYERINGS[_i], "a>b(min=3) b>c a>d; k:a pin:c; a>b(min=1) -a>d d>b");
    int32_t a = layer_of(scene, "a"), c = layer_of(scene, "c");
    edit(scene, "redo(0)");
    ck_assert_int_eq(layer_of(scene, "a"), a);
    ck_assert_int_eq(layer_of(scene, "c"), c);
}
