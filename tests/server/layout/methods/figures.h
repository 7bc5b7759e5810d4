/* Graphs and measures that the tests of several methods share. */
#ifndef TESTS_SERVER_LAYOUT_METHODS_FIGURES_H
#define TESTS_SERVER_LAYOUT_METHODS_FIGURES_H

#include "tests/server/layout/support/expect.h"

/* As `drawn`, with these options set in the first change. */
struct scene *drawn_with(const char *options, const char *changes);
/* A seeded acyclic graph of the nodes n0, n1 and so on. */
struct scene *random_dag(const char *options, uint64_t seed, int nodes, int edges);
/* The node `hub` above so many leaves, n0, n1 and so on. Unchecked; the caller frees it. */
struct scene *open_star(const char *options, int leaves);
/* The open change must be refused with that status, for that option. Rolls it back. */
void assert_refused(struct scene *scene, enum layout_status status, const char *option);

int32_t total_span(const struct scene *scene);
int32_t layer_count(const struct scene *scene);
int32_t most_in_a_layer(const struct scene *scene);

#endif
