#include "server/layout/order/stretch.h"

#include "server/layout/model/records.h"

/* A row of no more vertices is taken whole, which gives long edges more ways to go. */
enum { SHORT_ROW = 48 };

struct closer {
    struct layout *layout;
    int32_t *ends;
    handle base;
    bool has_base, needs_whole_row;
    struct int_set enclosed; /* the containers below the base */
    struct int_set sides;    /* those in the stretch, each as twice its owner plus its hand */
    struct int_set entered;  /* the containers that something moves into */
};

static bool covers(const struct layout *layout, handle container, int32_t row) {
    const struct node *node = node_at(layout, container);
    return 2 * node->layer[UP] <= row && row <= 2 * node->layer[DOWN];
}

handle passage_container(const struct layout *layout, const struct vertex *vertex) {
    const struct edge *edge = edge_at(layout, vertex->owner);
    const struct node *source = node_at(layout, edge->end[SOURCE]);
    bool branches = source->edges[SOURCE].first != source->edges[SOURCE].last;
    int end = source->kind == KIND_LANE || (branches && node_at(layout, edge->end[TARGET])->kind != KIND_LANE);
    handle id = node_at(layout, edge->end[end])->parent;
    while (id && !(covers(layout, id, vertex->row) &&
                   (node_at(layout, id)->kind == KIND_LANE || node_within(layout, edge->end[!end], id))))
        id = node_at(layout, id)->parent;
    return id;
}

static void enclose_up_to(struct closer *closer, handle inner, handle outer) {
    while (inner != outer && int_set_add(&closer->enclosed, inner))
        inner = node_at(closer->layout, inner)->parent;
}

/* Makes the base hold that container. */
static void reach(struct closer *closer, handle container) {
    handle base = closer->has_base ? closer->base : container;
    while (!node_within(closer->layout, container, base))
        base = node_at(closer->layout, base)->parent;
    if (closer->has_base)
        enclose_up_to(closer, closer->base, base);
    enclose_up_to(closer, container, base);
    closer->base = base;
    closer->has_base = true;
}

static bool is_newly_housed(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    return marked(layout, VERTICES_FRESH, id) ||
           ((vertex->kind == VERTEX_NODE || is_side(vertex)) && marked(layout, NODES_REGROUPED, vertex->owner));
}

static void take_in(struct closer *closer, int32_t id) {
    const struct layout *layout = closer->layout;
    const struct vertex *vertex = vertex_at(layout, id);
    bool has_node = vertex->kind == VERTEX_NODE || is_side(vertex), enters = is_newly_housed(layout, id);
    handle home = has_node ? node_at(layout, vertex->owner)->parent : passage_container(layout, vertex);
    if (is_side(vertex)) {
        int_set_add(&closer->sides, 2 * vertex->owner + (vertex->kind == VERTEX_RIGHT_SIDE));
        int_set_add(&closer->enclosed, vertex->owner);
        /* Its members are still where it was, or another group that it has an order with may be anywhere. */
        const struct node *owner = node_at(layout, vertex->owner);
        closer->needs_whole_row |=
            (owner->has_layer && marked(layout, NODES_REGROUPED, vertex->owner)) || (enters && owner->mentions.first);
    }
    enters |= !has_node && home && marked(layout, VERTICES_FRESH, node_at(layout, home)->vertex[UP][LEFT]);
    if (has_node || enters)
        reach(closer, home);
    if (enters && !(is_side(vertex) && node_at(layout, vertex->owner)->kind == KIND_LANE))
        int_set_add(&closer->entered, home);
}

static bool extend(struct closer *closer, int hand) {
    int32_t next = beside(vertex_at(closer->layout, closer->ends[hand]), hand);
    if (next)
        take_in(closer, closer->ends[hand] = next);
    return next;
}

/* Only a node or side that has not moved tells which container an end lies in. */
static void find_footing(struct closer *closer, int hand) {
    const struct layout *layout = closer->layout;
    for (;;) {
        const struct vertex *end = vertex_at(layout, closer->ends[hand]);
        bool tells = (end->kind == VERTEX_NODE || is_side(end)) && !is_newly_housed(layout, closer->ends[hand]);
        if (!beside(end, hand))
            reach(closer, NO_HANDLE);
        if (tells || !extend(closer, hand))
            return;
    }
}

static void find_side(struct closer *closer, handle container, int side) {
    const struct layout *layout = closer->layout;
    coord x = vertex_at(layout, node_at(layout, container)->vertex[UP][side])->x;
    coord first = vertex_at(layout, closer->ends[LEFT])->x, last = vertex_at(layout, closer->ends[RIGHT])->x;
    int hand = x < first ? LEFT : x > last ? RIGHT : side;
    while (!closer->needs_whole_row && !int_set_has(&closer->sides, 2 * container + side))
        closer->needs_whole_row |= !extend(closer, hand);
}

/* What is in no lane stands after them all. */
static bool must_pass_lanes(const struct closer *closer) {
    const struct layout *layout = closer->layout;
    bool has_lanes = closer->base ? node_at(layout, closer->base)->lane_count : totals_at(layout)->lanes.first;
    return has_lanes && int_set_has(&closer->entered, closer->base);
}

void stretch_close(struct layout *layout, int32_t ends[2]) {
    struct arena_mark start = arena_mark(&layout->arena);
    const struct row *row = row_at(layout, vertex_at(layout, ends[LEFT])->row);
    struct int_set empty = int_set_new(&layout->arena);
    struct closer closer = {layout, ends, NO_HANDLE, false, row->vertex_count <= SHORT_ROW, empty, empty, empty};
    for (int32_t id = ends[LEFT]; id && !closer.needs_whole_row;
         id = id == ends[RIGHT] ? 0 : vertex_at(layout, id)->beside.next)
        take_in(&closer, id);
    for (int hand = LEFT; hand <= RIGHT && !closer.needs_whole_row; hand++)
        find_footing(&closer, hand);
    FOR_EACH_IN (container, closer.enclosed)
        for (int side = LEFT; side <= RIGHT; side++)
            find_side(&closer, container, side);

    if (closer.needs_whole_row || must_pass_lanes(&closer)) {
        ends[LEFT] = row->vertices.first;
        ends[RIGHT] = row->vertices.last;
    }
    arena_release(&layout->arena, start);
}

handle stretch_base(const struct layout *layout, int32_t first) {
    const struct vertex *vertex = vertex_at(layout, first);
    return vertex->beside.previous ? node_at(layout, vertex->owner)->parent : NO_HANDLE;
}
