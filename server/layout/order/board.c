#include "server/layout/order/board.h"

#include <string.h>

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
