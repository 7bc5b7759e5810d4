/* What a way through obstacles costs. Prices are lengths: a route goes so much further to save one. */
#ifndef SERVER_LAYOUT_ROUTE_PRICES_H
#define SERVER_LAYOUT_ROUTE_PRICES_H

#include "server/layout/route/obstacles.h"

#define BEND_PRICE (100 * PIXEL)
/* A slanted route turns gently, and crossings look milder where lines do not meet squarely. */
#define TURN_PRICE (30 * PIXEL)
#define CROSSING_PRICE (280 * PIXEL)
#define SLANTED_CROSSING_PRICE (120 * PIXEL)
#define BORDER_PRICE (30 * PIXEL)
#define FENCE_PRICE (2000 * PIXEL)
/* Of passing through something or hiding an edge. It is finite, so that there always is a cheapest way. */
#define FAULT_PRICE (100000 * PIXEL)
#define NO_PRICE (INT64_MAX / 4)

/* Rates are prices for each unit of length, in sixteenths. */
enum { RATE_UNIT = 16 };

static inline int64_t at_rate(int64_t rate, coord length) {
    return rate * least(length, INT32_MAX) / RATE_UNIT;
}

/* What one obstacle charges on a level or upright line. */
struct toll {
    coord from, to;
    int64_t rate; /* between those */
    int64_t gate; /* for passing either, or the one if they are equal */
    int64_t bend; /* for turning between them */
    /* Of a trunk on this very line, else NULL. */
    const struct line *trunk;
};
typedef VECTOR(struct toll) toll_vector;

/* Those on the line along the axis that lies at `at` on the other one. They replace what the vector held. */
void tolls_on_line(const struct obstacles *obstacles, int axis, coord at, toll_vector *tolls);
/* Of a piece at any angle. It may start and end on the nodes `ends`, where those are not NO_HANDLE. */
int64_t price_of_slant(const struct obstacles *obstacles, struct point from, struct point to, const handle ends[2]);
/* Of level and upright pieces, with their bends. */
int64_t price_of_steps(const struct obstacles *obstacles, point_vector corners);
/* Of pieces in the graph's routing, that may end on the edge's nodes. */
int64_t price_of_way(const struct obstacles *obstacles, point_vector way);

#endif
