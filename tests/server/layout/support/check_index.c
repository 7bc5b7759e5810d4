/* The spatial index, against the drawing. */
#include "server/layout/geometry/drawn.h"
#include "server/layout/geometry/index.h"
#include "tests/server/layout/support/check.h"

static bool is_found(struct layout *layout, enum layout_record kind, handle id, struct area area) {
    struct arena_mark start = arena_mark(&layout->arena);
    bool found = false;
    FOR_EACH_OF (other, (kind == LAYOUT_NODE ? index_nodes_in : index_edges_in)(layout, area))
        found |= other == id;
    arena_release(&layout->arena, start);
    return found;
}

static bool is_found_at_corners(struct layout *layout, enum layout_record kind, handle id, struct area area) {
    return is_found(layout, kind, id, area_border(area_border(area, false, LEFT), true, UP)) &&
           is_found(layout, kind, id, area_border(area_border(area, false, RIGHT), true, DOWN));
}

static bool edge_is_found(struct layout *layout, handle id) {
    point_vector route = drawn_route(layout, id);
    struct area label;
    bool found = true;
    for (int32_t i = 0; i < route.count; i++)
        found &= is_found(layout, LAYOUT_EDGE, id, area_between(route.items[i], route.items[i]));
    for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
        found &= !drawn_edge_label(layout, id, which, &label) || is_found_at_corners(layout, LAYOUT_EDGE, id, label);
    return found;
}

void check_index(struct layout *layout, struct verdict *verdict) {
    for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
        if (node_at(layout, id)->serial > 0 && !is_hidden(node_at(layout, id)) &&
            !is_found_at_corners(layout, LAYOUT_NODE, id, drawn_node_hull(layout, id)))
            verdict_add(verdict, "index misses a node: %d", id);
    for (handle id = 1; id <= highest(layout, TABLE_EDGES); id++)
        if (edge_at(layout, id)->serial > 0 && !edge_is_found(layout, id))
            verdict_add(verdict, "index misses an edge: %d", id);
}
