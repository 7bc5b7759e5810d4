/* A million edits through one daemon, to show that neither memory, nor latency, nor a bounded history grows. */
#include <math.h>
#include <sys/stat.h>

#include "tests/bench/workload.h"

enum { GRAPH_NODES = 100, STAGES = 10, ROUNDS_A_STAGE = 1000, EDITS_A_ROUND = 100 };

/* A viewer comes, the graph is edited, a sync undoes the edits, and the viewer leaves without having read. */
static struct timings run_round(const struct rig *rig, struct workload *workload, const json_t *graph) {
    struct caller viewer = caller_open(rig);
    caller_time(&viewer, "open", json_pack("{ss}", "graph", workload->name));
    struct timings timings = workload_run(workload, NULL, EDITS_A_ROUND);
    json_t *params = json_copy((json_t *)graph);
    set_text(params, "graph", workload->name);
    json_t *delta = caller_call(&workload->caller, "sync", params);
    model_apply(&workload->model, delta);
    json_decref(delta);
    caller_close(&viewer);
    return timings;
}

void bench_soak(const struct bench *bench) {
    struct rig rig = rig_start_with("normal", "--keep-versions=10000");
    struct workload workload;
    json_t *graph = generate_mesh(GRAPH_NODES, 1);
    workload_open(&workload, &rig, "soak", graph);
    print_heading(bench->out, "edits so far | median, ms | p95, ms | peak memory, MB | database, MB");
    for (int stage = 1; stage <= STAGES; stage++) {
        double medians[ROUNDS_A_STAGE], p95s[ROUNDS_A_STAGE];
        for (int round = 0; round < ROUNDS_A_STAGE; round++) {
            struct timings timings = run_round(&rig, &workload, graph);
            medians[round] = timings.median;
            p95s[round] = timings.p95;
        }
        struct stat file;
        fprintf(bench->out, "| %s | %s | %s | %s | %s |\n", FIGURE(stage * ROUNDS_A_STAGE * EDITS_A_ROUND),
                FIGURE(percentile(medians, ROUNDS_A_STAGE, 0.5)), FIGURE(percentile(p95s, ROUNDS_A_STAGE, 0.5)),
                FIGURE(peak_megabytes(rig.process)),
                FIGURE(stat(DATABASE, &file) == 0 ? (double)file.st_size / (1 << 20) : NAN));
    }
    workload_close(&workload);
    json_decref(graph);
    rig_stop(&rig);
}
