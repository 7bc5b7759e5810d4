/* Seeded histories, from plain graphs to everything at once. A failure is shown shrunk, to be kept as a test. */
#include <stdlib.h>

#include "tests/server/layout/support/random_edits.h"
#include "tests/test.h"

enum { SEEDS = 12, CHANGES = 40 };
enum {
    PLAIN = WITH_SHAPES | WITH_TANGLES | WITH_OPTIONS,
    CONSTRAINED = PLAIN | WITH_CONSTRAINTS | WITH_PINS | WITH_HINTS,
    PROCESS = PLAIN | WITH_LABELS | WITH_PORTS | WITH_GROUPS | WITH_LANES,
    LAYERED = WITH_ALL & ~WITH_FREEDOM
};

static const unsigned tiers[] = {0,
                                 PLAIN,
                                 CONSTRAINED,
                                 PROCESS,
                                 PROCESS | CONSTRAINED,
                                 PROCESS | WITH_RIMS,
                                 PROCESS | CONSTRAINED | WITH_RIMS,
                                 PROCESS | WITH_RIMS | WITH_EXTREMES,
                                 LAYERED & ~WITH_EXTREMES & ~WITH_UPGRADES,
                                 LAYERED & ~WITH_UPGRADES,
                                 CONSTRAINED | WITH_UPGRADES,
                                 PROCESS | WITH_UPGRADES,
                                 LAYERED,
                                 PLAIN | WITH_FREEDOM,
                                 CONSTRAINED | WITH_FREEDOM | WITH_UPGRADES,
                                 PLAIN | WITH_GROUPS | WITH_LANES | WITH_FREEDOM,
                                 CONSTRAINED | WITH_PARTS | WITH_UPGRADES,
                                 PROCESS | WITH_REGIONS,
                                 CONSTRAINED | WITH_GROUPS | WITH_LANES | WITH_REGIONS | WITH_UPGRADES,
                                 PLAIN | WITH_GROUPS | WITH_REGIONS | WITH_FREEDOM,
                                 (PROCESS & ~WITH_TANGLES) | WITH_CAPTIONS | WITH_UPGRADES};

static void hold_to_promises(const char *start, int seed, unsigned features) {
    struct trial trial = trial_new();
    if (start)
        trial_change(&trial, start);
    random_edits(&trial, &(struct dice){.seed = (uint64_t)seed}, features, CHANGES);
    if (trial.verdict.text[0]) {
        shrink(trial.history.chars);
        ck_abort_msg("%s, after \"%.1500s\"", trial_replay(trial.history.chars).text, trial.history.chars);
    }
    ck_assert_int_gt(trial.version_count, CHANGES / 2);
    trial_free(&trial);
}

TEST_LOOP(random_edits_keep_every_promise, 0, SEEDS *COUNT_OF(tiers)) {
    hold_to_promises(NULL, _i, tiers[_i / SEEDS]);
}

/* Short rows are always taken whole. */
TEST_LOOP(so_do_edits_in_a_part_of_long_rows, 0, 6) {
    struct script text = {0};
    script_add(&text, "set(routing=%s) ", _i % 2 ? "orthogonal" : "spline");
    for (int i = 0; i < 24; i++) {
        if (i % 4 == 0)
            script_add(&text, "wL%d(lane) ", i / 4);
        script_add(&text, "wG%1$d(group,in=wL%2$d) wa%1$d(in=wG%1$d) wb%1$d(in=wG%1$d) wa%1$d>wb%1$d ", i, i / 4);
    }
    hold_to_promises(text.chars, _i, (PROCESS | CONSTRAINED) & ~WITH_OPTIONS);
    free(text.chars);
}
