/* A rough answer to a problem of simplex.h, in time that follows its size.
 *
 * Each round draws every variable towards the mean of what its terms ask for. Pushing from the left then makes the
 * unbreakable terms hold, and so does pushing from the right; the average of the two does as well, and favours neither.
 * Needs: the terms with an unbreakable lower bound form no cycle, and none of them names ORIGIN.
 * Gives: those bounds hold. All other terms that are flat on one side are ignored, and no force is set. */
#ifndef SERVER_LAYOUT_SOLVE_RELAX_H
#define SERVER_LAYOUT_SOLVE_RELAX_H

#include "server/layout/solve/simplex.h"

/* Starts from the variables' homes. In the first round a variable asks to go at most `stride`, and later ever less. */
void relax_solve(struct simplex *problem, int64_t stride);

#endif
