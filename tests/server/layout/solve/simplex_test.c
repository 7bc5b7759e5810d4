#include "server/layout/solve/simplex.h"

#include "tests/server/layout/support/dice.h"
#include "tests/test.h"

enum { VARIABLES = 3, REACH = 9, VALUES = 2 * REACH + 1 };

static int64_t cost_of(const struct simplex *problem, const int64_t *values) {
    int64_t cost = 0;
    for (const struct term *term = problem->terms.items; term < problem->terms.items + problem->terms.count; term++) {
        int64_t excess = values[term->to] - values[term->from] - term->difference;
        int64_t price = excess < 0 ? term->below : term->above;
        if (excess && price == UNBREAKABLE)
            return INT64_MAX;
        cost += price * (excess < 0 ? -excess : excess);
    }
    return cost;
}

static int64_t least_cost(const struct simplex *problem) {
    int64_t best = INT64_MAX, values[VARIABLES + 1] = {0};
    for (int all = 0; all < VALUES * VALUES * VALUES; all++) {
        for (int i = 1, rest = all; i <= VARIABLES; i++, rest /= VALUES)
            values[i] = rest % VALUES - REACH;
        int64_t cost = cost_of(problem, values);
        best = cost < best ? cost : best;
    }
    return best;
}

static int64_t any_price(struct dice *dice) {
    return one_in(dice, 4) ? UNBREAKABLE : roll(dice, 6);
}

TEST(the_solver_finds_what_trying_everything_does) {
    struct dice dice = {0};
    struct escape escape = {0};
    struct arena arena = {.escape = &escape};
    int contradictions = 0;
    for (int round = 0; round < 400; round++) {
        struct simplex problem = simplex_new(&arena);
        for (int i = 0; i < VARIABLES; i++) {
            int64_t home = roll(&dice, 7) - 3;
            simplex_variable(&problem, home, 1 + roll(&dice, 3));
        }
        for (int count = 1 + roll(&dice, 7); count; count--) {
            int32_t from = roll(&dice, VARIABLES + 1), to = (from + 1 + roll(&dice, VARIABLES)) % (VARIABLES + 1);
            int64_t difference = roll(&dice, 7) - 3, below = any_price(&dice);
            simplex_term(&problem, from, to, difference, below, any_price(&dice));
        }
        int64_t best = least_cost(&problem);
        ck_assert_int_eq(simplex_solve(&problem, INT64_MAX), best < INT64_MAX);
        ck_assert(best == INT64_MAX || cost_of(&problem, problem.values.items) == best);
        contradictions += best == INT64_MAX;
    }
    ck_assert_int_gt(contradictions, 10);
    arena_free(&arena);
}
