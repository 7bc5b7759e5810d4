#include "server/layout/route/sight.h"

#include <math.h>
#include <stdlib.h>

/* A search prices lines with the square of the corners. */
enum { NEAREST_BLOCKERS = 12, MOST_GUIDES = 40, MOST_PUSHES = 4 };
enum { MOST_PLACES = 2 + 4 * NEAREST_BLOCKERS + MOST_GUIDES };

struct place {
    struct point at;
    int64_t cost;
    int before;
    bool is_settled;
};

/* The first two places are the ends. */
struct sight {
    const struct obstacles *obstacles;
    const struct doorway *ends;
    struct place places[MOST_PLACES];
    int count;
};

/* Where the line from the middle of a shape towards a point leaves it. */
static struct point rim_towards(struct solid solid, struct point to) {
    struct point middle = area_centre(solid.area);
    double x = fabs((double)(to.x - middle.x)) / fmax(1, (double)(solid.area.x[RIGHT] - middle.x));
    double y = fabs((double)(to.y - middle.y)) / fmax(1, (double)(solid.area.y[DOWN] - middle.y));
    double reach = solid.shape == SHAPE_BOX ? fmax(x, y) : solid.shape == SHAPE_DIAMOND ? x + y : sqrt(x * x + y * y);
    if (reach == 0)
        return (struct point){middle.x, solid.area.y[DOWN]};
    return point_between(middle, to, 1 / reach);
}

/* A route meets a port head on, so it is free only from the end of a stub. That takes half the room at most. */
static struct point aim_of(const struct obstacles *obstacles, const struct doorway *doorway) {
    const struct door *door = doorway->doors;
    if (doorway->kind != DOORWAY_PORT)
        return area_centre(doorway->focus);
    struct point from = door_point(door, door->best);
    coord length = obstacles->clearance + PIXEL;
    struct point far = point_at(door->axis, door->wall + 2 * door->sign * length, door->best);
    double shares[2], room = 1;
    for (const struct blocker *blocker = obstacles->blockers.items;
         blocker < obstacles->blockers.items + obstacles->blockers.count; blocker++)
        if (blocker->kind != BLOCKER_TWIN && line_clip(blocker->solid.area, from, far, shares) && shares[0] > 0)
            room = fmin(room, shares[0]);
    return point_between(from, far, room / 2);
}

/* Where a piece from that place towards another begins. */
static struct point start_of(const struct sight *sight, int place, int towards) {
    if (place > TARGET || sight->ends[place].kind != DOORWAY_BODY)
        return sight->places[place].at;
    return rim_towards(sight->ends[place].target, sight->places[towards].at);
}

static int64_t price_between(const struct sight *sight, int from, int to) {
    handle bodies[2] = {NO_HANDLE, NO_HANDLE};
    for (int end = SOURCE; end <= TARGET; end++)
        if ((end ? to : from) == end && sight->ends[end].kind == DOORWAY_BODY)
            bodies[end] = sight->ends[end].node;
    struct point start = start_of(sight, from, to), end = start_of(sight, to, from);
    /* From the middles, so that no place is favoured for lying near an outline. */
    double within = point_distance(start, sight->places[from].at) + point_distance(end, sight->places[to].at);
    return price_of_slant(sight->obstacles, start, end, bodies) + llround(within);
}

static bool is_near_a_route(const struct obstacles *obstacles, struct point at) {
    struct area near = area_grown(area_between(at, at), obstacles->spacing / 2);
    double shares[2];
    for (int32_t i = 0; i < obstacles->lines.count; i++)
        if (line_clip(near, obstacles->lines.items[i].from, obstacles->lines.items[i].to, shares))
            return true;
    return false;
}

static void add_place(struct sight *sight, struct point at) {
    struct area spot = area_between(at, at);
    for (int32_t i = 0; i < sight->obstacles->blockers.count; i++)
        if (areas_overlap(sight->obstacles->blockers.items[i].solid.area, spot))
            return;
    if (areas_touch(sight->obstacles->window, spot))
        sight->places[sight->count++] = (struct place){at, .cost = NO_PRICE};
}

/* Where another route already turns, this one turns further out. */
static void add_corners(struct sight *sight, struct area area, coord clearance) {
    for (int corner = 0; corner < 4; corner++) {
        struct point at;
        for (int push = 0; push <= MOST_PUSHES; push++) {
            struct area around = area_grown(area, clearance + push % MOST_PUSHES * sight->obstacles->spacing / 2);
            at = (struct point){around.x[corner % 2], around.y[corner / 2]};
            if (!is_near_a_route(sight->obstacles, at))
                break;
        }
        add_place(sight, at);
    }
}

static void add_nearest_blockers(struct sight *sight) {
    const struct obstacles *obstacles = sight->obstacles;
    struct arena *arena = &obstacles->layout->arena;
    struct keyed *nearest = TAKE(arena, struct keyed, obstacles->blockers.count);
    for (int32_t i = 0; i < obstacles->blockers.count; i++) {
        struct area area = obstacles->blockers.items[i].solid.area;
        struct point foot = point_nearest_on(sight->places[SOURCE].at, sight->places[TARGET].at, area_centre(area));
        nearest[i] = (struct keyed){llround(point_distance(foot, area_nearest(area, foot))), i};
    }
    sort_keyed(arena, nearest, obstacles->blockers.count);
    for (int32_t i = 0; i < least(obstacles->blockers.count, NEAREST_BLOCKERS); i++) {
        const struct blocker *blocker = &obstacles->blockers.items[nearest[i].item];
        add_corners(sight, blocker->solid.area, most(blocker->clearance, obstacles->clearance / 2));
    }
}

static int64_t distance_between(const struct sight *sight, int from, int to) {
    return llround(point_distance(sight->places[from].at, sight->places[to].at));
}

static int next_place(const struct sight *sight) {
    int best = TARGET;
    int64_t lowest = sight->places[TARGET].cost;
    for (int i = TARGET + 1; i < sight->count; i++) {
        const struct place *place = &sight->places[i];
        if (!place->is_settled && place->cost + distance_between(sight, i, TARGET) < lowest) {
            lowest = place->cost + distance_between(sight, i, TARGET);
            best = i;
        }
    }
    return best;
}

static void expand(struct sight *sight, int from) {
    sight->places[from].is_settled = true;
    for (int to = TARGET; to < sight->count; to++) {
        struct place *place = &sight->places[to];
        int64_t cost = sight->places[from].cost + (to == TARGET ? 0 : TURN_PRICE);
        int64_t at_least = cost + distance_between(sight, from, to);
        if (place->is_settled || at_least >= place->cost ||
            at_least + distance_between(sight, to, TARGET) >= sight->places[TARGET].cost)
            continue;
        cost += price_between(sight, from, to);
        if (cost < place->cost)
            *place = (struct place){place->at, cost, from, false};
    }
}

static void add_port_rim(const struct sight *sight, int end, point_vector *corners) {
    const struct doorway *doorway = &sight->ends[end];
    if (doorway->kind == DOORWAY_PORT)
        PUSH(&sight->obstacles->layout->arena, *corners, doorway_rim(doorway, doorway->doors, doorway->doors->best));
}

static point_vector trace_back(const struct sight *sight) {
    point_vector corners = {0};
    add_port_rim(sight, TARGET, &corners);
    for (int place = TARGET, towards = sight->places[TARGET].before;;
         towards = place, place = sight->places[place].before) {
        PUSH(&sight->obstacles->layout->arena, corners, start_of(sight, place, towards));
        if (place == SOURCE)
            break;
    }
    add_port_rim(sight, SOURCE, &corners);
    points_reverse(corners);
    return corners;
}

struct way sight_search(const struct obstacles *obstacles, const struct doorway ends[2], point_vector guide) {
    struct sight sight = {obstacles, ends, .count = 2};
    for (int end = SOURCE; end <= TARGET; end++)
        sight.places[end].at = aim_of(obstacles, &ends[end]);
    sight.places[TARGET].cost = price_between(&sight, SOURCE, TARGET);
    if (sight.places[TARGET].cost > distance_between(&sight, SOURCE, TARGET) + TURN_PRICE) {
        add_nearest_blockers(&sight);
        for (int32_t i = 1; i + 1 < guide.count && i <= MOST_GUIDES; i++)
            add_place(&sight, guide.items[i]);
        for (int place = SOURCE; place != TARGET; place = next_place(&sight))
            expand(&sight, place);
    }
    return (struct way){trace_back(&sight), sight.places[TARGET].cost, false};
}
