#include "server/layout/route/split.h"

#include <stdlib.h>

bool line_misses(gate_vector gates, struct point from, struct point to, struct point *detour) {
    coord worst = 1; /* no more is rounding */
    for (int32_t i = gate_below(gates.items, gates.count, from.y); i < gates.count && gates.items[i].y < to.y; i++) {
        const struct gate *gate = &gates.items[i];
        coord x = point_between(from, to, (double)(gate->y - from.y) / (double)(to.y - from.y)).x;
        coord nearest = clamp(x, gate->x[LEFT], gate->x[RIGHT]);
        if (gate->y > from.y && llabs(nearest - x) > worst) {
            worst = llabs(nearest - x);
            *detour = (struct point){nearest, gate->y};
        }
    }
    return worst > 1;
}

point_vector split_until_clear(struct arena *arena, point_vector way, gate_vector gates) {
    point_vector clear = {0}, ahead = {0};
    PUSH(arena, clear, way.items[0]);
    for (int32_t i = way.count; --i;)
        PUSH(arena, ahead, way.items[i]);
    for (struct point detour; ahead.count;) {
        if (line_misses(gates, clear.items[clear.count - 1], ahead.items[ahead.count - 1], &detour))
            PUSH(arena, ahead, detour);
        else
            PUSH(arena, clear, ahead.items[--ahead.count]);
    }
    return clear;
}

void add_inner_corners(struct arena *arena, point_vector way, gate_vector gates, corner_vector *corners) {
    for (int32_t i = 1; i + 1 < way.count; i++)
        PUSH(arena, *corners, (struct corner){.at = way.items[i], .gates = gates.items, .gate_count = gates.count});
}
