#include "server/layout/order/rebuild.h"

enum { LARGEST_SET = 32, BUSIEST_MEMBER = 16 };

struct branch {
    int32_t slots[LARGEST_SET];
    int32_t count;
};

static bool may_join(const struct mover *mover, int32_t id) {
    const struct slot *slot = &mover->board->slots[id];
    return mover_can_move(mover, id) && slot->role == ROLE_ANCHOR && !slot->ported && slot->first_order == NO_SLOT &&
           slot->first_tie[2] - slot->first_tie[0] <= BUSIEST_MEMBER;
}

static int32_t random_neighbour(struct board *board, int32_t id) {
    const struct slot *slot = &board->slots[id];
    if (slot->first_tie[2] == slot->first_tie[0])
        return id;
    int32_t tie = slot->first_tie[0] + board_random(board, slot->first_tie[2] - slot->first_tie[0]);
    return strand_end(board, &board->ties[tie], tie >= slot->first_tie[1]);
}

/* Lifts each member as it joins. Gives what they cost where they stood. */
static int64_t lift_branch(struct mover *mover, struct branch *branch, int32_t seed, int32_t size) {
    struct board *board = mover->board;
    int64_t crossings, cost = mover_cost(mover, seed, &crossings);
    if (!crossings)
        return 0;
    mover_lift(mover, seed);
    branch->slots[branch->count++] = seed;
    for (int32_t tries = 4 * size; tries && branch->count < size; tries--) {
        int32_t next = random_neighbour(board, branch->slots[board_random(board, branch->count)]);
        if (board->now.lifted[next] || !may_join(mover, next))
            continue;
        cost += mover_cost(mover, next, &crossings);
        mover_lift(mover, next);
        branch->slots[branch->count++] = next;
    }
    return cost;
}

/* The lifted member with most strands to the board, so that each is placed on what is known. */
static int32_t best_attached(struct board *board, const struct branch *branch) {
    int32_t best = NO_SLOT, best_score = -1;
    for (int32_t i = 0; i < branch->count; i++) {
        if (!board->now.lifted[branch->slots[i]])
            continue;
        int32_t attached = 0;
        for (int way = UP; way <= DOWN; way++)
            FOR_EACH_TIE (tie, board, branch->slots[i], way)
                attached += !board->now.lifted[strand_end(board, tie, way)];
        int32_t score = attached ? 16 * attached + board_random(board, 32) : 0;
        if (score > best_score) {
            best_score = score;
            best = branch->slots[i];
        }
    }
    return best;
}

/* Puts the members that are still lifted down where they stand. */
static void put_back(struct board *board, const struct branch *branch) {
    for (int32_t i = 0; i < branch->count; i++) {
        board->now.lifted[branch->slots[i]] = false;
        for (int way = UP; way <= DOWN; way++) {
            FOR_EACH_TIE (first, board, branch->slots[i], way) {
                for (const struct tie *tie = first;; tie = &board->ties[board->slots[tie->slot].first_tie[way]]) {
                    board->now.weight[tie->piece] = CROSSING;
                    if (!slot_is_passed(&board->slots[tie->slot]))
                        break;
                    board->now.lifted[tie->slot] = false;
                }
            }
        }
    }
}

int64_t rebuild_around(struct mover *mover, int32_t seed, int32_t largest_set) {
    struct board *board = mover->board;
    struct branch branch = {.count = 0};
    if (!may_join(mover, seed))
        return 0;
    int64_t saved =
        lift_branch(mover, &branch, seed, 2 + board_random(board, (int32_t)least(largest_set, LARGEST_SET) - 1));
    /* With charges each member would go straight home. Without, it may find a better place whose price is worth it. */
    mover->charges = board_random(board, 3) == 0;
    mover->records = mover->wanders = true;
    for (int32_t next; saved >= 0 && (next = best_attached(board, &branch)) != NO_SLOT;) {
        int64_t crossings;
        mover_reinsert(mover, next);
        saved -= mover_cost(mover, next, &crossings);
    }
    if (saved < 0 || (saved == 0 && board->length_price)) {
        mover_undo(mover);
        put_back(board, &branch);
    }
    mover->undo.count = 0;
    mover->charges = true;
    mover->records = mover->wanders = false;
    return most(saved, 0);
}
