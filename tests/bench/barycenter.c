/* The section on the barycenter step. */
#include "tests/bench/barycenter_step.h"
#include "tests/bench/bench.h"

void bench_barycenter(const struct bench *bench) {
    static const char *const names[STEP_COUNT] = {"ours", "as published", "ours, then reinsertion"};
    print_heading(bench->out, "step | nodes in the layer | microseconds | crossings added | flips");
    for (int width = 20; width <= smaller(2000, bench->largest); width *= 10) {
        struct step_figures figures[STEP_COUNT] = {{0}};
        measure_barycenter_steps(width, figures);
        for (int step = 0; step < STEP_COUNT; step++)
            fprintf(bench->out, "| %s | %s | %s | %.1f | %.1f |\n", names[step], FIGURE(width),
                    FIGURE(figures[step].microseconds), figures[step].crossings, figures[step].flips);
    }
}
