#include "server/hub/stats.h"

#include "protocol/wire/json_write.h"

enum { STEP_BITS = 3, STEPS = 1 << STEP_BITS };

static const char *const stage_names[STAGE_COUNT] = {"cycles", "layers", "order", "place", "route",
                                                     "queue",  "load",   "apply", "delta", "store"};
static const char *const figure_names[FIGURE_COUNT] = {
    "connections", "subscriptions", "open_graphs", "queued_bytes", "changes", "snapshots", "connections_cut_off"};

static int bucket_of(int64_t us) {
    if (us < STEPS)
        return us < 0 ? 0 : (int)us;
    int shift = 63 - __builtin_clzll((uint64_t)us) - STEP_BITS;
    int bucket = shift * STEPS + (int)(us >> shift);
    return bucket < TIMING_BUCKETS ? bucket : TIMING_BUCKETS - 1;
}

static int64_t top_of(int bucket) {
    return bucket < STEPS ? bucket : ((int64_t)(bucket % STEPS + STEPS + 1) << (bucket / STEPS - 1)) - 1;
}

void stats_add_time(struct timing *timing, int64_t us) {
    timing->total_us += us;
    timing->buckets[bucket_of(us)]++;
    for (long long max = timing->max_us; us > max && !atomic_compare_exchange_weak(&timing->max_us, &max, us);)
        ;
}

static int64_t percentile(const struct timing *timing, int64_t count, int percent) {
    int bucket = 0;
    for (int64_t seen = timing->buckets[0]; seen * 100 < count * percent && bucket + 1 < TIMING_BUCKETS;)
        seen += timing->buckets[++bucket];
    int64_t max_us = timing->max_us;
    return top_of(bucket) < max_us ? top_of(bucket) : max_us;
}

static void write_timing(const char *name, const struct timing *timing, struct buffer *out) {
    int64_t count = 0;
    for (int i = 0; i < TIMING_BUCKETS; i++)
        count += timing->buckets[i];
    write_json_name(out, name);
    buffer_add_byte(out, '{');
    write_json_count(out, "count", count);
    write_json_count(out, "total_us", timing->total_us);
    write_json_count(out, "p50_us", percentile(timing, count, 50));
    write_json_count(out, "p95_us", percentile(timing, count, 95));
    write_json_count(out, "p99_us", percentile(timing, count, 99));
    write_json_count(out, "max_us", timing->max_us);
    buffer_add_byte(out, '}');
}

void stats_write(const struct stats *stats, struct buffer *out) {
    write_json_count(out, "uptime_seconds", (clock_now_us() - stats->started_us) / 1000000);
    for (int i = 0; i < FIGURE_COUNT; i++)
        write_json_count(out, figure_names[i], stats->figures[i]);
    buffer_add_text(out, ",\"errors\":{");
    for (int kind = ERROR_NONE + 1; kind < ERROR_KIND_COUNT; kind++)
        write_json_count(out, error_kind_name(kind), stats->errors[kind]);
    buffer_add_text(out, "},\"phases\":{");
    for (int i = 0; i < STAGE_COUNT; i++)
        write_timing(stage_names[i], &stats->stages[i], out);
    buffer_add_text(out, "},\"methods\":{");
    for (int i = 0; i < MAX_METHODS && stats->method_names[i]; i++)
        write_timing(stats->method_names[i], &stats->methods[i], out);
    buffer_add_byte(out, '}');
}
