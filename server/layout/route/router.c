#include "server/layout/route/router.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "server/layout/geometry/index.h"
#include "server/layout/route/labels.h"
#include "server/layout/route/nudge.h"
#include "server/layout/route/shape.h"
#include "server/layout/route/window.h"

/* The first edges of a batch do not see the later ones, so all are tried again so often. */
enum { MOST_ROUNDS = 3 };

static void find_doorways(const struct layout *layout, handle edge, const struct stretch_end ends[2],
                          struct doorway doorways[2]) {
    for (int end = SOURCE; end <= TARGET; end++) {
        struct point other = ends[!end].at;
        doorways[end] = ends[end].is_point ? doorway_at_point(ends[end].at, ends[end].heading)
                                           : doorway_at_end(layout, edge, end,
                                                            ends[!end].is_point ? area_between(other, other)
                                                                                : end_area(layout, edge, !end));
    }
}

static const struct stretch_end OWN_ENDS[2] = {{0}, {0}};

struct way router_find(struct layout *layout, handle edge, const struct stretch_end ends[2]) {
    struct doorway doorways[2];
    find_doorways(layout, edge, ends, doorways);
    return window_search(layout, edge, doorways, NO_BOUND);
}

point_vector router_shape(struct layout *layout, handle edge, point_vector corners) {
    return shape_way(layout, edge, corners);
}

void router_write(struct layout *layout, handle edge, point_vector points) {
    struct table *routes = &layout->tables[TABLE_ROUTES];
    table_set_array(&layout->arena, routes, edge, points.count ? points.items : (const void *)table_zero_entry,
                    2 * (int64_t)points.count);
    if (id_set_has(&routes->written, edge))
        edge_edit(layout, edge);
    index_put_edge(layout, edge);
}

bool router_is_clear(struct layout *layout, handle edge, point_vector points) {
    struct arena_mark start = arena_mark(&layout->arena);
    bool is_clear = true;
    for (int32_t first = 0, last; is_clear && first + 1 < points.count; first = last) {
        struct area hull;
        last = index_stretch_end(points.items, points.count, first, &hull);
        struct obstacles obstacles = obstacles_touching(layout, edge, hull);
        point_vector stretch = {points.items + first, last - first + 1, 0};
        is_clear = obstacles_pass(&obstacles, route_flatten(&layout->arena, stretch, is_curved(layout)));
        if (is_clear && first == 0 && obstacles.twins.count)
            is_clear = !obstacles_hide_twin(&obstacles, route_flatten(&layout->arena, points, is_curved(layout)));
        arena_release(&layout->arena, start);
    }
    return is_clear;
}

/* ---- Whole edges ---- */

/* What the written route costs now; or NO_PRICE in a crowd, where no better one is looked for. */
static int64_t present_price(struct layout *layout, handle edge, const struct doorway doorways[2]) {
    enum { MOST_PIECES = 150 };
    point_vector route = route_flatten(&layout->arena, drawn_route(layout, edge), is_curved(layout));
    struct obstacles obstacles;
    if (!obstacles_read(layout, edge, points_hull(route.items, route.count), MOST_PIECES, &obstacles))
        return NO_PRICE;
    int64_t price = price_of_way(&obstacles, route);
    for (int end = SOURCE; end <= TARGET; end++) {
        const struct point *rim = route.items + (end ? route.count - 1 : 0);
        if (is_orthogonal(layout))
            price += doorway_price(&doorways[end], *rim, rim[-sign_of(end)]);
        else if (doorways[end].kind == DOORWAY_BODY)
            price += llround(point_distance(*rim, area_centre(doorways[end].focus)));
    }
    return price;
}

struct way router_find_better(struct layout *layout, handle edge, int64_t gain, int32_t most_bends) {
    struct doorway doorways[2];
    find_doorways(layout, edge, OWN_ENDS, doorways);
    int64_t price = present_price(layout, edge, doorways);
    return price == NO_PRICE ? (struct way){0}
                             : window_search(layout, edge, doorways, (struct bound){price - gain, most_bends});
}

static bool improve(struct layout *layout, handle edge) {
    struct way way = router_find_better(layout, edge, 4 * PIXEL, ANY_BENDS);
    if (way.corners.count)
        router_write(layout, edge, router_shape(layout, edge, way.corners));
    return way.corners.count;
}

static bool nudge(struct layout *layout, handle edge) {
    enum { MOST_PIECES = 400 };
    point_vector route = drawn_route(layout, edge);
    struct obstacles obstacles;
    if (route.count < 4 ||
        !obstacles_read(layout, edge, area_grown(points_hull(route.items, route.count), 2 * STAND_OFF), MOST_PIECES,
                        &obstacles))
        return false;
    route.items =
        memcpy(TAKE(&layout->arena, struct point, route.count), route.items, (size_t)route.count * sizeof *route.items);
    bool moved = nudge_to_middles(&obstacles, route);
    if (!is_loop(edge_at(layout, edge)))
        nudge_outwards(&obstacles, route);
    router_write(layout, edge, route);
    return moved;
}

/* Until none changes. The first `unseen` edges are tried in any case. */
static void repeat(struct layout *layout, keyed_vector edges, int32_t unseen,
                   bool (*change)(struct layout *layout, handle edge)) {
    struct arena_mark start = arena_mark(&layout->arena);
    for (int32_t i = 0; i < MOST_ROUNDS * edges.count && unseen > 0; i++) {
        unseen = change(layout, edges.items[i % edges.count].item) ? edges.count - 1 : unseen - 1;
        arena_release(&layout->arena, start);
    }
}

/* Short edges have the least choice, and straight ones should have the middles of their sides. Loops take what is left.
 */
static keyed_vector shortest_first(struct layout *layout, int_vector edges) {
    keyed_vector order = {0};
    FOR_EACH_IN (id, edges) {
        struct point from = area_centre(end_area(layout, id, SOURCE)), to = area_centre(end_area(layout, id, TARGET));
        coord length = llabs(to.x - from.x) + llabs(to.y - from.y),
              aside = least(llabs(to.x - from.x), llabs(to.y - from.y));
        PUSH(&layout->arena, order, (struct keyed){is_loop(edge_at(layout, id)) ? NO_PRICE : length + 4 * aside, id});
    }
    sort_keyed(&layout->arena, order.items, order.count);
    return order;
}

int32_t router_route_edges(struct layout *layout, int_vector edges) {
    struct arena_mark outside = arena_mark(&layout->arena);
    keyed_vector order = shortest_first(layout, edges);
    struct arena_mark start = arena_mark(&layout->arena);
    FOR_EACH_IN (id, edges) {
        router_write(layout, id, (point_vector){0});
        labels_take_away(layout, id);
    }
    for (int32_t i = 0; i < order.count; i++) {
        handle id = order.items[i].item;
        router_write(layout, id, router_shape(layout, id, router_find(layout, id, OWN_ENDS).corners));
        /* A loop has few places for its label, so the next loop must leave one. */
        if (is_loop(edge_at(layout, id)))
            labels_place(layout, id);
        arena_release(&layout->arena, start);
    }
    /* The last edge has seen all the others. */
    repeat(layout, order, order.count - 1, improve);
    if (is_orthogonal(layout))
        repeat(layout, order, order.count, nudge);

    int32_t faulty = 0;
    for (int32_t i = 0; i < order.count; i++) {
        handle id = order.items[i].item;
        labels_place(layout, id);
        faulty += !router_is_clear(layout, id, drawn_route(layout, id));
    }
    arena_release(&layout->arena, outside);
    return faulty;
}
