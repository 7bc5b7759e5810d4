#include "server/layout/regions/landing.h"

#include <stdlib.h>
#include <string.h>

#include "server/layout/geometry/drawn.h"
#include "server/layout/model/ports.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/terminals.h"

/* Where a terminal's edges must end, if that is straight ahead of them. */
static bool find_landing(const struct border *border, handle terminal, struct point *at) {
    const struct layout *engine = border->job->engine;
    int32_t number = terminal_port(node_at(engine, terminal));
    int flow = border->flow, way = !way_of((enum side)ports_of(engine, terminal).items[0].side);
    coord across = along(area_centre(drawn_box(engine, terminal)), !flow);
    if (number < 0) {
        *at = point_at(flow, range_of(&border->box, flow)[way], across);
        return true;
    }
    struct area port = port_area(ports_of(border->job->layout, border->owner).items[number], SHAPE_BOX, border->box);
    *at = point_at(flow, range_of(&port, flow)[!way], across);
    return llabs(along(area_centre(port), !flow) - across) <= IN_LINE;
}

/* Lengthens or shortens the route at its last point. False if that would put a kink in it. */
static bool run_on(const struct border *border, point_vector *route, struct point landing) {
    struct layout *layout = border->job->layout;
    struct point tip = route->items[route->count - 1], next = route->items[route->count - 2];
    bool is_straight = llabs(along(next, !border->flow) - along(tip, !border->flow)) <= IN_LINE;
    if (!is_straight && options_at(layout)->routing != ROUTING_POLYLINE)
        return false;
    landing = point_at(border->flow, along(landing, border->flow), along(tip, !border->flow));
    route->count -= is_straight && !is_curved(layout);
    for (int third = 1; third < 3 && is_curved(layout); third++)
        PUSH(&layout->arena, *route, point_between(tip, landing, third / 3.0));
    PUSH(&layout->arena, *route, landing);
    return true;
}

static bool land_end(const struct border *border, handle twin, int end, point_vector *route) {
    const struct job *job = border->job;
    handle node = edge_at(job->engine, twin)->end[end];
    const struct edge *edge = edge_at(job->layout, edge_at(job->engine, twin)->twin);
    struct point landing;
    if (!is_terminal(node_at(job->engine, node)))
        return node_at(job->layout, edge->end[end])->region == job->region;
    return (edge->port[end] < 0 || terminal_port(node_at(job->engine, node)) >= 0) &&
           find_landing(border, node, &landing) && run_on(border, route, landing);
}

/* What cannot simply run on to the border is left to the router. */
static void land_edge(const struct border *border, handle twin) {
    const struct job *job = border->job;
    struct layout *layout = job->layout;
    point_vector old = drawn_route(job->engine, twin);
    point_vector route = {TAKE(&layout->arena, struct point, old.count), old.count, old.count};
    memcpy(route.items, old.items, (size_t)old.count * sizeof *old.items);
    for (int end = SOURCE; end <= TARGET; end++) {
        points_reverse(route);
        if (!land_end(border, twin, end, &route))
            return;
    }

    handle id = edge_at(job->engine, twin)->twin;
    copy_edge_drawing(layout, id, (struct drawn_record){job->engine, twin}, (struct point){0, 0});
    table_set_array(&layout->arena, &layout->tables[TABLE_ROUTES], id, route.items, 2 * (int64_t)route.count);
    shift_edge(layout, id, job->origin);
    int_set_add(&job->plan->bridges->drawn, id);
    if (int_set_has(&job->plan->bridges->to_route, id))
        int_set_remove(&job->plan->bridges->to_route, id);
}

void land_edges(const struct border *border) {
    FOR_EACH_IN (id, border->terminals)
        for (handle twin = NO_HANDLE; (twin = layout_next_edge(border->job->engine, id, twin));)
            land_edge(border, twin);
}
