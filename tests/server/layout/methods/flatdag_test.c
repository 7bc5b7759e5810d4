#include "tests/server/layout/methods/figures.h"

/* One level line, from left to right. */
static void assert_flat(const struct scene *scene, const char *edge) {
    struct edge_drawing route = edge_named(scene, edge);
    ck_assert_msg(route.points[0].x < route.points[route.point_count - 1].x, "%s points left", edge);
    for (int32_t i = 1; i < route.point_count; i++)
        ck_assert_msg(route.points[i].y == route.points[0].y, "%s is not level", edge);
}

/* As the thesis describes figure 13: the longest path is 1, 2, 4, 6, 7, and then 3, 5, whose edge to 7 comes late. */
TEST(flatdag_lays_the_longest_paths_flat) {
    struct scene *scene = drawn("set(layering=flatdag) v1>v2>v4>v6>v7 v1>v3>v5>v7");
    assert_flat(scene, "v1>v2");
    assert_flat(scene, "v2>v4");
    assert_flat(scene, "v3>v5");
    ck_assert_int_eq(layer_of(scene, "v3"), 1);
    ck_assert_int_eq(layer_of(scene, "v7"), 2);
    ck_assert_int_eq(total_span(scene), 4);
}

static const char *const ORDERINGS[] = {"layering=flatdag", "layering=flatdag,ordering=median",
                                        "layering=flatdag,ordering=barycenter", "layering=flatdag,ordering=stochastic"};

static int assert_chains(const struct scene *scene) {
    int flat = 0;
    FOR_EACH_ENTITY (edge, scene, ENTITY_EDGE) {
        if (layer_of(scene, scene->now[edge->edge.source].name) ==
            layer_of(scene, scene->now[edge->edge.target].name)) {
            assert_flat(scene, edge->name);
            flat++;
        }
    }
    return flat;
}

TEST_EACH(every_ordering_keeps_chains_together, ORDERINGS) {
    ck_assert_int_gt(assert_chains(random_dag(ORDERINGS[_i], 5, 30, 45)), 8);
}

TEST(a_chain_stays_together_through_edits) {
    struct scene *scene = drawn("set(layering=flatdag) p>q>r>s a>b>c p>a q>b r>c; q>new; s>a; x>b; p>c");
    ck_assert_int_ge(assert_chains(scene), 5);
}

TEST(a_new_node_lengthens_a_chain) {
    struct scene *scene = drawn("set(layering=flatdag) a; a>b; b>c; b>d");
    assert_flat(scene, "a>b");
    assert_flat(scene, "b>c");
    ck_assert_int_eq(layer_of(scene, "d"), layer_of(scene, "b") + 1);
}

TEST(an_order_constraint_comes_before_a_chain) {
    struct scene *scene = drawn("set(layering=flatdag) a>b order:b,a");
    ck_assert_int_lt(across_of(scene, "b"), across_of(scene, "a"));
}

/* The nodes of the layer below `hub` fit into 700 pixels, but not twice over. */
TEST(the_parent_with_most_children_is_bumped) {
    static const char graph[] = "top>hub hub>a hub>b hub>c hub>d hub>e top>other(min=2) other>x(min=2)";
    ck_assert_int_eq(layer_of(drawn_with("layering=flatdag", graph), "hub"), 0);
    ck_assert_int_eq(layer_of(drawn_with("layering=flatdag,max_width=700", graph), "hub"), 1);
}

TEST(a_chain_wraps_at_max_width) {
    struct scene *scene = drawn("set(layering=flatdag,max_width=300) a>b>c>d>e>f>g");
    ck_assert_int_eq(layer_count(scene), 3);
    edit(scene, "g>h>i>j; b(size=200x40)");
    ck_assert_int_eq(most_in_a_layer(scene), 3);
    ck_assert_int_ne(layer_of(scene, "a"), layer_of(scene, "c"));
}

TEST(a_new_first_node_comes_to_its_chain) {
    struct scene *scene = drawn("set(layering=flatdag,stability=1) a>b; new>a -a>b");
    assert_flat(scene, "new>a");
    ck_assert_int_lt(across_of(scene, "a"), across_of(scene, "b"));
}
