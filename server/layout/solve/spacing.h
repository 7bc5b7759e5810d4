/* Places on a line, in a given order and with least gaps, as near as may be to where they want to be: least squares by
 * pooling adjacent violators, in linear time. */
#ifndef SERVER_LAYOUT_SOLVE_SPACING_H
#define SERVER_LAYOUT_SOLVE_SPACING_H

#include <stdint.h>

struct spaced {
    double place; /* wanted, and then found */
    double weight;
    double gap; /* to the one before; the first has none */
    /* For the solver. */
    double offset;
    int32_t pool_start;
};

/* All lie between `low` and `high`, if the gaps leave room for that. */
void space_out(struct spaced *items, int32_t count, double low, double high);

#endif
