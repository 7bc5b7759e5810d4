#include "server/layout/free/text.h"

#include "server/layout/free/repair.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/given.h"
#include "server/layout/route/labels.h"

/* A label further than this from its edge seems to belong to something else. */
static const coord FARTHEST_LABEL = 11 * PIXEL;

static bool is_node_label_new(const struct layout *layout, handle id, int32_t which) {
    const struct node *node = node_at(layout, id), *old = node_before(layout, id);
    if (which != OWN_LABEL)
        return !old || id_set_has(&layout->tables[TABLE_PORTS].written, id);
    return node_given(layout, id).label == HANDED_BACK || !old || old->kind != node->kind ||
           old->label_width != node->label_width || old->label_height != node->label_height;
}

/* Gives whether the change has placed that caption. It is kept from its node or its route, which may have moved since.
 */
static bool take_given_caption(struct layout *layout, enum layout_record kind, handle id, int32_t which) {
    const struct point *corner = caption_given(layout, kind, id, which);
    if (corner && kind == LAYOUT_NODE) {
        drawn_set_node_label(layout, id, which, *corner);
        index_put_node(layout, id);
    } else if (corner) {
        drawn_set_edge_label(layout, id, (enum edge_label)which, *corner);
        index_put_edge(layout, id);
    }
    return corner;
}

static void place_label(struct arranger *arranger, struct label_name label, bool is_final) {
    struct layout *layout = arranger->layout;
    bool is_clear = label.kind == LAYOUT_NODE ? label_place_at_node(layout, label.owner, label.which)
                                              : label_place_at_edge(layout, label.owner, (enum edge_label)label.which);
    if (!is_clear && is_final)
        PUSH(&layout->change_arena, arranger->crowded, label);
}

/* `is_final` once the routes are. */
static void settle_node_labels(struct arranger *arranger, handle id, bool is_final) {
    struct layout *layout = arranger->layout;
    struct area label;
    struct point shift;
    for (int32_t which = OWN_LABEL; which < drawn_port_count(layout, id); which++) {
        if (!node_label_size(layout, id, which, &label) ||
            (which == OWN_LABEL ? node_given(layout, id).label == GIVEN
                                : take_given_caption(layout, LAYOUT_NODE, id, which)))
            continue;
        if (!drawn_node_label(layout, id, which, &label)) {
            place_label(arranger, (struct label_name){LAYOUT_NODE, id, which}, is_final);
            continue;
        }
        bool is_proposed = int_set_has(&arranger->inserted, id) && which == OWN_LABEL;
        bool is_new = is_node_label_new(layout, id, which) && !is_proposed;
        bool may_be_covered =
            is_new || !node_shift(arranger, id, &shift) || is_disturbed(arranger, label, shift, NO_HANDLE);
        if ((is_new && !is_final) || (may_be_covered && !label_is_clear_at_node(layout, id, which)))
            place_label(arranger, (struct label_name){LAYOUT_NODE, id, which}, is_final);
    }
}

static bool is_edge_label_new(const struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id), *old = edge_before(layout, id);
    return edge_given(layout, id).label == HANDED_BACK || !old || old->label_width != edge->label_width ||
           old->label_height != edge->label_height;
}

static bool is_beside_route(const struct layout *layout, handle id, struct area label) {
    return route_enters_solid((struct solid){area_grown(label, FARTHEST_LABEL), SHAPE_BOX}, drawn_route(layout, id),
                              is_curved(layout));
}

/* Whether it stands at its route as it did. One that somebody put far off may stay so. */
static bool keeps_its_spot(const struct layout *layout, handle id, struct point *shift) {
    const struct edge *old = edge_before(layout, id);
    return old && route_shift(layout, id, shift) &&
           same_place(moved_by(old->drawn_label, *shift), edge_at(layout, id)->drawn_label);
}

static void settle_end_label(struct arranger *arranger, handle id, enum edge_label which, bool is_final) {
    struct layout *layout = arranger->layout;
    struct area label;
    struct point shift;
    if (!edge_label_size(layout, id, which, &label) || take_given_caption(layout, LAYOUT_EDGE, id, (int32_t)which))
        return;
    if (!drawn_edge_label(layout, id, which, &label) ||
        ((!route_shift(layout, id, &shift) || is_disturbed(arranger, label, shift, id)) &&
         !label_is_clear_at_edge(layout, id, which)))
        place_label(arranger, (struct label_name){LAYOUT_EDGE, id, (int32_t)which}, is_final);
}

static void settle_middle_label(struct arranger *arranger, handle id, bool is_final) {
    struct layout *layout = arranger->layout;
    struct edge_geometry given = edge_given(layout, id);
    struct area label;
    struct point shift;
    if (!drawn_edge_label(layout, id, MIDDLE_LABEL, &label))
        return;
    if (given.label == GIVEN) {
        /* The router places the labels of what it routes. */
        edge_edit(layout, id)->drawn_label = given.label_corner;
        index_put_edge(layout, id);
        return;
    }
    bool is_placed_already =
        int_set_has(&arranger->unrouted, id) || (int_set_has(&arranger->followed, id) && !edge_before(layout, id));
    bool is_new = is_edge_label_new(layout, id) && !is_placed_already && !is_final;
    bool is_kept = !is_new && !is_edge_label_new(layout, id) && keeps_its_spot(layout, id, &shift);
    if (is_kept && !is_disturbed(arranger, label, shift, id))
        return;
    if (is_new || (!is_kept && !is_beside_route(layout, id, label)) ||
        !label_is_clear_at_edge(layout, id, MIDDLE_LABEL))
        place_label(arranger, (struct label_name){LAYOUT_EDGE, id, MIDDLE_LABEL}, is_final);
}

static void settle_edge_labels(struct arranger *arranger, handle id, bool is_final) {
    settle_middle_label(arranger, id, is_final);
    settle_end_label(arranger, id, SOURCE_LABEL, is_final);
    settle_end_label(arranger, id, TARGET_LABEL, is_final);
}

/* The owners of the labels that may lie in the area. */
static void add_owners(struct layout *layout, struct area area, struct int_set *nodes, struct int_set *edges) {
    struct arena_mark start = arena_mark(&layout->arena);
    piece_vector pieces = {0};
    index_pieces_in(layout, LAYOUT_EDGE, AS_NOW, area, INT32_MAX, &pieces);
    for (int32_t i = 0; i < pieces.count; i++)
        if (!pieces.items[i].last)
            int_set_add(edges, pieces.items[i].record);
    int_set_add_all(nodes, index_nodes_in(layout, area));
    arena_release(&layout->arena, start);
}

static void settle_all(struct arranger *arranger, int_vector nodes, int_vector edges, bool is_final) {
    struct layout *layout = arranger->layout;
    nodes = living_in_order(layout, TABLE_NODES, nodes);
    edges = living_in_order(layout, TABLE_EDGES, edges);
    struct arena_mark start = arena_mark(&layout->arena);
    FOR_EACH_IN (id, nodes) {
        if (is_shown(layout, id))
            settle_node_labels(arranger, id, is_final);
        arena_release(&layout->arena, start);
    }
    FOR_EACH_IN (id, edges) {
        if (is_final || !int_set_has(&arranger->unrouted, id))
            settle_edge_labels(arranger, id, is_final);
        arena_release(&layout->arena, start);
    }
}

void text_make_way(struct arranger *arranger) {
    const struct table *tables = arranger->layout->tables;
    settle_all(arranger, AS_VECTOR(tables[TABLE_NODES].written), AS_VECTOR(tables[TABLE_EDGES].written), false);
}

void text_settle(struct arranger *arranger, int_vector rerouted) {
    struct layout *layout = arranger->layout;
    struct int_set nodes = int_set_new(&layout->change_arena), edges = nodes;
    int_set_add_all(&edges, rerouted);
    int_set_add_all(&edges, AS_VECTOR(layout->tables[TABLE_EDGES].written));
    int_set_add_all(&nodes, AS_VECTOR(layout->tables[TABLE_NODES].written));
    FOR_EACH_IN (id, arranger->moved)
        if (!is_container(node_at(layout, id)) || drawn_port_count(layout, id))
            add_owners(layout, drawn_node_hull(layout, id), &nodes, &edges);
    FOR_EACH_IN (id, rerouted) {
        point_vector route = drawn_route(layout, id);
        for (int32_t at = 0, step = is_curved(layout) ? 3 : 1; at + step < route.count; at += step)
            add_owners(layout, points_hull(route.items + at, step + 1), &nodes, &edges);
    }
    settle_all(arranger, AS_VECTOR(nodes), AS_VECTOR(edges), true);
}
