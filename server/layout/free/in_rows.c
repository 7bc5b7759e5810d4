#include "server/layout/free/in_rows.h"

#include <stdlib.h>

#include "server/layout/free/move.h"
#include "server/layout/geometry/index.h"
#include "server/layout/geometry/vector.h"
#include "server/layout/route/router.h"

/* The window doubles until it holds more nodes than this, which bounds the cost of an edit. */
enum { MOST_NODES = 160, MOST_DOUBLINGS = 12, MOST_EMPTY_LAYERS = 2 };
/* Of so many nodes in the window, one may stand off the rows. */
enum { NODES_A_STRAY = 4 };
static const coord ARROWHEAD = 8 * PIXEL;

/* ---- The window ---- */

/* In the order of adding. It stops short of any container. */
static int_vector nodes_near(struct arranger *arranger, const struct subgraph *subgraph) {
    struct layout *layout = arranger->layout;
    struct area middle = drawn_box(layout, subgraph->old.items[0]);
    int_vector nodes = {0};
    coord reach = 2 * subgraph->options.layer_spacing + PIXEL;
    for (int i = 0; i < MOST_DOUBLINGS && nodes.count + arranger->waiting.count < home_count(layout, TABLE_NODES);
         i++) {
        piece_vector pieces = {0};
        int_vector wider = {0};
        if (!index_pieces_in(layout, LAYOUT_NODE, AS_NOW, area_grown(middle, reach << i), MOST_NODES, &pieces))
            break;
        index_sort_pieces(layout, LAYOUT_NODE, pieces);
        for (const struct piece *piece = pieces.items; piece < pieces.items + pieces.count; piece++) {
            if (!is_plain_node(layout, piece->record))
                return nodes;
            if (is_placed(arranger, piece->record))
                PUSH(&layout->arena, wider, piece->record);
        }
        nodes = wider;
    }
    return nodes;
}

/* ---- Its rows ---- */

/* Nodes whose centres lie on one line across the flow. */
struct line {
    int32_t first, count; /* among the nodes, sorted along the flow */
    coord back, front;
    bool is_row;
};
typedef VECTOR(struct line) line_vector;

static line_vector lines_of(struct layout *layout, keyed_vector nodes, struct heading flow) {
    line_vector lines = {0};
    for (int32_t i = 0; i < nodes.count; i++) {
        struct area box = drawn_box(layout, nodes.items[i].item);
        if (!i || nodes.items[i].key - nodes.items[lines.items[lines.count - 1].first].key > HAIR)
            PUSH(&layout->arena, lines, (struct line){i, 0, INT64_MAX, INT64_MIN, false});
        struct line *line = &lines.items[lines.count - 1];
        *line = (struct line){line->first, line->count + 1, least(line->back, back_of(box, flow)),
                              most(line->front, front_of(box, flow)), false};
    }
    return lines;
}

/* The fullest lines first, as far as they keep the layer spacing between them. */
static void choose_rows(struct arena *arena, line_vector lines, coord spacing) {
    keyed_vector fullest = {0};
    for (int32_t i = 0; i < lines.count; i++)
        PUSH(arena, fullest, (struct keyed){-lines.items[i].count, i});
    sort_keyed(arena, fullest.items, fullest.count);
    for (int32_t i = 0; i < fullest.count; i++) {
        struct line *line = &lines.items[fullest.items[i].item];
        bool is_clear = true;
        for (const struct line *row = lines.items; row < lines.items + lines.count; row++)
            is_clear &= !row->is_row || most(row->back - line->front, line->back - row->front) >= spacing - HAIR;
        line->is_row = is_clear;
    }
}

static void add_row(struct layout *layout, struct subgraph *subgraph, keyed_vector nodes, int32_t layer) {
    struct heading across = {!heading_of(subgraph->options.direction).axis, 1};
    for (int32_t i = 0; i < nodes.count; i++)
        nodes.items[i].key = centre_of(drawn_box(layout, nodes.items[i].item), across);
    sort_keyed(&layout->arena, nodes.items, nodes.count);
    coord free_from = INT64_MIN;
    for (int32_t i = 0; i < nodes.count; i++) {
        struct area box = drawn_box(layout, nodes.items[i].item);
        if (back_of(box, across) < free_from)
            continue;
        free_from = front_of(box, across) + subgraph->options.node_spacing - HAIR;
        PUSH(&layout->arena, subgraph->old, nodes.items[i].item);
        PUSH(&layout->arena, subgraph->layers, layer);
    }
}

/* Makes those of the nodes that stand in rows the subgraph's old ones. A wide gap between two rows has empty layers. */
static void read_rows(struct layout *layout, struct subgraph *subgraph, int_vector window) {
    struct heading flow = heading_of(subgraph->options.direction);
    coord spacing = subgraph->options.layer_spacing;
    keyed_vector nodes = {0};
    FOR_EACH_IN (id, window)
        PUSH(&layout->arena, nodes, (struct keyed){centre_of(drawn_box(layout, id), flow), id});
    sort_keyed(&layout->arena, nodes.items, nodes.count);
    line_vector lines = lines_of(layout, nodes, flow);
    choose_rows(&layout->arena, lines, spacing);

    const struct line *previous = NULL;
    int32_t layer = 0;
    subgraph->old = (int_vector){0};
    for (const struct line *row = lines.items; row < lines.items + lines.count; row++) {
        if (!row->is_row)
            continue;
        coord pitch = most(PIXEL, row->front - row->back + spacing);
        if (previous)
            layer += 1 + (int32_t)clamp((row->back - previous->front - spacing + HAIR) / pitch, 0, MOST_EMPTY_LAYERS);
        add_row(layout, subgraph, (keyed_vector){nodes.items + row->first, row->count, row->count}, layer);
        previous = row;
    }
}

static bool has_all_ties(const struct arranger *arranger, const struct subgraph *subgraph) {
    struct layout *layout = arranger->layout;
    struct int_set in_rows = int_set_new(&layout->arena);
    int_set_add_all(&in_rows, subgraph->old);
    FOR_EACH_IN (id, subgraph->waiting) {
        if (node_at(layout, id)->parent || is_container(node_at(layout, id)))
            return false;
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
            if (is_placed(arranger, edge_other_end(layout, edge, id)) &&
                !int_set_has(&in_rows, edge_other_end(layout, edge, id)))
                return false;
    }
    return true;
}

/* ---- Taking the proposal ---- */

static bool gather_moves(struct arranger *arranger, const struct proposal *proposal, move_vector *moves) {
    struct layout *layout = arranger->layout;
    for (int32_t i = 0; i < proposal->nodes.count; i++) {
        handle id = proposal->nodes.items[i];
        struct area box = proposal->of_nodes[i].box;
        struct point step = step_between(corner_of(drawn_box(layout, id)), corner_of(box));
        if (is_placed(arranger, id) && llabs(step.x) <= HAIR && llabs(step.y) <= HAIR)
            continue;
        for (int axis = AXIS_X; axis <= AXIS_Y && is_placed(arranger, id); axis++)
            if (llabs(along_axis(step, axis)) > HAIR && !may_move(arranger, id, axis))
                return false;
        PUSH(&layout->arena, *moves, (struct move){id, box});
    }
    return true;
}

/* Whether the one stands on the other: it crosses it, or their arrowheads would overlap. */
static bool routes_meet(struct layout *layout, handle a, handle b) {
    struct arena_mark start = arena_mark(&layout->arena);
    point_vector one = drawn_route(layout, a), other = drawn_route(layout, b);
    if (!areas_touch(area_grown(points_hull(one.items, one.count), ARROWHEAD), points_hull(other.items, other.count)))
        return false;
    bool meet = point_distance(one.items[one.count - 1], other.items[other.count - 1]) < (double)ARROWHEAD;
    one = route_flatten(&layout->arena, one, is_curved(layout));
    other = route_flatten(&layout->arena, other, is_curved(layout));
    for (int32_t i = 1; i < one.count && !meet; i++)
        for (int32_t j = 1; j < other.count && !meet; j++)
            meet = lines_cross(one.items[i - 1], one.items[i], other.items[j - 1], other.items[j]);
    arena_release(&layout->arena, start);
    return meet;
}

/* Of the routes that the phases have drawn again, only those that must change: an end has moved, or a node or a changed
 * route now stands on it. One that was made by hand is left to be repaired. */
static void take_routes(struct arranger *arranger, const struct proposal *proposal) {
    struct layout *layout = arranger->layout;
    struct int_set taken = int_set_new(&layout->arena);
    int_vector others = {0};
    for (int32_t i = 0; i < proposal->edges.count; i++) {
        handle id = proposal->edges.items[i];
        if (!proposal->of_edges[i].is_new || (edge_at(layout, id)->by_hand && !int_set_has(&arranger->unrouted, id)))
            continue;
        if (int_set_has(&arranger->unrouted, id) || int_set_has(&arranger->followed, id) ||
            !router_is_clear(layout, id, drawn_route(layout, id)))
            int_set_add(&taken, id);
        else
            PUSH(&layout->arena, others, id);
    }
    FOR_EACH_IN (id, taken) {
        take_proposed_route(arranger, proposal, id, (struct point){0, 0});
        FOR_EACH_IN (other, others)
            if (!int_set_has(&taken, other) && routes_meet(layout, id, other))
                int_set_add(&taken, other);
    }
}

bool insert_in_rows(struct arranger *arranger, struct subgraph subgraph, proposer *propose) {
    struct layout *layout = arranger->layout;
    /* Square edges want nodes on shared lines more than in rows, and those are found block by block. */
    if (is_orthogonal(layout) || !subgraph.old.count)
        return false;
    subgraph.options.layer_spacing = options_at(layout)->layer_spacing;
    int_vector window = nodes_near(arranger, &subgraph);
    read_rows(layout, &subgraph, window);
    if ((window.count - subgraph.old.count) * NODES_A_STRAY > window.count || !has_all_ties(arranger, &subgraph))
        return false;

    struct proposal proposal = propose(layout, &subgraph);
    move_vector moves = {0};
    if (!gather_moves(arranger, &proposal, &moves))
        return false;
    int_set_add_all(&arranger->inserted, subgraph.waiting);
    for (int32_t i = 0; i < moves.count; i++)
        int_set_add(&arranger->intruders, moves.items[i].node);
    moves_apply(arranger, moves, AS_NOW);
    FOR_EACH_IN (id, subgraph.waiting)
        take_proposed_label(arranger, &proposal, id, (struct point){0, 0});
    take_routes(arranger, &proposal);
    return true;
}
