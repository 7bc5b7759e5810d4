/* Longest-path layering (as in Mai 2009, chapter 2).
 * Gives: the fewest layers. The sinks are in the last, and each other node is as far above it as its longest path to a
 * sink is long. */
#include "server/layout/layers/dag.h"
#include "server/layout/layers/methods.h"

static void assign(struct layout *layout) {
    struct dag dag = dag_of_all(layout);
    dag_pack(&dag, DOWN);
    dag_apply(&dag);
}

const struct layering_method layering_longest_path = {.name = "longest_path", .assign = assign};
