/* A stored graph, and seeded edits of the kinds that people make, each near one random node. */
#ifndef TESTS_BENCH_WORKLOAD_H
#define TESTS_BENCH_WORKLOAD_H

#include "tests/bench/graphs.h"
#include "tests/bench/rig.h"

struct workload {
    struct caller caller;
    const char *name;
    struct model model;
    json_t *targets; /* ids of the plain nodes that it began with */
    size_t removed;  /* of those */
    uint64_t dice;
    int serial;
    double load_ms;
};

struct edit_kind {
    const char *name;
    /* The ops for an edit at this node, or NULL where it does not lend itself. */
    json_t *(*make)(struct workload *workload, const json_t *node);
    bool needs_hub;
};

/* The first EVERYDAY_KINDS make up the usual mix. */
enum { EVERYDAY_KINDS = 6, EDIT_KIND_COUNT = 11 };
extern const struct edit_kind edit_kinds[EDIT_KIND_COUNT];

struct timings {
    double median, p95;
    double median_records, us_per_record;
};

void workload_open(struct workload *workload, const struct rig *rig, const char *name, const json_t *graph);
void workload_close(struct workload *workload);

/* Makes that many edits of a kind, or with NULL of the usual mix; fewer where they would take over 20 seconds.
 * All is NAN where the graph allows none. */
struct timings workload_run(struct workload *workload, const struct edit_kind *kind, int count);

/* Gives a leaf to each node of a mesh in turn and takes it away again, so that the edits can be repeated without end.
 */
json_t *leaf_ops(int step);

#endif
