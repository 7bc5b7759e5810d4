#include "server/layout/free/repair.h"

#include "server/layout/geometry/index.h"
#include "server/layout/model/given.h"
#include "server/layout/route/router.h"

/* A repaired route may have so many corners more than it had. Past that a fresh one is the better. */
enum { MOST_NEW_CORNERS = 2 };

bool node_shift(const struct arranger *arranger, handle id, struct point *shift) {
    const struct layout *layout = arranger->layout;
    const struct node *old = node_before(layout, id);
    if (!old)
        return false;
    *shift = step_between(corner_of(area_of_box(old->drawn)), corner_of(drawn_box(layout, id)));
    return same_size(area_of_box(old->drawn), drawn_box(layout, id)) && old->shape == node_at(layout, id)->shape &&
           !id_set_has(&layout->tables[TABLE_PORTS].written, id);
}

/* The same for the points from `first` to `last`. */
static bool stretch_shift(const struct layout *layout, handle id, int32_t first, int32_t last, struct point *shift) {
    struct edge_drawing old;
    point_vector route = drawn_route(layout, id);
    if (!layout_edge(layout, id, AS_COMMITTED, &old) || old.point_count != route.count || !route.count)
        return false;
    *shift = step_between(old.points[first], route.items[first]);
    for (int32_t i = first + 1; i <= last; i++)
        if (!same_place(*shift, step_between(old.points[i], route.items[i])))
            return false;
    return true;
}

bool route_shift(const struct layout *layout, handle id, struct point *shift) {
    return stretch_shift(layout, id, 0, drawn_route(layout, id).count - 1, shift);
}

bool is_disturbed(struct arranger *arranger, struct area area, struct point shift, handle but_edge) {
    struct layout *layout = arranger->layout;
    struct point other;
    FOR_EACH_OF (id, index_nodes_in(layout, area)) {
        /* The inside of a container is in nobody's way. */
        struct area title;
        bool matters = !is_container(node_at(layout, id)) || drawn_port_count(layout, id) ||
                       (drawn_node_label(layout, id, OWN_LABEL, &title) && areas_overlap(title, area));
        if (matters && !(node_shift(arranger, id, &other) && same_place(other, shift)))
            return true;
    }
    FOR_EACH_OF (id, index_edges_in(layout, area))
        if (id != but_edge && !(route_shift(layout, id, &other) && same_place(other, shift)))
            return true;
    return false;
}

/* What was wrong with a piece before is left to whoever drew it. */
static bool is_faulty(struct arranger *arranger, handle id, int32_t first, int32_t last) {
    struct layout *layout = arranger->layout;
    point_vector piece = {drawn_route(layout, id).items + first, last - first + 1, last - first + 1};
    struct point shift;
    if (stretch_shift(layout, id, first, last, &shift) &&
        !is_disturbed(arranger, area_grown(points_hull(piece.items, piece.count), PIXEL), shift, id))
        return false;
    return !router_is_clear(layout, id, piece);
}

/* The first and last point of the stretch that must be replaced. False if there is none. */
static bool find_fault(struct arranger *arranger, handle id, int32_t stretch[2]) {
    int32_t last = drawn_route(arranger->layout, id).count - 1, step = is_curved(arranger->layout) ? 3 : 1;
    stretch[SOURCE] = last;
    stretch[TARGET] = 0;
    for (int32_t at = 0; at < last; at += step) {
        bool is_torn = (at < 2 && int_set_has(&arranger->torn, 2 * id + SOURCE)) ||
                       (at + step > last - 2 && int_set_has(&arranger->torn, 2 * id + TARGET));
        if (!is_torn && !is_faulty(arranger, id, at, at + step))
            continue;
        stretch[SOURCE] = (int32_t)least(stretch[SOURCE], at);
        stretch[TARGET] = at + step;
    }
    return stretch[TARGET] > 0;
}

static struct stretch_end end_at(point_vector route, int32_t place, int end) {
    int32_t kept = place + sign_of(end);
    if (kept < 0 || kept >= route.count)
        return (struct stretch_end){0};
    struct point step = step_between(route.items[kept], route.items[place]);
    bool is_square = !step.x || !step.y;
    return (struct stretch_end){
        true, route.items[place], {is_square * compare(step.x, 0), is_square * compare(step.y, 0)}};
}

/* False if the whole route had better be made anew. */
static bool replace_stretch(struct layout *layout, handle id, const int32_t stretch[2]) {
    point_vector route = drawn_route(layout, id), corners = {0};
    const struct stretch_end ends[2] = {end_at(route, stretch[SOURCE], SOURCE), end_at(route, stretch[TARGET], TARGET)};
    if (is_curved(layout) || is_loop(edge_at(layout, id)) || (!ends[SOURCE].is_point && !ends[TARGET].is_point))
        return false;
    struct way way = router_find(layout, id, ends);
    if (!way.is_clear)
        return false;
    for (int32_t i = 0; i < stretch[SOURCE]; i++)
        PUSH(&layout->arena, corners, route.items[i]);
    for (int32_t i = 0; i < way.corners.count; i++)
        PUSH(&layout->arena, corners, way.corners.items[i]);
    for (int32_t i = stretch[TARGET] + 1; i < route.count; i++)
        PUSH(&layout->arena, corners, route.items[i]);
    point_vector points = router_shape(layout, id, corners);
    if (points.count > route.count + MOST_NEW_CORNERS)
        return false;
    router_write(layout, id, points);
    return true;
}

static void add_edges_under(struct arranger *arranger, handle node, struct int_set *edges) {
    struct layout *layout = arranger->layout;
    footprint parts = footprint_of(layout, node, AS_NOW);
    struct area label;
    if (drawn_node_label(layout, node, OWN_LABEL, &label) && node_at(layout, node)->kind == KIND_GROUP)
        PUSH(&layout->arena, parts, label);
    for (int32_t i = is_container(node_at(layout, node)); i < parts.count; i++) {
        struct solid solid = {area_grown(parts.items[i], -HAIR), i ? SHAPE_BOX : drawn_body(layout, node).shape};
        FOR_EACH_OF (edge, index_edges_in(layout, solid.area))
            if (!int_set_has(edges, edge) && route_enters_solid(solid, drawn_route(layout, edge), is_curved(layout)))
                int_set_add(edges, edge);
    }
}

/* A label may come back, with the inside of a group, where an edge has been routed meanwhile. */
static void add_edges_under_label(struct layout *layout, handle id, struct int_set *edges) {
    struct area label;
    if (edge_given(layout, id).label != GIVEN || !drawn_edge_label(layout, id, MIDDLE_LABEL, &label))
        return;
    FOR_EACH_OF (other, index_edges_in(layout, label))
        if (!edge_at(layout, other)->by_hand &&
            route_enters_solid((struct solid){label, SHAPE_BOX}, drawn_route(layout, other), is_curved(layout)))
            int_set_add(edges, other);
}

struct int_set repair_routes(struct arranger *arranger) {
    struct layout *layout = arranger->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    struct int_set suspects = int_set_new(&layout->change_arena), changed = suspects;

    int_set_add_all(&suspects, AS_VECTOR(arranger->followed));
    FOR_EACH_IN (id, arranger->moved) {
        add_edges_under(arranger, id, &suspects);
        arena_release(&layout->arena, start);
    }
    FOR_EACH_IN (id, layout->change.givens.edges) {
        add_edges_under_label(layout, id, &suspects);
        arena_release(&layout->arena, start);
    }

    FOR_EACH_IN (id, suspects) {
        int32_t stretch[2];
        arena_release(&layout->arena, start);
        if (int_set_has(&arranger->unrouted, id) || edge_given(layout, id).route == GIVEN)
            continue;
        bool is_at_fault = find_fault(arranger, id, stretch);
        if (is_at_fault || int_set_has(&arranger->followed, id))
            int_set_add(&changed, id);
        if (is_at_fault && !replace_stretch(layout, id, stretch)) {
            int_set_add(&arranger->unrouted, id);
            router_write(layout, id, (point_vector){0});
        }
    }
    FOR_EACH_IN (id, arranger->unrouted)
        edge_edit(layout, id)->by_hand = false;
    router_route_edges(layout, living_in_order(layout, TABLE_EDGES, AS_VECTOR(arranger->unrouted)));
    int_set_add_all(&changed, AS_VECTOR(arranger->unrouted));
    return changed;
}
