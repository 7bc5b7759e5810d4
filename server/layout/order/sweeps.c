#include "server/layout/order/sweeps.h"

#include "server/layout/order/nesting.h"
#include "server/layout/order/reinsert.h"
#include "server/layout/rows/rows.h"

/* A position as a barycenter; ports shift it by less than half of this. */
enum { POSITION = 1 << 12, MOST_SWEEPS = 24 };

/* More axes, and more rounds of averaging over neighbours, give a surer start and a more alike one each time. */
enum { SLOTS_AN_AXIS = 200, MOST_AXES = 5, SMOOTHING_AN_AXIS = 8 };

int64_t measure_barycenter(const struct board *board, int32_t slot, int way) {
    int64_t sum = 0, count = tie_count(&board->slots[slot], way);
    FOR_EACH_TIE (tie, board, slot, way)
        sum += (int64_t)board->now.position[tie->slot] * POSITION +
               clamp(board->pieces[tie->piece].offset[way] / PIXEL, 1 - POSITION / 2, POSITION / 2 - 1);
    return count ? sum / count : NO_BARYCENTER;
}

/* By the mean value of each group's slots. */
static void rank_groups(struct board *board, const int64_t *values) {
    if (board->groups.count == 1)
        return;
    struct arena_mark start = arena_mark(board->arena);
    int64_t *counts = TAKE(board->arena, int64_t, board->groups.count);
    struct group *groups = board->groups.items;
    for (int32_t i = 0; i < board->groups.count; i++)
        groups[i].value = 0;
    for (int32_t i = 0; i < board->slot_count; i++) {
        int32_t group = board->slots[i].role >= ROLE_LEFT_SIDE ? board->slots[i].group : board->now.context[i];
        for (; group; group = groups[group].parent) {
            groups[group].value += values[i];
            counts[group]++;
        }
    }
    for (int32_t i = 1; i < board->groups.count; i++)
        groups[i].value /= most(1, counts[i]);
    bool overruled;
    nesting_rank(board, values, &overruled);
    arena_release(board->arena, start);
}

/* Pushes the unvisited neighbours so that the oldest node, or the leftmost port, is on top. */
static void push_neighbours(struct board *board, int32_t slot, int way, bool shuffled, keyed_vector *stack) {
    int32_t first = stack->count;
    FOR_EACH_TIE (tie, board, slot, way) {
        int64_t age = board->slots[slot].role == ROLE_ANCHOR ? board->slots[strand_end(board, tie, way)].serial : 0;
        int64_t key = (int64_t)board->pieces[tie->piece].offset[!way] * INT32_MAX +
                      (shuffled ? board_random(board, 1 << 20) : age);
        PUSH(board->arena, *stack, (struct keyed){-key, tie->slot});
    }
    sort_keyed(board->arena, stack->items + first, stack->count - first);
}

static keyed_vector search_roots(struct board *board, bool shuffled, int way) {
    keyed_vector roots = {0};
    for (int32_t i = 0; i < board->slot_count; i++) {
        const struct slot *slot = &board->slots[i];
        int64_t class = slot->role >= ROLE_LEFT_SIDE ? 2 : !slot->serial || tie_count(slot, !way);
        PUSH(board->arena, roots,
             (struct keyed){-(class * INT32_MAX + (shuffled ? board_random(board, 1 << 20) : slot->serial)), i});
    }
    sort_keyed(board->arena, roots.items, roots.count);
    return roots;
}

void board_start_from(struct board *board, int way, bool shuffled) {
    struct arena_mark start = arena_mark(board->arena);
    int64_t *visits = TAKE(board->arena, int64_t, board->slot_count), visited = 0;
    for (keyed_vector stack = search_roots(board, shuffled, way); stack.count;) {
        int32_t slot = stack.items[--stack.count].item;
        if (visits[slot])
            continue;
        visits[slot] = ++visited * POSITION;
        push_neighbours(board, slot, !way, shuffled, &stack);
        push_neighbours(board, slot, way, shuffled, &stack);
    }
    /* A group stands where its members do; its sides come last in the search and would drag it to the end. */
    int64_t *first_visit = TAKE(board->arena, int64_t, board->groups.count);
    for (int32_t i = 0; i < board->slot_count; i++)
        for (int32_t group = board->now.context[i]; group && board->slots[i].serial;
             group = board->groups.items[group].parent)
            first_visit[group] = first_visit[group] ? least(first_visit[group], visits[i]) : visits[i];
    for (int32_t i = 0; i < board->slot_count; i++)
        if (board->slots[i].role >= ROLE_LEFT_SIDE && first_visit[board->slots[i].group])
            visits[i] = first_visit[board->slots[i].group];
    rank_groups(board, visits);
    for (int32_t row = 0; row < board->row_count; row++)
        board_sort_row(board, row, (struct row_keys){visits, NULL});
    board->steps += 20 * board->slot_count;
    arena_release(board->arena, start);
}

void board_start(struct board *board, bool shuffled) {
    board_start_from(board, shuffled ? board_random(board, 2) : DOWN, shuffled);
}

/* Adds to each slot's value its distance from the source, and gives the slot of the source's row that is furthest. */
static int32_t add_distances(struct board *board, int32_t source, int sign, int64_t *values) {
    int32_t *queue = TAKE(board->arena, int32_t, board->slot_count),
            *distance = TAKE(board->arena, int32_t, board->slot_count);
    int32_t count = 1, furthest = source;
    queue[0] = source;
    distance[source] = 1;
    for (int32_t i = 0; i < count; i++) {
        int32_t slot = queue[i];
        values[slot] += (int64_t)sign * distance[slot] * POSITION;
        furthest = board->slots[slot].row == board->slots[source].row ? slot : furthest;
        for (int32_t tie = board->slots[slot].first_tie[0]; tie < board->slots[slot].first_tie[2]; tie++) {
            if (!distance[board->ties[tie].slot]) {
                distance[board->ties[tie].slot] = distance[slot] + 1;
                queue[count++] = board->ties[tie].slot;
            }
        }
    }
    return furthest;
}

/* Adds the measure between a random slot and the one furthest from it in its row, turned to agree with those so far. */
static void add_axis(struct board *board, int64_t *values) {
    struct arena_mark start = arena_mark(board->arena);
    int64_t *own = TAKE(board->arena, int64_t, board->slot_count);
    add_distances(board, add_distances(board, board_random(board, board->slot_count), 1, own), -1, own);
    double agreement = 0;
    for (int32_t i = 1; i < board->slot_count; i++)
        if (board->slots[i].row == board->slots[i - 1].row)
            agreement += (double)(own[i] - own[i - 1]) * (double)(values[i] - values[i - 1]);
    for (int32_t i = 0; i < board->slot_count; i++)
        values[i] += agreement < 0 ? -own[i] : own[i];
    arena_release(board->arena, start);
}

void board_start_spread(struct board *board) {
    struct arena_mark start = arena_mark(board->arena);
    int64_t *values = TAKE(board->arena, int64_t, board->slot_count);
    /* A small board has time for many starts, and wants them to differ. A large one wants its only start to be good. */
    int axes = rows_are_dense(board->layout) ? 1 : (int)clamp(board->slot_count / SLOTS_AN_AXIS, 1, MOST_AXES);
    for (int axis = 0; axis < axes; axis++)
        add_axis(board, values);
    for (int round = 0; round < SMOOTHING_AN_AXIS * axes; round++) {
        for (int32_t i = 0; i < board->slot_count; i++) {
            const struct slot *slot = &board->slots[i];
            int64_t sum = values[i];
            for (int32_t tie = slot->first_tie[0]; tie < slot->first_tie[2]; tie++)
                sum += values[board->ties[tie].slot];
            values[i] = sum / (slot->first_tie[2] - slot->first_tie[0] + 1);
        }
    }
    rank_groups(board, values);
    for (int32_t row = 0; row < board->row_count; row++)
        board_sort_row(board, row, (struct row_keys){values, NULL});
    board->steps += 30 * (int64_t)axes * board->slot_count;
    arena_release(board->arena, start);
}

/* Where each slot's neighbours stand, as a share of their row: groups go by this, since they span many rows. */
void board_rank_groups(struct board *board, int way, int64_t *values) {
    for (int32_t i = 0; i < board->slot_count; i++) {
        const struct slot *slot = &board->slots[i];
        int64_t barycenter = slot->role >= ROLE_LEFT_SIDE ? NO_BARYCENTER : measure_barycenter(board, i, way);
        bool own = barycenter == NO_BARYCENTER;
        values[i] = ((own ? (int64_t)board->now.position[i] * POSITION : barycenter) + POSITION / 2) * 64 /
                    board->rows[own ? slot->row : slot->row + sign_of(way)].count;
    }
    rank_groups(board, values);
}

/* Sorts each row in turn, travelling that way, by the row just sorted. */
static void board_sweep(struct board *board, int way) {
    struct arena_mark start = arena_mark(board->arena);
    int64_t *values = TAKE(board->arena, int64_t, board->slot_count);
    if (board->groups.count > 1)
        board_rank_groups(board, !way, values);
    for (int32_t i = 0; i < board->row_count; i++) {
        int32_t row = way == DOWN ? i : board->row_count - 1 - i;
        for (int32_t slot = board->rows[row].first; slot < board->rows[row].first + board->rows[row].count; slot++)
            values[slot] = measure_barycenter(board, slot, !way);
        board_sort_row(board, row, (struct row_keys){values, NULL});
    }
    arena_release(board->arena, start);
}

int64_t board_sweep_until_still(struct board *board, int first_way, int patience) {
    struct arena_mark start = arena_mark(board->arena);
    struct arrangement best = arrangement_new(board);
    int64_t best_cost = board_cost(board);
    arrangement_copy(board, &best, &board->now);
    for (int i = 0, idle = 0; best_cost && idle < patience && i < MOST_SWEEPS; i++) {
        board_sweep(board, (first_way + i) % 2);
        int64_t cost = board_cost(board);
        idle = cost < best_cost - best_cost / 200 ? 0 : idle + 1;
        if (cost < best_cost) {
            best_cost = cost;
            arrangement_copy(board, &best, &board->now);
        }
    }
    arrangement_copy(board, &board->now, &best);
    arena_release(board->arena, start);
    return best_cost;
}
