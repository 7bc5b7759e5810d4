/* Counters and timings, which any thread may add to. */
#ifndef SERVER_HUB_STATS_H
#define SERVER_HUB_STATS_H

#include <stdatomic.h>
#include <stdint.h>

#include "protocol/wire/error.h"
#include "server/base/clock.h"
#include "server/session/session.h"

/* Eight buckets to each doubling, so a percentile is at most an eighth too high. */
enum { TIMING_BUCKETS = 8 * 36, MAX_METHODS = 32 };

struct timing {
    atomic_llong total_us, max_us;
    atomic_llong buckets[TIMING_BUCKETS];
};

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

/* Starts as all zero but for `started_us` and the names. */
struct stats {
    int64_t started_us;
    atomic_llong figures[FIGURE_COUNT];
    atomic_llong errors[ERROR_KIND_COUNT];
    struct timing stages[STAGE_COUNT];
    struct timing methods[MAX_METHODS];
    const char *method_names[MAX_METHODS]; /* NULL after the last */
};

void stats_add_time(struct timing *timing, int64_t us);

/* Writes members into an open JSON object. */
void stats_write(const struct stats *stats, struct buffer *out);

#endif
