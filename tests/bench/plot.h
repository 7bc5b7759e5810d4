#ifndef TESTS_BENCH_PLOT_H
#define TESTS_BENCH_PLOT_H

#include <stddef.h>

enum { MAX_PLOT_POINTS = 8 };

struct series {
    const char *name, *colour;
    double ms[MAX_PLOT_POINTS]; /* what is not finite is left out */
};

/* Writes an SVG of times against numbers of nodes, both on logarithmic axes. */
void plot_times(const char *path, const double *sizes, size_t count, const struct series *series, size_t series_count);

#endif
