#include "server/layout/order/flat_chains.h"

#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"

/* In a merged chain each node is a port, this far from the next. */
static const coord NODE_PITCH = 4 * PIXEL;

/* A segment that a node has lent to the first of its chain. */
struct loan {
    int32_t segment, end, vertex, offset;
};
typedef VECTOR(struct loan) loan_vector;

static bool is_free_to_follow(const struct layout *layout, handle node) {
    FOR_EACH_MENTION (mention, layout, node) {
        int32_t type = constraint_at(layout, mention_at(layout, mention)->constraint)->type;
        if (type == CONSTRAINT_ORDER || (type == CONSTRAINT_PIN && node_pin(layout, node)))
            return false;
    }
    return node_at(layout, node)->kind == KIND_NODE;
}

static bool may_stay_linked(const struct layout *layout, const struct edge *edge) {
    return node_at(layout, edge->end[SOURCE])->parent == node_at(layout, edge->end[TARGET])->parent &&
           is_free_to_follow(layout, edge->end[SOURCE]) && is_free_to_follow(layout, edge->end[TARGET]);
}

/* For good, or old nodes would change places when the constraint goes. */
static void unlink_overruled(struct layout *layout, enum mark nodes) {
    FOR_EACH_IN (node, layout->marks[nodes]) {
        bool dragged = !from_scratch(layout) && node_hint(layout, node);
        for (handle id = NO_HANDLE; (id = layout_next_edge(layout, node, id));)
            if (edge_at(layout, id)->linked && (dragged || !may_stay_linked(layout, edge_at(layout, id))))
                edge_edit(layout, id)->linked = false;
    }
}

/* The vertex next to this one in its chain, or 0. */
static int32_t chain_neighbour(const struct layout *layout, int32_t vertex, int hand) {
    handle node = vertex_at(layout, vertex)->owner;
    FOR_EACH_EDGE (id, layout, node, hand == RIGHT ? SOURCE : TARGET) {
        const struct edge *edge = edge_at(layout, id);
        if (edge->linked && edge->leg[1] && may_stay_linked(layout, edge))
            return node_at(layout, edge->end[hand])->vertex[UP][LEFT];
    }
    return 0;
}

bool flat_chain_holds(const struct layout *layout, int32_t vertex) {
    return options_at(layout)->layering == LAYERING_FLATDAG &&
           (chain_neighbour(layout, vertex, LEFT) || chain_neighbour(layout, vertex, RIGHT));
}

static int_vector chain_heads(struct layout *layout, int32_t row) {
    int_vector heads = {0};
    if (!is_layer_row(row) || !row_at(layout, row - 1)->apexes)
        return heads;
    FOR_EACH_VERTEX (id, layout, row)
        if (vertex_at(layout, id)->kind == VERTEX_NODE && chain_neighbour(layout, id, RIGHT) &&
            !chain_neighbour(layout, id, LEFT))
            PUSH(&layout->arena, heads, id);
    return heads;
}

static void move_after(struct layout *layout, int32_t id, int32_t after, coord x) {
    vertex_unlink(layout, id);
    vertex_link(layout, id, after);
    vertex_edit(layout, id)->x = x;
    mark(layout, VERTICES_FRESH, id);
}

/* ---- From scratch ---- */

static void hand_over(struct layout *layout, struct loan to) {
    size_t link = offsetof(struct segment, link) + (to.end == UP) * sizeof(struct link);
    struct segment *segment = segment_edit(layout, to.segment);
    struct list *list = &vertex_edit(layout, to.vertex)->segments[!to.end];
    list_remove(layout, TABLE_SEGMENTS, link, &vertex_edit(layout, segment->end[to.end])->segments[!to.end],
                to.segment);
    list_insert(layout, TABLE_SEGMENTS, link, list, list->last, to.segment);
    segment->end[to.end] = to.vertex;
    segment->offset[to.end] = to.offset;
}

static void merge_chain(struct layout *layout, int32_t head, loan_vector *loans) {
    for (int32_t id = head, place = 1; id; id = chain_neighbour(layout, id, RIGHT), place++) {
        int32_t first = loans->count;
        for (int way = UP; way <= DOWN; way++)
            FOR_EACH_SEGMENT (segment, layout, id, way)
                PUSH(&layout->arena, *loans,
                     (struct loan){segment, !way, id, segment_at(layout, segment)->offset[!way]});
        for (const struct loan *loan = loans->items + first; loan < loans->items + loans->count; loan++)
            hand_over(layout, (struct loan){loan->segment, loan->end, head,
                                            (int32_t)(place * NODE_PITCH + compare(loan->offset, 0) * PIXEL)});
    }
}

void flat_chains_order_as_one(struct layout *layout, ordering_method *method) {
    int_vector heads = {0};
    loan_vector loans = {0};
    if (options_at(layout)->layering == LAYERING_FLATDAG)
        unlink_overruled(layout, NODES_RESHAPED);
    for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++) {
        FOR_EACH_OF (head, chain_heads(layout, row)) {
            PUSH(&layout->arena, heads, head);
            merge_chain(layout, head, &loans);
        }
    }
    order_from_scratch(layout, method);
    for (int32_t i = 0; i < loans.count; i++)
        hand_over(layout, loans.items[i]);
    FOR_EACH_IN (head, heads)
        for (int32_t id = head, next; (next = chain_neighbour(layout, id, RIGHT)); id = next)
            move_after(layout, next, id, 0);
}

/* ---- An edit ---- */

/* At stability 1 the order of old nodes comes before any chain. */
static bool must_stay(const struct layout *layout, int32_t vertex) {
    handle id = vertex_at(layout, vertex)->owner;
    const struct node *old = table_committed(&layout->tables[TABLE_NODES], id);
    return layout->change.stability >= 1 && old->has_layer && old->layer[UP] == node_at(layout, id)->layer[UP];
}

static bool makes_way(const struct layout *layout, int32_t vertex) {
    return marked(layout, VERTICES_FRESH, vertex) && !must_stay(layout, vertex);
}

static void cut_chain_before(struct layout *layout, int32_t vertex) {
    FOR_EACH_EDGE (id, layout, vertex_at(layout, vertex)->owner, TARGET)
        if (edge_at(layout, id)->linked)
            edge_edit(layout, id)->linked = false;
}

/* Whether the right one follows the left with no more than edges and newly placed nodes between them. */
static bool follows_closely(const struct layout *layout, int32_t left, int32_t right) {
    for (int32_t id = vertex_at(layout, left)->beside.next; id != right; id = vertex_at(layout, id)->beside.next) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (!id || is_side(vertex) || (vertex->kind == VERTEX_NODE && !makes_way(layout, id)))
            return false;
    }
    return true;
}

/* Edges may pass through a chain. New nodes make way, so that the old stay where they are. */
static void rejoin_chain(struct layout *layout, int32_t head) {
    int32_t old = head;
    while (old && makes_way(layout, old))
        old = chain_neighbour(layout, old, RIGHT);
    for (int32_t right = old, left; right && (left = chain_neighbour(layout, right, LEFT)); right = left)
        if (vertex_at(layout, right)->beside.previous != left)
            move_after(layout, left, vertex_at(layout, right)->beside.previous, vertex_at(layout, right)->x);
    for (int32_t left = head, right; (right = chain_neighbour(layout, left, RIGHT)); left = right) {
        bool follows = follows_closely(layout, left, right);
        if (!follows && must_stay(layout, right)) {
            cut_chain_before(layout, right);
            head = right;
            continue;
        }
        if (!follows)
            move_after(layout, right, left, vertex_at(layout, left)->x);
        for (int32_t id = vertex_at(layout, left)->beside.next, next; id != right; id = next) {
            next = vertex_at(layout, id)->beside.next;
            if (vertex_at(layout, id)->kind == VERTEX_NODE)
                move_after(layout, id, vertex_at(layout, head)->beside.previous, vertex_at(layout, head)->x);
        }
    }
}

void flat_chains_rejoin(struct layout *layout, int_vector seeds) {
    if (options_at(layout)->layering != LAYERING_FLATDAG)
        return;
    unlink_overruled(layout, NODES_TOUCHED);
    const int_vector changed[] = {AS_VECTOR(layout->marks[VERTICES_TO_PLACE]), seeds};
    struct int_set rows = int_set_new(&layout->arena);
    for (int set = 0; set < 2; set++)
        FOR_EACH_IN (id, changed[set])
            if (vertex_at(layout, id)->serial > 0)
                int_set_add(&rows, vertex_at(layout, id)->row);
    FOR_EACH_IN (row, rows)
        FOR_EACH_OF (head, chain_heads(layout, row))
            rejoin_chain(layout, head);
}
