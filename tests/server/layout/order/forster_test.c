#include "server/layout/order/forster.h"

#include "tests/server/layout/support/dice.h"
#include "tests/test.h"

enum { ITEMS = 6 };

static bool has_cycle(const struct forster_problem *problem) {
    unsigned after[ITEMS] = {0};
    for (int round = 0; round < ITEMS; round++)
        for (const struct precedence *pair = problem->pairs.items; pair < problem->pairs.items + problem->pairs.count;
             pair++)
            after[pair->before] |= 1U << (unsigned)pair->after | after[pair->after];
    for (unsigned i = 0; i < ITEMS; i++)
        if (after[i] >> i & 1U)
            return true;
    return false;
}

static void expect_cycle(const struct forster_problem *problem) {
    const struct precedence *pairs = problem->pairs.items;
    ck_assert_int_gt(problem->cycle.count, 1);
    for (int32_t i = 0; i < problem->cycle.count; i++)
        ck_assert_int_eq(pairs[problem->cycle.items[i]].before,
                         pairs[problem->cycle.items[(i + 1) % problem->cycle.count]].after);
}

static void expect_sorted(const struct forster_problem *problem, const int32_t *sorted) {
    int position[ITEMS] = {0};
    bool agrees = true;
    for (int i = 0; i < ITEMS; i++) {
        ck_assert(!position[sorted[i]]);
        position[sorted[i]] = i + 1;
    }
    for (const struct precedence *pair = problem->pairs.items; pair < problem->pairs.items + problem->pairs.count;
         pair++) {
        ck_assert_int_lt(position[pair->before], position[pair->after]);
        agrees &= problem->barycenters[pair->before] < problem->barycenters[pair->after];
    }
    for (int i = 1; i < ITEMS && agrees; i++)
        ck_assert_int_le(problem->barycenters[sorted[i - 1]], problem->barycenters[sorted[i]]);
}

TEST(every_pair_holds_unless_the_pairs_have_a_cycle) {
    struct dice dice = {0};
    struct escape escape = {0};
    struct arena arena = {.escape = &escape};
    for (int round = 0; round < 1000; round++) {
        int64_t barycenters[ITEMS];
        int32_t sorted[ITEMS] = {0};
        struct forster_problem problem = {.barycenters = barycenters, .count = ITEMS};
        for (int i = 0; i < ITEMS; i++)
            barycenters[i] = 100 * roll(&dice, 8);
        for (int count = 1 + roll(&dice, 7); count; count--) {
            int32_t before = roll(&dice, ITEMS), after = (before + 1 + roll(&dice, ITEMS - 1)) % ITEMS;
            PUSH(&arena, problem.pairs, (struct precedence){.before = before, .after = after});
        }
        ck_assert_int_eq(forster_sort(&arena, &problem, sorted), !has_cycle(&problem));
        if (has_cycle(&problem))
            expect_cycle(&problem);
        else
            expect_sorted(&problem, sorted);
    }
    arena_free(&arena);
}

TEST(a_broken_pair_stands_together_at_its_weighted_barycenter) {
    struct escape escape = {0};
    struct arena arena = {.escape = &escape};
    struct forster_problem problem = {(int64_t[]){0, 30, 70, 100}, (int32_t[]){1, 1, 1, 9}, .count = 4};
    int32_t sorted[4] = {0};
    PUSH(&arena, problem.pairs, (struct precedence){.before = 3, .after = 0});
    ck_assert(forster_sort(&arena, &problem, sorted));
    for (int i = 0; i < 4; i++)
        ck_assert_int_eq(sorted[i], (i + 1) % 4);
    arena_free(&arena);
}
