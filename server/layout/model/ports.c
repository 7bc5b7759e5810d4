#include "server/layout/model/ports.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VALUES_A_PORT = sizeof(struct port) / sizeof(int64_t) };
/* Between neighbours, so that their edges are two lines. */
static const coord PORT_GAP = 4 * PIXEL;
/* Of a container that is yet to be measured. */
static const coord USUAL_SIDE = 64 * PIXEL;

struct ports ports_of(const struct layout *layout, handle node) {
    const struct array *array = table_array(&layout->tables[TABLE_PORTS], node);
    return array ? (struct ports){(const struct port *)array->values, (int32_t)(array->count / VALUES_A_PORT)}
                 : (struct ports){0};
}

bool has_sliding_port(const struct layout *layout, handle node) {
    return table_array(&layout->tables[TABLE_SLIDES], node);
}

struct track {
    struct port *ports;
    int32_t count;
    int64_t side;
    coord length, gap;
};

/* Half its size along the side, and half the gap, as an offset. */
static int64_t reach_of(struct track track, const struct port *port) {
    coord size = is_level(track.side) ? port->width : port->height;
    return llround(fmin(0.5, (double)(size + track.gap) / 2 / (double)track.length) * WHOLE_SIDE);
}

/* Steps over the fixed ports on which it would lie. */
static void clear_fixed(struct track track, struct port *port, int way) {
    for (int32_t i = 0; i < track.count; i++) {
        const struct port *fixed = &track.ports[i];
        int64_t distance = reach_of(track, port) + reach_of(track, fixed);
        if (fixed->side == track.side && !fixed->sliding && llabs(fixed->offset - port->offset) < distance) {
            port->offset = fixed->offset + sign_of(way) * distance;
            i = -1;
        }
    }
}

/* Pushes each sliding port past the one before it, going that way. */
static void sweep(struct track track, int way) {
    int64_t free = way ? 0 : WHOLE_SIDE;
    for (int32_t step = 0; step < track.count; step++) {
        struct port *port = &track.ports[way ? step : track.count - 1 - step];
        if (port->side != track.side || !port->sliding)
            continue;
        int64_t nearest = free + sign_of(way) * reach_of(track, port);
        port->offset = way ? most(port->offset, nearest) : least(port->offset, nearest);
        clear_fixed(track, port, way);
        free = port->offset + sign_of(way) * reach_of(track, port);
    }
}

static void slide_side(struct track track) {
    coord spare = track.length;
    int32_t count = 0, passed = 0;
    bool slides = false;
    for (int32_t i = 0; i < track.count; i++) {
        count += track.ports[i].side == track.side;
        slides |= track.ports[i].side == track.side && track.ports[i].sliding;
        spare -= track.ports[i].side != track.side ? 0
                 : is_level(track.side)            ? track.ports[i].width
                                                   : track.ports[i].height;
    }
    if (!slides)
        return;
    track.gap = clamp(spare / most(count, 1), 0, PORT_GAP);
    sweep(track, RIGHT);
    sweep(track, LEFT);
    for (struct port *port = track.ports; port < track.ports + track.count; port++) {
        passed += port->side == track.side;
        if (port->side == track.side && port->sliding)
            port->offset = spare < 0 ? (int64_t)WHOLE_SIDE * passed / (count + 1) : clamp(port->offset, 0, WHOLE_SIDE);
    }
}

void ports_slide(struct port *ports, int32_t count, struct point size) {
    for (int64_t side = SIDE_TOP; side <= SIDE_RIGHT; side++)
        slide_side((struct track){ports, count, side, most(1, is_level(side) ? size.x : size.y), 0});
}

void ports_write(struct layout *layout, handle node, const struct port *ports, int32_t count) {
    struct arena_mark start = arena_mark(&layout->arena);
    VECTOR(struct point) slides = {0};
    for (int32_t i = 0; i < count; i++)
        if (ports[i].sliding)
            PUSH(&layout->arena, slides, (struct point){i, ports[i].offset});
    table_set_array(&layout->arena, &layout->tables[TABLE_PORTS], node, ports, (int64_t)count * VALUES_A_PORT);
    table_set_array(&layout->arena, &layout->tables[TABLE_SLIDES], node, slides.items, 2 * (int64_t)slides.count);
    if (id_set_has(&layout->tables[TABLE_PORTS].written, node))
        node_edit(layout, node); /* the bounds and the delta follow the nodes that were written */
    arena_release(&layout->arena, start);
}

/* Whether the two lists differ only in where the sliding ones are. */
static bool are_alike(struct ports old, const struct port *ports, int32_t count) {
    bool alike = old.count == count;
    for (int32_t i = 0; alike && i < count; i++) {
        struct port port = ports[i];
        port.offset = port.sliding ? old.items[i].offset : port.offset;
        alike = !memcmp(&port, &old.items[i], sizeof port);
    }
    return alike;
}

void ports_put(struct layout *layout, handle id, struct port *ports, int32_t count) {
    const struct node *node = node_at(layout, id);
    struct ports old = ports_of(layout, id);
    if (are_alike(old, ports, count) && !is_freely_arranged(layout))
        for (int32_t i = 0; i < count; i++)
            ports[i].offset = old.items[i].offset;
    if (!is_container(node))
        ports_slide(ports, count, (struct point){node->width, node->height});
    else if (!node->inside)
        ports_slide(ports, count,
                    (struct point){most(node->drawn.width, USUAL_SIDE), most(node->drawn.height, USUAL_SIDE)});
    ports_write(layout, id, ports, count);
}

void ports_adopt(struct layout *layout, handle node) {
    const struct array *slides = table_array(&layout->tables[TABLE_SLIDES], node);
    if (!slides)
        return;
    struct ports old = ports_of(layout, node);
    struct port *ports = TAKE(&layout->arena, struct port, old.count);
    for (int32_t i = 0, at = 0; i < old.count; i++) {
        ports[i] = old.items[i];
        if (ports[i].sliding && at < slides->count && slides->values[at] == i) {
            ports[i].offset = clamp(slides->values[at + 1], 0, WHOLE_SIDE);
            at += 2;
        }
    }
    ports_write(layout, node, ports, old.count);
}

double layout_port_offset(const struct layout *layout, handle node, int32_t port, enum layout_moment moment) {
    const struct array *array =
        (moment == AS_NOW ? table_array : table_committed_array)(&layout->tables[TABLE_PORTS], node);
    if (!array || port >= array->count / VALUES_A_PORT)
        return 0;
    return (double)((const struct port *)array->values)[port].offset / WHOLE_SIDE;
}
