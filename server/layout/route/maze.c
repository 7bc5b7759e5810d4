#include "server/layout/route/maze.h"

#include <stdlib.h>

/* Prices are lengths. A line that passes close by something costs so many times its own. */
static const int64_t BEND_PRICE = 24 * PIXEL, BLOCKED = INT64_MAX / 4;
static const coord LEAST_CLEARANCE = 3 * PIXEL;
enum { CLOSE_FACTOR = 4, SLIDE_FACTOR = 2, MOST_LINES = 56, MOST_SWEEPS = 16, NO_STATE = -1 };

/* Axis 0 is x. A state is 2 * crossing + the axis along which the way reaches that crossing. */
struct grid {
    const struct maze *maze;
    coord lines[2][MOST_LINES];
    int64_t turn_prices[2][MOST_LINES];
    int32_t counts[2], strides[2];
    int64_t *step_prices; /* by state: to the next crossing along its axis */
    int64_t *costs;
    int32_t *previous;
};

static void offer_beside(struct arena *arena, const struct maze *maze, int axis, struct area area, keyed_vector *offers,
                         point_vector *places) {
    const coord *trouble = range_of(&maze->trouble, axis), *bounds = range_of(&maze->bounds, axis);
    for (int i = 0; i < 4; i++) {
        coord at = range_of(&area, axis)[i % 2] + sign_of(i % 2) * (i < 2 ? maze->clearance : LEAST_CLEARANCE);
        if (at < bounds[0] || at > bounds[1])
            continue;
        PUSH(arena, *offers, (struct keyed){least(llabs(at - trouble[0]), llabs(at - trouble[1])), places->count});
        PUSH(arena, *places, (struct point){at, at});
    }
}

static void add_line(struct grid *grid, int axis, coord at) {
    coord *lines = grid->lines[axis];
    int32_t place = 0;
    while (place < grid->counts[axis] && lines[place] < at)
        place++;
    if (grid->counts[axis] == MOST_LINES || (place < grid->counts[axis] && lines[place] == at))
        return;
    for (int32_t i = grid->counts[axis]++; i > place; i--)
        lines[i] = lines[i - 1];
    lines[place] = at;
}

/* Those of the old way, and of the others the nearest to the trouble. */
static void choose_lines(struct arena *arena, struct grid *grid, int axis) {
    const struct maze *maze = grid->maze;
    const struct scenery *scenery = &maze->scenery;
    point_vector way = maze->old_way, places = {0};
    keyed_vector offers = {0};
    add_line(grid, axis, along(way.items[way.count - 1], axis));
    for (int32_t i = 0; i < way.count; i++) {
        add_line(grid, axis, along(way.items[i], axis));
        offer_beside(arena, maze, axis, area_between(way.items[i], way.items[i]), &offers, &places);
    }
    for (int32_t i = 0; i < scenery->solids.count; i++)
        offer_beside(arena, maze, axis, scenery->solids.items[i].area, &offers, &places);
    for (int32_t i = 0; i < scenery->lines.count; i++)
        offer_beside(arena, maze, axis, scenery->lines.items[i], &offers, &places);
    sort_keyed(arena, offers.items, offers.count);
    for (int32_t i = 0; i < offers.count; i++)
        add_line(grid, axis, places.items[offers.items[i].item].x);
    /* Of ways that are equally long, the one that turns nearest to where the old one did. */
    for (int32_t i = 0; i < grid->counts[axis]; i++) {
        coord nearest = INT64_MAX;
        for (int32_t k = 0; k < way.count; k++)
            nearest = least(nearest, llabs(grid->lines[axis][i] - along(way.items[k], axis)));
        grid->turn_prices[axis][i] = BEND_PRICE / 2 + nearest / 4;
    }
}

static struct point crossing_at(const struct grid *grid, int32_t crossing) {
    return (struct point){grid->lines[0][crossing % grid->counts[0]], grid->lines[1][crossing / grid->counts[0]]};
}

static int64_t line_price(const struct scenery *near, coord clearance, struct point from, struct point to) {
    struct area line = area_between(from, to);
    int64_t length = to.x - from.x + to.y - from.y, price = length;
    for (int32_t i = 0; i < near->solids.count; i++) {
        const struct solid *solid = &near->solids.items[i];
        if (line_enters_solid(*solid, from, to))
            return BLOCKED;
        if (line_enters_solid((struct solid){area_grown(solid->area, clearance), solid->shape}, from, to))
            price += CLOSE_FACTOR * length;
    }
    for (int32_t i = 0; i < near->lines.count; i++) {
        if (lines_run_together(line, near->lines.items[i], ONE_LINE))
            return BLOCKED;
        price += lines_run_together(line, near->lines.items[i], clearance) ? CLOSE_FACTOR * length : 0;
    }
    for (int32_t i = 0; i < near->borders.count; i++)
        if (lines_run_together(line, near->borders.items[i], LEAST_CLEARANCE))
            return price + CLOSE_FACTOR * length + 2 * BEND_PRICE;
    return price;
}

static void price_steps(struct arena *arena, struct grid *grid, int axis, int32_t first) {
    const struct scenery *all = &grid->maze->scenery;
    struct arena_mark start = arena_mark(arena);
    int32_t stride = grid->strides[axis], last = first + (grid->counts[axis] - 1) * stride;
    struct area strip =
        area_grown(area_between(crossing_at(grid, first), crossing_at(grid, last)), grid->maze->clearance);
    struct scenery near = {.borders = all->borders};
    for (int32_t i = 0; i < all->solids.count; i++)
        if (areas_overlap(all->solids.items[i].area, strip))
            PUSH(arena, near.solids, all->solids.items[i]);
    for (int32_t i = 0; i < all->lines.count; i++)
        if (areas_overlap(all->lines.items[i], strip))
            PUSH(arena, near.lines, all->lines.items[i]);
    for (int32_t at = first; at < last; at += stride)
        grid->step_prices[2 * at + axis] =
            line_price(&near, grid->maze->clearance, crossing_at(grid, at), crossing_at(grid, at + stride));
    arena_release(arena, start);
}

static bool relax(struct grid *grid, int32_t from, int32_t to, int64_t price) {
    if (grid->costs[from] + price >= grid->costs[to])
        return false;
    grid->costs[to] = grid->costs[from] + price;
    grid->previous[to] = from;
    return true;
}

/* Lets every way turn onto that axis, and run along it. */
static bool sweep(struct grid *grid, int axis) {
    int32_t count = grid->counts[0] * grid->counts[1], stride = grid->strides[axis];
    bool gained = false;
    for (int32_t at = 0; at < count; at++)
        gained |= relax(grid, 2 * at + !axis, 2 * at + axis,
                        grid->turn_prices[0][at % grid->counts[0]] + grid->turn_prices[1][at / grid->counts[0]]);
    for (int32_t at = 0; at + stride < count; at++)
        gained |= relax(grid, 2 * at + axis, 2 * (at + stride) + axis, grid->step_prices[2 * at + axis]);
    for (int32_t at = count - stride; at--;)
        gained |= relax(grid, 2 * (at + stride) + axis, 2 * at + axis, grid->step_prices[2 * at + axis]);
    return gained;
}

static int64_t slide_price(const struct grid *grid, int end, int32_t state) {
    const struct maze *maze = grid->maze;
    struct point at = crossing_at(grid, state / 2), old = maze->old_way.items[end ? maze->old_way.count - 1 : 0];
    if (!areas_overlap(area_grown(maze->ends[end], 1), area_between(at, at)))
        return BLOCKED;
    return SLIDE_FACTOR * (llabs(at.x - old.x) + llabs(at.y - old.y));
}

static point_vector trace_back(struct arena *arena, const struct grid *grid, int32_t last) {
    point_vector way = {0};
    for (int32_t state = last; state != NO_STATE; state = grid->previous[state])
        if (state == last || grid->previous[state] == NO_STATE || grid->previous[state] / 2 == state / 2)
            PUSH(arena, way, crossing_at(grid, state / 2));
    for (int32_t i = 0; i < way.count / 2; i++) {
        struct point first = way.items[i];
        way.items[i] = way.items[way.count - 1 - i];
        way.items[way.count - 1 - i] = first;
    }
    return way;
}

point_vector maze_solve(struct arena *arena, const struct maze *maze) {
    struct grid grid = {.maze = maze};
    for (int axis = 0; axis < 2; axis++) {
        choose_lines(arena, &grid, axis);
        grid.strides[axis] = axis ? grid.counts[0] : 1;
    }
    int32_t states = 2 * grid.counts[0] * grid.counts[1], best = NO_STATE;
    grid.step_prices = TAKE(arena, int64_t, states);
    grid.costs = TAKE(arena, int64_t, states);
    grid.previous = TAKE(arena, int32_t, states);
    for (int32_t state = 0; state < states; state++) {
        grid.step_prices[state] = BLOCKED;
        grid.costs[state] = slide_price(&grid, SOURCE, state);
        grid.previous[state] = NO_STATE;
    }
    for (int axis = 0; axis < 2; axis++)
        for (int32_t line = 0; line < grid.counts[!axis]; line++)
            price_steps(arena, &grid, axis, line * grid.strides[!axis]);
    for (int round = 0; round < MOST_SWEEPS && (sweep(&grid, round % 2) || !round); round++)
        continue;
    int64_t lowest = BLOCKED;
    for (int32_t state = 0; state < states; state++) {
        int64_t cost = grid.costs[state] + slide_price(&grid, TARGET, state);
        if (cost < lowest && grid.previous[state] != NO_STATE) {
            lowest = cost;
            best = state;
        }
    }
    return trace_back(arena, &grid, best);
}
