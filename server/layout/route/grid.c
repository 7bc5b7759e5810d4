#include "server/layout/route/grid.h"

#include <stdlib.h>

#include "server/layout/route/grid_lines.h"

/* What runs along a step, by the way in which the step is taken. */
enum { ON_FORK = 1, ON_MERGE = 2, AGAINST_TRUNK = 4 };
enum { FROM_DOOR = 4 };

/* Where a line meets one of the other axis. Two-element arrays are by heading: 0 falls along the line, and 1 rises. */
struct stop {
    int64_t step;    /* to the next stop */
    int64_t through; /* for going straight on here */
    int64_t bend;
    int64_t cost[2]; /* of the cheapest known arrival, or 0 */
    uint8_t came[2]; /* 2 * axis + heading of the step before that one, or FROM_DOOR */
    uint8_t trunks[2];
    int8_t door[2]; /* from 1: the target's door that such an arrival reaches */
};

/* An arrival at a stop: at place[axis] along the line that lies at place[!axis]. */
struct state {
    int16_t place[2];
    int8_t axis, heading;
    int16_t bends; /* on the way there */
};

struct candidate {
    int64_t estimate, cost;
    struct state state;
};

struct grid {
    const struct obstacles *obstacles;
    const struct doorway *ends;
    struct arena *arena;
    coord_vector at[2];     /* the places along each axis */
    struct stop **stops[2]; /* by axis and line, each priced when it is first needed */
    toll_vector tolls;
    VECTOR(struct candidate) heap;
    struct area goal; /* around the target's doors */
    int64_t best;
    int32_t most_bends;
    struct state last;
    bool found;
};

/* ---- Pricing a line ---- */

static void charge_gate(struct stop *stops, coord_vector at, coord where, int64_t price) {
    int32_t place = coords_below(at, where);
    if (place < at.count && at.items[place] == where)
        stops[place].through += price;
    else if (place > 0)
        stops[place - 1].step += price;
}

static void mark_trunk(struct stop *stop, const struct line *trunk, int axis) {
    int heading = along(trunk->to, axis) > along(trunk->from, axis);
    stop->trunks[heading] |= trunk->kind == LINE_FORK ? ON_FORK : ON_MERGE;
    stop->trunks[!heading] |= AGAINST_TRUNK;
}

static void charge(struct stop *stops, coord_vector at, int axis, const struct toll *toll) {
    if (toll->gate)
        charge_gate(stops, at, toll->from, toll->gate);
    if (toll->from == toll->to)
        return;
    if (toll->gate)
        charge_gate(stops, at, toll->to, toll->gate);
    for (int32_t i = (int32_t)most(0, coords_below(at, toll->from) - 1); i < at.count && at.items[i] <= toll->to; i++) {
        coord shared = i + 1 < at.count ? least(at.items[i + 1], toll->to) - most(at.items[i], toll->from) : 0;
        stops[i].step += at_rate(toll->rate, most(0, shared));
        stops[i].bend += at.items[i] >= toll->from ? toll->bend : 0;
        if (toll->trunk && shared > 0)
            mark_trunk(&stops[i], toll->trunk, axis);
    }
}

static struct stop *price_line(struct grid *grid, int axis, int32_t line) {
    coord_vector at = grid->at[axis];
    coord across = grid->at[!axis].items[line];
    struct stop *stops = grid->stops[axis][line] = TAKE(grid->arena, struct stop, at.count);
    for (int32_t i = 0; i + 1 < at.count; i++)
        stops[i].step = at.items[i + 1] - at.items[i];
    tolls_on_line(grid->obstacles, axis, across, &grid->tolls);
    for (int32_t i = 0; i < grid->tolls.count; i++)
        charge(stops, at, axis, &grid->tolls.items[i]);
    for (int i = 0; i < grid->ends[TARGET].count; i++) {
        const struct door *door = &grid->ends[TARGET].doors[i];
        int32_t place = coords_find(at, door->wall);
        if (door->axis == axis && place >= 0 && door->range[0] <= across && across <= door->range[1])
            stops[place].door[door->sign < 0] = (int8_t)(i + 1);
    }
    return stops;
}

static struct stop *stop_at(struct grid *grid, struct state state) {
    struct stop *stops = grid->stops[state.axis][state.place[!state.axis]];
    return (stops ? stops : price_line(grid, state.axis, state.place[!state.axis])) + state.place[state.axis];
}

static struct point point_of(const struct grid *grid, struct state state) {
    return (struct point){grid->at[0].items[state.place[0]], grid->at[1].items[state.place[1]]};
}

/* ---- The queue ---- */

/* Of equal estimates, the one that has come further. */
static bool comes_first(const struct candidate *a, const struct candidate *b) {
    return a->estimate < b->estimate || (a->estimate == b->estimate && a->cost > b->cost);
}

static void heap_push(struct grid *grid, struct candidate candidate) {
    PUSH(grid->arena, grid->heap, candidate);
    struct candidate *items = grid->heap.items;
    int32_t at = grid->heap.count - 1;
    for (; at > 0 && comes_first(&candidate, &items[(at - 1) / 2]); at = (at - 1) / 2)
        items[at] = items[(at - 1) / 2];
    items[at] = candidate;
}

static struct candidate heap_pop(struct grid *grid) {
    struct candidate *items = grid->heap.items, first = items[0], last = items[--grid->heap.count];
    int32_t at = 0;
    for (int32_t child; (child = 2 * at + 1) < grid->heap.count; at = child) {
        child += child + 1 < grid->heap.count && comes_first(&items[child + 1], &items[child]);
        if (!comes_first(&items[child], &last))
            break;
        items[at] = items[child];
    }
    items[at] = last;
    return first;
}

/* ---- Searching ---- */

/* The length and the bends that must still come; no price, if those are too many. */
static int64_t estimate(const struct grid *grid, struct state state) {
    struct point at = point_of(grid, state), goal = area_nearest(grid->goal, at);
    coord ahead = sign_of(state.heading) * (along(goal, state.axis) - along(at, state.axis));
    coord aside = llabs(along(goal, !state.axis) - along(at, !state.axis));
    int bends = ahead < 0 ? 2 : aside > 0;
    return state.bends + bends > grid->most_bends ? NO_PRICE : llabs(ahead) + aside + bends * BEND_PRICE;
}

/* With the piece between the box around the node and its outline. */
static int64_t exit_price(const struct grid *grid, int end, const struct door *door, coord across) {
    struct point rim = doorway_rim(&grid->ends[end], door, across), wall = door_point(door, across);
    bool is_blocked = !same_point(rim, wall) && obstacles_block(grid->obstacles, rim, wall);
    return door_price(door, across) + llabs(along(rim, door->axis) - door->wall) + (is_blocked ? FAULT_PRICE : 0);
}

/* A fork is left once and for all, and a merge is followed to the end; else a trunk would show an edge that is not. */
static bool misuses_trunk(unsigned before, unsigned now) {
    return (now & AGAINST_TRUNK) || ((now & ON_FORK) && !(before & ON_FORK)) ||
           ((before & ON_MERGE) && !(now & ON_MERGE));
}

static void arrive(struct grid *grid, struct state state, const struct stop *stop, int64_t cost) {
    const struct door *door = &grid->ends[TARGET].doors[stop->door[state.heading] - 1];
    cost += exit_price(grid, TARGET, door, along(point_of(grid, state), !state.axis));
    if (cost < grid->best) {
        grid->best = cost;
        grid->last = state;
        grid->found = true;
    }
}

/* Takes one step from the stop of `from`, in its heading. Gives whether that is the cheapest way there so far. */
static bool step(struct grid *grid, struct state *from, int64_t *cost, unsigned trunks, int came) {
    struct state to = *from;
    int32_t place = to.place[to.axis] + sign_of(to.heading);
    if (place < 0 || place >= grid->at[to.axis].count)
        return false;
    to.place[to.axis] = (int16_t)place;
    struct stop *stop = stop_at(grid, to);
    const struct stop *lower = stop - to.heading;
    /* The 1 keeps a cost from being 0. */
    int64_t reached = *cost + lower->step + (came == FROM_DOOR);
    reached += misuses_trunk(trunks, lower->trunks[to.heading]) ? FAULT_PRICE / 4 : 0;
    if (stop->cost[to.heading] && stop->cost[to.heading] <= reached)
        return false;
    stop->cost[to.heading] = reached;
    stop->came[to.heading] = (uint8_t)came;
    if (stop->door[to.heading])
        arrive(grid, to, stop, reached);
    *from = to;
    *cost = reached;
    return true;
}

static void offer(struct grid *grid, struct state from, int64_t cost, unsigned trunks, int came) {
    if (!step(grid, &from, &cost, trunks, came))
        return;
    int64_t whole = cost + estimate(grid, from);
    if (whole < grid->best)
        heap_push(grid, (struct candidate){whole, cost, from});
}

static void expand(struct grid *grid, struct state state, int64_t cost) {
    const struct stop *stop = stop_at(grid, state);
    unsigned trunks = (stop - state.heading)->trunks[state.heading];
    int came = 2 * state.axis + state.heading;
    offer(grid, state, cost + stop->through, trunks, came);

    struct state turned = {{state.place[0], state.place[1]}, (int8_t)!state.axis, 0, (int16_t)(state.bends + 1)};
    cost += BEND_PRICE + stop->bend;
    for (; turned.heading < 2; turned.heading++)
        if (cost + estimate(grid, turned) < grid->best)
            offer(grid, turned, cost + stop_at(grid, turned)->bend, trunks, came);
}

static void start_at(struct grid *grid, const struct door *door) {
    coord_vector lines = grid->at[!door->axis];
    struct state state = {.axis = (int8_t)door->axis, .heading = (int8_t)(door->sign > 0)};
    int32_t place = coords_find(grid->at[door->axis], door->wall);
    state.place[door->axis] = (int16_t)place;
    for (int32_t i = coords_below(lines, door->range[0]);
         place >= 0 && i < lines.count && lines.items[i] <= door->range[1]; i++) {
        state.place[!door->axis] = (int16_t)i;
        int64_t cost = exit_price(grid, SOURCE, door, lines.items[i]);
        if (cost + estimate(grid, state) < grid->best)
            offer(grid, state, cost, ON_FORK, FROM_DOOR);
    }
}

static struct point source_rim(const struct grid *grid, struct state state) {
    const struct doorway *doorway = &grid->ends[SOURCE];
    struct point at = point_of(grid, state);
    struct door door = {state.axis, sign_of(state.heading), .wall = along(at, state.axis)};
    return doorway_rim(doorway, &door, along(at, !state.axis));
}

static point_vector trace_back(struct grid *grid) {
    struct state state = grid->last;
    const struct door *door = &grid->ends[TARGET].doors[stop_at(grid, state)->door[state.heading] - 1];
    point_vector corners = {0};
    PUSH(grid->arena, corners, doorway_rim(&grid->ends[TARGET], door, along(point_of(grid, state), !state.axis)));
    for (;;) {
        int came = stop_at(grid, state)->came[state.heading];
        state.place[state.axis] = (int16_t)(state.place[state.axis] - sign_of(state.heading));
        if (came == FROM_DOOR)
            break;
        if (came / 2 != state.axis)
            PUSH(grid->arena, corners, point_of(grid, state));
        state.axis = (int8_t)(came / 2);
        state.heading = (int8_t)(came % 2);
    }
    PUSH(grid->arena, corners, source_rim(grid, state));
    points_reverse(corners);
    return corners;
}

static struct area around_doors(const struct doorway *doorway) {
    struct point points[2 * MOST_DOORS];
    for (int i = 0; i < 2 * doorway->count; i++)
        points[i] = door_point(&doorway->doors[i / 2], doorway->doors[i / 2].range[i % 2]);
    return points_hull(points, 2 * doorway->count);
}

struct way grid_search(const struct obstacles *obstacles, const struct doorway ends[2], struct bound bound) {
    struct grid grid = {obstacles,
                        ends,
                        &obstacles->layout->arena,
                        .goal = around_doors(&ends[TARGET]),
                        .best = bound.price,
                        .most_bends = bound.bends};
    for (int axis = 0; axis < 2; axis++) {
        grid.at[axis] = grid_lines(obstacles, ends, axis);
        grid.stops[!axis] = TAKE(grid.arena, struct stop *, grid.at[axis].count);
    }
    for (int i = 0; i < ends[SOURCE].count; i++)
        start_at(&grid, &ends[SOURCE].doors[i]);
    while (grid.heap.count && grid.heap.items[0].estimate < grid.best) {
        struct candidate next = heap_pop(&grid);
        obstacles->layout->change.grid_steps++;
        if (next.cost == stop_at(&grid, next.state)->cost[next.state.heading])
            expand(&grid, next.state, next.cost);
    }
    return grid.found ? (struct way){trace_back(&grid), grid.best, false} : (struct way){.price = bound.price};
}
