#include "server/layout/free/arranger.h"

#include "server/layout/model/given.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/sizes.h"

static const struct point LEAST_GROUP = {80 * PIXEL, 40 * PIXEL}, LEAST_LANE = {120 * PIXEL, 120 * PIXEL};

struct arranger arranger_new(struct layout *layout) {
    struct int_set empty = int_set_new(&layout->change_arena);
    return (struct arranger){layout, empty, empty, empty, empty, empty, empty, empty, empty, .crowded = {0}};
}

const struct node *node_before(const struct layout *layout, handle id) {
    const struct node *old = table_committed(&layout->tables[TABLE_NODES], id);
    return old->serial > 0 && !is_hidden(old) ? old : NULL;
}

const struct edge *edge_before(const struct layout *layout, handle id) {
    const struct edge *old = table_committed(&layout->tables[TABLE_EDGES], id);
    return old->serial > 0 && old->region != HIDDEN ? old : NULL;
}

handle pin_on(const struct layout *layout, handle node) {
    FOR_EACH_MENTION (mention, layout, node)
        if (constraint_at(layout, mention_at(layout, mention)->constraint)->type == CONSTRAINT_PIN)
            return mention_at(layout, mention)->constraint;
    return NO_HANDLE;
}

bool may_move(const struct arranger *arranger, handle node, int axis) {
    const struct layout *layout = arranger->layout;
    if (int_set_has(&arranger->inserted, node))
        return true;
    if (layout->change.stability >= 1 || int_set_has(&arranger->held, node) || pin_on(layout, node))
        return false;
    /* What keeps its layer may still move across the flow. */
    return node_greatest_k(layout, node) < 1 ||
           axis != heading_of(options_within(layout, node_at(layout, node)->parent).direction).axis;
}

bool may_grow(const struct arranger *arranger, handle container, struct heading heading) {
    struct node_geometry given = node_given(arranger->layout, container);
    if (given.size[heading.axis] == GIVEN)
        return false;
    /* Growing left or up gives it another x or y. */
    return heading.way || int_set_has(&arranger->inserted, container) ||
           (given.place != GIVEN && arranger->layout->change.stability < 1);
}

bool are_related(const struct layout *layout, handle a, handle b) {
    return node_within(layout, a, b) || node_within(layout, b, a);
}

int_vector subtree_of(struct layout *layout, handle node) {
    int_vector nodes = {0};
    PUSH(&layout->arena, nodes, node);
    FOR_EACH_IN (id, nodes)
        if (is_container(node_at(layout, id)))
            FOR_EACH_MEMBER (member, layout, node_at(layout, id)->members)
                PUSH(&layout->arena, nodes, member);
    return nodes;
}

struct options options_within(const struct layout *layout, handle container) {
    struct options options = *options_at(layout);
    bool has_direction = false, has_node_spacing = false, has_layer_spacing = false;
    for (; container; container = node_at(layout, container)->parent) {
        const struct frame_spec *frame = &node_at(layout, container)->frame;
        options.direction =
            frame->has_direction && !has_direction ? (enum direction)frame->direction : options.direction;
        options.node_spacing =
            frame->has_node_spacing && !has_node_spacing ? frame->node_spacing : options.node_spacing;
        options.layer_spacing =
            frame->has_layer_spacing && !has_layer_spacing ? frame->layer_spacing : options.layer_spacing;
        has_direction |= frame->has_direction;
        has_node_spacing |= frame->has_node_spacing;
        has_layer_spacing |= frame->has_layer_spacing;
    }
    return options;
}

coord inner_margin(const struct layout *layout, handle id, struct heading heading, enum node_kind member) {
    const struct node *container = node_at(layout, id);
    bool header_is_left = container->kind == KIND_LANE && flows_sideways(layout);
    coord header = side_ahead(heading) == (header_is_left ? SIDE_LEFT : SIDE_TOP) ? container->header : 0;
    if (member == KIND_LANE)
        return header;

    coord margin = header + padding_on(container, side_ahead(heading));
    for (int32_t i = 0; i < drawn_port_count(layout, id); i++) {
        enum side side;
        coord depth = extent_on(drawn_port(layout, id, i, &side), heading.axis) / 2;
        if (side == side_ahead(heading) && depth)
            margin = most(margin, depth + 2 * LABEL_CLEARANCE);
    }
    return margin;
}

struct point least_container_size(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    coord title = width_for_title(layout, id);
    struct point size = node->kind == KIND_LANE ? LEAST_LANE : LEAST_GROUP;
    int title_axis = node->kind == KIND_LANE && flows_sideways(layout) ? AXIS_Y : AXIS_X;
    *part_on(&size, title_axis) = most(along_axis(size, title_axis), title);
    *part_on(&size, !title_axis) += node->header;
    return (struct point){most(size.x, node->frame.min_width), most(size.y, node->frame.min_height)};
}

footprint footprint_of(struct layout *layout, handle id, enum layout_moment moment) {
    const struct node *node = (moment == AS_NOW ? table_read : table_committed)(&layout->tables[TABLE_NODES], id);
    int32_t count;
    const struct port *ports =
        ports_in((moment == AS_NOW ? table_array : table_committed_array)(&layout->tables[TABLE_PORTS], id), &count);
    footprint parts = {TAKE(&layout->arena, struct area, count + 2), 0, count + 2};
    parts.items[parts.count++] = area_of_box(node->drawn);
    for (int32_t i = 0; i < count; i++)
        if (ports[i].width && ports[i].height)
            parts.items[parts.count++] = port_area(ports[i], (enum shape)node->shape, parts.items[0]);
    return parts;
}

struct area footprint_hull(footprint parts) {
    struct area hull = parts.items[0];
    for (int32_t i = 1; i < parts.count; i++)
        hull = area_joined(hull, parts.items[i]);
    return hull;
}
