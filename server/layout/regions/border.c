#include "server/layout/regions/border.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "server/layout/geometry/bounds.h"
#include "server/layout/geometry/drawn.h"
#include "server/layout/model/ports.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/terminals.h"
#include "server/layout/regions/tree.h"
#include "server/layout/rows/sizes.h"

/* All areas here are on screen, from the engine's origin. */
struct border {
    const struct job *job;
    handle owner;
    int flow;             /* the axis */
    int_vector terminals; /* in the engine */
    struct area box;
};

/* Between a port and what passes it inside. */
static const coord PORT_CLEARANCE = 8 * PIXEL;

static coord *range_in(struct area *area, int axis) {
    return axis ? area->y : area->x;
}

static int axis_of(int64_t side) {
    return is_level(side);
}

static void find_terminals(struct border *border) {
    const struct layout *engine = border->job->engine;
    for (enum constraint_type type = CONSTRAINT_FIRST_LAYER; type <= CONSTRAINT_LAST_LAYER; type++)
        FOR_EACH_CONSTRAINT (id, engine, type)
            FOR_EACH_NAMED (mention, engine, id)
                if (is_terminal(node_at(engine, mention_at(engine, mention)->node)))
                    PUSH(&border->job->layout->arena, border->terminals, mention_at(engine, mention)->node);
}

/* Without the terminals, and the last stretch of the orthogonal edges that lead to them, which may be cut short. */
static struct area content_of(const struct border *border) {
    const struct layout *engine = border->job->engine;
    const struct hull *hull = &totals_at(engine)->hull;
    if (!border->terminals.count)
        return (struct area){{hull->low[0], hull->high[0]}, {hull->low[1], hull->high[1]}};
    struct area content = drawn_box(engine, node_at(border->job->layout,
                                                    region_at(border->job->layout, border->job->region)->nodes.first)
                                                ->twin),
                own;
    for (handle id = 1; id <= highest(engine, TABLE_NODES); id++)
        if (!is_terminal(node_at(engine, id)) && bounds_of_record(engine, TABLE_NODES, id, AS_NOW, &own))
            content = area_joined(content, area_on_screen(engine, own));
    for (handle id = 1; id <= highest(engine, TABLE_EDGES); id++) {
        const struct edge *edge = edge_at(engine, id);
        point_vector route = drawn_route(engine, id);
        int32_t first = is_terminal(node_at(engine, edge->end[SOURCE])),
                last = is_terminal(node_at(engine, edge->end[TARGET]));
        if (edge->serial > 0 && first + last > 0 && !is_curved(engine)) {
            content = area_joined(content, points_hull(route.items + first, route.count - 1));
            for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
                content = drawn_edge_label(engine, id, which, &own) ? area_joined(content, own) : content;
        } else if (bounds_of_record(engine, TABLE_EDGES, id, AS_NOW, &own)) {
            content = area_joined(content, area_on_screen(engine, own));
        }
    }
    return content;
}

static coord depth_at(const struct border *border, enum side side) {
    const struct layout *layout = border->job->layout;
    const struct node *owner = node_at(layout, border->owner);
    coord depth = padding_on(owner, side) + (side == SIDE_TOP ? owner->header : 0);
    struct ports ports = ports_of(layout, border->owner);
    for (const struct port *port = ports.items; port < ports.items + ports.count; port++)
        if (port->side == side && port->width && port->height)
            depth = most(depth, (is_level(side) ? port->height : port->width) / 2 + PORT_CLEARANCE);
    return depth;
}

static void surround_content(struct border *border) {
    const struct layout *engine = border->job->engine;
    struct area box = content_of(border);
    FOR_EACH_IN (id, border->terminals) {
        struct area own = drawn_box(engine, id);
        if (is_orthogonal(engine))
            memcpy(range_in(&own, border->flow), range_in(&box, border->flow), 2 * sizeof(coord));
        box = area_joined(box, own);
    }
    for (enum side side = SIDE_TOP; side <= SIDE_RIGHT; side++)
        range_in(&box, axis_of(side))[way_of(side)] += sign_of(way_of(side)) * depth_at(border, side);
    border->box = box;
}

static void grow_to(coord range[2], coord length) {
    coord missing = most(0, length - (range[1] - range[0]));
    range[0] -= missing / 2;
    range[1] += missing - missing / 2;
}

/* Wires that come through the header must leave the title a gap. */
static void make_room_for_title(struct border *border, coord width) {
    const struct layout *engine = border->job->engine;
    keyed_vector wires = {0};
    coord middle = area_centre(border->box).y, from = border->box.x[LEFT];
    FOR_EACH_IN (id, border->terminals)
        if (border->flow && area_centre(drawn_box(engine, id)).y < middle)
            PUSH(&border->job->layout->arena, wires, (struct keyed){drawn_box(engine, id).x[LEFT], id});
    sort_keyed(&border->job->layout->arena, wires.items, wires.count);
    for (int32_t i = 0; i < wires.count && wires.items[i].key - from < width; i++)
        from = drawn_box(engine, wires.items[i].item).x[RIGHT];
    if (wires.count && from > wires.items[wires.count - 1].key)
        border->box.x[RIGHT] = most(border->box.x[RIGHT], from + width);
    grow_to(border->box.x, width);
}

static void meet_least_size(struct border *border) {
    const struct layout *layout = border->job->layout;
    const struct node *owner = node_at(layout, border->owner);
    struct ports ports = ports_of(layout, border->owner);
    coord needed[4] = {0};
    for (const struct port *port = ports.items; port < ports.items + ports.count; port++)
        needed[port->side] += port->sliding * ((is_level(port->side) ? port->width : port->height) + PORT_CLEARANCE);
    grow_to(border->box.x, most(owner->frame.min_width, most(needed[SIDE_TOP], needed[SIDE_BOTTOM])));
    grow_to(border->box.y, most(owner->frame.min_height, most(needed[SIDE_LEFT], needed[SIDE_RIGHT])));
    if (owner->label_width)
        make_room_for_title(border, owner->label_width + TITLE_MARGIN);
}

/* ---- Ports ---- */

static int64_t offset_at(const struct border *border, int64_t side, struct point at) {
    int axis = !axis_of(side);
    const coord *range = range_of(&border->box, axis);
    return llround((double)(along(at, axis) - range[0]) / (double)most(1, range[1] - range[0]) * WHOLE_SIDE);
}

/* A port without a terminal is wanted across from the other end of its first edge inside. */
static void aim_other_ports(const struct border *border, struct port *ports, int32_t count) {
    const struct layout *layout = border->job->layout;
    int32_t on_side[4] = {0}, passed[4] = {0};
    for (int32_t i = 0; i < count; i++)
        on_side[ports[i].side]++;
    for (struct port *port = ports; port < ports + count; port++) {
        int64_t even = (int64_t)WHOLE_SIDE * ++passed[port->side] / (on_side[port->side] + 1);
        port->offset = port->sliding ? even : port->offset;
    }
    for (handle id = NO_HANDLE; (id = layout_next_edge(layout, border->owner, id));) {
        const struct edge *edge = edge_at(layout, id);
        int end = edge->end[TARGET] == border->owner;
        enum side side;
        if (edge->region != border->job->region || edge->port[end] < 0 || !ports[edge->port[end]].sliding)
            continue;
        struct area other = edge->port[!end] < 0 ? drawn_box(layout, edge->end[!end])
                                                 : drawn_port(layout, edge->end[!end], edge->port[!end], &side);
        ports[edge->port[end]].offset =
            offset_at(border, ports[edge->port[end]].side, point_minus(area_centre(other), border->job->origin));
    }
}

static void slide_ports(const struct border *border) {
    struct layout *layout = border->job->layout;
    const struct layout *engine = border->job->engine;
    struct ports old = ports_of(layout, border->owner);
    if (!has_sliding_port(layout, border->owner))
        return;
    struct port *ports =
        memcpy(TAKE(&layout->arena, struct port, old.count), old.items, (size_t)old.count * sizeof *ports);
    aim_other_ports(border, ports, old.count);
    FOR_EACH_IN (id, border->terminals) {
        int32_t port = terminal_port(node_at(engine, id));
        if (port >= 0 && ports[port].sliding)
            ports[port].offset = offset_at(border, ports[port].side, area_centre(drawn_box(engine, id)));
    }
    const struct area *box = &border->box;
    ports_slide(ports, old.count, (struct point){box->x[RIGHT] - box->x[LEFT], box->y[DOWN] - box->y[UP]});
    ports_write(layout, border->owner, ports, old.count);
}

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
    return llabs(along(area_centre(port), !flow) - across) <= 2;
}

/* False if a curve would have a kink there. */
static bool run_on(const struct border *border, handle twin, int end, struct point landing) {
    const struct job *job = border->job;
    struct layout *layout = job->layout;
    point_vector old = drawn_route(job->engine, twin), route = {0};
    int32_t last = end == TARGET ? old.count - 1 : 0;
    struct point tip = old.items[last], next = old.items[last - sign_of(end)];
    bool is_straight = llabs(along(next, !border->flow) - along(tip, !border->flow)) <= 2;
    if (!is_straight && options_at(layout)->routing != ROUTING_POLYLINE)
        return false;
    landing = point_at(border->flow, along(landing, border->flow), along(tip, !border->flow));

    for (int32_t i = 0; i < old.count; i++)
        PUSH(&layout->arena, route, old.items[end == TARGET ? i : old.count - 1 - i]);
    route.count -= is_straight && !is_curved(layout);
    for (int third = 1; third < 3 && is_curved(layout); third++)
        PUSH(&layout->arena, route,
             (struct point){tip.x + (landing.x - tip.x) * third / 3, tip.y + (landing.y - tip.y) * third / 3});
    PUSH(&layout->arena, route, landing);
    if (end == SOURCE)
        points_reverse(route);

    handle id = edge_at(job->engine, twin)->twin;
    copy_edge_drawing(layout, id, (struct drawn_record){job->engine, twin}, (struct point){0, 0});
    table_set_array(&layout->arena, &layout->tables[TABLE_ROUTES], id, route.items, 2 * (int64_t)route.count);
    shift_edge(layout, id, job->origin);
    return true;
}

static void land_edges(const struct border *border, handle terminal) {
    const struct job *job = border->job;
    struct point landing;
    bool is_ahead = find_landing(border, terminal, &landing);
    for (handle twin = NO_HANDLE; (twin = layout_next_edge(job->engine, terminal, twin));) {
        handle id = edge_at(job->engine, twin)->twin;
        const struct edge *edge = edge_at(job->layout, id);
        int end = edge->end[TARGET] == border->owner;
        bool is_whole = node_at(job->layout, edge->end[!end])->region == job->region &&
                        (edge->port[end] < 0 || terminal_port(node_at(job->engine, terminal)) >= 0);
        if (is_ahead && is_whole && run_on(border, twin, end, landing)) {
            int_set_add(&job->plan->bridges->drawn, id);
            if (int_set_has(&job->plan->bridges->to_route, id))
                int_set_remove(&job->plan->bridges->to_route, id);
        }
    }
}

struct area border_fit(const struct job *job) {
    struct border border = {job, region_at(job->layout, job->region)->owner, .flow = !flows_sideways(job->engine)};
    find_terminals(&border);
    surround_content(&border);
    meet_least_size(&border);
    slide_ports(&border);
    FOR_EACH_IN (id, border.terminals)
        land_edges(&border, id);
    return area_between(point_plus((struct point){border.box.x[LEFT], border.box.y[UP]}, job->origin),
                        point_plus((struct point){border.box.x[RIGHT], border.box.y[DOWN]}, job->origin));
}
