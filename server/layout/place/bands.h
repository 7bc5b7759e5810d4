/* The y of rows. Each row is a band as thick as its tallest vertex, with an empty channel between it and the next.
 * Gives: rows keep their y until one must grow. Then the smaller part of the drawing gives way, and never a pin. */
#ifndef SERVER_LAYOUT_PLACE_BANDS_H
#define SERVER_LAYOUT_PLACE_BANDS_H

#include "server/layout/model/pins.h"

/* Two pins between which the rows do not fit. */
struct squeeze {
    struct pinned_layer ends[2];
};

/* Marks the vertices of rows that moved or grew. False, with no row moved, where there is a squeeze; without a place to
 * tell of one, the rows are pressed in. */
bool bands_update(struct layout *layout, struct squeeze *squeeze);

/* For rows that were read off a drawing: gives those that are not placed a y among those that are, and marks nothing.
 */
void bands_interpolate(struct layout *layout);

static inline coord band_edge(const struct layout *layout, int32_t row, int way) {
    return row_at(layout, row)->y + sign_of(way) * row_at(layout, row)->extent[way];
}

#endif
