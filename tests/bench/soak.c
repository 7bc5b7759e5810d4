/* A million edits through one daemon, to show that neither memory, nor latency, nor a bounded history grows. */
#include <math.h>
#include <pthread.h>
#include <sys/stat.h>
#include <time.h>

#include "tests/bench/workload.h"

enum { GRAPH_NODES = 25, EDITORS = 10, STAGES = 10, ROUNDS_A_STAGE = 250, EDITS_A_ROUND = 40 };
enum { ROUNDS = EDITORS * ROUNDS_A_STAGE };

struct editor {
    const struct rig *rig;
    char name[32];
    json_t *graph;
    struct workload workload;
    double *medians, *p95s; /* of this stage's rounds */
    pthread_t thread;
};

/* A viewer comes, the graph is edited, a sync undoes the edits, and the viewer leaves without having read. */
static struct timings run_round(struct editor *editor) {
    struct caller viewer = caller_open(editor->rig);
    caller_time(&viewer, "open", json_pack("{ss}", "graph", editor->name));
    struct timings timings = workload_run(&editor->workload, NULL, EDITS_A_ROUND);
    json_t *params = json_copy(editor->graph);
    set_text(params, "graph", editor->name);
    json_t *delta = caller_call(&editor->workload.caller, "sync", params);
    model_apply(&editor->workload.model, delta);
    json_decref(delta);
    editor->workload.removed = 0;
    caller_close(&viewer);
    return timings;
}

static void *run_stage(void *context) {
    struct editor *editor = context;
    for (int round = 0; round < ROUNDS_A_STAGE; round++) {
        struct timings timings = run_round(editor);
        editor->medians[round] = timings.median;
        editor->p95s[round] = timings.p95;
    }
    return NULL;
}

static double count_changes(struct editor *editor) {
    json_t *stats = caller_call(&editor->workload.caller, "stats", json_object());
    double changes = get_number(stats, "changes", NAN);
    json_decref(stats);
    return changes;
}

/* From the first layer to the last in the tallest drawing. Empty layers cost memory and time too. */
static double most_layers(const struct editor *editors) {
    double most = 0;
    for (int i = 0; i < EDITORS; i++) {
        double first = INFINITY, last = -INFINITY;
        size_t place;
        const json_t *id;
        json_array_foreach (editors[i].workload.targets, place, id) {
            const json_t *node = model_get(&editors[i].workload.model, NODES, json_string_value(id));
            first = fmin(first, get_number(node, "layer", NAN));
            last = fmax(last, get_number(node, "layer", NAN));
        }
        most = fmax(most, last - first + 1);
    }
    return most;
}

void bench_soak(const struct bench *bench) {
    static struct editor editors[EDITORS];
    static double medians[ROUNDS], p95s[ROUNDS];
    struct rig rig = rig_start_with("normal", "--keep-versions=1000");
    for (int i = 0; i < EDITORS; i++) {
        editors[i] = (struct editor){&rig, .graph = generate_mesh(GRAPH_NODES, (uint64_t)i),
                                     .medians = &medians[i * ROUNDS_A_STAGE], .p95s = &p95s[i * ROUNDS_A_STAGE]};
        snprintf(editors[i].name, sizeof editors[i].name, "soak %d", i);
        workload_open(&editors[i].workload, &rig, editors[i].name, editors[i].graph);
    }
    print_heading(bench->out, "changes so far | median, ms | p95, ms | processor time a change, ms | "
                              "peak memory, MB | database, MB | most layers");
    for (int stage = 0; stage < STAGES; stage++) {
        double changes_before = count_changes(&editors[0]), ms_before = processor_ms(rig.process);
        for (int i = 0; i < EDITORS; i++)
            if (pthread_create(&editors[i].thread, NULL, run_stage, &editors[i]) != 0)
                errx(EXIT_FAILURE, "cannot start a thread");
        for (int i = 0; i < EDITORS; i++)
            pthread_join(editors[i].thread, NULL);
        double changes = count_changes(&editors[0]);
        struct stat file;
        fprintf(bench->out, "| %s | %s | %s | %s | %s | %s | %s |\n", FIGURE(changes),
                FIGURE(percentile(medians, ROUNDS, 0.5)), FIGURE(percentile(p95s, ROUNDS, 0.5)),
                FIGURE((processor_ms(rig.process) - ms_before) / (changes - changes_before)),
                FIGURE(peak_megabytes(rig.process)),
                FIGURE(stat(DATABASE, &file) == 0 ? (double)file.st_size / (1 << 20) : NAN),
                FIGURE(most_layers(editors)));
    }
    for (int i = 0; i < EDITORS; i++) {
        workload_close(&editors[i].workload);
        json_decref(editors[i].graph);
    }
    rig_stop(&rig);
}
