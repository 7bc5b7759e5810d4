/* Flatdag (Reynolds 1997, chapter 4): network simplex, after some edges have been given the least length 0 or 2.
 * Gives: chains of flat edges along longest paths, with at most one into a node and one out of it. They are linked, so
 * that order/flat_chains.c keeps each together, left to right. With max_width, no layer's nodes are wider. */
#include "server/layout/layers/automatic.h"
#include "server/layout/model/records.h"
#include "server/layout/named/coffman_graham.h"
#include "server/layout/named/optimal_layering.h"
#include "server/layout/named/published.h"

enum { NONE = -1 };

/* Parallel edges would hold each other off the level, or lie on each other. */
static bool may_lie_flat(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    const struct node *source = node_at(layout, edge->end[SOURCE]), *target = node_at(layout, edge->end[TARGET]);
    int32_t twins;
    if (edge->sense != SENSE_FORWARD || edge_length(edge) != 1 || is_container(source) || is_container(target) ||
        source->parent != target->parent)
        return false;
    edge_twin_rank(layout, id, &twins);
    return twins == 1;
}

static void stretch_edge(struct layout *layout, handle id, int32_t by) {
    struct edge *edge = edge_edit(layout, id);
    edge->stretch += by;
    edge->linked = edge->stretch < 0;
}

static void stretch_arc(struct dag *dag, int32_t arc, int32_t by) {
    dag->arcs.items[arc].length += by;
    stretch_edge(dag->layout, dag->arcs.items[arc].edge, by);
}

struct path_start {
    int32_t length, next_arc;
    bool seen, taken; /* taken: it has a flat edge into it */
};

static void flatten_longest_path(struct dag *dag, struct path_start *starts, int32_t item) {
    int32_t best = NONE;
    FOR_EACH_IN (id, dag->items.items[item].arcs[DOWN]) {
        const struct dag_arc *arc = &dag->arcs.items[id];
        const struct path_start *next = &starts[arc->end[DOWN]];
        if (!next->taken && next->length >= starts[item].length && arc->edge && may_lie_flat(dag->layout, arc->edge)) {
            starts[item].length = next->length + 1;
            best = id;
        }
    }
    if (best != NONE) {
        starts[dag->arcs.items[best].end[DOWN]].taken = true;
        stretch_arc(dag, best, -1);
    }
}

/* Figure 12. A node chooses when the search leaves it, so no later descendant can take the same child. */
static void flatten(struct dag *dag) {
    struct arena *arena = &dag->layout->arena;
    struct path_start *starts = TAKE(arena, struct path_start, dag->items.count);
    int_vector path = {0};
    FOR_EACH_IN (source, dag->order) {
        if (!starts[source].seen)
            PUSH(arena, path, source);
        while (path.count) {
            int32_t item = path.items[path.count - 1];
            const int_vector *arcs = &dag->items.items[item].arcs[DOWN];
            starts[item].seen = true;
            if (starts[item].next_arc == arcs->count) {
                flatten_longest_path(dag, starts, path.items[--path.count]);
                continue;
            }
            int32_t next = dag->arcs.items[arcs->items[starts[item].next_arc++]].end[DOWN];
            if (!starts[next].seen)
                PUSH(arena, path, next);
        }
    }
}

/* Formula 2: the width is doubled, for the edges that will pass. */
static bool is_full(const struct dag *dag, int32_t layer) {
    coord width = 0;
    FOR_EACH_IN (item, dag->order)
        width += dag->items.items[item].layer == layer ? dag->items.items[item].load.width : 0;
    return 2 * width > options_at(dag->layout)->max_width;
}

static int32_t shortest_edge_into(const struct dag *dag, int32_t item) {
    int32_t shortest = NONE, nearest = INT32_MIN;
    FOR_EACH_IN (id, dag->items.items[item].arcs[UP]) {
        const struct dag_arc *arc = &dag->arcs.items[id];
        if (arc->edge && dag->items.items[arc->end[UP]].layer > nearest) {
            nearest = dag->items.items[arc->end[UP]].layer;
            shortest = id;
        }
    }
    return shortest;
}

/* The item of that layer with the most children, of those that can be bumped, or NONE. */
static int32_t item_to_bump(const struct dag *dag, int32_t layer, const bool *bumped) {
    int32_t best = NONE, children = 0;
    FOR_EACH_IN (id, dag->order) {
        const struct dag_item *item = &dag->items.items[id];
        if (item->layer == layer && !bumped[id] && item->arcs[DOWN].count > children &&
            shortest_edge_into(dag, id) != NONE) {
            children = item->arcs[DOWN].count;
            best = id;
        }
    }
    return best;
}

/* Figures 14 and 15. It stops at half the nodes, past which the paper finds that it does harm. */
static void bump(struct dag *dag) {
    bool *bumped = TAKE(&dag->layout->arena, bool, dag->items.count);
    int32_t left = dag->items.count / 2;
    FOR_EACH_IN (item, dag->order)
        if (dag->items.items[item].locked)
            return;
    for (int32_t layer = dag_limit(dag, UP) + 1; left && layer <= dag_limit(dag, DOWN); layer++) {
        for (int32_t item; left && is_full(dag, layer) && (item = item_to_bump(dag, layer - 1, bumped)) != NONE;
             left--) {
            bumped[item] = true;
            stretch_arc(dag, shortest_edge_into(dag, item), 1);
            dag_pack(dag, UP);
        }
    }
}

/* Bumping only estimates, and cannot thin a first layer. What still does not fit goes on down. */
static void wrap(struct dag *dag) {
    struct keyed *keyed = TAKE(&dag->layout->arena, struct keyed, dag->order.count);
    for (int32_t i = 0; i < dag->order.count; i++)
        keyed[i] = (struct keyed){dag->items.items[dag->order.items[i]].layer, dag->order.items[i]};
    sort_keyed(&dag->layout->arena, keyed, dag->order.count);
    for (int32_t i = 0; i < dag->order.count; i++)
        dag->order.items[i] = keyed[i].item;
    dag_schedule(dag, dag->order, DOWN, true);
}

void layer_by_flatdag(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct dag dag = dag_of_all(layering);
    flatten(&dag);
    dag_pack(&dag, UP);
    if (options_at(layout)->max_width)
        bump(&dag);
    dag_rank_optimally(&dag);
    if (options_at(layout)->max_width)
        wrap(&dag);
    dag_apply(&dag);
}

static bool has_link(const struct layout *layout, handle node, int end) {
    FOR_EACH_EDGE (id, layout, node, end)
        if (edge_at(layout, id)->stretch < 0)
            return true;
    return false;
}

/* A new node lengthens a chain that ends next to it. */
void flatdag_amend(struct layering *layering) {
    struct layout *layout = layering->layout;
    FOR_EACH_OF (node, living_in_order(layout, TABLE_NODES, AS_VECTOR(layout->marks[NODES_TOUCHED]))) {
        for (handle id = NO_HANDLE; !node_at(layout, node)->has_layer && (id = layout_next_edge(layout, node, id));) {
            const handle *ends = edge_at(layout, id)->end;
            if (may_lie_flat(layout, id) && !has_link(layout, ends[SOURCE], SOURCE) &&
                !has_link(layout, ends[TARGET], TARGET))
                stretch_edge(layout, id, -1);
        }
    }
    (is_bounded(layer_bound(layout)) ? coffman_graham_amend : layering_amend)(layering);
}
