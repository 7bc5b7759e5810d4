/* Reading the results. */
#include "server/layout/model/state.h"

static const void *entry_at(const struct layout *layout, enum table_id table, handle id, enum layout_moment moment) {
    return (moment == AS_NOW ? table_read : table_committed)(&layout->tables[table], id);
}

bool layout_node(const struct layout *layout, handle id, enum layout_moment moment, struct node_drawing *drawing) {
    const struct node *node = entry_at(layout, TABLE_NODES, id, moment);
    *drawing = (struct node_drawing){
        .box = node->drawn, .layer = node->layer[UP], .label = node->drawn_label, .hidden = is_hidden(node)};
    drawing->has_layer =
        (moment == AS_NOW ? options_at(layout) : committed_options(layout))->arrangement != ARRANGEMENT_FREE;
    if (has_placed_title(node))
        drawing->title = (struct point){node->label_width, node->label_height};
    return node->serial > 0;
}

bool layout_edge(const struct layout *layout, handle id, enum layout_moment moment, struct edge_drawing *drawing) {
    const struct edge *edge = entry_at(layout, TABLE_EDGES, id, moment);
    const struct array *route =
        (moment == AS_NOW ? table_array : table_committed_array)(&layout->tables[TABLE_ROUTES], id);
    *drawing = (struct edge_drawing){route ? (const struct point *)route->values : NULL,
                                     route ? (int32_t)(route->count / 2) : 0, edge->drawn_label, edge->reversed,
                                     edge->region == HIDDEN};
    return edge->serial > 0;
}

struct options layout_options(const struct layout *layout) {
    return *options_at(layout);
}

struct box layout_bounds(const struct layout *layout) {
    const struct shown *shown = &totals_at(layout)->shown;
    return (struct box){shown->low.x, shown->low.y, shown->high.x - shown->low.x, shown->high.y - shown->low.y};
}

int64_t layout_crossings(const struct layout *layout) {
    return totals_at(layout)->shown.crossings;
}

const handle *layout_changed_nodes(const struct layout *layout, int32_t *count) {
    *count = layout->tables[TABLE_NODES].written.count;
    return layout->tables[TABLE_NODES].written.items;
}

const handle *layout_changed_edges(const struct layout *layout, int32_t *count) {
    *count = layout->tables[TABLE_EDGES].written.count;
    return layout->tables[TABLE_EDGES].written.items;
}

struct layout_work layout_work(const struct layout *layout) {
    struct layout_work work = layout->change.work;
    work.visited += layout->visited_vertices.count;
    FOR_EACH_IN (id, layout->visited_nodes)
        work.visited += !id_set_has(&layout->visited_vertices, node_at(layout, id)->vertex[UP][LEFT]);
    return work;
}

const struct layout_failure *layout_failure(const struct layout *layout) {
    return &layout->failure;
}
