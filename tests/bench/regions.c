/* The section on an edit inside one of many groups. */
#include <math.h>

#include "tests/bench/rig.h"

enum { MEMBERS = 8, ROUNDS = 100 };

/* Each group holds a chain that flows its own way. With `joined`, the groups form a tree. */
static json_t *grouped(int count, bool joined) {
    json_t *nodes = json_array(), *edges = json_array();
    for (int group = 0; group < count; group++) {
        json_array_append_new(
            nodes, json_pack("{sossss}", "id", json_sprintf("g%d", group), "kind", "group", "direction", "LR"));
        for (int i = 0; i < MEMBERS; i++) {
            json_array_append_new(nodes, json_pack("{soso}", "id", json_sprintf("n%d.%d", group, i), "parent",
                                                   json_sprintf("g%d", group)));
            if (i)
                json_array_append_new(edges, json_pack("{soso}", "source", json_sprintf("n%d.%d", group, i - 1),
                                                       "target", json_sprintf("n%d.%d", group, i)));
        }
        if (joined && group)
            json_array_append_new(edges, json_pack("{soso}", "source", json_sprintf("g%d", (group - 1) / 2), "target",
                                                   json_sprintf("g%d", group)));
    }
    return json_pack("{sssoso}", "graph", "bench", "nodes", nodes, "edges", edges);
}

/* A branch is added in one group after another, and taken away again. */
static void time_edits(struct caller *caller, int count, double ms[2 * ROUNDS]) {
    for (size_t round = 0; round < ROUNDS; round++) {
        int group = (int)(round * 379 % (size_t)count);
        json_t *added =
            json_pack("[{ssssso}{sssoss}]", "op", "add_node", "id", "new", "parent", json_sprintf("g%d", group), "op",
                      "add_edge", "source", json_sprintf("n%d.3", group), "target", "new");
        ms[2 * round] = caller_time(caller, "edit", json_pack("{ssso}", "graph", "bench", "ops", added));
        ms[2 * round + 1] = caller_time(
            caller, "edit", json_pack("{sss[{ssss}]}", "graph", "bench", "ops", "op", "remove_node", "id", "new"));
    }
}

void bench_regions(const struct bench *bench) {
    static const int counts[] = {10, 1000};
    print_heading(bench->out, "groups of 8 nodes | how many | median edit, ms | p95, ms | median over that in 10");
    double unit = NAN, ms[2 * ROUNDS];
    for (int i = 0; i < 4; i++) {
        int count = counts[i % 2];
        struct rig rig = rig_start("full");
        struct caller caller = caller_open(&rig);
        caller_time(&caller, "open", json_pack("{ss}", "graph", "bench"));
        caller_time(&caller, "sync", grouped(count, i / 2));
        time_edits(&caller, count, ms);
        double median = percentile(ms, LENGTH_OF(ms), 0.5);
        unit = i % 2 ? unit : median;
        fprintf(bench->out, "| %s | %s | %s | %s | %.2f |\n", i / 2 ? "joined in a tree" : "apart", FIGURE(count),
                FIGURE(median), FIGURE(percentile(ms, LENGTH_OF(ms), 0.95)), median / unit);
        caller_close(&caller);
        rig_stop(&rig);
    }
}
