/* Numbers as people write them. */
#ifndef PROTOCOL_BASE_NUMBER_H
#define PROTOCOL_BASE_NUMBER_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* Whether the number is a whole count of hundredths, as nearly all are, and which. */
static inline bool number_in_hundredths(double value, int64_t *hundredths) {
    if (!(fabs(value) < 1e13))
        return false;
    *hundredths = (int64_t)(value * 100 + (value < 0 ? -0.5 : 0.5));
    return (double)*hundredths / 100 == value;
}

#endif
