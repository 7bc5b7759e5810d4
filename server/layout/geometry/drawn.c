#include "server/layout/geometry/drawn.h"

#include "server/layout/model/captions.h"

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

static bool caption_area(const struct layout *layout, enum layout_record kind, handle id, int32_t which,
                         struct area *area) {
    const struct caption *caption = caption_at(layout, kind, id, which, AS_NOW);
    struct point corner = NOWHERE;
    if (caption && is_placed(caption))
        layout_caption(layout, kind, id, which, AS_NOW, &corner);
    *area = area_at(corner, caption ? caption->size.x : 0, caption ? caption->size.y : 0);
    return caption;
}

bool node_label_size(const struct layout *layout, handle id, int32_t which, struct area *area) {
    const struct node *node = node_at(layout, id);
    if (which != OWN_LABEL)
        return caption_area(layout, LAYOUT_NODE, id, which, area);
    bool waits = has_title(node) && !has_placed_title(node);
    *area = area_at(waits ? NOWHERE : node->drawn_label, node->label_width, node->label_height);
    return has_outside_label(node) || has_title(node) || has_placed_title(node);
}

bool edge_label_size(const struct layout *layout, handle id, enum edge_label which, struct area *area) {
    const struct edge *edge = edge_at(layout, id);
    if (which != MIDDLE_LABEL)
        return caption_area(layout, LAYOUT_EDGE, id, (int32_t)which, area);
    *area = area_at(edge->drawn_label, edge->label_width, edge->label_height);
    return has_label(edge);
}

bool drawn_node_label(const struct layout *layout, handle node, int32_t which, struct area *area) {
    return node_label_size(layout, node, which, area) && area->x[LEFT] != NOWHERE.x;
}

bool drawn_edge_label(const struct layout *layout, handle edge, enum edge_label which, struct area *area) {
    return edge_label_size(layout, edge, which, area) && area->x[LEFT] != NOWHERE.x && drawn_route(layout, edge).count;
}

void drawn_set_node_label(struct layout *layout, handle node, int32_t which, struct point corner) {
    bool is_title = which == OWN_LABEL && is_container(node_at(layout, node)), is_nowhere = corner.x == NOWHERE.x;
    struct area old;
    bool exists = node_label_size(layout, node, which, &old);
    if (exists ? old.x[LEFT] == corner.x && old.y[UP] == corner.y : !is_title || is_nowhere)
        return;
    if (which != OWN_LABEL) {
        caption_place(layout, LAYOUT_NODE, node, which, is_nowhere ? NULL : &corner);
        return;
    }
    node_edit(layout, node)->titled = is_title && !is_nowhere;
    node_edit(layout, node)->drawn_label = is_title && is_nowhere ? (struct point){0, 0} : corner;
}

void drawn_set_edge_label(struct layout *layout, handle edge, enum edge_label which, struct point corner) {
    struct area old;
    if (!edge_label_size(layout, edge, which, &old) || (old.x[LEFT] == corner.x && old.y[UP] == corner.y))
        return;
    if (which != MIDDLE_LABEL)
        caption_place(layout, LAYOUT_EDGE, edge, (int32_t)which, corner.x == NOWHERE.x ? NULL : &corner);
    else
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
