#include "server/layout/route/twins.h"

#include "server/layout/model/records.h"
#include "server/layout/route/scenery.h"

static const double TOLD_APART = 3.5 * PIXEL;
enum { MOST_TWINS = 16, CURVE_STEPS = 8 };

static point_vector flattened(struct layout *layout, point_vector route) {
    point_vector line = {0};
    if (!is_curved(layout))
        return route;
    PUSH(&layout->arena, line, route.items[0]);
    for (int32_t i = 0; i + 1 < route.count; i += 3)
        for (int step = 1; step <= CURVE_STEPS; step++)
            PUSH(&layout->arena, line, bezier_point(route.items + i, (double)step / CURVE_STEPS));
    return line;
}

static bool passes_near(point_vector line, struct point at) {
    for (int32_t i = 1; i < line.count; i++)
        if (point_distance(at, point_nearest_on(line.items[i - 1], line.items[i], at)) < TOLD_APART)
            return true;
    return false;
}

static bool runs_along(point_vector line, point_vector other) {
    for (int32_t i = 0; i < 2 * line.count - 1; i++)
        if (!passes_near(other, point_between(line.items[i / 2], line.items[(i + 1) / 2], 0.5)))
            return false;
    return true;
}

bool twins_coincide(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    int32_t twins;
    edge_twin_rank(layout, id, &twins);
    if (twins < 2 || twins > MOST_TWINS)
        return false;
    point_vector own = flattened(layout, written_route(layout, id));
    handle node = edge_quieter_end(layout, edge);
    for (handle other = NO_HANDLE; (other = layout_next_edge(layout, node, other));) {
        if (other == id || !are_twins(edge, edge_at(layout, other)))
            continue;
        point_vector theirs = flattened(layout, written_route(layout, other));
        if (runs_along(own, theirs) || runs_along(theirs, own))
            return true;
    }
    return false;
}
