#include "server/layout/regions/slide.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "server/layout/geometry/drawn.h"
#include "server/layout/model/ports.h"
#include "server/layout/regions/plan.h"

/* A port keeps so far from a corner, and does not move for less than the other. */
static const coord CORNER_MARGIN = 6 * PIXEL, LEAST_STEP = 2;

/* Where along the side the edge would run straight for longest: at its other end, or else before its last jog. */
static bool find_line(const struct layout *layout, handle id, int end, int axis, coord *line) {
    const struct edge *edge = edge_at(layout, id);
    struct area box = area_grown(drawn_box(layout, edge->end[end]), -CORNER_MARGIN);
    point_vector route = drawn_route(layout, id);
    enum side side;
    if (!route.count || is_loop(edge))
        return false;
    struct point far = edge->port[!end] < 0 ? route.items[end ? 0 : route.count - 1]
                                            : area_centre(drawn_port(layout, edge->end[!end], edge->port[!end], &side));
    struct point near = route.count > 4 && is_orthogonal(layout) ? route.items[end ? route.count - 3 : 2] : far;
    const coord *range = range_of(&box, axis);
    *line = along(near, axis);
    return *line >= range[0] && *line <= range[1];
}

static void aim_ports(const struct layout *layout, handle node, struct port *ports, bool *aimed) {
    struct area box = drawn_box(layout, node);
    for (int end = SOURCE; end <= TARGET; end++) {
        FOR_EACH_EDGE (id, layout, node, end) {
            int32_t number = edge_at(layout, id)->port[end];
            if (number < 0 || !ports[number].sliding || aimed[number])
                continue;
            int axis = !is_level(ports[number].side);
            const coord *range = range_of(&box, axis);
            coord line;
            enum side side;
            if (!find_line(layout, id, end, axis, &line))
                continue;
            aimed[number] = true;
            if (llabs(line - along(area_centre(drawn_port(layout, node, number, &side)), axis)) >= LEAST_STEP)
                ports[number].offset = llround((double)(line - range[0]) / (double)(range[1] - range[0]) * WHOLE_SIDE);
        }
    }
}

/* As bits: the sides of a box that are reached from inside, and that on which a title needs its room. */
static unsigned sides_in_use(const struct layout *layout, handle node) {
    unsigned sides = has_title(node_at(layout, node)) ? 1U << (unsigned)SIDE_TOP : 0;
    for (int end = SOURCE; end <= TARGET && node_at(layout, node)->inside; end++)
        FOR_EACH_EDGE (id, layout, node, end)
            if (edge_at(layout, id)->port[end] >= 0 && edge_at(layout, id)->region == node_at(layout, node)->inside)
                sides |= 1U << (unsigned)ports_of(layout, node).items[edge_at(layout, id)->port[end]].side;
    return sides;
}

static bool slide(struct layout *layout, handle node) {
    struct ports old = ports_of(layout, node);
    size_t size = (size_t)old.count * sizeof *old.items;
    struct port *ports = memcpy(TAKE(&layout->arena, struct port, old.count), old.items, size);
    unsigned in_use = sides_in_use(layout, node);
    for (int32_t i = 0; i < old.count; i++)
        ports[i].sliding = ports[i].sliding && !(in_use >> (unsigned)ports[i].side & 1U);
    aim_ports(layout, node, ports, TAKE(&layout->arena, bool, old.count));
    ports_slide(ports, old.count,
                (struct point){node_at(layout, node)->drawn.width, node_at(layout, node)->drawn.height});
    for (int32_t i = 0; i < old.count; i++)
        ports[i].sliding = old.items[i].sliding;
    if (!memcmp(ports, old.items, size))
        return false;
    ports_write(layout, node, ports, old.count);
    return true;
}

int_vector slide_towards_wires(struct layout *layout) {
    struct int_set nodes = int_set_new(&layout->arena);
    int_vector slid = {0};
    if (!table_size(&layout->tables[TABLE_SLIDES]))
        return slid;
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written)
        if (has_sliding_port(layout, id))
            int_set_add(&nodes, id);
    FOR_EACH_IN (id, layout->tables[TABLE_ROUTES].written)
        for (int end = SOURCE; end <= TARGET; end++)
            if (has_sliding_port(layout, edge_at(layout, id)->end[end]))
                int_set_add(&nodes, edge_at(layout, id)->end[end]);
    FOR_EACH_OF (id, living_in_order(layout, TABLE_NODES, AS_VECTOR(nodes)))
        if (shows(layout, TABLE_NODES, id) && slide(layout, id))
            PUSH(&layout->change_arena, slid, id);
    return slid;
}
