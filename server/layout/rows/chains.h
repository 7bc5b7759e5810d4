/* The bend points of edges. An edge whose ends lie in different layers has one leg from the upper to the lower. Any
 * other is flat: it has an apex in the row above, and a leg from there to each end. */
#ifndef SERVER_LAYOUT_ROWS_CHAINS_H
#define SERVER_LAYOUT_ROWS_CHAINS_H

#include "server/layout/model/state.h"

struct chain_plans {
    struct chain_plan *items;
    int32_t count;
};

/* Before the moving nodes get their vertices: removes the chains that no longer fit, refuses more bend points than the
 * limit, and opens the odd rows that the new chains need. */
struct chain_plans chains_prepare(struct layout *layout, int_vector moving);
/* Gives the vertices at their ends. */
struct int_set chains_build(struct layout *layout, struct chain_plans plans);

#endif
