/* The stochastic heuristic (Dresbach 1994). It draws no random number: it places, one by one, the vertex and position
 * whose edges would be crossed least in a complete bipartite graph.
 * Gives: the two rows with the most edges between them ordered at once, and then, as the paper's conclusion proposes,
 * each other row once, outwards, with the row before it held. */
#include <math.h>

#include "server/layout/model/refuse.h"
#include "server/layout/named/published.h"
#include "server/layout/order/sweeps.h"

/* The cost is cubic in the width of a row. Both are for one connected part. */
static const struct size_limit WIDTH_LIMIT = {"ordering", "stochastic", "nodes and bend points in a layer", 1024},
                               PIECE_LIMIT = {"ordering", "stochastic", "pieces of edges between layers", 10000};
/* Assessments closer than this differ only by rounding. */
static const double SAME = 1e-9;

/* One row's assessment matrix, in logarithms. Vertices are numbered from the row's first slot. */
struct assessment {
    int32_t row, first, count;
    int way;              /* to the other row */
    double *frequencies;  /* by position there, then by position here */
    double *numbers;      /* by vertex, then by position */
    bool *placed, *fresh; /* by vertex; fresh: its numbers hold for its neighbours' positions */
    int_vector open;      /* positions */
};

struct choice {
    double number;
    struct assessment *in;
    int32_t vertex, open; /* an index into `open` */
};

static struct assessment start_assessment(struct board *board, int32_t row, int way) {
    int64_t count = board->rows[row].count, other = board->rows[row + sign_of(way)].count;
    struct assessment assessment = {row,
                                    board->rows[row].first,
                                    (int32_t)count,
                                    way,
                                    TAKE(board->arena, double, count *other),
                                    TAKE(board->arena, double, count *count),
                                    TAKE(board->arena, bool, count),
                                    TAKE(board->arena, bool, count),
                                    {0}};
    /* Formula 4, with 1 for the two corners that nothing crosses. */
    for (int32_t i = 0; i < count; i++) {
        PUSH(board->arena, assessment.open, i);
        for (int32_t j = 0; j < other; j++)
            assessment.frequencies[j * count + i] = log((double)most(1, (other - 1 - j) * i + (count - 1 - i) * j));
    }
    return assessment;
}

/* Formula 5: the geometric mean of the frequencies of the vertex's edges. */
static const double *numbers_of(const struct board *board, struct assessment *assessment, int32_t vertex) {
    int32_t slot = assessment->first + vertex, degree = tie_count(&board->slots[slot], assessment->way);
    double *numbers = assessment->numbers + (int64_t)vertex * assessment->count;
    if (assessment->fresh[vertex])
        return numbers;
    assessment->fresh[vertex] = true;
    FOR_EACH_IN (position, assessment->open)
        numbers[position] = 0;
    FOR_EACH_TIE (tie, board, slot, assessment->way) {
        const double *column = assessment->frequencies + (int64_t)board->now.position[tie->slot] * assessment->count;
        FOR_EACH_IN (position, assessment->open)
            numbers[position] += column[position] / degree;
    }
    return numbers;
}

/* A vertex counts only if it has a favourite among the open positions. */
static void find_least(const struct board *board, struct assessment *assessment, struct choice *best) {
    for (int32_t vertex = 0; vertex < assessment->count; vertex++) {
        if (assessment->placed[vertex])
            continue;
        const double *numbers = numbers_of(board, assessment, vertex);
        struct choice own = {INFINITY, assessment, vertex, 0};
        double greatest = -INFINITY;
        for (int32_t i = 0; i < assessment->open.count; i++) {
            double number = numbers[assessment->open.items[i]];
            greatest = number > greatest ? number : greatest;
            if (number < own.number - SAME)
                own = (struct choice){number, assessment, vertex, i};
        }
        if (greatest > own.number + SAME && own.number < best->number - SAME)
            *best = own;
    }
}

/* It changes places with the vertex that stood there, as in the paper's example. */
static void place(struct board *board, struct choice choice, struct assessment *other) {
    struct assessment *own = choice.in;
    int32_t *slots = row_slots(board, own->row), position = own->open.items[choice.open];
    int32_t pair[] = {own->first + choice.vertex, slots[position]}, places[] = {position, board->now.position[pair[0]]};
    own->placed[choice.vertex] = true;
    own->open.count--;
    for (int32_t i = choice.open; i < own->open.count; i++)
        own->open.items[i] = own->open.items[i + 1];
    for (int i = 0; i < 2 && pair[0] != pair[1]; i++) {
        slots[places[i]] = pair[i];
        board->now.position[pair[i]] = places[i];
        if (other)
            FOR_EACH_TIE (tie, board, pair[i], own->way)
                other->fresh[tie->slot - other->first] = false;
    }
}

/* Orders the row by the next one that way, which is either held or ordered with it. */
static void order_row(struct board *board, int32_t row, int way, bool both) {
    struct arena_mark start = arena_mark(board->arena);
    struct assessment own = start_assessment(board, row, way), other = {0};
    if (both)
        other = start_assessment(board, row + sign_of(way), !way);
    for (;;) {
        arena_poll(board->arena);
        struct choice best = {.number = INFINITY};
        find_least(board, &own, &best);
        find_least(board, &other, &best);
        if (!best.in)
            break;
        place(board, best, !both ? NULL : best.in == &own ? &other : &own);
    }
    arena_release(board->arena, start);
}

static int32_t constrained_slots(const struct board *board, int32_t row) {
    int32_t count = 0;
    for (int32_t i = 0; i < board->rows[row].count; i++) {
        const struct slot *slot = &board->slots[board->rows[row].first + i];
        count += slot->first_order != NO_SLOT || slot->role >= ROLE_LEFT_SIDE;
    }
    return count;
}

static int32_t pieces_below(const struct board *board, int32_t row) {
    return board->rows[row + 1].first_piece - board->rows[row].first_piece;
}

void order_stochastically(struct layout *layout, struct board *board) {
    refuse_past(layout, WIDTH_LIMIT, board->widest);
    refuse_past(layout, PIECE_LIMIT, board->piece_count);
    board_start(board, false);
    if (!board->piece_count)
        return;
    int64_t *values = TAKE(board->arena, int64_t, board->slot_count);
    int32_t busiest = 0;
    for (int32_t row = 1; row + 1 < board->row_count; row++)
        busiest = pieces_below(board, row) > pieces_below(board, busiest) ? row : busiest;
    order_row(board, busiest, DOWN, true);
    /* Constraints may overrule a row of the two. Then that is held, and the other is ordered again. */
    int32_t constrained[] = {constrained_slots(board, busiest), constrained_slots(board, busiest + 1)};
    int32_t done[] = {busiest, busiest + 1};
    if (constrained[UP] || constrained[DOWN]) {
        done[UP] = done[DOWN] = busiest + (constrained[DOWN] > constrained[UP]);
        board_mend_row(board, done[UP], values);
    }
    for (int way = UP; way <= DOWN; way++) {
        for (int32_t row = done[way] + sign_of(way); row >= 0 && row < board->row_count; row += sign_of(way)) {
            order_row(board, row, !way, false);
            board_mend_row(board, row, values);
        }
    }
}
