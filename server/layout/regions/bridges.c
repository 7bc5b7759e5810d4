#include "server/layout/regions/bridges.h"

#include <string.h>

#include "server/layout/geometry/bounds.h"
#include "server/layout/geometry/index.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/tree.h"
#include "server/layout/route/detours.h"
#include "server/layout/route/labels.h"
#include "server/layout/route/router.h"

/* Whether that end of the route has moved just as its node has. */
static bool is_attached(const struct layout *layout, handle id, int end) {
    handle node = edge_at(layout, id)->end[end];
    const struct node *now = node_at(layout, node), *old = committed_node(layout, node);
    point_vector route = drawn_route(layout, id);
    struct edge_drawing was;
    if (!route.count || !layout_edge(layout, id, AS_COMMITTED, &was) || !was.point_count ||
        old->drawn.width != now->drawn.width || old->drawn.height != now->drawn.height || old->shape != now->shape ||
        id_set_has(&layout->tables[TABLE_PORTS].written, node))
        return false;
    return same_point(point_minus(route.items[end ? route.count - 1 : 0], box_corner(now->drawn)),
                      point_minus(was.points[end ? was.point_count - 1 : 0], box_corner(old->drawn)));
}

static void find_torn(struct layout *layout, struct bridges *bridges, handle node) {
    for (int end = SOURCE; end <= TARGET; end++)
        FOR_EACH_EDGE (id, layout, node, end)
            if (is_bridge(layout, edge_at(layout, id)) && !int_set_has(&bridges->drawn, id) &&
                !is_attached(layout, id, end))
                int_set_add(&bridges->to_route, id);
}

static bool is_clear(struct layout *layout, handle id) {
    struct arena_mark start = arena_mark(&layout->arena);
    bool clear = router_is_clear(layout, id, drawn_route(layout, id));
    for (enum edge_label which = 0; clear && which < EDGE_LABEL_COUNT; which++)
        clear = label_is_clear_at_edge(layout, id, which);
    arena_release(&layout->arena, start);
    return clear;
}

static void find_blocked(struct layout *layout, struct bridges *bridges) {
    struct int_set suspects = int_set_new(&layout->change_arena);
    struct arena_mark start = arena_mark(&layout->arena);
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_EDGES; pool++) {
        FOR_EACH_IN (id, layout->tables[pool].written) {
            struct area area;
            if (!bounds_of_record(layout, pool, id, AS_NOW, &area))
                continue;
            FOR_EACH_OF (edge, index_edges_in(layout, area_on_screen(layout, area)))
                if (is_bridge(layout, edge_at(layout, edge)))
                    int_set_add(&suspects, edge);
            arena_release(&layout->arena, start);
        }
    }
    FOR_EACH_IN (id, suspects)
        if (!int_set_has(&bridges->to_route, id) && !is_clear(layout, id))
            int_set_add(&bridges->to_route, id);
}

static void place_titles(struct layout *layout) {
    struct area title;
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written) {
        const struct node *node = node_at(layout, id), *old = committed_node(layout, id);
        bool is_as_before = old->inside && old->drawn.width == node->drawn.width && old->header == node->header &&
                            old->label_width == node->label_width && old->label_height == node->label_height;
        if (node->inside && !(is_as_before && drawn_node_label(layout, id, OWN_LABEL, &title) &&
                              label_is_clear_at_node(layout, id, OWN_LABEL)))
            label_place_at_node(layout, id, OWN_LABEL);
    }
}

/* A labelled one stays where its engine has drawn it until its turn, so that no other takes the label's room. */
static bool keeps_room(const struct layout *layout, handle id) {
    return has_label(edge_at(layout, id)) && drawn_route(layout, id).count;
}

void bridges_route(struct layout *layout, struct bridges *bridges) {
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written)
        if (shows(layout, TABLE_NODES, id) && node_at(layout, id)->region != HOME)
            find_torn(layout, bridges, id);
    index_update(layout);
    FOR_EACH_IN (id, bridges->to_route)
        if (is_bridge(layout, edge_at(layout, id)) && !keeps_room(layout, id))
            router_write(layout, id, (point_vector){0});
    place_titles(layout);
    find_blocked(layout, bridges);

    int_vector plain = {0}, labelled = {0};
    FOR_EACH_OF (id, living_in_order(layout, TABLE_EDGES, AS_VECTOR(bridges->to_route))) {
        if (is_bridge(layout, edge_at(layout, id)) && keeps_room(layout, id))
            PUSH(&layout->arena, labelled, id);
        else if (is_bridge(layout, edge_at(layout, id)))
            PUSH(&layout->arena, plain, id);
    }
    router_route_edges(layout, plain);
    detours_take(layout, labelled);
}
