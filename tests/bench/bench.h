/* The benchmark. Each section prints a Markdown table, most from the real daemon over TCP. A failure ends the program.
 */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "client/cli/base/model.h"
#include "client/cli/progress.h"
#include "protocol/formats/common/chars.h"

/* On a real disk, as a database would be; /tmp may be memory. */
#define SCRATCH BUILD_DIR "/bench-files"

struct bench {
    FILE *out;
    json_t *own_graph; /* the user's, or NULL */
    int largest;       /* no generated graph has more nodes */
    const char *plot;  /* where the plot of edit time goes */
};

void bench_machine(const struct bench *bench);
void bench_sizes(const struct bench *bench);
void bench_kinds(const struct bench *bench);
void bench_process(const struct bench *bench);
void bench_free(const struct bench *bench);
void bench_regions(const struct bench *bench);
void bench_shapes(const struct bench *bench);
void bench_dense(const struct bench *bench);
void bench_scratch(const struct bench *bench);
void bench_wasm(const struct bench *bench);
void bench_methods(const struct bench *bench);
void bench_barycenter(const struct bench *bench);
void bench_clients(const struct bench *bench);
void bench_viewers(const struct bench *bench);
void bench_presence(const struct bench *bench);
void bench_files(const struct bench *bench);
void bench_history(const struct bench *bench);
void bench_soak(const struct bench *bench);

/* All that `bench -r FILE` does, for bench_files. It does not return. */
void report_reading(const char *path);

/* Sorts the values. */
double percentile(double *values, size_t count, double share);

/* Three significant digits, and commas in large numbers. The text lasts as long as the enclosing block. */
#define FIGURE(value) figure((char[32]){0}, (value))
const char *figure(char *space, double value);

/* A table's heading, from its cells with " | " between them. */
void print_heading(FILE *out, const char *cells);

int smaller(int a, int b);

#endif
