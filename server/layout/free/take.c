#include "server/layout/free/take.h"

#include "server/layout/free/move.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/given.h"
#include "server/layout/model/records.h"
#include "server/layout/route/router.h"

/* ---- Edges ---- */

static enum side port_side(const struct array *array, int32_t port) {
    int32_t count;
    return (enum side)ports_in(array, &count)[port].side;
}

/* Whether its route still leads to the right nodes, and to ports on the same sides. */
static bool has_same_ends(const struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id), *old = edge_before(layout, id);
    const struct table *ports = &layout->tables[TABLE_PORTS];
    for (int end = SOURCE; end <= TARGET; end++) {
        handle node = edge->end[end];
        if (!old || old->end[end] != node || (old->port[end] < 0) != (edge->port[end] < 0))
            return false;
        if (edge->port[end] >= 0 && port_side(table_array(ports, node), edge->port[end]) !=
                                        port_side(table_committed_array(ports, node), old->port[end]))
            return false;
    }
    return true;
}

static void take_route(struct arranger *arranger, handle id, struct edge_geometry given) {
    struct layout *layout = arranger->layout;
    int32_t count = (int32_t)(given.points.size / sizeof(struct point));
    struct point *corners = (struct point *)(void *)given.points.bytes;
    point_vector points = {corners, count, count};
    /* The routing may have changed after the points were checked. */
    if (is_curved(layout) && points.count % 3 != 1) {
        points = (point_vector){0};
        PUSH(&layout->arena, points, corners[0]);
        for (int32_t i = 1; i < count; i++)
            path_add_line(&layout->arena, &points, corners[i]);
    }
    edge_edit(layout, id)->by_hand = true;
    router_write(layout, id, points);
    for (int end = SOURCE; end <= TARGET; end++)
        int_set_add(&arranger->held, edge_at(layout, id)->end[end]);
}

static void take_edge(struct arranger *arranger, handle id, bool is_rerouted) {
    struct layout *layout = arranger->layout;
    struct edge_geometry given = edge_given(layout, id);
    if (given.label == GIVEN)
        edge_edit(layout, id)->drawn_label = given.label_corner;
    if (given.route == GIVEN)
        take_route(arranger, id, given);
    else if (is_rerouted || given.route == HANDED_BACK || !has_same_ends(layout, id) || !drawn_route(layout, id).count)
        edge_lift(arranger, id);
    index_put_edge(layout, id);
}

/* Corners stay corners, but orthogonal routes and curves must be made anew. */
static bool routing_asks_for_new_routes(const struct layout *layout) {
    enum routing old = committed_options(layout)->routing, routing = options_at(layout)->routing;
    return routing != old && !(old == ROUTING_ORTHOGONAL && routing == ROUTING_POLYLINE);
}

static void take_edges(struct arranger *arranger) {
    struct layout *layout = arranger->layout;
    bool all = routing_asks_for_new_routes(layout);
    struct int_set edges = int_set_new(&layout->arena);
    int_set_add_all(&edges, all ? pool_in_order(layout, TABLE_EDGES) : AS_VECTOR(layout->tables[TABLE_EDGES].written));
    FOR_EACH_IN (node, layout->tables[TABLE_PORTS].written)
        for (handle edge = NO_HANDLE; is_shown(layout, node) && (edge = layout_next_edge(layout, node, edge));)
            int_set_add(&edges, edge);
    FOR_EACH_IN (id, edges) {
        if (edge_at(layout, id)->serial > 0 && edge_at(layout, id)->region != HIDDEN)
            take_edge(arranger, id, all);
        else
            index_put_edge(layout, id);
    }
}

/* ---- Nodes ---- */

/* A new pin's place counts as given, and so does a hint from before the graph became free. */
static void take_hints(struct layout *layout) {
    FOR_EACH_IN (id, layout->marks[NODES_HINTED])
        if (is_plain_node(layout, id) && node_given(layout, id).place == NOT_GIVEN)
            node_give_place(layout, id, node_hint(layout, id)->corner);
    FOR_EACH_IN (id, layout->marks[CONSTRAINTS_NEW]) {
        const struct constraint *pin = constraint_at(layout, id);
        if (pin->serial > 0 && pin->type == CONSTRAINT_PIN && pin->has_place)
            node_give_place(layout, constraint_node(layout, id, 0), pin->place);
    }
}

static void refuse_to_move_pinned(struct layout *layout, handle id, struct area box) {
    handle pin = pin_on(layout, id);
    if (!pin || marked(layout, CONSTRAINTS_NEW, pin) || same_place(corner_of(box), corner_of(drawn_box(layout, id))))
        return;
    blame(layout, pin);
    fail(layout, LAYOUT_CONFLICT, "a pinned node cannot be given another place; move or remove its pin");
}

/* Where the nearest container that this change places takes it. */
static struct point carried_by(const struct layout *layout, handle id) {
    for (handle at = id; node_before(layout, at) && node_before(layout, at)->parent == node_at(layout, at)->parent &&
                         (at = node_at(layout, at)->parent);) {
        struct node_geometry given = node_given(layout, at);
        if (given.place == GIVEN)
            return step_between(corner_of(drawn_box(layout, at)), corner_of(area_of_box(given.box)));
    }
    return (struct point){0, 0};
}

/* Only a new title, or a new least size, makes a container grow by itself. */
static struct point size_of(const struct layout *layout, handle id, struct node_geometry given) {
    const struct node *node = node_at(layout, id), *old = node_before(layout, id);
    if (!is_container(node))
        return (struct point){node->width, node->height};
    struct point size = {node->drawn.width, node->drawn.height}, wanted = {given.box.width, given.box.height};
    for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
        if (given.size[axis] == GIVEN)
            *part_on(&size, axis) = along_axis(wanted, axis);
        else if (old && (node->label_width > old->label_width || node->frame.min_width > old->frame.min_width ||
                         node->frame.min_height > old->frame.min_height))
            *part_on(&size, axis) = most(along_axis(size, axis), along_axis(least_container_size(layout, id), axis));
    }
    return size;
}

static struct area box_of(struct layout *layout, handle id) {
    struct node_geometry given = node_given(layout, id);
    struct area old = drawn_box(layout, id);
    struct point size = size_of(layout, id, given), corner = corner_of(old);
    if (given.place == GIVEN) {
        struct area box = area_at(corner_of(area_of_box(given.box)), size.x, size.y);
        if (node_before(layout, id))
            refuse_to_move_pinned(layout, id, box);
        return box;
    }
    if (!pin_on(layout, id)) {
        if (given.keeps_centre && layout->change.stability < 1)
            corner = moved_by(
                corner, (struct point){(extent_on(old, AXIS_X) - size.x) / 2, (extent_on(old, AXIS_Y) - size.y) / 2});
        corner = moved_by(corner, carried_by(layout, id));
    }

    /* A group's header grows outwards, so that its members stay. */
    const struct node *node = node_at(layout, id), *before = node_before(layout, id);
    bool grows = node->kind == KIND_GROUP && before && given.size[AXIS_Y] != GIVEN && layout->change.stability < 1;
    return area_advanced(area_at(corner, size.x, size.y), (struct heading){AXIS_Y, 0},
                         grows ? most(0, node->header - before->header) : 0);
}

/* A container is fitted to its members where it lacks a place or a size. */
static bool lacks_box(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id), *old = node_before(layout, id);
    struct node_geometry given = node_given(layout, id);
    if (given.place != GIVEN && (!old || (given.place == HANDED_BACK && !pin_on(layout, id))))
        return true;
    for (int axis = AXIS_X; axis <= AXIS_Y && is_container(node); axis++)
        if (given.size[axis] == HANDED_BACK || (!old && given.size[axis] != GIVEN))
            return true;
    return false;
}

static void lift_all_within(struct arranger *arranger, handle node, bool lanes_too) {
    struct layout *layout = arranger->layout;
    FOR_EACH_OF (id, subtree_of(layout, node))
        if (!pin_on(layout, id) && node_given(layout, id).place != GIVEN &&
            (lanes_too || node_at(layout, id)->kind != KIND_LANE))
            node_lift(arranger, id);
}

/* The members of a container that was removed stay where they are, unless they are given a parent elsewhere. */
static bool moves_up_with_removal(const struct layout *layout, handle id) {
    handle old_parent = node_before(layout, id)->parent, heir = old_parent;
    while (heir && node_at(layout, heir)->serial <= 0)
        heir = node_before(layout, heir) ? node_before(layout, heir)->parent : NO_HANDLE;
    return heir != old_parent && (heir == node_at(layout, id)->parent || !node_at(layout, id)->parent);
}

/* One that joins a container which is somewhere else goes there. Where it cannot, the container comes to it. */
static void join_parent(struct arranger *arranger, handle id) {
    struct layout *layout = arranger->layout;
    const struct node *node = node_at(layout, id), *old = node_before(layout, id);
    if (!old || old->parent == node->parent || node->kind == KIND_LANE || !is_placed(arranger, id))
        return;
    if (moves_up_with_removal(layout, id))
        return;
    int_set_add(&arranger->intruders, id);
    handle around = node->parent;
    while (around && !is_placed(arranger, around))
        around = node_at(layout, around)->parent;
    if (around && may_move(arranger, id, AXIS_X) && may_move(arranger, id, AXIS_Y) &&
        !areas_overlap(drawn_box(layout, around), drawn_box(layout, id)))
        lift_all_within(arranger, id, true);
}

static bool is_reshaped(const struct layout *layout, handle id) {
    const struct node *old = node_before(layout, id);
    return !old || old->shape != node_at(layout, id)->shape || id_set_has(&layout->tables[TABLE_PORTS].written, id);
}

static bool has_other_port(const struct layout *layout, handle node) {
    for (handle id = NO_HANDLE; (id = layout_next_edge(layout, node, id));) {
        const struct edge *edge = edge_at(layout, id), *old = edge_before(layout, id);
        if (old && (old->port[SOURCE] != edge->port[SOURCE] || old->port[TARGET] != edge->port[TARGET]))
            return true;
    }
    return false;
}

/* Those that were written, and what the given containers among them take along. */
static struct int_set changed_nodes(struct arranger *arranger) {
    struct layout *layout = arranger->layout;
    struct int_set nodes = int_set_new(&layout->arena);
    FOR_EACH_OF (id, living_in_order(layout, TABLE_NODES, AS_VECTOR(layout->tables[TABLE_NODES].written)))
        if (is_shown(layout, id))
            int_set_add(&nodes, id);
    FOR_EACH_IN (id, layout->marks[NODES_RESHAPED])
        if (is_shown(layout, id))
            int_set_add(&nodes, id);
    FOR_EACH_IN (id, layout->change.givens.nodes) {
        struct node_geometry given = node_given(layout, id);
        if (!is_shown(layout, id))
            continue;
        if (given.place == GIVEN)
            int_set_add(&arranger->held, id);
        if (given.place == GIVEN && node_before(layout, id))
            int_set_add_all(&nodes, subtree_of(layout, id));
        else if (given.place == HANDED_BACK)
            lift_all_within(arranger, id, true);
    }
    return nodes;
}

static void take_boxes(struct arranger *arranger, int_vector nodes) {
    struct layout *layout = arranger->layout;
    move_vector moves = {0};
    FOR_EACH_IN (id, nodes) {
        struct node_geometry given = node_given(layout, id);
        if (given.label == GIVEN)
            drawn_set_node_label(layout, id, OWN_LABEL, given.label_corner);
        if (!is_placed(arranger, id))
            continue;
        struct area box = box_of(layout, id);
        bool is_carried = !same_place(carried_by(layout, id), (struct point){0, 0}) && !pin_on(layout, id);
        if (is_carried)
            int_set_add(&arranger->held, id);
        if (!same_area(box, drawn_box(layout, id)) || is_reshaped(layout, id) || has_other_port(layout, id))
            PUSH(&layout->arena, moves, (struct move){id, box});
        else
            index_put_node(layout, id);
        /* A pinned member may have been left behind. */
        if (!same_area(box, drawn_box(layout, id)) || is_reshaped(layout, id) ||
            (pin_on(layout, id) && !same_place(carried_by(layout, id), (struct point){0, 0})))
            int_set_add(&arranger->intruders, id);
    }
    moves_apply(arranger, moves, AS_COMMITTED);
}

void take_givens(struct arranger *arranger, int_vector chosen) {
    struct layout *layout = arranger->layout;
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written)
        if (!is_shown(layout, id))
            index_put_node(layout, id);
    take_hints(layout);

    struct int_set nodes = changed_nodes(arranger);
    FOR_EACH_IN (id, nodes)
        if (lacks_box(layout, id))
            int_set_add(&arranger->waiting, id);

    FOR_EACH_IN (id, chosen)
        if (is_shown(layout, id))
            lift_all_within(arranger, id, false);
    take_edges(arranger);
    FOR_EACH_IN (id, nodes)
        if (!is_placed(arranger, id))
            node_lift(arranger, id);
    take_boxes(arranger, AS_VECTOR(nodes));
    FOR_EACH_IN (id, nodes)
        join_parent(arranger, id);
}
