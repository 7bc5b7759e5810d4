#include "server/layout/layers/automatic.h"

#include "server/layout/layers/dag.h"
#include "server/layout/layers/shorten.h"

/* On larger graphs balancing takes time and changes next to nothing. */
enum { LARGEST_BALANCED = 5000 };

/* Balancing narrows a plain graph. In a process it only puts a step off, and it knows nothing of weak edges. */
static bool gains_by_balancing(const struct layout *layout) {
    bool gains =
        !totals_at(layout)->containers && !is_orthogonal(layout) && home_count(layout, TABLE_NODES) <= LARGEST_BALANCED;
    for (handle id = 1; gains && id <= highest(layout, TABLE_EDGES); id++)
        gains = !edge_at(layout, id)->weak;
    return gains;
}

void layering_assign(struct layering *layering) {
    layers_shorten_all(layering);
    if (!gains_by_balancing(layering->layout))
        return;
    struct dag dag = dag_of_all(layering);
    dag_balance(&dag, false);
    dag_apply(&dag);
}

void layering_amend(struct layering *layering) {
    if (is_thorough(layering->layout))
        layers_shorten_all(layering);
    else
        layers_shorten_nearby(layering);
}
