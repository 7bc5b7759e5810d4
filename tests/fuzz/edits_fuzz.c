/* The bytes choose which features of the engine are used, and then a history of edits. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/fuzz/fuzz.h"
#include "tests/server/layout/support/random_edits.h"

enum { BYTES_A_CHANGE = 16, MOST_CHANGES = 30 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2 || size > BYTES_A_CHANGE * MOST_CHANGES)
        return 0;
    struct dice dice = {.bytes = data + 2, .byte_count = size - 2};
    struct trial trial = trial_new();
    unsigned features = data[0] | (unsigned)data[1] << 8U;
    /* The bit past WITH_ALL stands for all that makes regions. */
    random_edits(&trial, &dice, (features & WITH_ALL) | (features > WITH_ALL ? WITH_REGIONS : 0),
                 1 + (int)size / BYTES_A_CHANGE);
    if (trial.verdict.text[0]) {
        shrink(trial.history.chars);
        fprintf(stderr, "%s, after \"%s\"\n", trial_replay(trial.history.chars).text, trial.history.chars);
        abort();
    }
    trial_free(&trial);
    return 0;
}
