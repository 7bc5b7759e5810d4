#include "server/layout/regions/border.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "server/layout/geometry/bounds.h"
#include "server/layout/geometry/drawn.h"
#include "server/layout/model/ports.h"
#include "server/layout/regions/landing.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/terminals.h"
#include "server/layout/regions/tree.h"
#include "server/layout/rows/sizes.h"

/* Between a port and what passes it inside. */
static const coord PORT_CLEARANCE = 8 * PIXEL;
/* Room for a wire to turn in. */
static const coord LEAST_CHANNEL = 12 * PIXEL;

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
            if (route.count > first + last)
                content = area_joined(content, points_hull(route.items + first, route.count - first - last));
            for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
                content = drawn_edge_label(engine, id, which, &own) ? area_joined(content, own) : content;
        } else if (bounds_of_record(engine, TABLE_EDGES, id, AS_NOW, &own)) {
            content = area_joined(content, area_on_screen(engine, own));
        }
    }
    return content;
}

/* How far the ports of that side reach in, with their clearance. */
static coord depth_of_ports(const struct border *border, enum side side) {
    struct ports ports = ports_of(border->job->layout, border->owner);
    coord depth = 0;
    for (const struct port *port = ports.items; port < ports.items + ports.count; port++)
        if (port->side == side && port->width && port->height)
            depth = most(depth, (is_level(side) ? port->height : port->width) / 2 + PORT_CLEARANCE);
    return depth;
}

static coord depth_at(const struct border *border, enum side side) {
    const struct node *owner = node_at(border->job->layout, border->owner);
    return most(padding_on(owner, side) + (side == SIDE_TOP ? owner->header : 0), depth_of_ports(border, side));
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

    /* Ports that no terminal has placed lie at shares of the width. */
    struct ports ports = ports_of(border->job->layout, border->owner);
    coord widest = 0, on_top = 0;
    for (const struct port *port = ports.items; port < ports.items + ports.count; port++) {
        widest = most(widest, port->side == SIDE_TOP ? port->width : 0);
        on_top += port->side == SIDE_TOP && (!wires.count || !port->sliding);
    }
    grow_to(border->box.x, on_top ? (on_top + 1) * (width + widest) : width);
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
        make_room_for_title(border, owner->label_width + TITLE_MARGIN + depth_of_ports(border, SIDE_LEFT) +
                                        depth_of_ports(border, SIDE_RIGHT));
}

/* ---- Fixed ports ---- */

/* The terminal's port if that is fixed, and how far across the flow it lies from the terminal. */
static const struct port *fixed_port_of(const struct border *border, handle terminal, coord *miss) {
    int32_t number = terminal_port(node_at(border->job->engine, terminal));
    const struct port *port = number < 0 ? NULL : &ports_of(border->job->layout, border->owner).items[number];
    if (!port || port->sliding || !layout_next_edge(border->job->engine, terminal, NO_HANDLE))
        return NULL;
    *miss = along(area_centre(port_area(*port, SHAPE_BOX, border->box)), !border->flow) -
            along(area_centre(drawn_box(border->job->engine, terminal)), !border->flow);
    return port;
}

/* Widens the box on one side until its first fixed port is in line with its wire, if half as much again will do. */
static void line_up_fixed_port(struct border *border) {
    coord miss, *range = range_in(&border->box, !border->flow);
    FOR_EACH_IN (id, border->terminals) {
        const struct port *port = fixed_port_of(border, id, &miss);
        if (!port)
            continue;
        double share = (double)(miss < 0 ? port->offset : WHOLE_SIDE - port->offset) / WHOLE_SIDE;
        if ((double)llabs(miss) < share * (double)(range[1] - range[0]) / 2)
            range[miss < 0] -= llround((double)miss / share);
        return;
    }
}

/* The wires of a fixed port that is not in line with them need a channel inside its side. */
static void add_channels(struct border *border, bool on_faces) {
    const struct layout *layout = border->job->layout;
    const struct options *options = options_at(border->job->engine);
    int32_t wires[4] = {0};
    coord miss;
    for (int32_t i = 0; on_faces && i < border->terminals.count; i++) {
        const struct port *port = fixed_port_of(border, border->terminals.items[i], &miss);
        if (port && llabs(miss) > IN_LINE)
            wires[port->side]++;
    }
    for (handle id = NO_HANDLE; !on_faces && (id = layout_next_edge(layout, border->owner, id));) {
        const struct edge *edge = edge_at(layout, id);
        int32_t number = edge->port[edge->end[TARGET] == border->owner];
        const struct port *port = number < 0 ? NULL : &ports_of(layout, border->owner).items[number];
        if (edge->region == border->job->region && port && axis_of(port->side) != border->flow &&
            (!port->sliding || has_label(edge)))
            wires[port->side]++;
    }
    /* From a side along the flow they may have to go round all the rest. */
    if (!on_faces && wires[SIDE_TOP] + wires[SIDE_BOTTOM] + wires[SIDE_LEFT] + wires[SIDE_RIGHT])
        border->box = area_grown(border->box, options->edge_spacing);
    for (enum side side = SIDE_TOP; side <= SIDE_RIGHT; side++)
        if (wires[side])
            range_in(&border->box, axis_of(side))[way_of(side)] +=
                sign_of(way_of(side)) * (LEAST_CHANNEL + wires[side] * options->edge_spacing);
}

/* ---- Sliding ports ---- */

static int64_t offset_at(const struct border *border, int64_t side, struct point at) {
    int axis = !axis_of(side);
    const coord *range = range_of(&border->box, axis);
    return llround((double)(along(at, axis) - range[0]) / (double)most(1, range[1] - range[0]) * WHOLE_SIDE);
}

/* A point just clear of that end's node, in front of its port. */
static struct point way_out(const struct layout *layout, const struct edge *edge, int end) {
    if (edge->port[end] < 0)
        return area_centre(drawn_box(layout, edge->end[end]));
    enum side side;
    struct point port = area_centre(drawn_port(layout, edge->end[end], edge->port[end], &side));
    struct area hull = area_grown(drawn_node_hull(layout, edge->end[end]), PORT_CLEARANCE);
    int axis = axis_of(side);
    return point_at(axis, range_of(&hull, axis)[way_of(side)], along(port, !axis));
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
        if (edge->region != border->job->region || edge->port[end] < 0 || !ports[edge->port[end]].sliding)
            continue;
        struct port *port = &ports[edge->port[end]];
        port->offset = offset_at(border, port->side, point_minus(way_out(layout, edge, !end), border->job->origin));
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

struct area border_fit(const struct job *job) {
    struct border border = {job, region_at(job->layout, job->region)->owner, .flow = !flows_sideways(job->engine)};
    find_terminals(&border);
    surround_content(&border);
    add_channels(&border, false);
    meet_least_size(&border);
    line_up_fixed_port(&border);
    add_channels(&border, true);
    slide_ports(&border);
    land_edges(&border);
    return area_between(point_plus((struct point){border.box.x[LEFT], border.box.y[UP]}, job->origin),
                        point_plus((struct point){border.box.x[RIGHT], border.box.y[DOWN]}, job->origin));
}
