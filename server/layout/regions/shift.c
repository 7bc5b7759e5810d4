#include "server/layout/regions/shift.h"

#include "server/layout/geometry/drawn.h"
#include "server/layout/model/captions.h"
#include "server/layout/regions/tree.h"
#include "server/layout/saved/drawing.h"

void shift_node(struct layout *layout, handle id, struct point step) {
    struct area label;
    if (!step.x && !step.y)
        return;
    struct node *node = node_edit(layout, id);
    node->drawn.x += step.x;
    node->drawn.y += step.y;
    if (drawn_node_label(layout, id, OWN_LABEL, &label))
        drawn_set_node_label(layout, id, OWN_LABEL, point_plus(node->drawn_label, step));
}

static void write_route(struct layout *layout, handle id, point_vector route, struct point step) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct point *points = TAKE(&layout->arena, struct point, route.count);
    for (int32_t i = 0; i < route.count; i++)
        points[i] = point_plus(route.items[i], step);
    table_set_array(&layout->arena, &layout->tables[TABLE_ROUTES], id, points, 2 * (int64_t)route.count);
    arena_release(&layout->arena, start);

    struct edge *edge = edge_edit(layout, id);
    if (has_label(edge))
        edge->drawn_label = point_plus(edge->drawn_label, step);
}

void shift_edge(struct layout *layout, handle edge, struct point step) {
    write_route(layout, edge, drawn_route(layout, edge), step);
}

static void shift_origin(struct layout *layout, int32_t id, struct point step) {
    struct region *region = region_edit(layout, id);
    region->origin = point_plus(region->origin, step);
}

void shift_region(struct layout *layout, int32_t region, struct point step) {
    if (!step.x && !step.y)
        return;
    struct arena_mark start = arena_mark(&layout->arena);
    int_vector nodes = region_all_nodes(layout, region);
    if (region != HOME)
        shift_origin(layout, region, step);
    FOR_EACH_IN (id, nodes) {
        shift_node(layout, id, step);
        if (node_at(layout, id)->inside)
            shift_origin(layout, node_at(layout, id)->inside, step);
    }
    FOR_EACH_OF (id, region_all_edges(layout, region, nodes))
        shift_edge(layout, id, step);
    arena_release(&layout->arena, start);
}

static void copy_values(enum section_number number, void *entry, const void *model) {
    const struct section *section = drawing_section(number);
    for (const struct stored_value *value = section->values; value < section->values + section->value_count; value++)
        if (!value->is_label)
            stored_value_set(value, entry, stored_value_get(value, model));
}

/* They are placed from their record, and so need no shifting. */
static void copy_captions(struct layout *layout, enum layout_record kind, handle id, struct drawn_record from) {
    const struct array *captions = table_array(&from.layout->tables[caption_table(kind)], from.id);
    if (captions && has_captions(layout, kind, id))
        table_set_array(&layout->arena, &layout->tables[caption_table(kind)], id, captions->values, captions->count);
}

void copy_node_drawing(struct layout *layout, handle node, struct drawn_record from, struct point step) {
    copy_values(SECTION_NODES, node_edit(layout, node), node_at(from.layout, from.id));
    copy_captions(layout, LAYOUT_NODE, node, from);
    shift_node(layout, node, step);
}

void copy_edge_drawing(struct layout *layout, handle edge, struct drawn_record from, struct point step) {
    copy_values(SECTION_EDGES, edge_edit(layout, edge), edge_at(from.layout, from.id));
    copy_captions(layout, LAYOUT_EDGE, edge, from);
    write_route(layout, edge, drawn_route(from.layout, from.id), step);
}
