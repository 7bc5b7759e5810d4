#include "server/layout/order/build.h"

#include "server/layout/order/nesting.h"
#include "server/layout/order/orders.h"
#include "server/layout/rows/rows.h"

/* Bounded like a slot's x, so that sums of them fit. It only prices gaps. */
static int32_t reach_in_pixels(coord reach) {
    return (int32_t)least(reach / PIXEL, 1 << 22);
}

/* The window's vertices and their neighbours, by row and then from left to right. */
static struct int_set number_slots(struct layout *layout, const struct int_set *window) {
    struct int_set all = int_set_new(&layout->arena);
    int_set_add_all(&all, AS_VECTOR(*window));
    FOR_EACH_IN (vertex, *window) {
        visit_vertex(layout, vertex);
        for (int way = UP; way <= DOWN; way++)
            FOR_EACH_SEGMENT (segment, layout, vertex, way)
                int_set_add(&all, segment_at(layout, segment)->end[way]);
    }

    struct arena_mark start = arena_mark(&layout->arena);
    int32_t count = all.count;
    struct keyed *keyed = TAKE(&layout->arena, struct keyed, count);
    for (int32_t i = 0; i < count; i++)
        keyed[i] = (struct keyed){vertex_at(layout, all.items[i])->row, all.items[i]};
    sort_keyed(&layout->arena, keyed, count);
    for (int32_t from = 0, to = 0; from < count; from = to) {
        for (int64_t row = keyed[from].key; to < count && keyed[to].key == row; to++)
            keyed[to].key = vertex_at(layout, keyed[to].item)->key;
        sort_keyed(&layout->arena, keyed + from, to - from);
    }
    int_set_clear(&all);
    for (int32_t i = 0; i < count; i++)
        int_set_add(&all, keyed[i].item);
    arena_release(&layout->arena, start);
    return all;
}

static struct slot slot_of(const struct layout *layout, int32_t id, int32_t row, bool in_window) {
    static const uint8_t roles[] = {ROLE_ANCHOR, ROLE_PASSAGE,   ROLE_PASSAGE,
                                    ROLE_ANCHOR, ROLE_LEFT_SIDE, ROLE_RIGHT_SIDE};
    const struct vertex *vertex = vertex_at(layout, id);
    bool is_node = vertex->kind == VERTEX_NODE;
    coord share = (is_node ? options_at(layout)->node_spacing : options_at(layout)->edge_spacing) / 2;
    return (struct slot){
        .vertex = id,
        .row = row,
        .serial = is_node ? node_at(layout, vertex->owner)->serial : 0,
        .first_order = NO_SLOT,
        .reach = {reach_in_pixels(vertex->reach[LEFT] + share), reach_in_pixels(vertex->reach[RIGHT] + share)},
        .role = roles[vertex->kind],
        .fixed = !in_window,
        .fresh = marked(layout, VERTICES_FRESH, id)};
}

static void lay_rows(struct board *board, const struct int_set *window) {
    const struct layout *layout = board->layout;
    const struct int_set *vertices = &board->vertices;
    for (int32_t i = 0; i < vertices->count; i++)
        board->row_count +=
            !i || vertex_at(layout, vertices->items[i])->row != vertex_at(layout, vertices->items[i - 1])->row;
    board->rows = TAKE(board->arena, struct board_row, board->row_count + 1);
    for (int32_t i = 0, at = -1; i < vertices->count; i++) {
        int32_t id = vertices->items[i];
        if (!i || vertex_at(layout, id)->row != vertex_at(layout, vertices->items[i - 1])->row)
            board->rows[++at].first = i;
        struct board_row *row = &board->rows[at];
        board->slots[i] = slot_of(layout, id, at, int_set_has(window, id));
        if (!board->slots[i].fixed) {
            row->low = row->high ? row->low : row->count;
            row->high = row->count + 1;
        }
        board->widest = (int32_t)most(board->widest, ++row->count);
    }
}

/* Pieces are numbered by their upper slots, so that a channel's lie together. */
static void lay_pieces(struct board *board) {
    const struct layout *layout = board->layout;
    VECTOR(struct piece) pieces = {0};
    for (int32_t i = 0; i < board->slot_count; i++) {
        int32_t way = DOWN;
        for (int round = 0; round < 2 && !board->slots[i].fixed; round++, way = UP) {
            FOR_EACH_SEGMENT (id, layout, board->slots[i].vertex, way) {
                const struct segment *segment = segment_at(layout, id);
                struct piece piece = {
                    {i, i}, {segment->offset[UP], segment->offset[DOWN]}, segment->edge ? CROSSING : SIDE_CROSSING, id};
                piece.end[way] = board_slot(board, segment->end[way]);
                if (way == DOWN || board->slots[piece.end[UP]].fixed)
                    PUSH(board->arena, pieces, piece);
            }
        }
    }
    for (int32_t i = 0; i < pieces.count; i++)
        board->rows[board->slots[pieces.items[i].end[UP]].row + 1].first_piece++;
    int32_t *next = TAKE(board->arena, int32_t, board->row_count + 1);
    for (int32_t row = 1; row <= board->row_count; row++)
        next[row] = board->rows[row].first_piece += board->rows[row - 1].first_piece;
    board->piece_count = pieces.count;
    board->pieces = TAKE(board->arena, struct piece, pieces.count);
    for (int32_t i = 0; i < pieces.count; i++)
        board->pieces[next[board->slots[pieces.items[i].end[UP]].row]++] = pieces.items[i];
}

static void tie_slots(struct board *board) {
    int32_t *next = TAKE(board->arena, int32_t, 2 * board->slot_count), total = 0;
    for (int32_t i = 0; i < board->piece_count; i++)
        for (int end = UP; end <= DOWN; end++)
            next[2 * board->pieces[i].end[end] + !end]++;
    for (int32_t i = 0; i < 2 * board->slot_count; i++) {
        int32_t count = next[i];
        next[i] = board->slots[i / 2].first_tie[i % 2] = total;
        board->slots[i / 2].first_tie[2] = total += count;
    }
    board->ties = TAKE(board->arena, struct tie, total);
    for (int32_t i = 0; i < board->piece_count; i++) {
        const struct piece *piece = &board->pieces[i];
        for (int end = UP; end <= DOWN; end++) {
            struct slot *slot = &board->slots[piece->end[end]];
            board->ties[next[2 * piece->end[end] + !end]++] = (struct tie){piece->end[!end], i};
            slot->ported |= piece->offset[end] && tie_count(slot, !end) > 1;
        }
    }
}

struct board board_build(struct layout *layout, const struct int_set *window) {
    struct board board = {.layout = layout, .arena = &layout->arena, .vertices = number_slots(layout, window)};
    board.slot_count = board.vertices.count;
    board.slots = TAKE(board.arena, struct slot, board.slot_count);
    lay_rows(&board, window);
    lay_pieces(&board);
    tie_slots(&board);
    board.now = arrangement_new(&board);
    for (int32_t i = 0; i < board.slot_count; i++) {
        board.now.order[i] = i;
        board.now.position[i] = i - board.rows[board.slots[i].row].first;
        board.now.x[i] = (int32_t)clamp(vertex_at(layout, board.slots[i].vertex)->x / PIXEL, -(1 << 29), 1 << 29);
    }
    for (int32_t i = 0; i < board.piece_count; i++)
        board.now.weight[i] = board.pieces[i].weight;
    nesting_read(layout, &board);
    orders_read(layout, &board);
    return board;
}
