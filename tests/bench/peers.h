/* Other engines, on the nodes, sizes, edges and direction of one of our snapshots. */
#ifndef TESTS_BENCH_PEERS_H
#define TESTS_BENCH_PEERS_H

#include <jansson.h>

enum { PEER_SECONDS = 12 };

/* NAN where the engine is missing or fails; INFINITY where it takes more than PEER_SECONDS. */
struct peer_run {
    double ms;
    double crossings; /* dot's own count */
};

struct peer_run run_dot(const json_t *snapshot);

/* `engine` is elkjs or dagre. Gives the milliseconds alone. */
double run_in_node(const char *engine, const json_t *snapshot);

/* The median time that libavoid-js takes to route again after a node of the snapshot has moved. */
double run_libavoid(const json_t *snapshot);

/* The WebAssembly engine, elkjs and dagre in one Node process. All is NAN where that cannot be run. */
struct node_times {
    double ms, edit_ms, elk_entry_ms, elkjs_ms, dagre_ms;
};

struct node_times run_together_in_node(const json_t *snapshot);

/* A time, or why there is none. */
#define PEER_FIGURE(ms) peer_figure((char[32]){0}, (ms))
const char *peer_figure(char *space, double ms);

#endif
