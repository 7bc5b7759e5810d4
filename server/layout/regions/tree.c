#include "server/layout/regions/tree.h"

#include "server/layout/model/ports.h"
#include "server/layout/model/records.h"

int32_t region_new(struct layout *layout, handle owner) {
    int32_t id = pool_take(layout, TABLE_REGIONS);
    struct totals *totals = totals_edit(layout);
    region_edit(layout, id)->owner = owner;
    region_edit(layout, id)->is_new = true;
    region_edit(layout, id)->direction = options_at(layout)->direction;
    totals->boxes += owner != NO_HANDLE;
    if (!owner)
        list_insert(layout, TABLE_REGIONS, offsetof(struct region, link), &totals->parts, totals->parts.last, id);
    return id;
}

void region_remove(struct layout *layout, int32_t id) {
    const struct region *region = region_at(layout, id);
    struct totals *totals = totals_edit(layout);
    totals->boxes -= region->owner != NO_HANDLE;
    totals->bend_points_apart -= region->bend_points;
    if (!region->owner)
        list_remove(layout, TABLE_REGIONS, offsetof(struct region, link), &totals->parts, id);
    pool_give_back(layout, TABLE_REGIONS, id);
}

int32_t region_depth(const struct layout *layout, int32_t region) {
    int32_t depth = 0;
    for (; region_at(layout, region)->owner; depth++)
        region = region_at(layout, region)->outer;
    return depth;
}

int32_t region_part(const struct layout *layout, int32_t region) {
    while (region_at(layout, region)->owner)
        region = region_at(layout, region)->outer;
    return region;
}

bool region_within(const struct layout *layout, int32_t inner, int32_t outer) {
    if (inner == HIDDEN)
        return false;
    while (inner != outer && region_at(layout, inner)->owner)
        inner = region_at(layout, inner)->outer;
    return inner == outer;
}

handle node_lifted_to(const struct layout *layout, handle node, int32_t region) {
    handle owner = region_at(layout, region)->owner;
    while (node != owner && node_at(layout, node)->region != region)
        node = region_at(layout, node_at(layout, node)->region)->owner;
    return node;
}

/* A loop from a port where the flow enters a box to one where it leaves runs through the inside. */
static bool passes_through(const struct layout *layout, const struct edge *edge) {
    static const enum side entrances[] = {[DIRECTION_TB] = SIDE_TOP,
                                          [DIRECTION_BT] = SIDE_BOTTOM,
                                          [DIRECTION_LR] = SIDE_LEFT,
                                          [DIRECTION_RL] = SIDE_RIGHT};
    int32_t inside = node_at(layout, edge->end[SOURCE])->inside;
    if (!inside || !is_loop(edge) || edge->port[SOURCE] < 0 || edge->port[TARGET] < 0)
        return false;
    const struct port *ports = ports_of(layout, edge->end[SOURCE]).items;
    int64_t from = ports[edge->port[SOURCE]].side, to = ports[edge->port[TARGET]].side;
    return from == entrances[region_options(layout, inside).direction] && to != from && is_level(to) == is_level(from);
}

int32_t edge_region_of_ends(const struct layout *layout, const struct edge *edge) {
    const struct node *ends[] = {node_at(layout, edge->end[SOURCE]), node_at(layout, edge->end[TARGET])};
    if (passes_through(layout, edge))
        return ends[SOURCE]->inside;
    for (int end = SOURCE; end <= TARGET; end++)
        if (ends[end]->inside && region_within(layout, ends[!end]->region, ends[end]->inside))
            return ends[end]->inside;
    int32_t region = ends[SOURCE]->region;
    while (!region_within(layout, ends[TARGET]->region, region))
        region = region_at(layout, region)->outer;
    return region;
}

struct options region_options(const struct layout *layout, int32_t region) {
    struct options options = *options_at(layout);
    struct frame_spec own = {0};
    if (region == HOME)
        return options;
    options.arrangement = ARRANGEMENT_LAYERED;
    options.packing = PACKING_ROW;
    options.aspect_ratio = region_at(layout, region)->takes_aspect ? options.aspect_ratio : 0;
    for (handle id = region_at(layout, region)->owner; id; id = node_at(layout, id)->parent) {
        const struct frame_spec *frame = &node_at(layout, id)->frame;
        if (frame->has_direction && !own.has_direction)
            options.direction = (enum direction)frame->direction;
        if (frame->has_node_spacing && !own.has_node_spacing)
            options.node_spacing = frame->node_spacing;
        if (frame->has_layer_spacing && !own.has_layer_spacing)
            options.layer_spacing = frame->layer_spacing;
        own.has_direction |= frame->has_direction;
        own.has_node_spacing |= frame->has_node_spacing;
        own.has_layer_spacing |= frame->has_layer_spacing;
    }
    return options;
}

handle region_pin(const struct layout *layout, int32_t region) {
    return region == HOME ? totals_at(layout)->constraints[CONSTRAINT_PIN].first : region_at(layout, region)->pin;
}

int_vector region_nodes(struct layout *layout, int32_t region) {
    int_vector nodes = {0};
    for (handle id = 1; region == HOME && home_count(layout, TABLE_NODES) && id <= highest(layout, TABLE_NODES); id++)
        if (node_at(layout, id)->serial > 0 && node_at(layout, id)->region == HOME)
            PUSH(&layout->arena, nodes, id);
    for (handle id = region_at(layout, region)->nodes.first; id; id = node_at(layout, id)->in_region.next)
        PUSH(&layout->arena, nodes, id);
    return nodes;
}

int_vector region_all_nodes(struct layout *layout, int32_t region) {
    int_vector nodes = region_nodes(layout, region);
    FOR_EACH_IN (id, nodes)
        for (handle inner = node_at(layout, id)->inside ? region_at(layout, node_at(layout, id)->inside)->nodes.first
                                                        : NO_HANDLE;
             inner; inner = node_at(layout, inner)->in_region.next)
            PUSH(&layout->arena, nodes, inner);
    return nodes;
}

int_vector region_all_edges(struct layout *layout, int32_t region, int_vector all_nodes) {
    int_vector edges = {0};
    for (int32_t i = region_at(layout, region)->owner ? -1 : 0; i < all_nodes.count; i++)
        FOR_EACH_EDGE (id, layout, i < 0 ? region_at(layout, region)->owner : all_nodes.items[i], SOURCE)
            if (region_within(layout, edge_at(layout, id)->region, region))
                PUSH(&layout->arena, edges, id);
    return edges;
}

int_vector nodes_within(struct layout *layout, handle node) {
    int_vector nodes = {0};
    PUSH(&layout->arena, nodes, node);
    FOR_EACH_IN (id, nodes)
        if (is_container(node_at(layout, id)))
            FOR_EACH_MEMBER (member, layout, node_at(layout, id)->members)
                PUSH(&layout->arena, nodes, member);
    return nodes;
}
