#include <stdlib.h>

#include "tests/server/layout/methods/figures.h"

/* The long edge's pieces weigh 2 each, and the short edges 1. */
TEST(network_simplex_straightens_the_long_edge_first) {
    struct scene *scene = drawn("set(placement=network_simplex,routing=polyline) a>b>c a>c");
    ck_assert_int_eq(across_of(scene, "a"), across_of(scene, "c"));
    ck_assert_int_eq(llabs(across_of(scene, "a") - across_of(scene, "b")), 52 * PIXEL);
}

TEST(network_simplex_centres_what_can_slide) {
    struct scene *scene = drawn("set(placement=network_simplex) a>b a>c");
    ck_assert_int_eq(2 * across_of(scene, "a"), across_of(scene, "b") + across_of(scene, "c"));
}

TEST(network_simplex_lines_ports_up) {
    struct scene *scene = drawn("set(placement=network_simplex) a(port=bottom:0.75) b(port=top:0.25) a>b(from=0,to=0)");
    ck_assert_int_eq(across_of(scene, "b") - across_of(scene, "a"), 40 * PIXEL);
}

TEST(brandes_koepf_follows_the_median_and_network_simplex_the_weight) {
    static const char graph[] = "a>b a>c a>d(weight=10)";
    struct scene *by_median = drawn_with("placement=brandes_koepf", graph);
    struct scene *by_weight = drawn_with("placement=network_simplex", graph);
    ck_assert_int_eq(across_of(by_median, "a"), across_of(by_median, "c"));
    ck_assert_int_eq(across_of(by_weight, "a"), across_of(by_weight, "d"));
}

/* Many sources in deep layers make many classes, whose shifts the published compaction lets overlap. */
TEST_LOOP(brandes_koepf_keeps_classes_apart, 0, 10) {
    struct scene *scene = random_dag("placement=brandes_koepf,layering=coffman_graham,max_layer_nodes=5,"
                                     "ordering=barycenter",
                                     (uint64_t)_i, 40, 44);
    ck_assert_int_le(most_in_a_layer(scene), 5);
}

static const char *const PLACEMENTS[] = {"placement=network_simplex", "placement=brandes_koepf"};

TEST_EACH(a_placement_keeps_lanes_groups_and_pins, PLACEMENTS) {
    struct scene *scene = drawn_with(PLACEMENTS[_i], "P(lane) L(lane,in=P) R(lane,in=P) G(group,in=L) a(in=L) b(in=G) "
                                                     "c(in=R) d(in=G) a>b>d a>c>d a>d G>e; pin:b pin:c; a>x x(in=R)");
    coord b = across_of(scene, "b"), c = across_of(scene, "c");
    edit(scene, "redo(0)");
    ck_assert_int_eq(across_of(scene, "b"), b);
    ck_assert_int_eq(across_of(scene, "c"), c);
}
