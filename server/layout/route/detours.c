#include "server/layout/route/detours.h"

#include <math.h>
#include <string.h>

#include "server/layout/graph/records.h"
#include "server/layout/route/ends.h"

/* Edges take these rings around a port in turn. All lie within the room that a container keeps there. */
static const coord FIRST_RING = 3 * PIXEL, RING_PITCH = 3 * PIXEL / 2;
enum { RINGS = 4 };

void detours_mark_edges(struct layout *layout, handle id) {
    const struct table *ports = &layout->tables[TABLE_PORTS];
    const struct node *node = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
    bool moved = table_array(ports, id) && memcmp(&node->drawn, &old->drawn, sizeof old->drawn) != 0;
    if (!is_container(node) || !(moved || id_set_has(&ports->written, id)))
        return;
    int_vector within = {0};
    PUSH(&layout->arena, within, id);
    FOR_EACH_IN (at, within) {
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, at, edge));)
            mark(layout, EDGES_TO_ROUTE, edge);
        FOR_EACH_MEMBER (member, layout, node_at(layout, at)->members)
            PUSH(&layout->arena, within, member);
    }
}

static bool is_inside(struct area area, struct point at) {
    return at.x > area.x[LEFT] && at.x < area.x[RIGHT] && at.y > area.y[UP] && at.y < area.y[DOWN];
}

/* Whether the line passes through the area, and then where it enters and leaves. */
static bool clip(struct area area, struct point from, struct point to, struct point cuts[2]) {
    double shares[2] = {0, 1};
    for (int axis = 0; axis < 2; axis++) {
        const coord *borders = axis ? area.y : area.x;
        coord start = axis ? from.y : from.x, run = (axis ? to.y : to.x) - start;
        if (!run && (start <= borders[0] || start >= borders[1]))
            return false;
        if (run) {
            shares[0] = fmax(shares[0], (double)(borders[run < 0] - start) / (double)run);
            shares[1] = fmin(shares[1], (double)(borders[run > 0] - start) / (double)run);
        }
    }
    for (int i = 0; i < 2 && shares[0] < shares[1]; i++)
        cuts[i] = point_between(from, to, shares[i]);
    return shares[0] < shares[1];
}

/* The distance clockwise along the rim from its top left corner. */
static coord rim_position(struct area rim, struct point at) {
    coord width = rim.x[RIGHT] - rim.x[LEFT], height = rim.y[DOWN] - rim.y[UP];
    coord way = at.x - rim.x[LEFT] + at.y - rim.y[UP];
    return at.y == rim.y[UP] || at.x == rim.x[RIGHT] ? way : 2 * (width + height) - way;
}

/* Adds the corners of the shorter way along the rim. */
static void follow_rim(struct arena *arena, struct area rim, const struct point cuts[2], corner_vector *way) {
    coord whole = 2 * rim_position(rim, (struct point){rim.x[RIGHT], rim.y[DOWN]}), start = rim_position(rim, cuts[0]);
    coord ahead = (rim_position(rim, cuts[1]) - start + whole) % whole;
    int sign = sign_of(2 * ahead <= whole);
    struct keyed passed[4];
    for (int i = 0; i < 4; i++) {
        coord position = rim_position(rim, (struct point){rim.x[i % 2], rim.y[i / 2]});
        passed[i] = (struct keyed){(sign * (position - start) + whole) % whole, i};
    }
    sort_keyed(arena, passed, 4);
    add_corner(arena, way, cuts[0]);
    for (int i = 0; i < 4 && passed[i].key < least(ahead, whole - ahead); i++)
        add_corner(arena, way, (struct point){rim.x[passed[i].item % 2], rim.y[passed[i].item / 2]});
    add_corner(arena, way, cuts[1]);
}

static corner_vector go_round(struct arena *arena, struct area port, coord clearance, corner_vector corners) {
    struct area rim = {{port.x[LEFT] - clearance, port.x[RIGHT] + clearance},
                       {port.y[UP] - clearance, port.y[DOWN] + clearance}};
    if (is_inside(rim, corners.items[0].at) || is_inside(rim, corners.items[corners.count - 1].at))
        return corners;
    corner_vector way = {0};
    struct point cuts[2] = {{0, 0}, {0, 0}}, entry = {0, 0};
    PUSH(arena, way, corners.items[0]);
    for (int32_t i = 1; i < corners.count; i++) {
        bool was_inside = is_inside(rim, corners.items[i - 1].at), ends_inside = is_inside(rim, corners.items[i].at);
        if (clip(rim, corners.items[i - 1].at, corners.items[i].at, cuts)) {
            entry = cuts[0] = was_inside ? entry : cuts[0];
            if (!ends_inside)
                follow_rim(arena, rim, cuts, &way);
        }
        if (!ends_inside)
            PUSH(arena, way, corners.items[i]);
    }
    return way;
}

corner_vector detours_take(struct layout *layout, handle edge, corner_vector corners) {
    const handle *ends = edge_at(layout, edge)->end;
    coord clearance = FIRST_RING + edge_at(layout, edge)->serial % RINGS * RING_PITCH;
    for (int end = SOURCE; end <= TARGET; end++) {
        for (handle id = ends[end]; id; id = node_at(layout, id)->parent) {
            if (!is_container(node_at(layout, id)) || !table_array(&layout->tables[TABLE_PORTS], id) ||
                (end == TARGET && node_within(layout, ends[SOURCE], id)))
                continue;
            struct envelope envelope = envelope_in_place(layout, id);
            for (const struct port_use *port = envelope.ports; port < envelope.ports + envelope.port_count; port++)
                if (port->area.x[RIGHT] > port->area.x[LEFT] && port->area.y[DOWN] > port->area.y[UP])
                    corners = go_round(&layout->arena, port->area, clearance, corners);
        }
    }
    return corners;
}
