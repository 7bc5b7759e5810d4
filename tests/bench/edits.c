/* The sections on what one edit costs. */
#include <math.h>

#include "tests/bench/peers.h"
#include "tests/bench/plot.h"
#include "tests/bench/workload.h"

enum { MIXED_EDITS = 420, EDITS_OF_A_KIND = 40, HUB_DEGREE = 2000, PROCESS_NODES = 2000, LONG_HISTORY = 3000 };

struct session {
    struct timings timings;
    double load_ms, megabytes;
};

static double node_count(const json_t *graph) {
    return (double)json_array_size(json_object_get(graph, "nodes"));
}

/* Sets *dot_ms, if that is asked for, to dot's time for the graph as loaded. */
static struct session run_session(const json_t *graph, double *dot_ms) {
    struct rig rig = rig_start("full");
    struct workload workload;
    workload_open(&workload, &rig, "bench", graph);
    if (dot_ms) {
        json_t *drawn = model_graph(&workload.model);
        *dot_ms = run_dot(drawn).ms;
        json_decref(drawn);
    }
    struct session session = {.timings = workload_run(&workload, NULL, MIXED_EDITS), .load_ms = workload.load_ms};
    session.megabytes = peak_megabytes(rig.process);
    workload_close(&workload);
    rig_stop(&rig);
    return session;
}

void bench_sizes(const struct bench *bench) {
    static const double sizes[] = {1000, 3000, 10000, 30000, 100000};
    enum { MEDIAN, P95, DOT, MOST_FOR_DOT = 10000 };
    struct series series[] = {
        {"median edit", "#3a5fc4", {0}}, {"95th percentile", "#3d9a6b", {0}}, {"dot from scratch", "#c2602a", {0}}};
    print_heading(bench->out, "nodes | median, ms | p95, ms | median over the first row's | µs a changed record | "
                              "dot, ms | dot over the median | first layout, ms | peak memory, MB");
    size_t count = 0;
    for (; bench->own_graph ? count < 1 : count < LENGTH_OF(sizes) && sizes[count] <= bench->largest; count++) {
        json_t *graph = bench->own_graph ? json_incref(bench->own_graph) : generate_mesh((int)sizes[count], 1);
        double dot_ms = NAN;
        struct session session = run_session(graph, sizes[count] <= MOST_FOR_DOT ? &dot_ms : NULL);
        struct timings timings = session.timings;
        series[MEDIAN].ms[count] = timings.median;
        series[P95].ms[count] = timings.p95;
        series[DOT].ms[count] = dot_ms;
        fprintf(bench->out, "| %s | %s | %s | %.2f | %s | %s | %s | %s | %s |\n", FIGURE(node_count(graph)),
                FIGURE(timings.median), FIGURE(timings.p95), timings.median / series[MEDIAN].ms[0],
                FIGURE(timings.us_per_record), PEER_FIGURE(dot_ms), FIGURE(dot_ms / timings.median),
                FIGURE(session.load_ms), FIGURE(session.megabytes));
        json_decref(graph);
    }
    if (count > 1)
        plot_times(bench->plot, sizes, count, series, LENGTH_OF(series));
}

/* Adds the graph's cells to each kind's row. The hub has a graph to itself, so that it skews no other row. */
static void time_kinds(json_t *graph, struct chars *rows) {
    struct rig rig = rig_start("full");
    struct workload workload;
    workload_open(&workload, &rig, "bench", graph);
    for (size_t i = 0; i < EDIT_KIND_COUNT; i++) {
        struct workload with_hub;
        if (edit_kinds[i].needs_hub) {
            add_hub(graph, HUB_DEGREE);
            workload_open(&with_hub, &rig, "hub", graph);
        }
        struct timings timings =
            workload_run(edit_kinds[i].needs_hub ? &with_hub : &workload, &edit_kinds[i], EDITS_OF_A_KIND);
        chars_print(&rows[i], " %s | %s | %s |", FIGURE(timings.median), FIGURE(timings.p95),
                    FIGURE(timings.median_records));
        if (edit_kinds[i].needs_hub)
            workload_close(&with_hub);
    }
    workload_close(&workload);
    rig_stop(&rig);
}

void bench_kinds(const struct bench *bench) {
    static const int sizes[] = {1000, 10000};
    struct chars heading = {0};
    struct chars rows[EDIT_KIND_COUNT] = {{0}};
    chars_put(&heading, "edit");
    for (size_t i = 0; bench->own_graph ? i < 1 : i < LENGTH_OF(sizes) && sizes[i] <= bench->largest; i++) {
        json_t *graph = bench->own_graph ? json_deep_copy(bench->own_graph) : generate_mesh(sizes[i], 1);
        chars_print(&heading, " | median at %s nodes, ms | p95, ms | records changed", FIGURE(node_count(graph)));
        time_kinds(graph, rows);
        json_decref(graph);
    }
    print_heading(bench->out, heading.bytes);
    for (size_t i = 0; i < EDIT_KIND_COUNT; i++) {
        fprintf(bench->out, "| %s |%s\n", edit_kinds[i].name, rows[i].bytes);
        chars_free(&rows[i]);
    }
    chars_free(&heading);
}

void bench_process(const struct bench *bench) {
    static const char *const names[] = {"plain", "with lanes, groups, labels and orthogonal routes"};
    print_heading(bench->out, "2,000 nodes | median edit, ms | p95, ms | median over plain | first layout, ms");
    double plain_ms = NAN;
    for (int dressed = 0; dressed < 2; dressed++) {
        json_t *graph = generate_process(PROCESS_NODES, dressed);
        struct session session = run_session(graph, NULL);
        plain_ms = dressed ? plain_ms : session.timings.median;
        fprintf(bench->out, "| %s | %s | %s | %.2f | %s |\n", names[dressed], FIGURE(session.timings.median),
                FIGURE(session.timings.p95), session.timings.median / plain_ms, FIGURE(session.load_ms));
        json_decref(graph);
    }
}

/* Takes the params. Times the first request to a daemon that has just started. */
static double time_cold(struct rig *rig, const char *method, json_t *params) {
    rig_restart(rig);
    struct caller caller = caller_open(rig);
    double ms = caller_time(&caller, method, params);
    caller_close(&caller);
    return ms;
}

void bench_history(const struct bench *bench) {
    json_t *graph = generate_mesh(bench->largest, 1);
    struct rig rig = rig_start("normal");
    struct workload workload;
    workload_open(&workload, &rig, "bench", graph);
    double fresh_ms = time_cold(&rig, "open", json_pack("{ss}", "graph", "bench"));
    caller_close(&workload.caller);
    workload.caller = caller_open(&rig);
    workload_run(&workload, NULL, LONG_HISTORY);
    json_int_t versions = workload.model.version;
    workload_close(&workload);
    double open_ms = time_cold(&rig, "open", json_pack("{ss}", "graph", "bench"));
    double get_ms = time_cold(&rig, "get", json_pack("{sssI}", "graph", "bench", "version", versions / 2));
    rig_stop(&rig);
    json_decref(graph);
    char heading[100];
    snprintf(heading, sizeof heading, "%s nodes, after a restart | ms | over the first row's", FIGURE(bench->largest));
    print_heading(bench->out, heading);
    fprintf(bench->out, "| `open` with one version | %s | 1.00 |\n", FIGURE(fresh_ms));
    fprintf(bench->out, "| `open` with %s versions | %s | %.2f |\n", FIGURE((double)versions), FIGURE(open_ms),
            open_ms / fresh_ms);
    fprintf(bench->out, "| `get` of the middle version | %s | %.2f |\n", FIGURE(get_ms), get_ms / fresh_ms);
}
