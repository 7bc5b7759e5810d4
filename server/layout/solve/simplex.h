/* The optimiser behind layering and placement: integer values that minimise a sum of convex costs on differences.
 *
 * That problem is the dual of a minimum-cost circulation, which this solves by the primal network simplex method. It
 * is Gansner's problem with the auxiliary vertices folded into the arcs' capacities. The first basis holds each
 * variable at its home, so a problem that is nearly solved takes few pivots. */
#ifndef SERVER_LAYOUT_SOLVE_SIMPLEX_H
#define SERVER_LAYOUT_SOLVE_SIMPLEX_H

#include <stdbool.h>

#include "server/layout/base/arena.h"

/* As a price: the bound is never broken. */
#define UNBREAKABLE ((int64_t)1 << 61U)
/* The variable that is always 0. */
enum { ORIGIN };

/* Costs `below` for each unit by which value[to] - value[from] is under `difference`, and `above` for each over. */
struct term {
    int32_t from, to;
    int64_t difference, below, above;
    int64_t force; /* in the solution: how hard the term pushes its ends apart */
};

struct simplex {
    struct arena *arena;
    VECTOR(int64_t) values;
    VECTOR(struct term) terms;
    int_vector home_terms;
    int64_t steps;
    struct basis *basis; /* of the last solution */
};

struct simplex simplex_new(struct arena *arena);
/* A variable that costs `price`, at least 1, for each unit away from `home`. */
int32_t simplex_variable(struct simplex *problem, int64_t home, int64_t price);
int32_t simplex_term(struct simplex *problem, int32_t from, int32_t to, int64_t difference, int64_t below,
                     int64_t above);
/* False, with meaningless values, if unbreakable terms contradict each other or it takes more steps than the budget.
 * After a solution, terms may be added and differences changed. Solving again then starts from where it ended. */
bool simplex_solve(struct simplex *problem, int64_t budget);

#endif
