#include "server/layout/named/coffman_graham.h"

#include <stdlib.h>

#include "server/layout/layers/arcs.h"
#include "server/layout/layers/occupancy.h"
#include "server/layout/named/published.h"

enum { WORD = 64 };

/* Marks the arcs that a longer path implies, among those into one word's worth of the topological order. */
static void find_implied(const struct dag *dag, const int32_t *place, int32_t first, uint64_t *reaches, bool *implied) {
    int32_t end = (int32_t)least(first + WORD, dag->order.count);
    for (int32_t at = end; at--;) {
        const int_vector *arcs = &dag->items.items[dag->order.items[at]].arcs[DOWN];
        reaches[at] = 0;
        FOR_EACH_IN (arc, *arcs)
            reaches[at] |= reaches[place[dag->arcs.items[arc].end[DOWN]]];
        FOR_EACH_IN (arc, *arcs) {
            int32_t lower = place[dag->arcs.items[arc].end[DOWN]];
            uint64_t bit = lower >= first && lower < end ? (uint64_t)1 << (unsigned)(lower - first) : 0;
            implied[arc] |= (reaches[at] & bit) != 0;
            reaches[at] |= bit;
        }
    }
}

/* The method wants the transitive reduction. Of parallel arcs, one stays. */
static const bool *implied_arcs(const struct dag *dag) {
    struct arena *arena = &dag->layout->arena;
    bool *implied = TAKE(arena, bool, dag->arcs.count);
    int32_t *place = TAKE(arena, int32_t, dag->order.count);
    uint64_t *reaches = TAKE(arena, uint64_t, dag->order.count);
    for (int32_t i = 0; i < dag->order.count; i++)
        place[dag->order.items[i]] = i;
    for (int32_t first = 0; first < dag->order.count; first += WORD)
        find_implied(dag, place, first, reaches, implied);
    return implied;
}

struct labeller {
    const struct dag *dag;
    const bool *implied;
    int way;
    int32_t *waiting; /* by item: predecessors without a label */
    int64_t *rank;    /* by item: the lexicographic rank of its predecessors' labels so far */
    int64_t ranks;
    int_vector labelled;
    keyed_vector successors;
};

/* The newest label is the greatest, so its successors now rank after all else, and among themselves as before. */
static void pass_label_on(struct labeller *labeller, int32_t item) {
    const struct dag *dag = labeller->dag;
    struct arena *arena = &dag->layout->arena;
    keyed_vector *successors = &labeller->successors;
    successors->count = 0;
    FOR_EACH_IN (arc, dag->items.items[item].arcs[labeller->way]) {
        int32_t next = dag->arcs.items[arc].end[labeller->way];
        labeller->waiting[next]--;
        if (!labeller->implied[arc])
            PUSH(arena, *successors, (struct keyed){labeller->rank[next], next});
    }
    sort_keyed(arena, successors->items, successors->count);
    for (int32_t i = 0; i < successors->count; i++) {
        struct keyed next = successors->items[i];
        labeller->ranks += !i || next.key != successors->items[i - 1].key;
        labeller->rank[next.item] = labeller->ranks;
        if (!labeller->waiting[next.item])
            PUSH(arena, labeller->labelled, next.item);
    }
}

int_vector coffman_graham_order(const struct dag *dag, int way) {
    struct arena *arena = &dag->layout->arena;
    int32_t count = dag->items.count;
    struct labeller labeller = {dag, implied_arcs(dag), !way, TAKE(arena, int32_t, count),
                                .rank = TAKE(arena, int64_t, count)};
    for (int32_t i = 0; i < count; i++) {
        /* Where nothing else decides, the older node is higher. */
        int32_t item = way == UP ? i : count - 1 - i;
        labeller.waiting[item] = dag->items.items[item].arcs[way].count;
        if (!labeller.waiting[item])
            PUSH(arena, labeller.labelled, item);
    }
    FOR_EACH_IN (item, labeller.labelled)
        pass_label_on(&labeller, item);
    int_vector order = {0};
    for (int32_t i = labeller.labelled.count; i--;)
        PUSH(arena, order, labeller.labelled.items[i]);
    return order;
}

void layer_by_coffman_graham(struct layering *layering) {
    struct dag dag = dag_of_all(layering);
    dag_schedule(&dag, coffman_graham_order(&dag, UP), UP, false);
    dag_apply(&dag);
}

static int_vector affected_nodes(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct int_set nodes = int_set_new(&layout->arena);
    int_set_add_all(&nodes, AS_VECTOR(layout->marks[NODES_TOUCHED]));
    int_set_add_all(&nodes, AS_VECTOR(layering->moved));
    int_vector plain = {0};
    FOR_EACH_IN (id, nodes)
        if (!is_container(node_at(layout, id)))
            PUSH(&layout->arena, plain, id);
    return living_in_order(layout, TABLE_NODES, plain);
}

static void recount(struct occupancy *occupancy, handle id) {
    struct layering *layering = occupancy->layering;
    struct layout *layout = layering->layout;
    const struct node *node = node_at(layout, id);
    struct leeway leeway = leeway_of(layout, id);
    bool has_vertex = node->vertex[UP][LEFT] && node->vertex_layer[UP] == node->layer[UP];
    bool gains = leeway.pull && (!has_vertex || (double)llabs(leeway.pull) > 1000 * variable_charge(layout, 2 * id));
    if (gains || !has_vertex)
        occupancy_move_near(occupancy, id, leeway, gains ? leeway.limit[leeway.pull > 0] : node->layer[UP]);
}

void coffman_graham_amend(struct layering *layering) {
    struct dag dag = dag_of_nodes(layering, affected_nodes(layering));
    int_vector order = coffman_graham_order(&dag, UP);
    struct occupancy occupancy = occupancy_take(layering);
    FOR_EACH_IN (item, order)
        if (!dag.items.items[item].locked)
            recount(&occupancy, dag.items.items[item].node);
}
