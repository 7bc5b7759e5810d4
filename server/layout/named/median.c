/* Weighted median with transposition (Gansner and others 1993, section III).
 * Gives: the best order seen in 24 sweeps from a search down the graph, and in 24 from a search up it. */
#include <math.h>

#include "server/layout/named/published.h"
#include "server/layout/named/transpose.h"
#include "server/layout/order/sweeps.h"

enum { ITERATIONS = 24 };

/* Figure 10: of two medians, nearer to the one on whose side the neighbours are packed more closely. */
static int64_t weighted_median(const struct keyed *keys, int32_t count) {
    int32_t middle = count / 2;
    if (count % 2)
        return keys[middle].key;
    double left = (double)(keys[middle - 1].key - keys[0].key),
           right = (double)(keys[count - 1].key - keys[middle].key);
    double share = left + right > 0 ? left / (left + right) : 0.5;
    return keys[middle - 1].key + llround(share * (double)(keys[middle].key - keys[middle - 1].key));
}

/* Slots with no neighbour that way keep their positions, and the rest are sorted into the others. */
static void sort_by_medians(struct board *board, int32_t row, int way, bool flips_ties, struct keyed *keys) {
    struct arena_mark start = arena_mark(board->arena);
    int32_t count = board->rows[row].count, *slots = row_slots(board, row);
    keyed_vector medians = {0};
    sort_neighbours(board, row, way, keys);
    for (int32_t i = 0; i < count; i++) {
        int32_t id = slots[flips_ties ? count - 1 - i : i];
        const struct slot *slot = &board->slots[id];
        if (tie_count(slot, way))
            PUSH(board->arena, medians,
                 (struct keyed){weighted_median(keys + slot->first_tie[way], tie_count(slot, way)), id});
    }
    sort_keyed(board->arena, medians.items, medians.count);
    for (int32_t i = 0, next = 0; next < medians.count; i++) {
        if (tie_count(&board->slots[slots[i]], way)) {
            slots[i] = medians.items[next++].item;
            board->now.position[slots[i]] = i;
        }
    }
    arena_release(board->arena, start);
}

static void iterate(struct board *board, int way, bool flips_ties) {
    struct arena_mark start = arena_mark(board->arena);
    struct keyed *keys = TAKE(board->arena, struct keyed, 2 * board->piece_count);
    int64_t *values = TAKE(board->arena, int64_t, board->slot_count);
    if (board->groups.count > 1)
        board_rank_groups(board, !way, values);
    for (int32_t i = 0; i < board->row_count; i++) {
        int32_t row = way == DOWN ? i : board->row_count - 1 - i;
        sort_by_medians(board, row, !way, flips_ties, keys);
        board_mend_row(board, row, values);
    }
    board_transpose(board, flips_ties ? TIES_FLIP : TIES_STAY);
    arena_release(board->arena, start);
}

void order_by_median(struct layout *layout, struct board *board) {
    (void)layout;
    struct arrangement best = arrangement_new(board);
    int64_t best_cost = INT64_MAX;
    for (int way = DOWN; way >= UP && best_cost; way--) {
        board_start_from(board, way, false);
        for (int i = 0; i <= ITERATIONS && best_cost; i++) {
            if (i)
                iterate(board, i % 2 ? way : !way, (i - 1) % 4 >= 2);
            int64_t cost = board_cost(board);
            if (cost < best_cost) {
                best_cost = cost;
                arrangement_copy(board, &best, &board->now);
            }
        }
    }
    arrangement_copy(board, &board->now, &best);
}
