#include "server/layout/base/int_set.h"

#include "tests/server/layout/support/dice.h"
#include "tests/test.h"

enum { RANGE = 300, STRIDE = 64 };

TEST(a_set_agrees_with_an_array_of_flags) {
    struct escape escape = {0};
    struct arena arena = {.escape = &escape};
    struct int_set set = int_set_new(&arena);
    struct dice dice = {0};
    bool flags[RANGE] = {false};
    for (int step = 0; step < 5000; step++) {
        /* Negative items too, and many that share a bucket. */
        int number = roll(&dice, RANGE), item = (number - RANGE / 2) * STRIDE;
        bool adds = !one_in(&dice, 3);
        if (adds)
            ck_assert_int_eq(int_set_add(&set, item), !flags[number]);
        else
            int_set_remove(&set, item);
        flags[number] = adds;
    }
    for (int number = 0; number < RANGE; number++) {
        int item = (number - RANGE / 2) * STRIDE, place = int_set_find(&set, item);
        ck_assert_int_eq(place >= 0 && set.items[place] == item, flags[number]);
    }
    int32_t first = set.items[0];
    int_set_clear(&set);
    ck_assert(int_set_add(&set, 1) && !int_set_has(&set, first));
    arena_free(&arena);
}
