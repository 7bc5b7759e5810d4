#include "server/layout/order/board.h"

#include <string.h>

#include "server/layout/order/nesting.h"
#include "server/layout/order/orders.h"
#include "server/layout/rows/rows.h"

/* Bounded like a slot's x, so that sums of them fit. It only prices gaps. */
static int32_t reach_in_pixels(coord reach) {
    return (int32_t)least(reach / PIXEL, 1 << 22);
}

int32_t board_slot(const struct layout *layout, int32_t vertex) {
    return id_set_find(&layout->marks[SCRATCH_B], vertex);
}

/* Numbers the window's vertices and their neighbours, by row and then from left to right, in SCRATCH_B. */
static void number_slots(struct layout *layout) {
    const struct id_set *all = emptied(layout, SCRATCH_B);
    FOR_EACH_IN (vertex, layout->marks[SCRATCH_A]) {
        mark(layout, SCRATCH_B, vertex);
        mark(layout, VERTICES_SEEN, vertex);
    }
    FOR_EACH_IN (vertex, layout->marks[SCRATCH_A])
        for (int way = UP; way <= DOWN; way++)
            FOR_EACH_SEGMENT (segment, layout, vertex, way)
                mark(layout, SCRATCH_B, segment_at(layout, segment)->end[way]);
    struct arena_mark start = arena_mark(&layout->arena);
    int32_t count = all->count;
    struct keyed *keyed = TAKE(&layout->arena, struct keyed, count);
    for (int32_t i = 0; i < count; i++)
        keyed[i] = (struct keyed){vertex_at(layout, all->items[i])->row, all->items[i]};
    sort_keyed(&layout->arena, keyed, count);
    for (int32_t from = 0, to = 0; from < count; from = to) {
        for (int64_t row = keyed[from].key; to < count && keyed[to].key == row; to++)
            keyed[to].key = vertex_at(layout, keyed[to].item)->key;
        sort_keyed(&layout->arena, keyed + from, to - from);
    }
    emptied(layout, SCRATCH_B);
    for (int32_t i = 0; i < count; i++)
        mark(layout, SCRATCH_B, keyed[i].item);
    arena_release(&layout->arena, start);
}

static struct slot slot_of(const struct layout *layout, int32_t id, int32_t row) {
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
        .fixed = !marked(layout, SCRATCH_A, id),
        .fresh = marked(layout, VERTICES_FRESH, id)};
}

static void lay_rows(struct board *board, const struct id_set *vertices) {
    const struct layout *layout = board->layout;
    for (int32_t i = 0; i < vertices->count; i++)
        board->row_count +=
            !i || vertex_at(layout, vertices->items[i])->row != vertex_at(layout, vertices->items[i - 1])->row;
    board->rows = TAKE(board->arena, struct board_row, board->row_count + 1);
    for (int32_t i = 0, at = -1; i < vertices->count; i++) {
        int32_t id = vertices->items[i];
        if (!i || vertex_at(layout, id)->row != vertex_at(layout, vertices->items[i - 1])->row)
            board->rows[++at].first = i;
        struct board_row *row = &board->rows[at];
        board->slots[i] = slot_of(layout, id, at);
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
                piece.end[way] = board_slot(layout, segment->end[way]);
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

struct arrangement arrangement_new(const struct board *board) {
    struct arena *arena = board->arena;
    int32_t count = board->slot_count;
    return (struct arrangement){TAKE(arena, int32_t, count),
                                TAKE(arena, int32_t, count),
                                TAKE(arena, int32_t, count),
                                TAKE(arena, int32_t, count),
                                TAKE(arena, int32_t, board->piece_count),
                                TAKE(arena, bool, count)};
}

void arrangement_copy(const struct board *board, struct arrangement *to, const struct arrangement *from) {
    size_t bytes = (size_t)board->slot_count * sizeof(int32_t);
    memcpy(to->order, from->order, bytes);
    memcpy(to->position, from->position, bytes);
    memcpy(to->x, from->x, bytes);
    memcpy(to->context, from->context, bytes);
    memcpy(to->weight, from->weight, (size_t)board->piece_count * sizeof(int32_t));
}

struct board board_build(struct layout *layout) {
    number_slots(layout);
    struct board board = {.layout = layout, .arena = &layout->arena, .slot_count = layout->marks[SCRATCH_B].count};
    board.slots = TAKE(board.arena, struct slot, board.slot_count);
    lay_rows(&board, &layout->marks[SCRATCH_B]);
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

int32_t board_random(struct board *board, int32_t count) {
    board->random = board->random * 6364136223846793005U + 1442695040888963407U;
    return (int32_t)(((board->random >> 32U) * (uint64_t)count) >> 32U);
}

/* Crossings among the pieces at one slot, which its ports can cause. */
static int64_t port_cost(const struct board *board, int32_t slot, int way) {
    const int32_t *position = board->now.position;
    int64_t cost = 0;
    FOR_EACH_TIE (a, board, slot, way) {
        int32_t offset = board->pieces[a->piece].offset[!way];
        FOR_EACH_TIE (b, board, slot, way)
            cost += offset < board->pieces[b->piece].offset[!way] && position[a->slot] > position[b->slot];
    }
    return cost * CROSSING;
}

int64_t board_channel_cost(struct board *board, int32_t row) {
    int32_t pieces = board->rows[row + 1].first_piece - board->rows[row].first_piece;
    if (pieces < 2)
        return 0;
    struct arena_mark start = arena_mark(board->arena);
    int32_t width = board->rows[row + 1].count;
    int32_t *tree = TAKE(board->arena, int32_t, width + 1); /* of weights, from the right */
    const int32_t *position = board->now.position;
    int64_t products = 0, cost = 0;
    for (int32_t i = 0; i < board->rows[row].count; i++) {
        int32_t slot = row_slots(board, row)[i];
        FOR_EACH_TIE (tie, board, slot, DOWN) {
            int64_t passed = 0;
            for (int32_t at = width - 1 - position[tie->slot]; at > 0; at -= at & -at)
                passed += tree[at];
            products += passed * board->pieces[tie->piece].weight;
        }
        FOR_EACH_TIE (tie, board, slot, DOWN)
            for (int32_t at = width - position[tie->slot]; at <= width; at += at & -at)
                tree[at] += board->pieces[tie->piece].weight / 100;
        cost += board->slots[slot].ported ? port_cost(board, slot, DOWN) : 0;
    }
    for (int32_t slot = board->rows[row + 1].first; slot < board->rows[row + 1].first + width; slot++)
        cost += board->slots[slot].ported ? port_cost(board, slot, UP) : 0;
    board->steps += 4 * pieces;
    arena_release(board->arena, start);
    return cost + products * 100 / CROSSING;
}

int64_t board_cost(struct board *board) {
    int64_t cost = 0;
    for (int32_t row = 0; row + 1 < board->row_count; row++)
        cost += board_channel_cost(board, row);
    for (int32_t i = 0; i < board->slot_count && board->groups.count > 1; i++)
        cost += straying_cost(&board->slots[i], board->now.context[i]);
    for (int32_t i = 0; i < board->orders.count; i++) {
        const struct slot_order *order = &board->orders.items[i];
        cost += board->now.position[order->slot[LEFT]] > board->now.position[order->slot[RIGHT]] ? order->price : 0;
    }
    return cost;
}
