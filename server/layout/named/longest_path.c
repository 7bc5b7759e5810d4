/* Longest-path layering (as in Mai 2009, chapter 2).
 * Gives: the fewest layers. The sinks are in the last, and each other node is as far above it as its longest path to a
 * sink is long. */
#include "server/layout/layers/dag.h"
#include "server/layout/named/published.h"

void layer_by_longest_path(struct layering *layering) {
    struct dag dag = dag_of_all(layering);
    dag_pack(&dag, DOWN);
    dag_apply(&dag);
}
