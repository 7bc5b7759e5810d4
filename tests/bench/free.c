/* The section on what an edit of a free graph costs. */
#include <math.h>

#include "tests/bench/peers.h"
#include "tests/bench/workload.h"

enum { EDITS = 150, MOST_FOR_LIBAVOID = 1000 };

static json_t *drag(struct workload *workload, const json_t *node) {
    json_t *op = json_pack("{sssO}", "op", "update_node", "id", json_object_get(node, "id"));
    double x = get_number(node, "x", 0) + roll(&workload->dice, 81) - 40;
    set_position(op, x, get_number(node, "y", 0) + roll(&workload->dice, 41) - 20);
    return json_pack("[o]", op);
}

void bench_free(const struct bench *bench) {
    static const int sizes[] = {100, 1000, 10000, 100000};
    print_heading(bench->out, "nodes | a drag: median, ms | p95, ms | a new leaf: median, ms | p95, ms | "
                              "both medians over those at 1,000 | libavoid's drag, ms | over ours");
    double usual_ms = NAN;
    for (size_t i = 0; i < LENGTH_OF(sizes) && sizes[i] <= bench->largest; i++) {
        json_t *graph = generate_mesh(sizes[i], 1);
        json_object_set_new(graph, "options", json_pack("{ss}", "routing", "orthogonal"));
        struct rig rig = rig_start("full");
        struct workload workload;
        workload_open(&workload, &rig, "bench", graph);
        caller_time(&workload.caller, "edit",
                    json_pack("{sss[{ssss}]}", "graph", "bench", "ops", "op", "set_options", "arrangement", "free"));
        json_decref(graph);

        graph = sizes[i] <= MOST_FOR_LIBAVOID ? model_graph(&workload.model) : NULL;
        double libavoid_ms = graph ? run_libavoid(graph) : NAN;
        json_decref(graph);
        struct timings drags = workload_run(&workload, &(struct edit_kind){"drag a node", drag, false}, EDITS),
                       leaves = workload_run(&workload, &edit_kinds[0], EDITS);
        workload_close(&workload);
        rig_stop(&rig);

        usual_ms = sizes[i] == 1000 ? drags.median + leaves.median : usual_ms;
        fprintf(bench->out, "| %s | %s | %s | %s | %s | %s | %s | %s |\n", FIGURE(sizes[i]), FIGURE(drags.median),
                FIGURE(drags.p95), FIGURE(leaves.median), FIGURE(leaves.p95),
                FIGURE((drags.median + leaves.median) / usual_ms), PEER_FIGURE(libavoid_ms),
                FIGURE(libavoid_ms / drags.median));
    }
}
