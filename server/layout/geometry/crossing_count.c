#include "server/layout/geometry/crossing_count.h"

#include "server/layout/geometry/index.h"
#include "server/layout/geometry/solid.h"

/* Past either, the rows count. */
enum { MOST_PICTURED_EDGES = 1000, MOST_PICTURED_CROSSINGS = 1000 };
/* So near its end, a route has arrived. */
static const coord END_REACH = 3 * PIXEL;

struct counter {
    struct layout *layout;
    enum layout_moment moment;
    enum counting counting;
    const struct int_set *changed; /* the edges whose crossings are counted, or NULL for all */
};

/* The edge's route if it is one of those that are looked at, else no points. */
static point_vector pictured_route(const struct counter *counter, handle id) {
    const struct table *tables = counter->layout->tables;
    bool is_now = counter->moment == AS_NOW;
    const struct edge *edge = (is_now ? table_read : table_committed)(&tables[TABLE_EDGES], id);
    if (edge->serial <= 0 || (counter->counting == COUNTING_BY_ROWS && edge->leg[0]))
        return (point_vector){0};
    const struct array *route = (is_now ? table_array : table_committed_array)(&tables[TABLE_ROUTES], id);
    return route ? (point_vector){(struct point *)route->values, (int32_t)(route->count / 2), 0} : (point_vector){0};
}

/* ---- Two routes ---- */

static bool is_at_end(point_vector route, struct point at) {
    return point_distance(at, route.items[0]) < (double)END_REACH ||
           point_distance(at, route.items[route.count - 1]) < (double)END_REACH;
}

static double side_of(const struct point line[2], struct point at) {
    return (double)(line[1].x - line[0].x) * (double)(at.y - line[0].y) -
           (double)(line[1].y - line[0].y) * (double)(at.x - line[0].x);
}

/* A point on a line counts as on its left, so that a crossing at a corner counts once. */
static bool lines_cross(const struct point a[2], const struct point b[2], const point_vector routes[2]) {
    double sides[4] = {side_of(b, a[0]), side_of(b, a[1]), side_of(a, b[0]), side_of(a, b[1])};
    if ((sides[0] >= 0) == (sides[1] >= 0) || (sides[2] >= 0) == (sides[3] >= 0))
        return false;
    struct point at = point_between(a[0], a[1], sides[0] / (sides[0] - sides[1]));
    if (is_at_end(routes[0], at) && is_at_end(routes[1], at))
        return false;
    bool is_at_corner = sides[0] == 0 || sides[1] == 0 || sides[2] == 0 || sides[3] == 0;
    return !is_at_corner ||
           !(is_at_end(routes[0], routes[1].items[0]) || is_at_end(routes[0], routes[1].items[routes[1].count - 1]));
}

/* Of a flattened stretch of each. The same two edges always come in the same order, so that rounding cannot differ. */
static int64_t count_between(const point_vector stretches[2], const point_vector routes[2], struct area shared) {
    int64_t count = 0;
    for (const struct point *a = stretches[0].items; a + 1 < stretches[0].items + stretches[0].count; a++) {
        struct area hull = area_between(a[0], a[1]);
        if (!areas_touch(hull, shared))
            continue;
        for (const struct point *b = stretches[1].items; b + 1 < stretches[1].items + stretches[1].count; b++)
            count += areas_touch(hull, area_between(b[0], b[1])) && lines_cross(a, b, routes);
    }
    return count;
}

/* ---- All routes ---- */

static point_vector flattened(const struct counter *counter, point_vector stretch) {
    struct layout *layout = counter->layout;
    const struct options *options = counter->moment == AS_NOW ? options_at(layout) : committed_options(layout);
    return route_flatten(&layout->arena, stretch, options->routing == ROUTING_SPLINE);
}

/* A pair of which both are counted belongs to the one with the lower handle. */
static int64_t count_on_stretch(const struct counter *counter, handle id, point_vector stretch, struct area hull) {
    piece_vector near = {0};
    point_vector own = {0};
    int64_t count = 0;
    index_pieces_in(counter->layout, LAYOUT_EDGE, counter->moment, hull, INT32_MAX, &near);
    for (const struct piece *piece = near.items; piece < near.items + near.count; piece++) {
        bool is_earlier = piece->record <= id;
        if (!piece->last || (is_earlier && (!counter->changed || int_set_has(counter->changed, piece->record))))
            continue;
        point_vector routes[2], stretches[2];
        routes[!is_earlier] = pictured_route(counter, piece->record);
        if (!routes[!is_earlier].count)
            continue;
        point_vector other = {routes[!is_earlier].items + piece->first, piece->last - piece->first + 1, 0};
        routes[is_earlier] = pictured_route(counter, id);
        stretches[is_earlier] = own = own.count ? own : flattened(counter, stretch);
        stretches[!is_earlier] = flattened(counter, other);
        count += count_between(stretches, routes, area_shared(hull, points_hull(other.items, other.count)));
    }
    return count;
}

static int64_t count_on_edge(const struct counter *counter, handle id) {
    struct arena_mark start = arena_mark(&counter->layout->arena);
    point_vector route = pictured_route(counter, id);
    int64_t count = 0;
    for (int32_t first = 0, last; first + 1 < route.count; first = last) {
        struct area hull;
        last = index_stretch_end(route.items, route.count, first, &hull);
        count += count_on_stretch(counter, id, (point_vector){route.items + first, last - first + 1, 0}, hull);
        arena_release(&counter->layout->arena, start);
        arena_poll(&counter->layout->arena);
    }
    return count;
}

/* Those that are looked at, or were, and have changed. */
static struct int_set changed_edges(const struct counter *before, const struct counter *now) {
    struct layout *layout = now->layout;
    struct int_set changed = int_set_new(&layout->arena);
    FOR_EACH_IN (id, layout->tables[TABLE_ROUTES].written)
        if (pictured_route(before, id).count || pictured_route(now, id).count)
            int_set_add(&changed, id);
    FOR_EACH_IN (id, layout->tables[TABLE_EDGES].written)
        if (pictured_route(before, id).count != pictured_route(now, id).count)
            int_set_add(&changed, id);
    return changed;
}

int64_t crossing_count_update(struct layout *layout) {
    const struct totals *old = table_committed(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
    struct totals *totals = totals_edit(layout);
    int32_t edges = totals->pools[TABLE_EDGES].alive;
    bool is_vast = edges > MOST_PICTURED_EDGES || totals->crossings > MOST_PICTURED_CROSSINGS;
    enum counting counting = is_vast && !is_freely_arranged(layout) ? COUNTING_BY_ROWS : COUNTING_BY_PICTURE;

    struct counter before = {layout, AS_COMMITTED, counting, NULL}, now = {layout, AS_NOW, counting, NULL};
    struct int_set changed = changed_edges(&before, &now);
    int64_t count = 0;
    if (old->counting != counting || committed_options(layout)->routing != options_at(layout)->routing ||
        changed.count > edges / 4) {
        for (handle id = 1; id <= highest(layout, TABLE_EDGES); id++)
            count += count_on_edge(&now, id);
    } else {
        before.changed = now.changed = &changed;
        count = old->pictured_crossings;
        FOR_EACH_IN (id, changed)
            count += count_on_edge(&now, id) - count_on_edge(&before, id);
    }
    totals->counting = counting;
    totals->pictured_crossings = count;
    return count + (counting == COUNTING_BY_ROWS ? totals->crossings : 0);
}
