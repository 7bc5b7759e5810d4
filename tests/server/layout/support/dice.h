/* Choices for random tests: from a seed, or from a fuzzer's bytes. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_DICE_H
#define TESTS_SERVER_LAYOUT_SUPPORT_DICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct dice {
    uint64_t seed;
    const uint8_t *bytes; /* used first */
    size_t byte_count;
};

/* A number below `count`. */
static inline int roll(struct dice *dice, int count) {
    if (dice->byte_count && count <= UINT8_MAX + 1) {
        dice->byte_count--;
        return *dice->bytes++ % count;
    }
    uint64_t mixed = dice->seed += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30U) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27U) * 0x94D049BB133111EBU;
    return (int)((mixed >> 32U) % (uint64_t)count);
}

static inline bool one_in(struct dice *dice, int count) {
    return roll(dice, count) == count - 1;
}

#define ANY_OF(dice, array) ((array)[roll(dice, (int)(sizeof(array) / sizeof *(array)))])

#endif
