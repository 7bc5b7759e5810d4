#include "server/layout/route/prices.h"

#include <math.h>
#include <stdlib.h>

/* Running right beside something costs so many times its length more, and nothing at the full clearance. */
enum { CLOSE_RATE = 3 * RATE_UNIT, FAULT_RATE = 64 * RATE_UNIT, ON_BORDER_RATE = 12 * RATE_UNIT };
/* A bend close to a node leaves no room for an arrowhead, and one close to an edge looks like a junction. */
static const int64_t CLOSE_BEND_PRICE = 150 * PIXEL;
/* Of leaving or joining a trunk in line with the far end of another edge on it: the two would look like one edge. */
static const int64_t FALSE_EDGE_PRICE = 600 * PIXEL;
/* A slanted line runs along a border if it meets it at less than about 20 degrees. */
static const double SHALLOW = 0.35;

/* The whole price at distance 0, falling with the square to nothing at the clearance. */
static int64_t by_closeness(int64_t price, coord distance, coord clearance) {
    return price * (clearance - distance) * (clearance - distance) / (clearance * clearance);
}

static bool toll_of_blocker(const struct blocker *blocker, int axis, coord at, struct toll *toll) {
    const coord *run = range_of(&blocker->solid.area, axis), *across = range_of(&blocker->solid.area, !axis);
    coord distance = most(across[0] - at, at - across[1]);
    if (distance >= blocker->clearance)
        return false;
    if (distance < -GRAZE && run[1] - run[0] > 2 * GRAZE) {
        int64_t price = blocker->kind == BLOCKER_TWIN ? FENCE_PRICE : FAULT_PRICE;
        *toll = (struct toll){run[0] + GRAZE, run[1] - GRAZE, .rate = FAULT_RATE, .gate = price / 2};
        return true;
    }
    distance = most(0, distance);
    *toll = (struct toll){run[0] - blocker->clearance / 2, run[1] + blocker->clearance / 2,
                          .rate = by_closeness(CLOSE_RATE, distance, blocker->clearance),
                          .bend = by_closeness(CLOSE_BEND_PRICE, distance, blocker->clearance)};
    return true;
}

static int64_t crossing_price(const struct line *line, bool is_square) {
    if (is_border(line))
        return line->kind == LINE_FENCE ? FENCE_PRICE : BORDER_PRICE;
    return is_square ? CROSSING_PRICE : SLANTED_CROSSING_PRICE;
}

static bool toll_beside(const struct obstacles *obstacles, const struct line *line, int axis, coord distance,
                        struct toll *toll) {
    coord from = least(along(line->from, axis), along(line->to, axis));
    coord to = most(along(line->from, axis), along(line->to, axis)), spacing = obstacles->spacing;
    if (distance >= spacing)
        return false;
    if (distance == 0 && is_trunk(line))
        *toll = (struct toll){from, to, .trunk = line};
    else if (distance < ONE_LINE && !is_border(line) && is_orthogonal(obstacles->layout))
        *toll = (struct toll){from - ONE_LINE, to + ONE_LINE, FAULT_RATE, FAULT_PRICE / 4, FAULT_PRICE / 4, NULL};
    else
        *toll = (struct toll){from - spacing / 2, to + spacing / 2,
                              .rate = distance < 2 * ONE_LINE && is_border(line)
                                          ? ON_BORDER_RATE
                                          : by_closeness(CLOSE_RATE, distance, spacing),
                              .bend = by_closeness(CLOSE_BEND_PRICE / 4, distance, spacing)};
    return true;
}

static bool toll_of_line(const struct obstacles *obstacles, const struct line *line, int axis, coord at,
                         struct toll *toll) {
    coord first = along(line->from, !axis) - at, last = along(line->to, !axis) - at;
    if (first == last)
        return toll_beside(obstacles, line, axis, llabs(first), toll);
    /* Where a trunk turns off, nothing is crossed. */
    if ((first < 0) == (last < 0) || (is_trunk(line) && (first == 0 || last == 0)))
        return false;
    coord where = along(line->from, axis);
    if (where != along(line->to, axis))
        where = along(point_between(line->from, line->to, (double)first / (double)(first - last)), axis);
    *toll = (struct toll){where, where, .gate = crossing_price(line, is_orthogonal(obstacles->layout))};
    return true;
}

void tolls_on_line(const struct obstacles *obstacles, int axis, coord at, toll_vector *tolls) {
    struct arena *arena = &obstacles->layout->arena;
    struct toll toll;
    tolls->count = 0;
    for (int32_t i = 0; i < obstacles->blockers.count; i++)
        if (toll_of_blocker(&obstacles->blockers.items[i], axis, at, &toll))
            PUSH(arena, *tolls, toll);
    for (const struct line *line = obstacles->lines.items; line < obstacles->lines.items + obstacles->lines.count;
         line++) {
        if (!toll_of_line(obstacles, line, axis, at, &toll))
            continue;
        PUSH(arena, *tolls, toll);
        coord corner = along(line->kind == LINE_FORK ? line->from : line->to, axis);
        if (toll.trunk && line->is_far_end)
            PUSH(arena, *tolls, (struct toll){corner - 1, corner + 1, .bend = FALSE_EDGE_PRICE});
    }
}

static int64_t toll_between(const struct toll *toll, const coord ends[2], const bool bends[2]) {
    coord low = least(ends[0], ends[1]), high = most(ends[0], ends[1]);
    int64_t price = at_rate(toll->rate, most(0, least(high, toll->to) - most(low, toll->from)));
    price += low < toll->from && toll->from < high ? toll->gate : 0;
    price += toll->to != toll->from && low < toll->to && toll->to < high ? toll->gate : 0;
    for (int end = 0; end < 2; end++)
        price += bends[end] && toll->from <= ends[end] && ends[end] <= toll->to ? toll->bend : 0;
    return price;
}

int64_t price_of_steps(const struct obstacles *obstacles, point_vector corners) {
    struct arena_mark start = arena_mark(&obstacles->layout->arena);
    toll_vector tolls = {0};
    int64_t price = most(0, corners.count - 2) * BEND_PRICE;
    for (int32_t i = 1; i < corners.count; i++) {
        int axis = corners.items[i - 1].x == corners.items[i].x;
        const coord ends[2] = {along(corners.items[i - 1], axis), along(corners.items[i], axis)};
        tolls_on_line(obstacles, axis, along(corners.items[i], !axis), &tolls);
        price += llabs(ends[1] - ends[0]);
        for (int32_t k = 0; k < tolls.count; k++)
            price += toll_between(&tolls.items[k], ends, (bool[]){i > 1, i + 1 < corners.count});
    }
    arena_release(&obstacles->layout->arena, start);
    return price;
}

/* ---- Slanted pieces ---- */

static int64_t slant_past_blocker(const struct blocker *blocker, struct point from, struct point to) {
    struct solid solid = blocker->solid;
    struct solid near = {area_grown(solid.area, blocker->clearance / 2), solid.shape};
    if (!line_enters_solid(near, from, to))
        return 0;
    solid.area = area_grown(solid.area, -GRAZE);
    if (line_enters_solid(solid, from, to))
        return blocker->kind == BLOCKER_TWIN ? FENCE_PRICE : FAULT_PRICE;
    return 2 * TURN_PRICE;
}

/* How far the point lies to one side of the line from `from`, times that line's length. */
static double side_of(struct point from, struct point to, struct point at) {
    return (double)(to.x - from.x) * (double)(at.y - from.y) - (double)(to.y - from.y) * (double)(at.x - from.x);
}

static int64_t slant_past_line(const struct obstacles *obstacles, const struct line *line, struct point from,
                               struct point to, double length) {
    double sides[2] = {side_of(line->from, line->to, from), side_of(line->from, line->to, to)};
    double own_length = fmax(1, point_distance(line->from, line->to));
    bool is_shallow = fabs(sides[0] - sides[1]) < SHALLOW * own_length * length;
    /* A piece that starts or ends on the line does not cross it. */
    const coord graze = GRAZE;
    bool straddles = sides[0] * sides[1] < 0 && fmin(fabs(sides[0]), fabs(sides[1])) > own_length * (double)graze;
    if (straddles && (side_of(from, to, line->from) < 0) != (side_of(from, to, line->to) < 0))
        return crossing_price(line, false) + (is_shallow && is_border(line) ? 2 * TURN_PRICE : 0);
    if (!is_shallow)
        return 0;
    struct point middle = own_length < length ? point_between(line->from, line->to, 0.5) : point_between(from, to, 0.5);
    struct point foot =
        own_length < length ? point_nearest_on(from, to, middle) : point_nearest_on(line->from, line->to, middle);
    coord distance = llround(point_distance(middle, foot)), room = obstacles->spacing / 2;
    return distance < room ? at_rate(by_closeness(CLOSE_RATE, distance, room), llround(fmin(length, own_length))) : 0;
}

int64_t price_of_slant(const struct obstacles *obstacles, struct point from, struct point to, const handle ends[2]) {
    double length = point_distance(from, to);
    struct area near = area_grown(area_between(from, to), obstacles->clearance / 2);
    int64_t price = llround(length);
    for (int32_t i = 0; i < obstacles->blockers.count; i++) {
        const struct blocker *blocker = &obstacles->blockers.items[i];
        bool is_end = blocker->kind == BLOCKER_BODY && (blocker->node == ends[0] || blocker->node == ends[1]);
        if (!is_end && areas_overlap(blocker->solid.area, near))
            price += slant_past_blocker(blocker, from, to);
    }
    for (int32_t i = 0; i < obstacles->lines.count; i++) {
        const struct line *line = &obstacles->lines.items[i];
        if (areas_touch(area_between(line->from, line->to), near))
            price += slant_past_line(obstacles, line, from, to, length);
    }
    return price;
}

/* By the angle, so that a curve costs what its corner does. */
static int64_t price_of_turn(const struct point three[3]) {
    double lengths = point_distance(three[0], three[1]) * point_distance(three[1], three[2]);
    return llround((double)TURN_PRICE * fabs(side_of(three[0], three[1], three[2])) / fmax(1, lengths));
}

int64_t price_of_way(const struct obstacles *obstacles, point_vector way) {
    if (is_orthogonal(obstacles->layout))
        return price_of_steps(obstacles, way);
    const handle *ends = edge_at(obstacles->layout, obstacles->edge)->end;
    int64_t price = 0;
    for (int32_t i = 1; i < way.count; i++)
        price += price_of_slant(obstacles, way.items[i - 1], way.items[i], ends) +
                 (i > 1 ? price_of_turn(way.items + i - 2) : 0);
    return price;
}
