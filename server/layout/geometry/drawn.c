#include "server/layout/geometry/drawn.h"

struct solid drawn_body(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    return (struct solid){drawn_box(layout, id), is_container(node) ? SHAPE_BOX : (enum shape)node->shape};
}

int32_t drawn_port_count(const struct layout *layout, handle node) {
    int32_t count;
    ports_in(table_array(&layout->tables[TABLE_PORTS], node), &count);
    return count;
}

struct area drawn_port(const struct layout *layout, handle node, int32_t port, enum side *side) {
    int32_t count;
    const struct port *ports = ports_in(table_array(&layout->tables[TABLE_PORTS], node), &count);
    struct solid body = drawn_body(layout, node);
    *side = (enum side)ports[port].side;
    return port_area(ports[port], body.shape, body.area);
}

bool drawn_node_label(const struct layout *layout, handle id, int32_t which, struct area *area) {
    const struct node *node = node_at(layout, id);
    *area = area_at(node->drawn_label, node->label_width, node->label_height);
    return which == OWN_LABEL && has_outside_label(node);
}

bool edge_label_size(const struct layout *layout, handle id, enum edge_label which, struct area *area) {
    const struct edge *edge = edge_at(layout, id);
    *area = area_at(edge->drawn_label, edge->label_width, edge->label_height);
    return which == MIDDLE_LABEL && has_label(edge);
}

bool drawn_edge_label(const struct layout *layout, handle edge, enum edge_label which, struct area *area) {
    return edge_label_size(layout, edge, which, area) && area->x[LEFT] != NOWHERE.x && drawn_route(layout, edge).count;
}

void drawn_set_node_label(struct layout *layout, handle node, int32_t which, struct point corner) {
    struct area old;
    if (drawn_node_label(layout, node, which, &old) && (old.x[LEFT] != corner.x || old.y[UP] != corner.y))
        node_edit(layout, node)->drawn_label = corner;
}

void drawn_set_edge_label(struct layout *layout, handle edge, enum edge_label which, struct point corner) {
    struct area old;
    if (edge_label_size(layout, edge, which, &old) && (old.x[LEFT] != corner.x || old.y[UP] != corner.y))
        edge_edit(layout, edge)->drawn_label = corner;
}

struct area drawn_node_hull(const struct layout *layout, handle node) {
    struct area hull = drawn_box(layout, node), label;
    enum side side;
    for (int32_t i = OWN_LABEL, count = drawn_port_count(layout, node); i < count; i++) {
        if (i != OWN_LABEL)
            hull = area_joined(hull, drawn_port(layout, node, i, &side));
        if (drawn_node_label(layout, node, i, &label))
            hull = area_joined(hull, label);
    }
    return hull;
}

point_vector drawn_route(const struct layout *layout, handle edge) {
    const struct array *route = table_array(&layout->tables[TABLE_ROUTES], edge);
    int32_t count = route ? (int32_t)(route->count / 2) : 0;
    return (point_vector){route ? (struct point *)route->values : NULL, count, count};
}
