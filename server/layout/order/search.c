#include "server/layout/order/search.h"

#include <string.h>

#include "server/layout/order/rebuild.h"
#include "server/layout/order/sweeps.h"

/* Gaps either way for a passage, and for a node. Wider finds better places, at the square of the cost. */
enum { PASSAGE_BAND = 8, ANCHOR_BAND = 32 };
/* The budget for each slot and piece: more gives fewer crossings, ever more slowly. Large boards get less. */
enum { SMALL_STEPS = 1100, LARGE_STEPS = 600, SMALL_BOARD = 600 };
/* So many slots and pieces earn that, or so many for each node and edge. */
enum { ALWAYS_PAID = 100000, PAID_A_RECORD = 4 };
/* Starts that must agree before no more are tried; the most nodes in a branch; fruitless trials for each anchor. */
enum { AGREEING_STARTS = 3, BRANCH = 12, IDLE_TRIALS = 3 };
/* From this many slots on there is time for few starts, and the spread one is the likeliest to be good. */
enum { LARGE_BOARD = 1500 };

/* Waking a thread costs about as much as searching a board of this many slots. */
enum { SEARCHERS = 2, WORTH_A_THREAD = 24 };

/* The slots and pieces that earn steps. In a dense graph nearly all are passages, whose number has no bound. */
static int64_t paid_size(const struct board *board) {
    int64_t records = 0;
    for (int32_t i = 0; i < board->slot_count; i++)
        records += board->slots[i].role == ROLE_PASSAGE ? 0 : 1 + tie_count(&board->slots[i], DOWN);
    return least(board->slot_count + board->piece_count, most(ALWAYS_PAID, PAID_A_RECORD * records));
}

static int64_t budget_of(const struct board *board) {
    int64_t size = paid_size(board), small = least(size, SMALL_BOARD);
    return small * SMALL_STEPS + (size - small) * LARGE_STEPS;
}

/* Passages are rerouted with their anchors; only those whose anchors cannot take them along need a turn of their own.
 */
static bool needs_turn(const struct mover *mover, int32_t id) {
    const struct board *board = mover->board;
    const struct slot *slot = &board->slots[id];
    if (!mover_can_move(mover, id) || slot->role == ROLE_ANCHOR)
        return mover_can_move(mover, id);
    int32_t above = board->ties[slot->first_tie[UP]].slot;
    if (board->slots[above].role == ROLE_PASSAGE || (mover_can_move(mover, above) && !board->slots[above].ported))
        return false;
    int32_t below = strand_end(board, &board->ties[slot->first_tie[DOWN]], DOWN);
    return !mover_can_move(mover, below) || board->slots[below].ported;
}

static int64_t polish(struct mover *mover, const int_vector *turns, int64_t cost, int64_t until, int patience) {
    struct board *board = mover->board;
    for (int pass = 0, idle = 0; cost && idle < patience && board->steps < until; pass++) {
        mover->wanders = pass > 0;
        for (int32_t i = 0; i < turns->count && board->steps < 2 * until; i++)
            mover_reinsert(mover, turns->items[pass % 2 ? turns->count - 1 - i : i]);
        int64_t polished = board_cost(board);
        idle = polished < cost - cost / 500 ? 0 : idle + 1;
        cost = polished;
    }
    mover->wanders = false;
    return cost;
}

/* Stops early when several starts end equally well, since that is then likely the best there is. */
static int64_t try_starts(struct mover *mover, const int_vector *turns, int64_t until, int searcher) {
    struct board *board = mover->board;
    struct arrangement best = arrangement_new(board);
    int64_t best_cost = INT64_MAX, dearest = 0;
    for (int start = 0, agreeing = 0;
         best_cost && agreeing < AGREEING_STARTS && (!start || board->steps + dearest < until); start++) {
        int64_t before = board->steps;
        if (board->slot_count > LARGE_BOARD ? start % 3 != 2 : (start + searcher) % 2)
            board_start_spread(board);
        else
            board_start(board, start > 0);
        int64_t cost = board_sweep_until_still(board, (start / 2 + searcher + 1) % 2, 1);
        cost = polish(mover, turns, cost, until, 1);
        dearest = most(dearest, board->steps - before);
        agreeing = cost < best_cost ? 1 : agreeing + (cost == best_cost);
        if (cost < best_cost) {
            best_cost = cost;
            arrangement_copy(board, &best, &board->now);
        }
    }
    arrangement_copy(board, &board->now, &best);
    return best_cost;
}

static void rebuild_branches(struct mover *mover, const int_vector *turns, int64_t cost, int64_t until) {
    struct board *board = mover->board;
    for (int64_t idle = 0; cost > 0 && board->steps < until && idle < IDLE_TRIALS * (int64_t)turns->count; idle++) {
        int64_t saved = rebuild_around(mover, turns->items[board_random(board, turns->count)], BRANCH);
        idle = saved ? 0 : idle;
        cost -= saved;
        board->steps += 8;
    }
}

/* Pairs of nodes side by side that stand against the order in which they were added, less those that follow it. */
static int64_t disorder(const struct board *board) {
    int64_t count = 0;
    for (int32_t i = 0, last = NO_SLOT; i < board->slot_count; i++) {
        const struct slot *slot = &board->slots[board->now.order[i]];
        if (!slot->serial)
            continue;
        if (last != NO_SLOT && board->slots[last].row == slot->row)
            count += compare(board->slots[last].serial, slot->serial);
        last = board->now.order[i];
    }
    return count;
}

static void mirror(struct board *board) {
    for (int32_t slot = 0; slot < board->slot_count; slot++) {
        int32_t row = board->slots[slot].row;
        board->now.position[slot] = board->rows[row].count - 1 - board->now.position[slot];
        row_slots(board, row)[board->now.position[slot]] = slot;
    }
}

/* What it costs for two neighbours in a row to change places. */
static int64_t swap_cost(const struct board *board, int32_t left, int32_t right) {
    int64_t cost = 0;
    for (int way = UP; way <= DOWN; way++) {
        FOR_EACH_TIE (a, board, left, way) {
            FOR_EACH_TIE (b, board, right, way) {
                int32_t apart = board->now.position[b->slot] - board->now.position[a->slot];
                cost += compare(
                    apart ? apart : board->pieces[b->piece].offset[way] - board->pieces[a->piece].offset[way], 0);
            }
        }
    }
    return cost;
}

static bool may_swap(const struct board *board, int32_t left, int32_t right) {
    const struct slot *a = &board->slots[left], *b = &board->slots[right];
    return !a->fixed && !b->fixed && b->serial && a->serial > b->serial && a->first_order == NO_SLOT &&
           b->first_order == NO_SLOT && swap_cost(board, left, right) <= 0;
}

/* Where nothing else decides, nodes stand in the order in which they were added. */
static void follow_serials(struct board *board) {
    if (from_scratch(board->layout) && board->groups.count == 1 && !board->orders.count && disorder(board) > 0) {
        int64_t cost = board_cost(board);
        mirror(board);
        if (board_cost(board) > cost)
            mirror(board);
    }
    for (int32_t row = 0; row < board->row_count; row++) {
        int32_t *slots = row_slots(board, row);
        for (int32_t i = 1; i < board->rows[row].count; i++) {
            for (int32_t at = i; at > 0 && i - at < ANCHOR_BAND && may_swap(board, slots[at - 1], slots[at]); at--) {
                int32_t left = slots[at - 1];
                slots[at - 1] = slots[at];
                slots[at] = left;
                board->now.position[slots[at - 1]]--;
                board->now.position[left]++;
            }
        }
    }
}

/* Of the ways that cross equally little, each long edge takes the shortest, as far as packed rows can tell. */
static void shorten_strands(struct board *board) {
    for (int32_t row = 0; row < board->row_count; row++) {
        int32_t x = 0;
        for (int32_t i = 0; i < board->rows[row].count; i++) {
            int32_t slot = row_slots(board, row)[i];
            board->now.x[slot] = x + board->slots[slot].reach[LEFT];
            x = (int32_t)least(1 << 29, board->now.x[slot] + board->slots[slot].reach[RIGHT]);
        }
        for (int32_t i = 0; i < board->rows[row].count; i++)
            board->now.x[row_slots(board, row)[i]] -= x / 2;
    }
    struct mover mover = mover_new(board, PASSAGE_BAND, PASSAGE_BAND);
    board->length_price = 2;
    for (int32_t slot = 0; slot < board->slot_count; slot++)
        if (slot_is_passed(&board->slots[slot]) &&
            !slot_is_passed(&board->slots[board->ties[board->slots[slot].first_tie[UP]].slot]))
            mover_reinsert(&mover, slot);
    board->length_price = 0;
}

/* ---- Searchers: always the same ones, so that the drawing does not depend on how many threads run them ---- */

struct searcher {
    struct board board; /* shares all but the arrangement and the groups */
    struct arena arena;
    struct escape escape;
    int64_t cost; /* -1 if it ran out of memory, or was stopped */
};

static void search(struct board *board, int index) {
    /* Between two layers a node's best gap takes one pass along its row, so the whole row is tried. */
    struct mover mover = mover_new(board, PASSAGE_BAND, board->row_count == 2 ? board->widest : ANCHOR_BAND);
    int_vector turns = {0};
    for (int32_t slot = 0; slot < board->slot_count; slot++)
        if (needs_turn(&mover, slot))
            PUSH(board->arena, turns, slot);
    int64_t budget = budget_of(board) * (board->row_count == 2 ? 8 : 1);
    int64_t cost = try_starts(&mover, &turns, budget / 2, index);
    cost = polish(&mover, &turns, cost, budget, 2);
    rebuild_branches(&mover, &turns, cost, budget);
}

static void run_searcher(void *searchers, int index) {
    struct searcher *searcher = (struct searcher *)searchers + index;
    struct board *board = &searcher->board;
    searcher->arena.escape = &searcher->escape;
    if (setjmp(searcher->escape.jump))
        return;
    struct arrangement shared = board->now;
    const struct group *groups = board->groups.items;
    board->arena = &searcher->arena;
    board->now = arrangement_new(board);
    arrangement_copy(board, &board->now, &shared);
    board->groups.items = memcpy(TAKE(board->arena, struct group, board->groups.count), groups,
                                 (size_t)board->groups.count * sizeof *groups);
    board->random = (uint64_t)index;
    search(board, index);
    searcher->cost = board_cost(board);
}

void order_by_search(struct board *board) {
    board_start(board, false);
    if (!board_cost(board))
        return;
    const struct layout_environment *environment = &board->layout->environment;
    struct escape *escape = board->arena->escape;
    struct searcher searchers[SEARCHERS];
    for (int i = 0; i < SEARCHERS; i++)
        searchers[i] = (struct searcher){
            .board = *board, .escape = {.should_stop = escape->should_stop, .context = escape->context}, .cost = -1};
    if (environment->run_tasks && board->slot_count >= WORTH_A_THREAD)
        environment->run_tasks(environment->context, run_searcher, searchers, SEARCHERS);
    else
        for (int i = 0; i < SEARCHERS; i++)
            run_searcher(searchers, i);
    const struct searcher *best = searchers;
    for (int i = 0; i < SEARCHERS; i++)
        best = searchers[i].cost < best->cost ? &searchers[i] : best;
    if (best->cost >= 0)
        arrangement_copy(board, &board->now, &best->board.now);
    for (int i = 0; i < SEARCHERS; i++) {
        arena_free(&searchers[i].arena);
        escape->stopped |= searchers[i].escape.stopped;
    }
    if (best->cost < 0)
        longjmp(escape->jump, 1);
    if (paid_size(board) == board->slot_count + board->piece_count)
        shorten_strands(board);
    follow_serials(board);
}
