/* The places along one axis at which a route may run across it: at its doors, on trunks, and in each gap between the
 * sides of obstacles. */
#ifndef SERVER_LAYOUT_ROUTE_GRID_LINES_H
#define SERVER_LAYOUT_ROUTE_GRID_LINES_H

#include "server/layout/route/doors.h"

typedef VECTOR(coord) coord_vector;

/* Rising, all different, and within the window. Their number is bounded, so in a crowd some gaps have none. */
coord_vector grid_lines(const struct obstacles *obstacles, const struct doorway ends[2], int axis);

/* How many lie below the value. */
static inline int32_t coords_below(coord_vector coords, coord value) {
    int32_t low = 0;
    for (int32_t high = coords.count; low < high;) {
        int32_t middle = (low + high) / 2;
        if (coords.items[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Its place, or -1. */
static inline int32_t coords_find(coord_vector coords, coord value) {
    int32_t place = coords_below(coords, value);
    return place < coords.count && coords.items[place] == value ? place : -1;
}

#endif
