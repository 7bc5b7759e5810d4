#include <stdlib.h>

#include "server/layout/model/state.h"
#include "tests/server/layout/methods/figures.h"
#include "tests/server/layout/support/memory.h"

/* The nodes t0, t1 and so on, held in that order. */
static struct script held_layer(int count) {
    struct script script = {0};
    script_add(&script, "t0");
    for (int i = 1; i < count; i++)
        script_add(&script, " t%d order:t%d,t%d", i, i - 1, i);
    return script;
}

static int64_t crossings_by(const char *options, const char *graph) {
    return totals_at(drawn_with(options, graph)->layout)->crossings;
}

/* u has the barycenter 3.67 and the median 5, and v has 4. */
TEST(the_median_is_not_dragged_off_by_one_far_neighbour) {
    struct script graph = held_layer(7);
    script_add(&graph, " t0>u t5>u t6>u t4>v");
    ck_assert_int_eq(crossings_by("ordering=barycenter", graph.chars), 2);
    ck_assert_int_eq(crossings_by("ordering=median", graph.chars), 1);
    free(graph.chars);
}

/* The medians, 6 and 7, put u first, which has 14 crossings. */
TEST(transposition_mends_what_the_median_leaves) {
    struct script graph = held_layer(15);
    script_add(&graph, " t0>u t5>u t6>u t13>u t14>u t1>v t2>v t7>v t8>v t9>v");
    ck_assert_int_eq(crossings_by("ordering=median", graph.chars), 11);
    free(graph.chars);
}

TEST(dresbachs_example_goes_from_11_crossings_to_3) {
    struct scene *scene = drawn("set(ordering=stochastic) a b c d e f g a>f a>g b>d b>e b>f b>g c>e c>f "
                                "order:a,b order:b,c order:d,e order:e,f order:f,g");
    ck_assert_int_eq(layout_crossings(scene->layout), 11);
    edit(scene, "-order:a,b -order:b,c -order:d,e -order:e,f -order:f,g redo(0)");
    ck_assert_int_eq(layout_crossings(scene->layout), 3);
}

/* The paper's table, for d = 5. */
TEST(stochastic_beats_the_barycenter_on_warfields_matrix) {
    struct script graph = held_layer(5);
    for (unsigned subset = 1; subset < 32; subset++)
        for (unsigned i = 0; i < 5; i++)
            if (subset >> i & 1U)
                script_add(&graph, " t%u>w%u", i, subset);
    ck_assert_int_eq(crossings_by("ordering=stochastic", graph.chars), 756);
    ck_assert_int_eq(crossings_by("ordering=barycenter", graph.chars), 758);
    free(graph.chars);
}

static const char *const ORDERINGS[] = {"ordering=median", "ordering=barycenter", "ordering=stochastic"};

TEST_EACH(an_ordering_keeps_lanes_groups_and_orders, ORDERINGS) {
    struct scene *scene = drawn_with(ORDERINGS[_i], "L(lane) R(lane) G(group,in=L) a(in=R) b(in=L) c(in=G) d(in=R) "
                                                    "e(in=G) f(in=L) a>c b>d a>e b>f a>f order:e,c");
    ck_assert_int_lt(across_of(scene, "b"), across_of(scene, "a"));
    ck_assert_int_lt(across_of(scene, "e"), across_of(scene, "c"));
}
