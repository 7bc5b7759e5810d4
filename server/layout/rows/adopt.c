#include "server/layout/rows/adopt.h"

#include "server/layout/model/records.h"
#include "server/layout/rows/adopt_courses.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"
#include "server/layout/rows/vertices.h"

#define FOR_EACH_ROW(row, layout)                                                                                      \
    for (int32_t row = totals_at(layout)->first_row; has_vertices(layout) && (row) <= totals_at(layout)->last_row;     \
         (row) = row_beyond(layout, row, DOWN))

static struct area drawn_area(const struct layout *layout, const struct node *node) {
    struct box box = node->drawn;
    return area_between(from_screen(layout, (struct point){box.x, box.y}),
                        from_screen(layout, (struct point){box.x + box.width, box.y + box.height}));
}

static struct point drawn_centre(const struct layout *layout, const struct node *node) {
    return frame_centre(layout, (struct point){node->drawn.x, node->drawn.y}, node->drawn.width, node->drawn.height);
}

/* A vertex that stands where it is drawn. */
static bool is_anchor(const struct vertex *vertex) {
    return vertex->kind == VERTEX_NODE || is_side(vertex);
}

/* ---- Nodes and sides ---- */

/* All nodes from left to right, but with the lanes first, in their own order. */
static keyed_vector nodes_across(struct layout *layout) {
    keyed_vector nodes = {0};
    FOR_EACH_OF (id, lanes_in_order(layout))
        PUSH(&layout->arena, nodes, (struct keyed){INT64_MIN, id});
    FOR_EACH_OF (id, home_in_order(layout, TABLE_NODES))
        if (node_at(layout, id)->kind != KIND_LANE)
            PUSH(&layout->arena, nodes, (struct keyed){drawn_centre(layout, node_at(layout, id)).x, id});
    sort_keyed(&layout->arena, nodes.items, nodes.count);
    return nodes;
}

/* Numbers the nodes' sides, by 2 * handle + hand, as a walk through the hierarchy meets them. Any row in that order
 * nests, and no two sides cross, even where boxes overlap. */
static int32_t *rank_sides(struct layout *layout) {
    int32_t count = highest(layout, TABLE_NODES) + 1, *ranks = TAKE(&layout->arena, int32_t, 2 * count);
    handle *first = TAKE(&layout->arena, handle, count), *next = TAKE(&layout->arena, handle, count);
    keyed_vector nodes = nodes_across(layout);
    for (int32_t i = nodes.count; i--;) {
        handle id = nodes.items[i].item, parent = node_at(layout, id)->parent;
        next[id] = first[parent];
        first[parent] = id;
    }

    int32_t rank = 0;
    for (handle inside = NO_HANDLE; inside || first[inside];) {
        handle member = first[inside];
        ranks[member ? 2 * member + LEFT : 2 * inside + RIGHT] = rank++;
        first[inside] = next[member];
        inside = member ? member : node_at(layout, inside)->parent;
    }
    return ranks;
}

static void relink(struct layout *layout, int32_t row, keyed_vector vertices) {
    int32_t *ids = TAKE(&layout->arena, int32_t, vertices.count);
    sort_keyed(&layout->arena, vertices.items, vertices.count);
    for (int32_t i = 0; i < vertices.count; i++)
        ids[i] = vertices.items[i].item;
    row_relink(layout, row, ids, vertices.count);
}

/* The bend points wait at the row's end. */
static void order_anchors(struct layout *layout, int32_t row, const int32_t *ranks) {
    struct arena_mark start = arena_mark(&layout->arena);
    keyed_vector vertices = {0};
    FOR_EACH_VERTEX (id, layout, row) {
        struct vertex *vertex = vertex_edit(layout, id);
        int hand = vertex->kind == VERTEX_RIGHT_SIDE;
        if (is_anchor(vertex)) {
            const struct node *node = node_at(layout, vertex->owner);
            vertex->x = is_side(vertex) ? drawn_area(layout, node).x[hand] : drawn_centre(layout, node).x;
        }
        PUSH(&layout->arena, vertices,
             (struct keyed){is_anchor(vertex) ? ranks[2 * vertex->owner + hand] : INT64_MAX, id});
    }
    relink(layout, row, vertices);
    arena_release(&layout->arena, start);
}

/* ---- The y of rows ---- */

static void offer_y(struct layout *layout, int32_t row, coord y) {
    if (row_at(layout, row)->placed)
        return;
    row_edit(layout, row)->y = y;
    row_edit(layout, row)->placed = true;
}

static void place_rows_of_nodes(struct layout *layout) {
    int_vector nodes = home_in_order(layout, TABLE_NODES);
    FOR_EACH_IN (id, nodes)
        if (is_plain_node(layout, id))
            offer_y(layout, 2 * node_at(layout, id)->layer[UP], drawn_centre(layout, node_at(layout, id)).y);
    FOR_EACH_IN (id, nodes) {
        const struct node *node = node_at(layout, id);
        if (!is_container(node))
            continue;
        offer_y(layout, node_top_row(layout, node), drawn_area(layout, node).y[UP] + node->inset[UP]);
        offer_y(layout, 2 * node->layer[DOWN], drawn_area(layout, node).y[DOWN] - node->inset[DOWN]);
    }
}

/* A label may have been drawn away from its row, as that of a flat edge in one line is. */
static bool lies_between_layers(const struct layout *layout, int32_t row, coord y) {
    for (int way = UP; way <= DOWN; way++) {
        const struct row *layer = row_at(layout, row + sign_of(way));
        if (layer->placed && sign_of(way) * (layer->y - y) < layer->extent[!way] + row_at(layout, row)->extent[way])
            return false;
    }
    return true;
}

static void place_rows_of_labels(struct layout *layout) {
    FOR_EACH_OF (id, home_in_order(layout, TABLE_EDGES)) {
        const struct edge *edge = edge_at(layout, id);
        if (!edge->label_vertex || !has_label(edge) || edge->mended)
            continue;
        int32_t row = vertex_at(layout, edge->label_vertex)->row;
        coord y = frame_centre(layout, edge->drawn_label, edge->label_width, edge->label_height).y;
        if (lies_between_layers(layout, row, y))
            offer_y(layout, row, y);
    }
}

void rows_adopt_nodes(struct layout *layout) {
    (void)vertices_update(layout, home_in_order(layout, TABLE_NODES));
    const int32_t *ranks = rank_sides(layout);
    FOR_EACH_ROW(row, layout)
    order_anchors(layout, row, ranks);
    sizes_measure_nodes(layout);
    (void)sizes_measure_containers(layout);
    place_rows_of_nodes(layout);
    place_rows_of_labels(layout);
}

/* ---- Bend points ---- */

/* Between two anchors of a row, or beyond its first or last. */
struct gap {
    int32_t anchor[2];
    keyed_vector passing; /* by x */
    coord needed;         /* from anchor to anchor, with those */
};
typedef VECTOR(struct gap) gap_vector;

/* Lanes lie side by side and fill their pool, so that nothing stands before one, nor last in such a pool. */
static bool is_closed(const struct layout *layout, const struct gap *gap) {
    const struct vertex *right = vertex_at(layout, gap->anchor[RIGHT]);
    if (!is_side(right) || node_at(layout, right->owner)->kind != KIND_LANE)
        return false;
    return right->kind == VERTEX_LEFT_SIDE || node_is_full_pool(node_at(layout, right->owner));
}

static bool enter_gap(struct layout *layout, struct gap *gap, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id), *left = vertex_at(layout, gap->anchor[LEFT]),
                        *right = vertex_at(layout, gap->anchor[RIGHT]);
    if (is_closed(layout, gap))
        return false;
    if (gap->anchor[LEFT] && gap->anchor[RIGHT]) {
        coord needed = gap->passing.count
                           ? gap->needed + least_distance(layout, vertex, vertex)
                           : least_distance(layout, left, vertex) + least_distance(layout, vertex, right);
        if (needed > right->x - left->x)
            return false;
        gap->needed = needed;
    }
    PUSH(&layout->arena, gap->passing, (struct keyed){vertex->x, id});
    return true;
}

/* In the gap where it is drawn, or else the nearest with room. The last always has some. */
static void find_gap(struct layout *layout, gap_vector gaps, int32_t id) {
    coord x = vertex_at(layout, id)->x;
    int32_t home[2] = {0, gaps.count - 1};
    while (home[LEFT] < home[RIGHT]) {
        int32_t middle = (home[LEFT] + home[RIGHT]) / 2;
        if (x < vertex_at(layout, gaps.items[middle].anchor[RIGHT])->x)
            home[RIGHT] = middle;
        else
            home[LEFT] = middle + 1;
    }
    for (int hand = RIGHT; !enter_gap(layout, &gaps.items[home[hand]], id); home[hand] += sign_of(hand)) {
        int32_t left = gaps.items[home[LEFT]].anchor[LEFT], right = gaps.items[home[RIGHT]].anchor[RIGHT];
        hand = !left || (right && vertex_at(layout, right)->x - x <= x - vertex_at(layout, left)->x);
    }
}

/* Pushes the gap's bend points that way, until each keeps its distance from the one behind it. */
static void spread(struct layout *layout, const struct gap *gap, int hand) {
    int32_t behind = gap->anchor[!hand];
    for (int32_t i = 0; i < gap->passing.count; i++) {
        int32_t id = gap->passing.items[hand == RIGHT ? i : gap->passing.count - 1 - i].item;
        struct vertex *vertex = vertex_edit(layout, id);
        const struct vertex *other = vertex_at(layout, behind);
        if (behind && hand == RIGHT)
            vertex->x = most(vertex->x, other->x + least_distance(layout, other, vertex));
        else if (behind)
            vertex->x = least(vertex->x, other->x - least_distance(layout, vertex, other));
        behind = id;
    }
}

static void order_bend_points(struct layout *layout, int32_t row) {
    struct arena_mark start = arena_mark(&layout->arena);
    gap_vector gaps = {0};
    int_vector passing = {0}, order = {0};
    PUSH(&layout->arena, gaps, (struct gap){0});
    FOR_EACH_VERTEX (id, layout, row) {
        if (is_anchor(vertex_at(layout, id))) {
            gaps.items[gaps.count - 1].anchor[RIGHT] = id;
            PUSH(&layout->arena, gaps, (struct gap){.anchor[LEFT] = id});
        } else {
            PUSH(&layout->arena, passing, id);
        }
    }

    /* A route that has left its chain runs where no room was kept for it, and so must yield to the others. */
    for (int32_t mended = 0; mended < 2; mended++)
        FOR_EACH_IN (id, passing)
            if (edge_at(layout, vertex_at(layout, id)->owner)->mended == mended)
                find_gap(layout, gaps, id);

    for (struct gap *gap = gaps.items; gap < gaps.items + gaps.count; gap++) {
        sort_keyed(&layout->arena, gap->passing.items, gap->passing.count);
        spread(layout, gap, RIGHT);
        spread(layout, gap, LEFT);
        for (int32_t i = 0; i < gap->passing.count; i++)
            PUSH(&layout->arena, order, gap->passing.items[i].item);
        if (gap->anchor[RIGHT])
            PUSH(&layout->arena, order, gap->anchor[RIGHT]);
    }
    row_relink(layout, row, order.items, order.count);
    arena_release(&layout->arena, start);
}

void rows_adopt_routes(struct layout *layout) {
    FOR_EACH_OF (id, home_in_order(layout, TABLE_EDGES))
        chain_follow_route(layout, id);
    FOR_EACH_ROW(row, layout)
    order_bend_points(layout, row);
}
