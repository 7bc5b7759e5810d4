/* One constrained barycenter step after a new node, inside the engine. */
#ifndef TESTS_BENCH_BARYCENTER_STEP_H
#define TESTS_BENCH_BARYCENTER_STEP_H

enum barycenter_step {
    STEP_OURS,      /* the new node gets a barycenter, and the others in its window are chained */
    STEP_PUBLISHED, /* every node of the layer gets one */
    STEP_WHOLE,     /* our whole ordering phase: the step, then reinsertion */
    STEP_COUNT
};

/* Means over the edits. */
struct step_figures {
    double microseconds;
    double crossings; /* more than before the edit */
    double flips;     /* pairs of old nodes that change sides */
};

/* On two layers of that width, with an order constraint for every tenth node of the lower. */
void measure_barycenter_steps(int width, struct step_figures figures[STEP_COUNT]);

#endif
