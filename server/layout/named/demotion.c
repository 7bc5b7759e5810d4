#include "server/layout/named/demotion.h"

#include "server/layout/named/coffman_graham.h"

/* A demotion that pushes more items than this is not tried, and there are at most so many rounds: both keep it linear.
 */
enum { LARGEST_BLOCK = 256, MOST_ROUNDS = 32 };

struct demoter {
    struct dag *dag;
    struct load *loads, bound;
    int32_t first, last; /* the layers that `loads` covers */
    int_vector block;
    bool *in_block;
};

/* The item, and all that a step down pushes on. Gives the weighted span that this saves, or 0 if it cannot be taken. */
static int64_t gather_block(struct demoter *demoter, int32_t leader) {
    const struct dag *dag = demoter->dag;
    int64_t saved = 0;
    FOR_EACH_IN (item, demoter->block)
        demoter->in_block[item] = false;
    demoter->block.count = 0;
    PUSH(&dag->layout->arena, demoter->block, leader);
    FOR_EACH_IN (id, demoter->block) {
        const struct dag_item *item = &dag->items.items[id];
        if (item->locked || item->layer == demoter->last || demoter->block.count > LARGEST_BLOCK)
            return 0;
        saved += dag_pull(dag, id);
        FOR_EACH_IN (arc, item->arcs[DOWN]) {
            int32_t lower = dag->arcs.items[arc].end[DOWN];
            if (demoter->in_block[lower] || dag->items.items[lower].layer > item->layer + dag->arcs.items[arc].length)
                continue;
            demoter->in_block[lower] = true;
            PUSH(&dag->layout->arena, demoter->block, lower);
        }
    }
    return saved;
}

static void move_block(struct demoter *demoter, int32_t by) {
    FOR_EACH_IN (id, demoter->block) {
        struct dag_item *item = &demoter->dag->items.items[id];
        load_add(&demoter->loads[item->layer - demoter->first], item->load, -1);
        item->layer += by;
        load_add(&demoter->loads[item->layer - demoter->first], item->load, 1);
    }
}

static bool demote(struct demoter *demoter, int32_t leader) {
    if (dag_pull(demoter->dag, leader) < 0 || gather_block(demoter, leader) <= 0)
        return false;
    move_block(demoter, 1);
    FOR_EACH_IN (id, demoter->block) {
        if (load_exceeds(demoter->loads[demoter->dag->items.items[id].layer - demoter->first], demoter->bound)) {
            move_block(demoter, -1);
            return false;
        }
    }
    return true;
}

void layers_fill_and_demote(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct dag dag = dag_of_all(layering);
    dag_schedule(&dag, coffman_graham_order(&dag, DOWN), DOWN, false);
    int32_t first = dag_limit(&dag, UP);
    struct demoter demoter = {&dag,  dag_loads(&dag, first), layer_bound(layout),
                              first, dag_limit(&dag, DOWN),  .in_block = TAKE(&layout->arena, bool, dag.items.count)};
    bool gained = true;
    for (int round = 0; gained && round < MOST_ROUNDS; round++) {
        arena_poll(&layout->arena);
        gained = false;
        for (int32_t i = dag.order.count; i--;)
            while (demote(&demoter, dag.order.items[i]))
                gained = true;
    }
    dag_apply(&dag);
}
