#include "server/layout/route/window.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "server/layout/route/lasso.h"
#include "server/layout/route/nudge.h"
#include "server/layout/route/sight.h"

static const coord FIRST_MARGIN = 40 * PIXEL, SHORTEST_HOP = 300 * PIXEL;
/* In pieces of the index. A window is widened to save crossings only while it is quick to search. */
enum { ROOMY = 150, CROWDED = 400, MOST_WIDENINGS = 4, MOST_HOPS = 4096 };

static bool is_lasso(const struct layout *layout, handle id, const struct doorway ends[2]) {
    const struct edge *edge = edge_at(layout, id);
    struct area body = ends[SOURCE].target.area;
    if (!is_loop(edge) || ends[SOURCE].kind == DOORWAY_POINT || ends[TARGET].kind != ends[SOURCE].kind)
        return false;
    if (ends[SOURCE].kind == DOORWAY_PORT)
        return areas_touch(area_grown(body, 2 * ONE_LINE), ends[TARGET].target.area) &&
               ends[SOURCE].doors->axis == ends[TARGET].doors->axis &&
               ends[SOURCE].doors->sign == ends[TARGET].doors->sign &&
               llabs(ends[SOURCE].doors->best - ends[TARGET].doors->best) < 2 * ONE_LINE;
    return most(body.x[RIGHT] - body.x[LEFT], body.y[DOWN] - body.y[UP]) < 8 * ONE_LINE;
}

static struct way checked(const struct obstacles *obstacles, struct way way) {
    way.is_clear = way.corners.count && obstacles_allow(obstacles, way.corners);
    return way;
}

static const struct door *door_towards(const struct doorway *doorway, int axis, int sign) {
    for (const struct door *door = doorway->doors; door < doorway->doors + doorway->count; door++)
        if (door->axis == axis && door->sign == sign)
            return door;
    return NULL;
}

/* A straight line between two boxes costs the same anywhere between their middles. Unless it meets one, it looks best
 * half way. */
static void centre_straight_way(const struct obstacles *obstacles, const struct doorway ends[2], point_vector line) {
    int axis = line.items[0].x == line.items[1].x;
    const struct door *doors[2];
    for (int end = SOURCE; end <= TARGET; end++) {
        doors[end] =
            door_towards(&ends[end], axis, compare(along(line.items[!end], axis), along(line.items[end], axis)));
        if (!doors[end] || ends[end].kind != DOORWAY_BODY || ends[end].target.shape != SHAPE_BOX ||
            doors[end]->best == along(line.items[end], !axis))
            return;
    }
    coord middle = midway(most(doors[0]->range[0], doors[1]->range[0]), least(doors[0]->range[1], doors[1]->range[1]));
    struct point centred[2] = {door_point(doors[SOURCE], middle), door_point(doors[TARGET], middle)};
    if (price_of_steps(obstacles, (point_vector){centred, 2, 2}) <= price_of_steps(obstacles, line))
        memcpy(line.items, centred, sizeof centred);
}

static struct way search_squarely(const struct obstacles *obstacles, const struct doorway ends[2], struct bound bound) {
    struct way way = grid_search(obstacles, ends, bound);
    if (way.corners.count == 2)
        centre_straight_way(obstacles, ends, way.corners);
    nudge_to_middles(obstacles, way.corners);
    return checked(obstacles, way);
}

/* Two ports at one place may differ in size. */
static struct way search_lasso(const struct obstacles *obstacles, const struct doorway ends[2]) {
    struct way way = lasso_search(obstacles, &ends[SOURCE]);
    const struct door *door = ends[TARGET].doors;
    struct point *last = &way.corners.items[way.corners.count - 1];
    if (ends[TARGET].kind == DOORWAY_PORT)
        *last = doorway_rim(&ends[TARGET], door, along(*last, !door->axis));
    return checked(obstacles, way);
}

static struct way search_within(const struct obstacles *obstacles, const struct doorway ends[2], struct bound bound) {
    const struct layout *layout = obstacles->layout;
    if (is_lasso(layout, obstacles->edge, ends))
        return search_lasso(obstacles, ends);
    if (is_orthogonal(layout) || is_loop(edge_at(layout, obstacles->edge)))
        return search_squarely(obstacles, ends, bound);
    struct way way = checked(obstacles, sight_search(obstacles, ends, (point_vector){0}));
    if (way.is_clear && way.price < FENCE_PRICE + llround(point_distance(way.corners.items[0],
                                                                         way.corners.items[way.corners.count - 1])))
        return way;
    /* The grid finds a way wherever there is one, and sight then cuts its corners. */
    struct way square = search_squarely(obstacles, ends, NO_BOUND);
    way = checked(obstacles, sight_search(obstacles, ends, square.corners));
    return square.corners.count && square.price + FENCE_PRICE / 2 < way.price ? square : way;
}

static coord gap_between(struct area a, struct area b) {
    struct area shared = area_shared(a, b);
    return most(0, shared.x[LEFT] - shared.x[RIGHT]) + most(0, shared.y[UP] - shared.y[DOWN]);
}

/* Gives no corners if even the first window is crowded. */
static struct way search_widening(struct layout *layout, handle edge, const struct doorway ends[2], struct bound bound,
                                  int32_t limit) {
    struct area both = area_joined(ends[SOURCE].focus, ends[TARGET].focus);
    int64_t bends = 2 * (is_orthogonal(layout) ? BEND_PRICE : TURN_PRICE);
    struct way best = {.price = bound.price};
    struct obstacles obstacles;
    coord margin = FIRST_MARGIN;
    for (int i = 0; i <= MOST_WIDENINGS && obstacles_read(layout, edge, area_grown(both, margin), limit, &obstacles);
         i++) {
        struct way way = search_within(&obstacles, ends, (struct bound){best.price, bound.bends});
        if (way.corners.count && way.price < best.price)
            best = way;
        /* A way that leaves the window goes out and comes back. */
        coord useful = (best.price - gap_between(ends[SOURCE].focus, ends[TARGET].focus) - bends) / 2;
        if (useful <= margin + FIRST_MARGIN / 2 || bound.bends < 2)
            break;
        margin = least(useful, 5 * margin);
        limit = best.is_clear || bound.price < NO_PRICE ? ROOMY : 2 * CROWDED;
    }
    return best;
}

/* ---- A window at a time ---- */

/* The sides of the window beyond which the goal lies. A slanted route aims straight at it. */
static struct doorway way_out(const struct layout *layout, struct area window, struct point from, struct point goal) {
    struct doorway doorway = {DOORWAY_POINT, .focus = window};
    for (int side = 0; side < 4; side++) {
        int axis = side / 2, sign = sign_of(side % 2);
        const coord *range = range_of(&window, !axis);
        coord wall = range_of(&window, axis)[side % 2], beyond = sign * (along(goal, axis) - wall);
        if (beyond <= 0)
            continue;
        double share = (double)(wall - along(from, axis)) / (double)(along(goal, axis) - along(from, axis));
        coord best = along(is_orthogonal(layout) ? goal : point_between(from, goal, share), !axis);
        int64_t rate = is_orthogonal(layout) ? RATE_UNIT : 2 * RATE_UNIT;
        doorway.doors[doorway.count++] =
            (struct door){axis, -sign, wall, {range[0], range[1]}, best, rate, is_orthogonal(layout) ? beyond : 0};
    }
    return doorway;
}

/* The end of a hop may be a dead end, so the way is kept only until it leaves the inner part of its window. */
static struct doorway cut_short(point_vector *corners, struct area inner) {
    int32_t last = 1;
    while (last + 1 < corners->count && areas_overlap(inner, area_between(corners->items[last], corners->items[last])))
        last++;
    struct point from = corners->items[last - 1], *to = &corners->items[last];
    struct point heading = {compare(to->x, from.x), compare(to->y, from.y)};
    if (areas_overlap(inner, area_between(from, from)))
        *to = area_nearest(inner, *to);
    corners->count = last + 1;
    return doorway_at_point(*to, heading);
}

struct hopper {
    struct layout *layout;
    handle edge;
    struct doorway ends[2]; /* the first moves on */
    coord reach;
    struct way way;
};

static void extend(struct hopper *hopper, struct way stretch) {
    for (int32_t i = hopper->way.corners.count > 0; i < stretch.corners.count; i++)
        PUSH(&hopper->layout->arena, hopper->way.corners, stretch.corners.items[i]);
    hopper->way.price = least(NO_PRICE - 1, hopper->way.price + stretch.price);
    hopper->way.is_clear &= stretch.is_clear;
}

/* Reads the largest window ahead that is quick to search. Gives false if the target is within its reach. */
static bool read_ahead(struct hopper *hopper, struct point from, struct point goal, struct obstacles *obstacles) {
    coord distance = most(llabs(goal.x - from.x), llabs(goal.y - from.y));
    for (hopper->reach = clamp(2 * hopper->reach, SHORTEST_HOP, most(SHORTEST_HOP, distance / 2));;
         hopper->reach /= 2) {
        if (distance < 3 * hopper->reach / 2)
            return false;
        struct point ahead = area_nearest(area_grown(area_between(from, from), hopper->reach), goal);
        struct area window = area_grown(area_between(from, ahead), 2 * FIRST_MARGIN);
        if (hopper->ends[SOURCE].kind != DOORWAY_POINT)
            window = area_joined(window, area_shared(area_grown(hopper->ends[SOURCE].focus, FIRST_MARGIN),
                                                     area_grown(area_between(from, from), SHORTEST_HOP)));
        if (obstacles_read(hopper->layout, hopper->edge, window, hopper->reach <= SHORTEST_HOP ? INT32_MAX : ROOMY,
                           obstacles))
            return true;
    }
}

static bool hop(struct hopper *hopper) {
    struct point goal = area_nearest(hopper->ends[TARGET].focus, area_centre(hopper->ends[SOURCE].focus));
    struct point from = area_nearest(hopper->ends[SOURCE].focus, goal);
    struct obstacles obstacles;
    if (!read_ahead(hopper, from, goal, &obstacles))
        return false;
    struct doorway ends[2] = {hopper->ends[SOURCE], way_out(hopper->layout, obstacles.window, from, goal)};
    struct way way = ends[TARGET].count ? grid_search(&obstacles, ends, NO_BOUND) : (struct way){0};
    if (!way.corners.count)
        return false;
    nudge_to_middles(&obstacles, way.corners);
    ends[TARGET] = cut_short(&way.corners, area_grown(area_between(from, from), hopper->reach));
    way.price = price_of_steps(&obstacles, way.corners);
    way = checked(&obstacles, way);
    if (!is_orthogonal(hopper->layout)) {
        struct way slanted = checked(&obstacles, sight_search(&obstacles, ends, way.corners));
        way = slanted.is_clear || !way.is_clear ? slanted : way;
    }
    extend(hopper, way);
    hopper->ends[SOURCE] = ends[TARGET];
    return true;
}

struct way window_search(struct layout *layout, handle edge, const struct doorway ends[2], struct bound bound) {
    struct way way = search_widening(layout, edge, ends, bound, bound.price < NO_PRICE ? ROOMY : CROWDED);
    if (way.corners.count || bound.price < NO_PRICE)
        return way;
    struct hopper hopper = {layout, edge, {ends[SOURCE], ends[TARGET]}, SHORTEST_HOP, {.is_clear = true}};
    for (int hops = 0; hops < MOST_HOPS && hop(&hopper); hops++)
        continue;
    extend(&hopper, search_widening(layout, edge, hopper.ends, NO_BOUND, INT32_MAX));
    return hopper.way;
}
