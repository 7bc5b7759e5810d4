/* Seeded graphs, as {nodes, edges, options}. */
#ifndef TESTS_BENCH_GRAPHS_H
#define TESTS_BENCH_GRAPHS_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/* From 0 up to, but not including, the bound. */
int roll(uint64_t *dice, int bound);

/* Like a large system's dependencies: as wide as deep, with 1.4 edges a node, most of them short, a few long, and a
 * few that close cycles. The records come in no useful order. */
json_t *generate_mesh(int size, uint64_t seed);

/* Like what people draw by hand: connected, with 1.4 edges a node that join any two places, and a few cycles. */
json_t *generate_tangle(int size, uint64_t seed);

/* Paths of that many nodes, which nothing joins. */
json_t *generate_chains(int size, int length);

/* Each edge joins any two nodes. */
json_t *generate_random(int size, int edges);

/* A process of tasks, choices and ways back. Dressed, it has lanes, groups, labels and orthogonal routes. */
json_t *generate_process(int size, bool dressed);

/* Gives the graph one more node, HUB, with edges to that many new ones. */
#define HUB "benchmark hub"
void add_hub(json_t *graph, int degree);

#endif
