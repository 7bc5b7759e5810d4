/* An edge's ranking and looks. */
#include <math.h>
#include <string.h>

#include "protocol/formats/dot/reader.h"

static void read_ranking(const json_t *attributes, json_t *record) {
    if (dot_get(attributes, "weight"))
        set_number(record, "weight", clamp(number_in(dot_get(attributes, "weight"), 1), 0, MAX_WEIGHT));
    if (dot_get(attributes, "minlen"))
        set_number(record, "min_length", floor(clamp(number_in(dot_get(attributes, "minlen"), 1), 0, MAX_MIN_LENGTH)));
    if (!dot_is_true(attributes, "constraint", true))
        set_flag(record, "weak");
}

static void read_looks(struct dot_reader *reader, const struct dot_edge *edge, json_t *record) {
    const struct dot_node *nodes = reader->model.nodes;
    const struct dot_owner owner = {reader, edge->attributes, .tail = dot_text(nodes[edge->tail].name),
                                    .head = dot_text(nodes[edge->head].name), .line = edge->line};
    bool outside = dot_get(edge->attributes, "xlabel");
    if (outside && dot_get(edge->attributes, "label")) {
        report_undrawn(reader->graph->report, edge->line, "xlabel beside an edge's label");
        outside = false;
    }
    json_t *style = dot_edge_style(&owner), *text = dot_plain_text(&owner, outside ? "xlabel" : "label", style);
    if (get_flag(record, "weak") && !get_text(style, "dash"))
        set_text(style, "dash", "solid");
    graph_set_label(reader->graph, record, json_string_value(text), edge->line);
    json_decref(text);
    graph_fit_label(record, style);
    set_data(record, "style", style);
    dot_keep(record, edge->attributes, outside ? "xlabel" : "label");
}

bool dot_read_edge(struct dot_reader *reader, const struct dot_edge *edge) {
    const char *nodes[2], *ends[2];
    for (int head = 0; head <= 1; head++) {
        const json_t *cluster = dot_end_cluster(reader, edge, head);
        nodes[head] = json_string_value(reader->model.nodes[head ? edge->head : edge->tail].id);
        ends[head] = cluster ? get_text(cluster, "id") : nodes[head];
    }
    json_t *record = graph_add_edge(reader->graph, dot_get(edge->attributes, "id"), ends[0], ends[1], edge->line);
    if (!record)
        return false;
    read_ranking(edge->attributes, record);
    read_looks(reader, edge, record);
    for (int head = 0; head <= 1; head++) {
        if (ends[head] != nodes[head])
            set_text(object_at(object_at(record, "data"), "dot"), head ? "head" : "tail", nodes[head]);
        json_object_set(record, head ? "target_port" : "source_port", edge->ports[head]);
    }
    return true;
}
