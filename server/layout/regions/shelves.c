#include "server/layout/regions/shelves.h"

#include <math.h>

/* So many widths are tried, each so much more than the last, from a little below that of a perfect packing. */
enum { WIDTHS = 24 };
static const double WIDTH_STEP = 1.05, NARROWEST = 0.7;
/* How much a larger area counts against a better shape. */
static const double AREA_WEIGHT = 0.3;

static struct point size_of(struct area area) {
    return (struct point){area.x[RIGHT] - area.x[LEFT], area.y[DOWN] - area.y[UP]};
}

/* Gives the size of the whole. */
static struct point shelve(struct area *areas, int32_t count, struct shelving shelving, coord width) {
    struct area column = {{0, -shelving.gap.x}, {0, 0}}; /* the last one */
    coord bottom = 0, widest = 0;
    for (struct area *area = areas; area < areas + count; area++) {
        struct point size = size_of(*area), at = {column.x[LEFT], column.y[DOWN] + shelving.gap.y};
        if (shelving.ratio <= 0 || area == areas || at.y + size.y > bottom || at.x + size.x > width) {
            bool wraps = area > areas && column.x[RIGHT] + shelving.gap.x + size.x > width;
            at = wraps ? (struct point){0, bottom + shelving.gap.y}
                       : (struct point){column.x[RIGHT] + shelving.gap.x, column.y[UP]};
            column = area_between(at, at);
        }
        *area = area_between(at, (struct point){at.x + size.x, at.y + size.y});
        column = area_joined(column, *area);
        bottom = most(bottom, column.y[DOWN]);
        widest = most(widest, column.x[RIGHT]);
    }
    return (struct point){widest, bottom};
}

/* The side of the least page of the wanted shape that holds it, and that of a square of its area. */
static double badness(struct point size, double ratio) {
    return fmax((double)size.x / sqrt(ratio), (double)size.y * sqrt(ratio)) +
           AREA_WEIGHT * sqrt((double)size.x * (double)size.y);
}

void shelves_pack(struct area *areas, int32_t count, struct shelving shelving) {
    double covered = 0, least_badness = INFINITY;
    coord widest = 0, best = INT64_MAX;
    for (int32_t i = 0; i < count; i++) {
        struct point size = size_of(areas[i]);
        covered += (double)(size.x + shelving.gap.x) * (double)(size.y + shelving.gap.y);
        widest = most(widest, size.x);
    }
    double width = fmax((double)widest, NARROWEST * sqrt(covered * shelving.ratio));
    for (int i = 0; i < WIDTHS && shelving.ratio > 0; i++) {
        double own = badness(shelve(areas, count, shelving, llround(width)), shelving.ratio);
        best = own < least_badness ? llround(width) : best;
        least_badness = fmin(least_badness, own);
        width *= WIDTH_STEP;
    }
    shelve(areas, count, shelving, best);
}
