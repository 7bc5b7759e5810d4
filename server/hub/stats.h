/* Counters and timings, which any thread may add to. */
#ifndef SERVER_HUB_STATS_H
#define SERVER_HUB_STATS_H

#include <stdatomic.h>
#include <stdint.h>

#include "protocol/wire/error.h"
#include "server/layout/layout.h"

/* Eight buckets to each doubling, so a percentile is at most an eighth too high. */
enum { TIMING_BUCKETS = 8 * 36, MAX_METHODS = 16 };

struct timing {
    atomic_llong total_us, max_us;
    atomic_llong buckets[TIMING_BUCKETS];
};

/* The engine's phases come first. */
enum stage { STAGE_QUEUE = PHASE_COUNT, STAGE_LOAD, STAGE_APPLY, STAGE_DELTA, STAGE_STORE, STAGE_COUNT };

enum figure {
    FIGURE_CONNECTIONS,
    FIGURE_SUBSCRIPTIONS,
    FIGURE_OPEN_GRAPHS,
    FIGURE_QUEUED_BYTES,
    FIGURE_CHANGES,
    FIGURE_SNAPSHOTS,
    FIGURE_CONNECTIONS_CUT_OFF,
    FIGURE_COUNT
};

/* Starts as all zero but for `started_us`. */
struct stats {
    int64_t started_us;
    atomic_llong figures[FIGURE_COUNT];
    atomic_llong errors[ERROR_KIND_COUNT];
    struct timing stages[STAGE_COUNT];
    struct timing methods[MAX_METHODS];
};

/* A clock that never goes back. */
int64_t stats_now_us(void);

void stats_add_time(struct timing *timing, int64_t us);
/* Adds the time since *start_us to the stage, and restarts the clock. */
void stats_end_stage(struct stats *stats, enum stage stage, int64_t *start_us);

/* These write members into an open JSON object. The first writes all but `methods`. */
void stats_write(const struct stats *stats, struct buffer *out);
void stats_write_timing(const char *name, const struct timing *timing, struct buffer *out);

#endif
