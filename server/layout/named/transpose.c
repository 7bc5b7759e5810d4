#include "server/layout/named/transpose.h"

#include <stdlib.h>

/* The passes end when one gains less than this share of what all have gained, or after so many. */
enum { LEAST_GAIN_IN = 200, MOST_PASSES = 64 };

void sort_neighbours(struct board *board, int32_t row, int way, struct keyed *keys) {
    int32_t far_row = row + sign_of(way), first = board->rows[row].first;
    if (far_row < 0 || far_row == board->row_count)
        return;
    struct arena_mark start = arena_mark(board->arena);
    int32_t *filled = TAKE(board->arena, int32_t, board->rows[row].count);
    bool has_ports = false;
    for (int32_t position = 0; position < board->rows[far_row].count; position++) {
        FOR_EACH_TIE (tie, board, row_slots(board, far_row)[position], !way) {
            int64_t port =
                clamp(board->pieces[tie->piece].offset[way] / PIXEL, 1 - POSITION_KEY / 2, POSITION_KEY / 2 - 1);
            keys[board->slots[tie->slot].first_tie[way] + filled[tie->slot - first]++].key =
                (int64_t)position * POSITION_KEY + port;
            has_ports |= port != 0;
        }
    }
    for (int32_t i = 0; has_ports && i < board->rows[row].count; i++)
        sort_keyed(board->arena, keys + board->slots[first + i].first_tie[way], filled[i]);
    arena_release(board->arena, start);
}

/* Among the pieces of two slots, while they stand in this order. */
static int64_t crossings_of(const struct slot *left, const struct slot *right, const struct keyed *keys) {
    int64_t crossings = 0;
    for (int way = UP; way <= DOWN; way++) {
        for (int32_t a = left->first_tie[way], b = right->first_tie[way]; a < left->first_tie[way + 1]; a++) {
            while (b < right->first_tie[way + 1] && keys[b].key < keys[a].key)
                b++;
            crossings += b - right->first_tie[way];
        }
    }
    return crossings;
}

static bool may_swap(const struct board *board, int32_t left, int32_t right) {
    if (board->slots[left].role >= ROLE_LEFT_SIDE || board->slots[right].role >= ROLE_LEFT_SIDE)
        return false;
    for (int32_t at = board->slots[left].first_order; at != NO_SLOT;) {
        const struct slot_order *order = &board->orders.items[at];
        if (order->slot[RIGHT] == right)
            return false;
        at = order->next[order->slot[RIGHT] == left];
    }
    return true;
}

struct row_view {
    const struct board *board;
    int32_t *slots, count;
    bool nodes_separate; /* the row has no more nodes than bend points */
};

static bool is_separator(const struct row_view *view, int32_t position) {
    return (view->board->slots[view->slots[position]].serial != 0) == view->nodes_separate;
}

/* Whether swapping this slot and the next evens out the runs on either side of the one that is a separator. */
static bool swap_balances(const struct row_view *view, int32_t position) {
    if (is_separator(view, position) == is_separator(view, position + 1))
        return false;
    int towards = is_separator(view, position) ? RIGHT : LEFT;
    int32_t separator = position + (towards == LEFT), run[2] = {0, 0};
    for (int hand = LEFT; hand <= RIGHT; hand++)
        for (int32_t at = separator + sign_of(hand); at >= 0 && at < view->count && !is_separator(view, at);
             at += sign_of(hand))
            run[hand]++;
    return abs(run[towards] - run[!towards] - 2) < abs(run[towards] - run[!towards]);
}

/* Gives the crossings saved, counting each swap for balance as one. */
static int64_t transpose_row(struct board *board, int32_t row, enum tie_constraint constraint, struct keyed *keys) {
    struct row_view view = {board, row_slots(board, row), board->rows[row].count, false};
    int64_t gained = 0, nodes = 0;
    for (int32_t i = 0; i < view.count; i++)
        nodes += board->slots[view.slots[i]].serial != 0;
    view.nodes_separate = 2 * nodes <= view.count;
    for (int way = UP; way <= DOWN; way++)
        sort_neighbours(board, row, way, keys);
    for (int32_t i = 0; i + 1 < view.count; i++) {
        int32_t left = view.slots[i], right = view.slots[i + 1];
        int64_t before = crossings_of(&board->slots[left], &board->slots[right], keys);
        int64_t saved = before - crossings_of(&board->slots[right], &board->slots[left], keys);
        saved += !saved && constraint == TIES_BALANCE && swap_balances(&view, i);
        if ((saved > 0 || (!saved && before && constraint == TIES_FLIP)) && may_swap(board, left, right)) {
            view.slots[board->now.position[right] = i] = right;
            view.slots[board->now.position[left] = i + 1] = left;
            gained += saved;
        }
    }
    return gained;
}

void board_transpose(struct board *board, enum tie_constraint constraint) {
    struct arena_mark start = arena_mark(board->arena);
    struct keyed *keys = TAKE(board->arena, struct keyed, 2 * board->piece_count);
    for (int64_t pass = 0, gained = 1, total = 0; gained * LEAST_GAIN_IN > total && pass < MOST_PASSES; pass++) {
        gained = 0;
        for (int32_t row = 0; row < board->row_count; row++)
            gained += transpose_row(board, row, constraint, keys);
        total += gained;
    }
    arena_release(board->arena, start);
}
