#include "server/layout/regions/rooms.h"

#include <string.h>

#include "server/layout/geometry/bounds.h"
#include "server/layout/regions/tree.h"

enum { BLOCK = 32 };
/* The home region's room only grows, unless it is small enough to be measured whole. */
enum { SMALL_HOME = 200 };

static bool hull_area(struct hull hull, struct area *area) {
    *area = (struct area){{hull.low[0], hull.high[0]}, {hull.low[1], hull.high[1]}};
    return hull.filled;
}

static struct hull area_hull(const struct area *area) {
    return area ? (struct hull){{area->x[LEFT], area->y[UP]}, {area->x[RIGHT], area->y[DOWN]}, true} : (struct hull){0};
}

static void take_in(struct area *whole, bool *filled, struct area area) {
    *whole = *filled ? area_joined(*whole, area) : area;
    *filled = true;
}

static bool block_area(const struct layout *layout, int32_t block, struct area *area) {
    return hull_area(*(const struct hull *)table_read(&layout->tables[TABLE_ROOMS], block), area);
}

bool room_of(const struct layout *layout, int32_t part, struct area *room) {
    return hull_area(((const struct region *)table_read(&layout->tables[TABLE_REGIONS], part))->room, room);
}

void room_set(struct layout *layout, int32_t part, const struct area *room) {
    struct hull hull = area_hull(room);
    if (!memcmp(&hull, &region_at(layout, part)->room, sizeof hull))
        return;
    region_edit(layout, part)->room = hull;
    struct area whole = {0}, own;
    bool filled = false;
    for (int32_t id = part / BLOCK * BLOCK; id < (part / BLOCK + 1) * BLOCK; id++)
        if (room_of(layout, id, &own))
            take_in(&whole, &filled, own);
    *(struct hull *)table_write(&layout->arena, &layout->tables[TABLE_ROOMS], part / BLOCK) =
        area_hull(filled ? &whole : NULL);
}

int_vector rooms_near(struct layout *layout, struct area area, int32_t but) {
    int_vector parts = {0};
    struct area reach = area_grown(area, room_clearance(layout)), own;
    for (int32_t block = 0; block <= highest(layout, TABLE_REGIONS) / BLOCK; block++) {
        if (!block_area(layout, block, &own) || !areas_overlap(own, reach))
            continue;
        for (int32_t id = block * BLOCK; id < (block + 1) * BLOCK; id++)
            if (id != but && room_of(layout, id, &own) && areas_overlap(own, reach))
                PUSH(&layout->arena, parts, id);
    }
    return parts;
}

bool rooms_hull(const struct layout *layout, struct area *hull) {
    struct area own;
    bool filled = false;
    for (int32_t block = 0; block <= highest(layout, TABLE_REGIONS) / BLOCK; block++)
        if (block_area(layout, block, &own))
            take_in(hull, &filled, own);
    return filled;
}

bool room_around(struct layout *layout, int_vector nodes, struct area *room) {
    struct area own;
    bool filled = false;
    FOR_EACH_IN (id, nodes) {
        if (node_at(layout, id)->has_layer && bounds_of_record(layout, TABLE_NODES, id, AS_NOW, &own))
            take_in(room, &filled, own);
        FOR_EACH_EDGE (edge, layout, id, SOURCE)
            if (bounds_of_record(layout, TABLE_EDGES, edge, AS_NOW, &own))
                take_in(room, &filled, own);
    }
    return filled;
}

bool room_around_home(struct layout *layout, struct area *room) {
    struct area own;
    if (!home_count(layout, TABLE_NODES))
        return false;
    bool is_small = home_count(layout, TABLE_NODES) <= SMALL_HOME && highest(layout, TABLE_NODES) <= 4 * SMALL_HOME;
    if (layout->change.cleared || is_thorough(layout) || is_small || !room_of(layout, HOME, room))
        return room_around(layout, region_nodes(layout, HOME), room);
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_EDGES; pool++)
        FOR_EACH_IN (id, layout->tables[pool].written)
            if (!is_apart(layout, pool, id) && bounds_of_record(layout, pool, id, AS_NOW, &own))
                *room = area_joined(*room, own);
    return true;
}
