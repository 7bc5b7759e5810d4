#include "server/layout/rows/vertices.h"

#include "server/layout/model/frame.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/chains.h"
#include "server/layout/rows/rows.h"

/* Takes the rows that a container has left off one end of its sides. */
static void shorten_sides(struct layout *layout, struct node *node, int end) {
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        while (sign_of(end) * (vertex_at(layout, node->vertex[end][hand])->row - 2 * node->layer[end]) > 0) {
            int32_t outermost = node->vertex[end][hand];
            node->vertex[end][hand] = side_beyond(layout, outermost, !end);
            vertex_remove(layout, outermost);
        }
    }
}

static void lift_node(struct layout *layout, handle id) {
    struct node *node = node_edit(layout, id);
    bool is_new = !node->vertex[UP][LEFT];
    if (!is_new && node->layer[UP] == node->vertex_layer[UP] && node->layer[DOWN] == node->vertex_layer[DOWN])
        return;
    if (is_container(node) && !is_new && node->layer[UP] <= node->vertex_layer[DOWN] &&
        node->layer[DOWN] >= node->vertex_layer[UP]) {
        node_count_as_resident(layout, node, -1);
        shorten_sides(layout, node, UP);
        shorten_sides(layout, node, DOWN);
    } else {
        node_remove_vertices(layout, id);
    }
    node->vertex_layer[UP] = node->layer[UP];
    node->vertex_layer[DOWN] = node->layer[DOWN];
    node_count_as_resident(layout, node, 1);
    mark(layout, NODES_RESHAPED, id);

    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
        mark(layout, EDGES_TO_CHAIN, edge);
}

static bool spans(const struct node *lane, const int32_t span[2]) {
    return lane->vertex[UP][LEFT] && lane->vertex_layer[UP] == span[UP] && lane->vertex_layer[DOWN] == span[DOWN];
}

/* Every lane runs from the first layer that has a node to the last. */
static void stretch_lanes(struct layout *layout, int_vector *moving) {
    int32_t span[2] = {INT32_MAX, INT32_MIN};
    if (has_vertices(layout)) {
        span[UP] = (totals_at(layout)->first_row - 1) / 2;
        span[DOWN] = (totals_at(layout)->last_row + 1) / 2;
    }
    FOR_EACH_IN (id, *moving) {
        span[UP] = (int32_t)least(span[UP], node_at(layout, id)->layer[UP]);
        span[DOWN] = (int32_t)most(span[DOWN], node_at(layout, id)->layer[DOWN]);
    }
    for (int end = UP; end <= DOWN; end++)
        while (span[UP] <= span[DOWN] && !row_at(layout, 2 * span[end])->residents)
            span[end] -= sign_of(end);
    if (span[UP] > span[DOWN])
        span[UP] = span[DOWN] = 0;
    if (!layout->change.lanes_changed && spans(node_at(layout, totals_at(layout)->lanes.first), span))
        return;
    FOR_EACH_OF (id, lanes_in_order(layout)) {
        if (spans(node_at(layout, id), span))
            continue;
        node_edit(layout, id)->layer[UP] = span[UP];
        node_edit(layout, id)->layer[DOWN] = span[DOWN];
        lift_node(layout, id);
        PUSH(&layout->arena, *moving, id);
    }
}

static bool inserted_x(const struct layout *layout, handle id, coord *x) {
    const struct node *node = node_at(layout, id);
    if (node->vertex[UP][LEFT])
        *x = node_centre_x(layout, node);
    return node->vertex[UP][LEFT];
}

/* The mean of its neighbours that have a place, and for a container of its members. */
static bool borrowed_x(const struct layout *layout, handle id, coord *x, int32_t *near) {
    coord sum = 0, count = 0, other_x = 0;
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));) {
        handle other = edge_other_end(layout, edge, id);
        if (inserted_x(layout, other, &other_x)) {
            *near = node_at(layout, other)->vertex[DOWN][LEFT];
            sum += other_x;
            count++;
        }
    }
    FOR_EACH_MEMBER (member, layout, node_at(layout, id)->members) {
        if (inserted_x(layout, member, &other_x)) {
            sum += 16 * other_x;
            count += 16;
        }
    }
    *x = count ? sum / count : 0;
    return count;
}

/* A new leaf of a hub follows the hub's latest neighbour on that face, which no window around the hub would reach. */
static void follow_hub(const struct layout *layout, handle id, coord *x, int32_t *near) {
    handle edge = layout_next_edge(layout, id, NO_HANDLE);
    if (!*near || layout_next_edge(layout, id, edge) || !vertex_busier_than(layout, *near, HUB_SEGMENTS))
        return;
    int way = 2 * node_at(layout, id)->layer[UP] > vertex_at(layout, *near)->row;
    int32_t segment = vertex_at(layout, *near)->segments[way].last;
    if (segment) {
        *near = segment_at(layout, segment)->end[way];
        *x = vertex_at(layout, *near)->x;
    }
}

/* Beyond all else in its container. */
static coord spare_x(const struct layout *layout, handle id) {
    for (handle parent = node_at(layout, id)->parent; parent; parent = node_at(layout, parent)->parent)
        if (node_at(layout, parent)->vertex[UP][RIGHT])
            return vertex_at(layout, node_at(layout, parent)->vertex[UP][RIGHT])->x;
    const struct hull *hull = &totals_at(layout)->hull;
    return hull->high[flows_sideways(layout)] + 100 * PIXEL;
}

static void lengthen_sides(struct layout *layout, handle id, int end) {
    struct node *node = node_edit(layout, id);
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        for (const struct vertex *outermost;
             (outermost = vertex_at(layout, node->vertex[end][hand]))->row != 2 * node->layer[end];) {
            int32_t from = node->vertex[end][hand];
            int32_t to = vertex_insert(layout, (enum vertex_kind)outermost->kind, id,
                                       row_beyond(layout, outermost->row, end), outermost->x, from);
            segment_make(layout, NO_HANDLE, end == DOWN ? from : to, end == DOWN ? to : from);
            node->vertex[end][hand] = to;
        }
    }
}

static void insert_node(struct layout *layout, handle id, coord x, int32_t near) {
    struct node *node = node_edit(layout, id);
    int32_t row = 2 * node->layer[UP];
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        enum vertex_kind kind = is_container(node) ? VERTEX_LEFT_SIDE + hand : VERTEX_NODE;
        bool shared = kind == VERTEX_NODE && hand == RIGHT;
        node->vertex[UP][hand] = shared ? node->vertex[UP][LEFT] : vertex_insert(layout, kind, id, row, x, near);
        node->vertex[DOWN][hand] = node->vertex[UP][hand];
    }
}

/* Inserts the node if it has a place of its own or can borrow one, and then the waiting nodes that can borrow from it.
 */
static void insert_outwards(struct layout *layout, handle first, bool insist) {
    int_vector queue = {0};
    PUSH(&layout->arena, queue, first);
    FOR_EACH_IN (id, queue) {
        coord x = node_home_x(layout, id), borrowed = 0;
        int32_t near = 0;
        if (node_at(layout, id)->vertex[UP][LEFT])
            continue;
        bool can_borrow = borrowed_x(layout, id, &borrowed, &near);
        bool has_home = node_hint(layout, id) || node_at(layout, id)->has_layer;
        if (!has_home || (can_borrow && is_container(node_at(layout, id)))) {
            if (!can_borrow && !insist)
                continue;
            x = can_borrow ? borrowed : spare_x(layout, id);
            follow_hub(layout, id, &x, &near);
        }
        insert_node(layout, id, x, near);
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));) {
            handle other = edge_other_end(layout, edge, id);
            if (!node_at(layout, other)->vertex[UP][LEFT] && !is_container(node_at(layout, other)))
                PUSH(&layout->arena, queue, other);
        }
    }
}

/* Vertices made row by row lie together in memory, which speeds every later phase of a large graph. */
static void sort_by_layer(struct layout *layout, int_vector nodes) {
    struct keyed *keyed = TAKE(&layout->arena, struct keyed, nodes.count);
    for (int32_t i = 0; i < nodes.count; i++)
        keyed[i] = (struct keyed){node_at(layout, nodes.items[i])->layer[UP], nodes.items[i]};
    sort_keyed(&layout->arena, keyed, nodes.count);
    for (int32_t i = 0; i < nodes.count; i++)
        nodes.items[i] = keyed[i].item;
}

static void insert_nodes(struct layout *layout, int_vector moving) {
    if (from_scratch(layout))
        sort_by_layer(layout, moving);
    /* Plain nodes go first, so that a new container can stand where its members do. */
    for (int round = 0; round < 4; round++) {
        FOR_EACH_IN (id, moving) {
            const struct node *node = node_at(layout, id);
            if (node->vertex[UP][LEFT] || is_container(node) != (round >= 2))
                continue;
            if (from_scratch(layout))
                insert_node(layout, id, 0, 0);
            else
                insert_outwards(layout, id, round % 2);
        }
    }
    FOR_EACH_IN (id, moving) {
        for (int end = UP; end <= DOWN && is_container(node_at(layout, id)); end++)
            lengthen_sides(layout, id, end);
    }
}

/* Label rows that lost their last label. */
static void close_idle_rows(struct layout *layout) {
    FOR_EACH_IN (index, layout->marks[ROWS_CHANGED]) {
        int32_t row = row_of_index(index);
        if (row_at(layout, row)->open && !row_at(layout, row)->residents)
            row_close(layout, row);
    }
}

struct int_set vertices_update(struct layout *layout, int_vector moved) {
    int_vector moving = {0};
    FOR_EACH_OF (id, living_in_order(layout, TABLE_NODES, moved)) {
        if (node_at(layout, id)->kind != KIND_LANE) {
            lift_node(layout, id);
            PUSH(&layout->arena, moving, id);
        }
    }
    if (totals_at(layout)->lanes.first)
        stretch_lanes(layout, &moving);
    struct chain_plans plans = chains_prepare(layout, moving);
    insert_nodes(layout, moving);
    struct int_set ends = chains_build(layout, plans);
    close_idle_rows(layout);
    rows_trim(layout);
    return ends;
}
