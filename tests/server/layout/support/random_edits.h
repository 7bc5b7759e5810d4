/* Histories of random changes. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_RANDOM_EDITS_H
#define TESTS_SERVER_LAYOUT_SUPPORT_RANDOM_EDITS_H

#include "tests/server/layout/support/dice.h"
#include "tests/server/layout/support/trial.h"

/* Beyond plain nodes and edges, in any direction and routing. */
enum feature {
    WITH_SHAPES = 1U << 0U,      /* and everyday sizes */
    WITH_TANGLES = 1U << 1U,     /* loops, parallel, flat and weak edges, weights and lengths */
    WITH_OPTIONS = 1U << 2U,     /* changes of options, relayouts and reverts */
    WITH_CONSTRAINTS = 1U << 3U, /* all but for pins */
    WITH_PINS = 1U << 4U,
    WITH_HINTS = 1U << 5U,
    WITH_LABELS = 1U << 6U,
    WITH_PORTS = 1U << 7U,
    WITH_GROUPS = 1U << 8U,
    WITH_LANES = 1U << 9U,
    WITH_RIMS = 1U << 10U,     /* edges and ports on groups and lanes, and changes of kind */
    WITH_EXTREMES = 1U << 11U, /* sizes and spacings of 0, and huge ones */
    WITH_METHODS = 1U << 12U,
    WITH_UPGRADES = 1U << 13U,  /* the cache is thrown away now and then */
    WITH_FREEDOM = 1U << 14U,   /* the free arrangement, its gestures, and going to and from it */
    WITH_ALL = (1U << 15U) - 1, /* that one region can hold */
    WITH_PARTS = 1U << 20U,
    WITH_BOXES = 1U << 21U,    /* directions and gaps of groups, their ports from inside, and sliding ports */
    WITH_FOLDS = 1U << 22U,    /* collapsing */
    WITH_CAPTIONS = 1U << 24U, /* labels at ends and ports */
    WITH_REGIONS = WITH_PARTS | WITH_BOXES | WITH_FOLDS
};

/* Makes so many changes, or stops at the first fault. */
void random_edits(struct trial *trial, struct dice *dice, unsigned features, int count);

#endif
