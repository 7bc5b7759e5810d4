#include "protocol/formats/mermaid/chart.h"

static int index_in(const json_t *indices, const char *id) {
    return (int)get_number(indices, id, -1);
}

int mermaid_node_named(struct mermaid_cursor *cursor, const char *id) {
    struct mermaid_chart *chart = cursor->chart;
    int index = index_in(chart->nodes_by_id, id);
    if (index >= 0)
        return index;
    if (!report_within(cursor->report, mermaid_line(cursor), chart->node_count + 1, LIMIT_NODES, "nodes"))
        return -1;
    index = (int)chart->node_count++;
    chart->nodes = make_room(chart->nodes, &chart->node_capacity, index, sizeof *chart->nodes);
    chart->nodes[index] = (struct mermaid_node){{.id = id, .line = cursor->line}, .parent = -1};
    set_number(chart->nodes_by_id, id, index);
    return index;
}

struct mermaid_item *mermaid_find(const struct mermaid_chart *chart, const char *id) {
    int node = index_in(chart->nodes_by_id, id), link = index_in(chart->links_by_id, id);
    if (node >= 0)
        return &chart->nodes[node].item;
    return link >= 0 ? &chart->links[link].item : NULL;
}

bool mermaid_add_link(struct mermaid_cursor *cursor, struct mermaid_link link) {
    struct mermaid_chart *chart = cursor->chart;
    if (!report_within(cursor->report, link.item.line, chart->link_count + 1, LIMIT_EDGES, "edges"))
        return false;
    if (json_object_get(chart->links_by_id, link.item.id))
        link.item.id = NULL;
    if (link.item.id)
        set_number(chart->links_by_id, link.item.id, (double)chart->link_count);
    chart->links = make_room(chart->links, &chart->link_capacity, chart->link_count, sizeof link);
    chart->links[chart->link_count++] = link;
    return true;
}

void mermaid_adopt(struct mermaid_chart *chart, int parent, int node) {
    /* What lies deeper is refused later, so the climb may end there. */
    int outer = parent;
    for (int depth = 0; outer >= 0 && outer != node && depth <= FORMAT_MAX_DEPTH; depth++)
        outer = chart->nodes[outer].parent;
    if (outer != node && chart->nodes[node].parent < 0)
        chart->nodes[node].parent = parent;
}
