#include "tests/server/layout/methods/figures.h"

static const char TWO_A_LAYER[] = "layering=coffman_graham,max_layer_nodes=2";

TEST(a_new_node_passes_a_full_layer_and_the_old_stay) {
    struct scene *scene = drawn_with(TWO_A_LAYER, "a>b a>c; a>d");
    ck_assert_int_eq(layer_of(scene, "b"), 1);
    ck_assert_int_eq(layer_of(scene, "c"), 1);
    ck_assert_int_eq(layer_of(scene, "d"), 2);
}

TEST(a_node_with_no_room_between_its_edges_pushes_on) {
    struct scene *scene = drawn_with(TWO_A_LAYER, "a>b>z a>c>z; a>d>z");
    ck_assert_int_eq(layer_of(scene, "d"), 2);
    ck_assert_int_eq(layer_of(scene, "z"), 3);
}

TEST(a_node_with_k_1_keeps_its_layer_and_the_rest_go_up) {
    struct scene *scene = drawn_with(TWO_A_LAYER, "a>b>z a>c>z; k:z; a>d>z");
    ck_assert_int_eq(layer_of(scene, "z"), 2);
    ck_assert_int_lt(layer_of(scene, "a"), layer_of(scene, "d"));
    ck_assert_int_lt(layer_of(scene, "d"), 2);
}

TEST(a_node_that_was_moved_resists_the_next_time) {
    /* Otherwise the newer of c and d would make way for y. */
    struct scene *scene = drawn_with(TWO_A_LAYER, "a>b>c a>d(min=2) k:a; a>d(min=3); a>d(min=2)");
    ck_assert_int_eq(layer_of(scene, "d"), 2);
    edit(scene, "k:c(value=0) y; pin:y(at=900:176)");
    ck_assert_int_eq(layer_of(scene, "y"), 2);
    ck_assert_int_eq(layer_of(scene, "d"), 2);
    ck_assert_int_eq(layer_of(scene, "c"), 3);
}

TEST(nodes_that_must_share_a_layer_move_together) {
    struct scene *scene = drawn_with(TWO_A_LAYER, "a>b a>c; a>d same:c,d");
    ck_assert_int_eq(layer_of(scene, "c"), layer_of(scene, "d"));
    ck_assert_int_ne(layer_of(scene, "b"), layer_of(scene, "d"));
}

TEST(a_bound_that_constraints_break_is_refused) {
    struct scene *scene = drawn_with(TWO_A_LAYER, "a b c");
    scene_write(scene, "same:a,b,c");
    assert_refused(scene, LAYOUT_UNSUPPORTED, "max_layer_nodes");
}

TEST(auto_takes_either_bound) {
    ck_assert_int_eq(most_in_a_layer(random_dag("max_layer_nodes=3", 1, 30, 35)), 3);
    ck_assert_int_eq(most_in_a_layer(random_dag("max_width=184", 1, 30, 35)), 2);
}

static const struct {
    const char *options, *option;
    enum layout_status status;
    int leaves;
} REFUSALS[] = {
    {"layering=network_simplex,max_layer_nodes=3", "max_layer_nodes", LAYOUT_UNSUPPORTED, 1},
    {"layering=coffman_graham,max_width=300", "max_width", LAYOUT_UNSUPPORTED, 1},
    {"layering=flatdag,aspect_ratio=1", "aspect_ratio", LAYOUT_UNSUPPORTED, 0},
    {"layering=flatdag", "layering", LAYOUT_LIMIT, 5000},
    {"aspect_ratio=1", "aspect_ratio", LAYOUT_LIMIT, 2000},
    {"ordering=stochastic", "ordering", LAYOUT_LIMIT, 1025},
    {"layering=longest_path,placement=network_simplex", "placement", LAYOUT_LIMIT, 20000},
};

TEST_EACH(what_cannot_work_is_refused_by_name, REFUSALS) {
    struct scene *scene = open_star(REFUSALS[_i].options, REFUSALS[_i].leaves);
    assert_refused(scene, REFUSALS[_i].status, REFUSALS[_i].option);
    scene_free(scene);
}

static double ratio_of(const struct scene *scene) {
    struct box bounds = layout_bounds(scene->layout);
    return (double)bounds.width / (double)bounds.height;
}

TEST(a_wide_graph_is_folded_to_the_aspect_ratio) {
    ck_assert_double_gt(ratio_of(random_dag("direction=TB", 3, 60, 59)), 2);
    ck_assert_double_eq_tol(ratio_of(random_dag("aspect_ratio=1", 3, 60, 59)), 1, 0.2);
    ck_assert_double_eq_tol(ratio_of(random_dag("aspect_ratio=2,direction=LR", 3, 60, 59)), 2, 0.4);
}

TEST(a_graph_that_is_too_long_for_the_ratio_stays_as_it_is) {
    ck_assert_int_eq(layer_count(drawn("set(aspect_ratio=2) a>b>c>d>e b>x")), 5);
}

TEST(edits_do_not_undo_the_aspect_ratio) {
    struct scene *scene = drawn("set(aspect_ratio=1) r>a r>b; r>c r>d r>e; r>f r>g; r>h r>i r>j r>k r>l");
    ck_assert_int_le(most_in_a_layer(scene), 5);
}
