#include "server/layout/order/sort_row.h"

#include "server/layout/order/nesting.h"

/* An item is a slot that is no side, or a group, for which its left side stands. Both are named by position. */
struct sorter {
    struct board *board;
    const int32_t *slots;
    int32_t count, low, base;
    struct forster_problem problem;
    int64_t *barycenters;
    int32_t *degrees;
    int32_t (*sides)[2]; /* by group */
};

static void fill_missing(const int32_t *slots, int32_t count, int64_t *barycenters) {
    int64_t last = 0;
    for (int32_t i = count; i--;)
        last = barycenters[slots[i]] == NO_BARYCENTER ? last : barycenters[slots[i]];
    for (int32_t i = 0; i < count; i++)
        last = barycenters[slots[i]] = barycenters[slots[i]] == NO_BARYCENTER ? last : barycenters[slots[i]];
}

static void write_row(struct board *board, int32_t row, const int32_t *slots) {
    for (int32_t at = board->rows[row].low; at < board->rows[row].high; at++) {
        row_slots(board, row)[at] = *slots;
        board->now.position[*slots++] = at;
    }
}

/* A group's barycenter is the mean of those within it. */
static void weigh_groups(struct sorter *sorter, struct row_keys keys) {
    const struct board *board = sorter->board;
    double *sums = TAKE(board->arena, double, sorter->count);
    int32_t *counts = TAKE(board->arena, int32_t, sorter->count);
    for (int32_t i = 0; i < sorter->count; i++) {
        const struct slot *slot = &board->slots[sorter->slots[i]];
        int32_t group = slot->role >= ROLE_LEFT_SIDE ? slot->group : board->now.context[sorter->slots[i]];
        for (; group != sorter->base && keys.barycenters[sorter->slots[i]] != NO_BARYCENTER;
             group = board->groups.items[group].parent) {
            sums[sorter->sides[group][LEFT]] += (double)keys.barycenters[sorter->slots[i]];
            counts[sorter->sides[group][LEFT]]++;
        }
    }
    for (int32_t i = 0; i < sorter->count; i++) {
        const struct slot *slot = &board->slots[sorter->slots[i]];
        if (slot->role != ROLE_LEFT_SIDE)
            continue;
        sorter->degrees[i] = counts[i];
        if (keys.held)
            keys.barycenters[sorter->slots[i]] = board->groups.items[slot->group].value;
        else if (counts[i])
            keys.barycenters[sorter->slots[i]] = (int64_t)(sums[i] / counts[i]);
    }
}

static void add_pair(struct sorter *sorter, int32_t before, int32_t after, bool optional) {
    PUSH(sorter->board->arena, sorter->problem.pairs, (struct precedence){before, after, {0}, optional});
}

static void chain_groups(struct sorter *sorter) {
    const struct board *board = sorter->board;
    keyed_vector ranked = {0};
    for (int32_t i = 0; i < sorter->count; i++) {
        const struct slot *slot = &board->slots[sorter->slots[i]];
        if (slot->role != ROLE_LEFT_SIDE)
            continue;
        const struct group *group = &board->groups.items[slot->group];
        if (group->is_lane)
            sorter->barycenters[i] = INT64_MIN / 4 + slot->group;
        else
            PUSH(board->arena, ranked, (struct keyed){(int64_t)group->parent * INT32_MAX + group->rank, i});
    }
    sort_keyed(board->arena, ranked.items, ranked.count);
    for (int32_t i = 1; i < ranked.count; i++)
        if (ranked.items[i].key / INT32_MAX == ranked.items[i - 1].key / INT32_MAX)
            add_pair(sorter, ranked.items[i - 1].item, ranked.items[i].item, false);
}

static void chain_held(struct sorter *sorter, const bool *held) {
    const struct board *board = sorter->board;
    int32_t *last = TAKE(board->arena, int32_t, board->groups.count); /* by context, from 1 */
    for (int32_t i = 0; i < sorter->count; i++) {
        int32_t slot = sorter->slots[i], *previous = &last[board->now.context[slot]];
        if (!held[slot] || board->slots[slot].role >= ROLE_LEFT_SIDE)
            continue;
        if (*previous)
            add_pair(sorter, *previous - 1, i, true);
        *previous = i + 1;
    }
}

static void add_orders(struct sorter *sorter, int32_t slot) {
    const struct board *board = sorter->board;
    for (int32_t at = board->slots[slot].first_order; at != NO_SLOT;) {
        const struct slot_order *order = &board->orders.items[at];
        int32_t items[2] = {order->slot[LEFT], order->slot[RIGHT]};
        at = order->next[order->slot[RIGHT] == slot];
        if (items[0] != slot || !order->sorts)
            continue;
        nesting_lift(board, items);
        bool by_lane = false;
        for (int i = 0; i < 2; i++) {
            int32_t group = items[i] - board->slot_count;
            by_lane |= group >= 0 && board->groups.items[group].is_lane;
            items[i] = group >= 0 ? sorter->sides[group][LEFT] : board->now.position[items[i]] - sorter->low;
        }
        if (!by_lane)
            add_pair(sorter, items[0], items[1], order->price < FORBIDDEN);
    }
}

/* Threads the sorted items into one list: each after the last so far in its own group. */
static int32_t *unfold(const struct sorter *sorter, const int32_t *sorted) {
    const struct board *board = sorter->board;
    int32_t *next = TAKE(board->arena, int32_t, sorter->count + 1),
            *result = TAKE(board->arena, int32_t, sorter->count);
    int32_t *tail = TAKE(board->arena, int32_t, board->groups.count);
    tail[sorter->base] = sorter->count;
    for (int32_t i = 0; i < sorter->count; i++)
        if (board->slots[sorter->slots[i]].role == ROLE_LEFT_SIDE)
            tail[board->slots[sorter->slots[i]].group] = i;
    for (int32_t i = 0; i < sorter->count; i++) {
        const struct slot *slot = &board->slots[sorter->slots[sorted[i]]];
        int32_t *last = &tail[board->now.context[sorter->slots[sorted[i]]]];
        if (slot->role == ROLE_RIGHT_SIDE)
            continue;
        next[*last] = sorted[i];
        *last = slot->role == ROLE_LEFT_SIDE ? sorter->sides[slot->group][RIGHT] : sorted[i];
    }
    for (int32_t i = 0; i < sorter->count; i++)
        if (board->slots[sorter->slots[i]].role == ROLE_RIGHT_SIDE)
            next[tail[board->slots[sorter->slots[i]].group]] = i;
    for (int32_t i = 0, at = next[sorter->count]; i < sorter->count; i++, at = next[at])
        result[i] = sorter->slots[at];
    return result;
}

static const int32_t *sort_constrained(struct board *board, const int32_t *slots, int32_t count, struct row_keys keys) {
    struct arena *arena = board->arena;
    struct sorter sorter = {board,
                            slots,
                            count,
                            board->now.position[slots[0]],
                            board->rows[board->slots[slots[0]].row].base,
                            .barycenters = TAKE(arena, int64_t, count),
                            .degrees = TAKE(arena, int32_t, count)};
    sorter.sides = arena_take(arena, (size_t)board->groups.count, sizeof *sorter.sides);
    for (int32_t i = 0; i < count; i++) {
        const struct slot *slot = &board->slots[slots[i]];
        sorter.degrees[i] = slot->first_tie[2] - slot->first_tie[0];
        if (slot->role >= ROLE_LEFT_SIDE)
            sorter.sides[slot->group][slot->role == ROLE_RIGHT_SIDE] = i;
    }
    weigh_groups(&sorter, keys);
    fill_missing(slots, count, keys.barycenters);
    for (int32_t i = 0; i < count; i++) {
        sorter.barycenters[i] = keys.barycenters[slots[i]];
        add_orders(&sorter, slots[i]);
    }
    chain_groups(&sorter);
    if (keys.held)
        chain_held(&sorter, keys.held);
    sorter.problem.barycenters = sorter.barycenters;
    sorter.problem.degrees = sorter.degrees;
    sorter.problem.count = count;
    int32_t *sorted = TAKE(arena, int32_t, count);
    /* Ranking the groups has ruled out a cycle. */
    return forster_sort(arena, &sorter.problem, sorted) ? unfold(&sorter, sorted) : slots;
}

static const int32_t *sort_freely(struct board *board, const int32_t *slots, int32_t count, int64_t *barycenters) {
    struct keyed *keyed = TAKE(board->arena, struct keyed, count);
    int32_t *result = TAKE(board->arena, int32_t, count);
    fill_missing(slots, count, barycenters);
    for (int32_t i = 0; i < count; i++)
        keyed[i] = (struct keyed){barycenters[slots[i]], slots[i]};
    sort_keyed(board->arena, keyed, count);
    for (int32_t i = 0; i < count; i++)
        result[i] = keyed[i].item;
    return result;
}

void board_sort_row(struct board *board, int32_t row, struct row_keys keys) {
    int32_t count = board->rows[row].high - board->rows[row].low;
    if (count < 2)
        return;
    struct arena_mark start = arena_mark(board->arena);
    const int32_t *slots = row_slots(board, row) + board->rows[row].low;
    bool constrained = keys.held || board->groups.count > 1 || board->orders.count;
    write_row(board, row,
              constrained ? sort_constrained(board, slots, count, keys)
                          : sort_freely(board, slots, count, keys.barycenters));
    board->steps += (constrained ? 30 : 8) * count;
    arena_release(board->arena, start);
}

void board_mend_row(struct board *board, int32_t row, int64_t *values) {
    if (board->groups.count == 1 && !board->orders.count)
        return;
    /* Scaled, so that a mean of positions keeps its fraction. */
    for (int32_t i = 0; i < board->rows[row].count; i++)
        values[row_slots(board, row)[i]] = (int64_t)i * 1024;
    board_sort_row(board, row, (struct row_keys){.barycenters = values});
}
