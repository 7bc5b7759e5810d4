#include "server/layout/order/reinsert.h"

#include <stdlib.h>
#include <string.h>

#include "server/layout/order/nesting.h"

enum { MOST_STRANDS = 256, MOST_HOPS = 1 << 15 };
/* For a new node, for each pixel that a gap is too narrow, in sixteenths: its neighbours will have to move. */
enum { ROOM_PRICE = 8 };

/* One piece of a strand, and the slot at its far side. */
struct hop {
    int32_t slot, piece;
    int32_t low, count; /* the gaps tried for the slot; gap g lies before position g */
    int32_t *costs;     /* from each of them on to the strand's end */
    int32_t *x;
    int32_t gap;
};

struct strand {
    struct hop *hops; /* from the anchor outwards; the last one's slot stays */
    int32_t count;
    int way;
};

struct mover mover_new(struct board *board, int32_t band, int32_t anchor_band) {
    struct arena *arena = board->arena;
    int32_t gaps = board->widest + 1, hops = (int32_t)least(MOST_HOPS, board->piece_count) + 1;
    band = (int32_t)least(band, gaps);
    return (struct mover){.board = board,
                          .band = band,
                          .anchor_band = anchor_band,
                          .charges = true,
                          .hops = TAKE(arena, struct hop, hops),
                          .strands = TAKE(arena, struct strand, least(MOST_STRANDS, hops)),
                          .costs = TAKE(arena, int32_t, 2 * least(2 * band + 2, gaps) * hops),
                          .column = TAKE(arena, int32_t, 2 * gaps),
                          .gap_x = TAKE(arena, int32_t, gaps),
                          .shifted = TAKE(arena, int32_t, gaps),
                          .totals = TAKE(arena, int64_t, gaps),
                          .arrivals = TAKE(arena, struct keyed, least(MOST_STRANDS, hops)),
                          .hop_capacity = hops};
}

bool mover_can_move(const struct mover *mover, int32_t id) {
    const struct slot *slot = &mover->board->slots[id];
    return !slot->fixed && slot->role <= ROLE_PASSAGE && slot->first_tie[2] - slot->first_tie[0] <= MOST_STRANDS;
}

int32_t strand_end(const struct board *board, const struct tie *tie, int way) {
    while (slot_is_passed(&board->slots[tie->slot]))
        tie = &board->ties[board->slots[tie->slot].first_tie[way]];
    return tie->slot;
}

/* Ports order a slot's strands among themselves, which their shortest paths cannot see, so there passages stay. */
static void gather_strands(struct mover *mover, int32_t slot) {
    const struct board *board = mover->board;
    int32_t spare = mover->hop_capacity - (board->slots[slot].first_tie[2] - board->slots[slot].first_tie[0]);
    mover->hop_count = mover->strand_count = 0;
    for (int way = UP; way <= DOWN; way++) {
        FOR_EACH_TIE (first, board, slot, way) {
            struct strand strand = {mover->hops + mover->hop_count, 0, way};
            for (const struct tie *tie = first;; tie = &board->ties[board->slots[tie->slot].first_tie[way]]) {
                strand.hops[strand.count++] = (struct hop){.slot = tie->slot, .piece = tie->piece};
                if (!slot_is_passed(&board->slots[tie->slot]) || board->slots[slot].ported || spare-- <= 0)
                    break;
            }
            if (!board->now.lifted[strand.hops[strand.count - 1].slot]) {
                mover->strands[mover->strand_count++] = strand;
                mover->hop_count += strand.count;
            }
        }
    }
}

static void set_lifted(struct mover *mover, int32_t slot, bool lifted) {
    struct board *board = mover->board;
    board->now.lifted[slot] = lifted;
    for (int32_t s = 0; s < mover->strand_count; s++) {
        const struct strand *strand = &mover->strands[s];
        for (int32_t i = 0; i < strand->count; i++) {
            board->now.weight[strand->hops[i].piece] = lifted ? 0 : CROSSING;
            if (i + 1 < strand->count)
                board->now.lifted[strand->hops[i].slot] = lifted;
        }
    }
}

void mover_lift(struct mover *mover, int32_t slot) {
    gather_strands(mover, slot);
    set_lifted(mover, slot, true);
}

static int32_t length_cost(const struct board *board, int32_t a, int32_t b) {
    return (int32_t)least(FORBIDDEN / 64, (int64_t)abs(a - b) * board->length_price / 16);
}

static int32_t flip_price(const struct slot *a, const struct slot *b) {
    return a->flip_price && b->flip_price && a->old_row == b->old_row ? (int32_t)most(a->flip_price, b->flip_price) : 0;
}

/* ---- Gaps ---- */

static int32_t context_at(const struct board *board, int32_t row, int32_t gap) {
    return board->groups.count > 1 ? nesting_gap_context(board, row, gap) : 0;
}

static void choose_band(const struct board *board, int32_t slot, int32_t band, int32_t *low, int32_t *count) {
    const struct board_row *row = &board->rows[board->slots[slot].row];
    *low = (int32_t)most(row->low, board->now.position[slot] - band);
    *count = (int32_t)least(row->high, (int64_t)board->now.position[slot] + 1 + band) - *low + 1;
}

/* Where the slot would stand in each gap: as near to `wanted` as there is room. Adds what is missing to `squeeze`. */
static void locate_gaps(struct mover *mover, int32_t slot, int32_t wanted, int32_t low, int32_t count, int32_t *x,
                        int64_t *squeeze) {
    const struct board *board = mover->board;
    const struct slot *own = &board->slots[slot];
    const int32_t *slots = row_slots(board, own->row);
    int32_t bound = -(1 << 30);
    for (int32_t i = low ? -1 : 0; i < count; i++) {
        if (i >= 0)
            x[i] = bound;
        if (i + 1 < count && !board->now.lifted[slots[low + i]])
            bound = board->now.x[slots[low + i]] + board->slots[slots[low + i]].reach[RIGHT] + own->reach[LEFT];
    }
    bound = 1 << 30;
    for (int32_t i = count; i--;) {
        if (low + i < board->rows[own->row].count && !board->now.lifted[slots[low + i]])
            bound = board->now.x[slots[low + i]] - board->slots[slots[low + i]].reach[LEFT] - own->reach[RIGHT];
        if (squeeze && x[i] > bound)
            squeeze[i] += least(x[i] - bound, own->reach[LEFT] + own->reach[RIGHT]) * ROOM_PRICE / 16;
        x[i] = x[i] > bound ? bound + (x[i] - bound) / 2 : (int32_t)clamp(wanted, x[i], bound);
    }
}

/* ---- Crossings of one piece, up to a constant ---- */

/* For each gap of a row, the crossings of a piece from there to a point in the next row that way. Points are doubled:
 * 2p + 1 is the slot at position p, with a port at `offset`, and 2g is gap g. */
static void sweep(struct board *board, int32_t row, int way, int32_t point, int32_t offset, int32_t low, int32_t count,
                  int32_t *costs) {
    const int32_t *slots = row_slots(board, row) + low, *position = board->now.position, *weight = board->now.weight;
    int32_t cost = costs[0] = 0, ties = 0;
    for (int32_t i = 1; i < count; i++) {
        FOR_EACH_TIE (tie, board, slots[i - 1], way) {
            int32_t beyond = 2 * position[tie->slot] + 1 - point;
            cost += weight[tie->piece] * compare(beyond ? beyond : board->pieces[tie->piece].offset[way] - offset, 0);
        }
        costs[i] = cost;
        ties += tie_count(&board->slots[slots[i - 1]], way);
    }
    board->steps += count + ties;
}

static void add_run(int32_t *restrict values, int32_t from, int32_t to, int32_t amount) {
    for (int32_t i = from; i < to; i++)
        values[i] += amount;
}

/* For each gap of a row, the cheapest way over a gap of the hop's row to the strand's end. */
static void extend(struct mover *mover, const struct hop *hop, int32_t row, int way, int32_t low, int32_t count,
                   const int32_t *x, int32_t *costs) {
    struct board *board = mover->board;
    const int32_t *slots = row_slots(board, row) + low;
    int32_t *restrict column = mover->column, width = hop->count;
    sweep(board, board->slots[hop->slot].row, !way, 2 * low, 0, hop->low, width, column);
    for (int32_t j = 0; j < width; j++)
        column[j] += hop->costs[j];
    for (int32_t i = 0, base = 0;; i++) {
        int32_t best = INT32_MAX;
        if (board->length_price) {
            for (int32_t j = 0; j < width; j++)
                best = (int32_t)least(best, column[j] + length_cost(board, x[i], hop->x[j]));
        } else {
            for (int32_t j = 0; j < width; j++)
                best = column[j] < best ? column[j] : best;
        }
        costs[i] = best + base;
        if (i + 1 == count)
            break;
        /* Past this slot, its pieces cross ours if ours ends before theirs, and no longer if after. */
        FOR_EACH_TIE (tie, board, slots[i], way) {
            int32_t weight = board->now.weight[tie->piece];
            base -= weight;
            board->steps++;
            add_run(column, 0, (int32_t)least(width, board->now.position[tie->slot] + 1 - hop->low), 2 * weight);
        }
    }
    board->steps += count * (4 + width / 2);
}

/* From each gap of the row before the hop, on to the strand's end. */
static void cost_through(struct mover *mover, const struct strand *strand, int32_t hop_index, int32_t row, int32_t low,
                         int32_t count, const int32_t *x, int32_t *costs) {
    struct board *board = mover->board;
    const struct hop *hop = &strand->hops[hop_index];
    if (hop_index + 1 < strand->count) {
        extend(mover, hop, row, strand->way, low, count, x, costs);
        return;
    }
    sweep(board, row, strand->way, 2 * board->now.position[hop->slot] + 1,
          board->pieces[hop->piece].offset[strand->way], low, count, costs);
    for (int32_t i = 0; x && board->length_price && i < count; i++)
        costs[i] += length_cost(board, x[i], board->now.x[hop->slot]);
}

static void cost_passages(struct mover *mover, const struct strand *strand, int32_t **memory) {
    struct board *board = mover->board;
    for (int32_t i = strand->count - 2; i >= 0; i--) {
        struct hop *hop = &strand->hops[i];
        int32_t row = board->slots[hop->slot].row, best = INT32_MAX;
        choose_band(board, hop->slot, mover->band, &hop->low, &hop->count);
        hop->costs = *memory;
        hop->x = *memory + hop->count;
        *memory += 2 * (ptrdiff_t)hop->count;
        if (board->length_price)
            locate_gaps(mover, hop->slot, board->now.x[hop->slot], hop->low, hop->count, hop->x, NULL);
        cost_through(mover, strand, i + 1, row, hop->low, hop->count, hop->x, hop->costs);
        for (int32_t j = 0; j < hop->count; j++)
            best = (int32_t)least(best, hop->costs[j]);
        for (int32_t j = 0; j < hop->count; j++) {
            int32_t context = context_at(board, row, hop->low + j);
            int32_t cost =
                (int32_t)least(FORBIDDEN / 2, hop->costs[j] - best) + straying_cost(&board->slots[hop->slot], context);
            hop->costs[j] = context == NO_SLOT ? FORBIDDEN : cost;
        }
    }
}

/* ---- The slot's own costs ---- */

static void add_order_costs(const struct mover *mover, int32_t slot, int32_t low, int32_t count) {
    const struct board *board = mover->board;
    for (int32_t at = board->slots[slot].first_order; at != NO_SLOT;) {
        const struct slot_order *order = &board->orders.items[at];
        int hand = order->slot[RIGHT] == slot;
        int32_t other = board->now.position[order->slot[!hand]];
        for (int32_t i = 0; i < count; i++)
            if ((low + i > other) != hand)
                mover->totals[i] += order->price == FORBIDDEN ? INT64_MAX >> 24U : order->price;
        at = order->next[hand];
    }
}

static void add_own_costs(const struct mover *mover, int32_t id, int32_t low, int32_t count) {
    const struct board *board = mover->board;
    const struct slot *slot = &board->slots[id];
    const int32_t *slots = row_slots(board, slot->row) + low;
    for (int32_t i = 0; board->groups.count > 1 && i < count; i++) {
        int32_t context = nesting_gap_context(board, slot->row, low + i);
        if (slot->serial ? context != board->now.context[id] : context == NO_SLOT)
            mover->totals[i] += INT64_MAX >> 24U;
        mover->totals[i] += straying_cost(slot, context);
    }
    add_order_costs(mover, id, low, count);
    if (!mover->charges || !board->length_price)
        return;
    for (int64_t i = 0, flips = 0; i < count; i++) {
        mover->totals[i] += flips + (int64_t)abs(mover->gap_x[i] - slot->home) * slot->home_price / 16;
        if (i + 1 < count && !board->now.lifted[slots[i]])
            flips +=
                (int64_t)flip_price(slot, &board->slots[slots[i]]) * compare(board->slots[slots[i]].old_x, slot->old_x);
    }
}

/* The index of the least cost, and among equals of that nearest to `target`. */
static int32_t cheapest(const int64_t *costs, int32_t count, int32_t target) {
    int32_t best = 0;
    for (int32_t i = 1; i < count; i++)
        if (costs[i] < costs[best] || (costs[i] == costs[best] && abs(i - target) <= abs(best - target)))
            best = i;
    return best;
}

static void trace_back(struct mover *mover, const struct strand *strand, int32_t gap, int32_t x) {
    struct board *board = mover->board;
    for (int32_t i = 0; i + 1 < strand->count; i++) {
        struct hop *hop = &strand->hops[i];
        sweep(board, board->slots[hop->slot].row, !strand->way, 2 * gap, 0, hop->low, hop->count, mover->column);
        for (int32_t j = 0; j < hop->count; j++)
            mover->totals[j] =
                mover->column[j] + hop->costs[j] + (board->length_price ? length_cost(board, x, hop->x[j]) : 0);
        int32_t best = cheapest(mover->totals, hop->count, board->now.position[hop->slot] - hop->low);
        gap = hop->gap = hop->low + best;
        x = hop->x[best];
    }
}

/* ---- Moving ---- */

static void shift_slot(struct board *board, int32_t slot, int32_t to) {
    int32_t *slots = row_slots(board, board->slots[slot].row), *position = board->now.position;
    for (int32_t at = position[slot], step = to > at ? 1 : -1; at != to; at += step) {
        slots[at] = slots[at + step];
        position[slots[at]] = at;
    }
    slots[to] = slot;
    position[slot] = to;
}

/* Moves the slot to just before `successor`, or to the window's end. */
static bool move_before(struct mover *mover, int32_t slot, int32_t successor, int32_t x, int32_t context) {
    struct board *board = mover->board;
    int32_t from = board->now.position[slot];
    int32_t gap = successor == NO_SLOT ? board->rows[board->slots[slot].row].high : board->now.position[successor];
    int32_t to = gap > from ? gap - 1 : gap;
    if (mover->records)
        PUSH(board->arena, mover->undo, (struct undo_entry){slot, from, board->now.x[slot], board->now.context[slot]});
    if (board->length_price)
        board->now.x[slot] = x;
    board->now.context[slot] = context;
    shift_slot(board, slot, to);
    return to != from;
}

void mover_undo(struct mover *mover) {
    struct board *board = mover->board;
    while (mover->undo.count) {
        struct undo_entry entry = mover->undo.items[--mover->undo.count];
        shift_slot(board, entry.slot, entry.position);
        board->now.x[entry.slot] = entry.x;
        board->now.context[entry.slot] = entry.context;
    }
}

/* The first gap to the right of this one, or itself, that lies before a slot which is on the board. */
static int32_t settled_gap(const struct board *board, int32_t row, int32_t gap) {
    while (gap < board->rows[row].high && board->now.lifted[row_slots(board, row)[gap]])
        gap++;
    return gap;
}

static int32_t slot_after_gap(const struct board *board, int32_t row, int32_t gap) {
    return gap < board->rows[row].high ? row_slots(board, row)[gap] : NO_SLOT;
}

/* Puts down the passages that are so many hops out. Those in one gap stand as the slots beyond them do. */
static bool put_down_passages(struct mover *mover, int way, int32_t depth) {
    struct board *board = mover->board;
    int32_t count = 0, row = 0;
    for (int32_t s = 0; s < mover->strand_count; s++) {
        const struct strand *strand = &mover->strands[s];
        if (strand->way != way || depth + 1 >= strand->count)
            continue;
        const struct hop *hop = &strand->hops[depth], *beyond = hop + 1;
        row = board->slots[hop->slot].row;
        int64_t place =
            (int64_t)settled_gap(board, row, hop->gap) * (board->widest + 1) + board->now.position[beyond->slot];
        int64_t port = clamp(board->pieces[beyond->piece].offset[way] / PIXEL + 2048, 0, 4095);
        mover->arrivals[count++] = (struct keyed){place * 4096 + port, s};
    }
    sort_keyed(board->arena, mover->arrivals, count);
    int32_t *contexts = mover->column;
    for (int32_t i = 0; i < count; i++) {
        int32_t gap = mover->strands[mover->arrivals[i].item].hops[depth].gap;
        contexts[i] = context_at(board, row, gap);
        mover->shifted[i] = slot_after_gap(board, row, settled_gap(board, row, gap));
    }
    bool moved = false;
    for (int32_t i = 0; i < count; i++) {
        const struct hop *hop = &mover->strands[mover->arrivals[i].item].hops[depth];
        moved |= move_before(mover, hop->slot, mover->shifted[i], hop->x[hop->gap - hop->low], contexts[i]);
    }
    return moved;
}

/* Where its strands pull it: at its home if it has one. */
static int32_t wanted_x(const struct mover *mover, int32_t id) {
    const struct board *board = mover->board;
    if (mover->charges && board->slots[id].home_price)
        return board->slots[id].home;
    int64_t sum = 0;
    for (int32_t s = 0; s < mover->strand_count; s++)
        sum += board->now.x[mover->strands[s].hops[mover->strands[s].count - 1].slot];
    return mover->strand_count && board->slots[id].role == ROLE_ANCHOR ? (int32_t)(sum / mover->strand_count)
                                                                       : board->now.x[id];
}

bool mover_reinsert(struct mover *mover, int32_t id) {
    struct board *board = mover->board;
    const struct slot *slot = &board->slots[id];
    int32_t low, count, *memory = mover->costs, longest[2] = {0, 0}, *costs = mover->column + board->widest + 1;
    arena_poll(board->arena);
    mover_lift(mover, id);
    choose_band(board, id, slot->role == ROLE_ANCHOR ? mover->anchor_band : mover->band, &low, &count);
    memset(mover->totals, 0, (size_t)count * sizeof *mover->totals);
    if (board->length_price)
        locate_gaps(mover, id, wanted_x(mover, id), low, count, mover->gap_x,
                    slot->fresh && slot->serial ? mover->totals : NULL);
    for (int32_t s = 0; s < mover->strand_count; s++) {
        const struct strand *strand = &mover->strands[s];
        longest[strand->way] = (int32_t)most(longest[strand->way], strand->count - 1);
        cost_passages(mover, strand, &memory);
        cost_through(mover, strand, 0, slot->row, low, count, slot->follows_sibling ? NULL : mover->gap_x, costs);
        for (int32_t i = 0; i < count; i++)
            mover->totals[i] += costs[i];
    }
    add_own_costs(mover, id, low, count);
    int32_t best =
        cheapest(mover->totals, count, mover->wanders ? board_random(board, count) : board->now.position[id] - low);
    for (int32_t s = 0; s < mover->strand_count; s++)
        trace_back(mover, &mover->strands[s], low + best, mover->gap_x[best]);
    bool moved = move_before(mover, id, slot_after_gap(board, slot->row, low + best), mover->gap_x[best],
                             context_at(board, slot->row, low + best));
    for (int way = UP; way <= DOWN; way++)
        for (int32_t depth = longest[way]; depth--;)
            moved |= put_down_passages(mover, way, depth);
    set_lifted(mover, id, false);
    return moved;
}

/* ---- Exact costs ---- */

int64_t piece_crossings(struct board *board, int32_t id) {
    const struct piece *own = &board->pieces[id];
    const int32_t *position = board->now.position;
    int32_t row = board->slots[own->end[UP]].row, upper = position[own->end[UP]], lower = position[own->end[DOWN]];
    int32_t first = board->rows[row].first_piece, last = board->rows[row + 1].first_piece;
    int64_t cost = 0;
    for (int32_t i = first; i < last; i++) {
        const struct piece *other = &board->pieces[i];
        int64_t above = position[other->end[UP]] - upper, below = position[other->end[DOWN]] - lower;
        above = above ? above : other->offset[UP] - own->offset[UP];
        below = below ? below : other->offset[DOWN] - own->offset[DOWN];
        cost += above * below < 0 ? board->now.weight[i] : 0;
    }
    board->steps += last - first;
    return cost;
}

static int64_t own_charges(const struct board *board, int32_t id) {
    const struct slot *slot = &board->slots[id];
    const struct board_row *row = &board->rows[slot->row];
    int64_t cost = (int64_t)abs(board->now.x[id] - slot->home) * slot->home_price / 16;
    for (int32_t other = row->first; slot->flip_price && other < row->first + row->count; other++) {
        int now = compare(board->now.position[other], board->now.position[id]);
        if (!board->now.lifted[other] && now * compare(board->slots[other].old_x, slot->old_x) < 0)
            cost += flip_price(slot, &board->slots[other]);
    }
    return cost;
}

int64_t mover_cost(struct mover *mover, int32_t slot, int64_t *crossings) {
    struct board *board = mover->board;
    int64_t cost = board->length_price ? own_charges(board, slot) : 0;
    gather_strands(mover, slot);
    *crossings = straying_cost(&board->slots[slot], board->now.context[slot]);
    /* Each piece is lifted once counted, so that a crossing of two of the slot's own counts once. */
    for (int32_t i = 0; i < mover->hop_count; i++) {
        const struct piece *piece = &board->pieces[mover->hops[i].piece];
        *crossings += piece_crossings(board, mover->hops[i].piece);
        *crossings += straying_cost(&board->slots[mover->hops[i].slot], board->now.context[mover->hops[i].slot]);
        board->now.weight[mover->hops[i].piece] = 0;
        if (board->length_price && !board->slots[piece->end[UP]].follows_sibling &&
            !board->slots[piece->end[DOWN]].follows_sibling)
            cost += length_cost(board, board->now.x[piece->end[UP]], board->now.x[piece->end[DOWN]]);
    }
    for (int32_t i = 0; i < mover->hop_count; i++)
        board->now.weight[mover->hops[i].piece] = CROSSING;
    return cost + *crossings;
}
