#include "server/net/http_metrics.h"

#include <jansson.h>

static const double MICROSECONDS = 1e6;

static const struct {
    const char *member, *name, *type, *help;
} figures[] = {
    {"uptime_seconds", "uptime_seconds", "gauge", "Time since the daemon started."},
    {"connections", "connections", "gauge", "Open connections, on all transports."},
    {"subscriptions", "subscriptions", "gauge", "Graphs followed, summed over the connections."},
    {"open_graphs", "open_graphs", "gauge", "Graphs in memory."},
    {"queued_bytes", "queued_bytes", "gauge", "Messages that wait to be handled or written."},
    {"held_log_bytes", "held_log_bytes", "gauge", "Write-ahead log that a reader keeps from being folded in."},
    {"slow_layouts", "slow_layouts", "gauge", "Layouts that have proved slow, and run."},
    {"slow_layouts_waiting", "slow_layouts_waiting", "gauge", "Layouts that have proved slow, and wait for others."},
    {"changes", "changes_total", "counter", "Versions stored."},
    {"commits", "commits_total", "counter", "Database transactions, each of one or more changes."},
    {"snapshots", "snapshots_total", "counter", "Whole states stored."},
    {"connections_cut_off", "connections_cut_off_total", "counter", "Connections closed for not reading."},
};

static void write_heading(struct buffer *out, const char *name, const char *type, const char *help) {
    buffer_format(out, "# HELP layoutd_%s %s\n# TYPE layoutd_%s %s\n", name, help, name, type);
}

static double number(const json_t *object, const char *member) {
    return json_number_value(json_object_get(object, member));
}

/* The label's values are the daemon's own words, which need no escapes. */
static void write_timings(struct buffer *out, json_t *timings, const char *name, const char *label, const char *help) {
    static const char *const quantiles[][2] = {{"0.5", "p50_us"}, {"0.95", "p95_us"}, {"0.99", "p99_us"}};
    write_heading(out, name, "summary", help);
    const char *value;
    json_t *timing;
    json_object_foreach (timings, value, timing) {
        for (size_t i = 0; i < sizeof quantiles / sizeof quantiles[0]; i++)
            buffer_format(out, "layoutd_%s{%s=\"%s\",quantile=\"%s\"} %.6f\n", name, label, value, quantiles[i][0],
                          number(timing, quantiles[i][1]) / MICROSECONDS);
        buffer_format(out, "layoutd_%s_sum{%s=\"%s\"} %.6f\n", name, label, value,
                      number(timing, "total_us") / MICROSECONDS);
        buffer_format(out, "layoutd_%s_count{%s=\"%s\"} %.0f\n", name, label, value, number(timing, "count"));
    }
}

static void write_errors(struct buffer *out, json_t *errors) {
    write_heading(out, "errors_total", "counter", "Requests refused, by the kind of error.");
    const char *kind;
    json_t *count;
    json_object_foreach (errors, kind, count)
        buffer_format(out, "layoutd_errors_total{kind=\"%s\"} %.0f\n", kind, json_number_value(count));
}

bool metrics_render(struct span answer, struct buffer *out) {
    json_t *parsed = json_loadb(answer.bytes, answer.size, 0, NULL);
    const json_t *stats = json_object_get(parsed, "result");
    write_heading(out, "build_info", "gauge", "Always 1, with the version as a label.");
    buffer_add_text(out, "layoutd_build_info{version=\"" LAYOUTD_VERSION "\"} 1\n");
    for (size_t i = 0; i < sizeof figures / sizeof figures[0]; i++) {
        write_heading(out, figures[i].name, figures[i].type, figures[i].help);
        buffer_format(out, "layoutd_%s %.0f\n", figures[i].name, number(stats, figures[i].member));
    }
    write_errors(out, json_object_get(stats, "errors"));
    write_timings(out, json_object_get(stats, "methods"), "request_duration_seconds", "method",
                  "Time to answer a request, since the daemon started.");
    write_timings(out, json_object_get(stats, "phases"), "phase_duration_seconds", "phase",
                  "Time in each phase of a change, since the daemon started.");
    bool written = stats && !out->failed;
    json_decref(parsed);
    return written;
}
