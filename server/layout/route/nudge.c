#include "server/layout/route/nudge.h"

#include <stdlib.h>

#include "server/layout/route/prices.h"

/* Draws the room in to a wall that faces the piece. Gives false if the piece lies on or in it. */
static bool narrow(coord room[2], struct area piece, struct area wall, int axis, coord margin) {
    const coord *run = range_of(&piece, !axis), *faces = range_of(&wall, !axis), *depth = range_of(&wall, axis);
    coord at = range_of(&piece, axis)[0];
    if (faces[1] + margin <= run[0] || faces[0] - margin >= run[1])
        return true;
    if (depth[1] < at)
        room[0] = most(room[0], depth[1]);
    else if (depth[0] > at)
        room[1] = least(room[1], depth[0]);
    return depth[1] < at || depth[0] > at;
}

/* For the piece between the middle two of four corners, along the axis across it. */
static bool find_room(const struct obstacles *obstacles, const struct point four[4], int axis, coord room[2]) {
    struct area piece = area_between(four[1], four[2]), all = area_between(four[0], four[3]);
    all = area_shared(all, obstacles->window);
    room[0] = range_of(&all, axis)[0];
    room[1] = range_of(&all, axis)[1];
    bool is_free = room[0] < along(four[1], axis) && along(four[1], axis) < room[1];
    for (int32_t i = 0; is_free && i < obstacles->blockers.count; i++)
        is_free = narrow(room, piece, obstacles->blockers.items[i].solid.area, axis, ONE_LINE);
    for (int32_t i = 0; is_free && i < obstacles->lines.count; i++) {
        const struct line *line = &obstacles->lines.items[i];
        if (along(line->from, axis) == along(line->to, axis))
            is_free = narrow(room, piece, area_between(line->from, line->to), axis, ONE_LINE);
    }
    return is_free;
}

/* How much of the piece lies on a trunk decides where the route may leave that, so such a piece keeps its length. */
static bool is_on_trunk(const struct obstacles *obstacles, struct point from, struct point to) {
    for (int32_t i = 0; i < obstacles->lines.count; i++) {
        const struct line *line = &obstacles->lines.items[i];
        if (is_trunk(line) && lines_run_together(area_between(from, to), area_between(line->from, line->to), 1))
            return true;
    }
    return false;
}

bool nudge_to_middles(const struct obstacles *obstacles, point_vector corners) {
    bool moved = false;
    for (int32_t i = 0; i + 3 < corners.count; i++) {
        struct point *four = corners.items + i, old[2] = {four[1], four[2]};
        int axis = four[1].y == four[2].y;
        coord room[2];
        if (!find_room(obstacles, four, axis, room) || midway(room[0], room[1]) == along(four[1], axis) ||
            (i > 0 && is_on_trunk(obstacles, four[0], four[1])) ||
            (i + 4 < corners.count && is_on_trunk(obstacles, four[2], four[3])))
            continue;
        int64_t price = price_of_steps(obstacles, (point_vector){four, 4, 4});
        for (int k = 0; k < 2; k++)
            four[k + 1] = point_at(axis, midway(room[0], room[1]), along(old[k], !axis));
        if (price_of_steps(obstacles, (point_vector){four, 4, 4}) <= price + 2 * PIXEL) {
            moved = true;
            continue;
        }
        four[1] = old[0];
        four[2] = old[1];
    }
    return moved;
}

/* Where the piece between the middle two of four corners would stand off, on the side `way` of the axis across it. */
static coord stand_off_place(const struct obstacles *obstacles, const struct point four[4], int axis, int way) {
    struct area piece = area_between(four[1], four[2]);
    coord at = along(four[1], axis), room[2] = {at - 2 * STAND_OFF, at + 2 * STAND_OFF};
    for (int32_t i = 0; i < obstacles->blockers.count; i++)
        if (!narrow(room, piece, obstacles->blockers.items[i].solid.area, axis, ONE_LINE))
            return at;
    coord wanted = room[!way] + sign_of(way) * least(STAND_OFF, (room[1] - room[0]) / 2), far = room[way];
    for (const struct line *line = obstacles->lines.items; line < obstacles->lines.items + obstacles->lines.count;
         line++)
        if (along(line->from, axis) == along(line->to, axis) &&
            !narrow(room, piece, area_between(line->from, line->to), axis, ONE_LINE))
            return at;
    coord limit = room[way] - sign_of(way) * (room[way] == far ? 0 : obstacles->spacing);
    return way ? most(at, least(wanted, limit)) : least(at, most(wanted, limit));
}

void nudge_outwards(const struct obstacles *obstacles, point_vector corners) {
    for (int32_t i = 0; i + 3 < corners.count; i++) {
        struct point *four = corners.items + i, old[2] = {four[1], four[2]};
        int axis = four[1].y == four[2].y, way = along(four[1], axis) > along(four[0], axis);
        if (way != (along(four[2], axis) > along(four[3], axis)) || is_on_trunk(obstacles, four[0], four[1]) ||
            is_on_trunk(obstacles, four[2], four[3]))
            continue;
        coord at = stand_off_place(obstacles, four, axis, way);
        int64_t price = price_of_steps(obstacles, (point_vector){four, 4, 4}) + 2 * llabs(at - along(old[0], axis));
        for (int k = 0; k < 2; k++)
            four[k + 1] = point_at(axis, at, along(old[k], !axis));
        if (price_of_steps(obstacles, (point_vector){four, 4, 4}) > price + 2 * PIXEL) {
            four[1] = old[0];
            four[2] = old[1];
        }
    }
}
