#include "server/layout/named/optimal_layering.h"

#include "server/layout/model/refuse.h"
#include "server/layout/named/published.h"
#include "server/layout/named/ranking.h"

static struct ranking ranking_of(const struct dag *dag) {
    struct arena *arena = &dag->layout->arena;
    const struct dag_item *items = dag->items.items;
    struct ranking ranking = {0};
    for (int32_t i = 0; i < dag->arcs.count; i++) {
        const struct dag_arc *arc = &dag->arcs.items[i];
        PUSH(arena, ranking.arcs, (struct rank_arc){arc->end[UP], arc->end[DOWN], arc->length, arc->weight});
    }
    for (int32_t item = 0, lock = -1; item < dag->items.count; item++) {
        PUSH(arena, ranking.ranks, items[item].layer);
        /* An arc each way keeps two locked items as far apart as they are. */
        if (items[item].locked && lock >= 0) {
            PUSH(arena, ranking.arcs, (struct rank_arc){lock, item, items[item].layer - items[lock].layer, 0});
            PUSH(arena, ranking.arcs, (struct rank_arc){item, lock, items[lock].layer - items[item].layer, 0});
        }
        lock = items[item].locked ? item : lock;
    }
    return ranking;
}

static void normalise(struct dag *dag, const struct ranking *ranking) {
    struct dag_item *items = dag->items.items;
    int64_t *shift = TAKE(&dag->layout->arena, int64_t, dag->items.count), top = dag_limit(dag, UP);
    FOR_EACH_IN (item, dag->order)
        shift[item] = top - ranking->ranks.items[item];
    FOR_EACH_IN (item, dag->order)
        shift[ranking->part[item]] = most(shift[ranking->part[item]], top - ranking->ranks.items[item]);
    FOR_EACH_IN (item, dag->order)
        if (items[item].locked)
            shift[ranking->part[item]] = items[item].layer - ranking->ranks.items[item];
    FOR_EACH_IN (item, dag->order)
        items[item].layer = (int32_t)(ranking->ranks.items[item] + shift[ranking->part[item]]);
}

void dag_rank_optimally(struct dag *dag) {
    struct ranking ranking = ranking_of(dag);
    if (!ranking_solve(&dag->layout->arena, &ranking))
        REFUSE(dag->layout, LAYOUT_LIMIT, "layering", "layering by network simplex takes too many steps on this graph");
    normalise(dag, &ranking);
    dag_balance(dag, true);
}

void layer_by_network_simplex(struct layering *layering) {
    struct dag dag = dag_of_all(layering);
    dag_rank_optimally(&dag);
    dag_apply(&dag);
}
