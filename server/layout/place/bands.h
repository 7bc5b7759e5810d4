/* The y of rows. Each row is a band as thick as its tallest vertex, with an empty channel between it and the next.
 * Gives: rows keep their y until one must grow. Then the smaller part of the drawing gives way, and never a pin. */
#ifndef SERVER_LAYOUT_PLACE_BANDS_H
#define SERVER_LAYOUT_PLACE_BANDS_H

#include "server/layout/model/state.h"

/* Marks the vertices of rows that moved or grew. */
void bands_update(struct layout *layout);

/* For rows that were read off a drawing: gives those that are not placed a y among those that are, and marks nothing.
 */
void bands_interpolate(struct layout *layout);

static inline coord band_edge(const struct layout *layout, int32_t row, int way) {
    return row_at(layout, row)->y + sign_of(way) * row_at(layout, row)->extent[way];
}

#endif
