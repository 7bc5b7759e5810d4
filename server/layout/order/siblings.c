#include "server/layout/order/siblings.h"

/* How many siblings one may pass, which bounds the time. */
enum { MOST_PASSED = 64 };

static bool is_new_child(const struct board *board, int32_t id) {
    const struct slot *slot = &board->slots[id];
    return slot->serial && slot->fresh && !slot->fixed && slot->first_order == NO_SLOT && tie_count(slot, UP) == 1 &&
           !node_at(board->layout, vertex_at(board->layout, slot->vertex)->owner)->has_layer;
}

static const struct tie *tie_above(const struct board *board, int32_t slot) {
    return &board->ties[board->slots[slot].first_tie[UP]];
}

/* Whether their edges run side by side from one place on their parent. */
static bool come_together(const struct board *board, int32_t left, int32_t right) {
    for (;;) {
        const struct tie *a = tie_above(board, left), *b = tie_above(board, right);
        if (a->slot == b->slot)
            return board->pieces[a->piece].offset[UP] == board->pieces[b->piece].offset[UP];
        left = a->slot;
        right = b->slot;
        if (!slot_is_passed(&board->slots[left]) || !slot_is_passed(&board->slots[right]) ||
            board->now.position[left] + 1 != board->now.position[right])
            return false;
    }
}

static bool would_cross_below(const struct board *board, int32_t left, int32_t right) {
    int64_t added = 0;
    FOR_EACH_TIE (a, board, left, DOWN)
        FOR_EACH_TIE (b, board, right, DOWN)
            added += compare(board->now.position[b->slot], board->now.position[a->slot]);
    return added > 0;
}

static bool should_swap(const struct board *board, int32_t left, int32_t right) {
    return is_new_child(board, left) && is_new_child(board, right) &&
           board->slots[left].serial > board->slots[right].serial && come_together(board, left, right) &&
           !would_cross_below(board, left, right);
}

static void swap_with_edges(struct board *board, int32_t left, int32_t right) {
    for (; left != right; left = tie_above(board, left)->slot, right = tie_above(board, right)->slot) {
        int32_t *slots = row_slots(board, board->slots[left].row), x = board->now.x[left];
        slots[++board->now.position[left]] = left;
        slots[--board->now.position[right]] = right;
        board->now.x[left] = board->now.x[right];
        board->now.x[right] = x;
    }
}

void siblings_follow_serials(struct board *board) {
    for (int32_t row = 0; row < board->row_count; row++) {
        const int32_t *slots = row_slots(board, row);
        for (int32_t i = 1; i < board->rows[row].count; i++)
            for (int32_t at = i; at > 0 && i - at < MOST_PASSED && should_swap(board, slots[at - 1], slots[at]); at--)
                swap_with_edges(board, slots[at - 1], slots[at]);
    }
}
