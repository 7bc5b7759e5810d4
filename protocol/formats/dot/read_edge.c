/* An edge's ranking and looks. */
#include <math.h>
#include <string.h>

#include "protocol/formats/dot/reader.h"
#include "protocol/wire/text_size.h"

static void read_ranking(const json_t *attributes, json_t *record) {
    if (dot_get(attributes, "weight"))
        set_number(record, "weight", clamp(number_in(dot_get(attributes, "weight"), 1), 0, MAX_WEIGHT));
    if (dot_get(attributes, "minlen"))
        set_number(record, "min_length", floor(clamp(number_in(dot_get(attributes, "minlen"), 1), 0, MAX_MIN_LENGTH)));
    if (!dot_is_true(attributes, "constraint", true))
        set_flag(record, "weak");
}

static void read_end_label(const struct dot_owner *owner, json_t *record, json_t *style, bool head) {
    const char *attribute = head ? "headlabel" : "taillabel";
    if (!dot_get(owner->attributes, attribute))
        return;
    json_t *font = dot_font_style(owner);
    dot_set_font(font, dot_get(owner->attributes, "labelfontname"), dot_get(owner->attributes, "labelfontsize"));
    dot_set_colour(owner, font, "font_color", dot_get(owner->attributes, "labelfontcolor"));
    json_t *text = dot_plain_text(owner, attribute, font);
    json_t *caption = graph_add_caption(owner->reader->graph, record, head ? "target_label" : "source_label",
                                        json_string_value(text), owner->line);
    if (caption && has_own_font(font)) {
        struct xy size = styled_text_size(get_text(caption, "text"), font, (double)TEXT_LABEL_FONT / PIXEL);
        set_size(caption, ceil(size.x) + 4, ceil(size.y));
    }
    if (caption && json_object_size(font) > 0)
        json_object_set(style, head ? "target_font" : "source_font", font);
    if (!json_equal(text, json_object_get(owner->attributes, attribute)))
        json_object_set(object_at(object_at(record, "data"), "dot"), attribute, text);
    json_decref(text);
    json_decref(font);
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
    graph_fit_label(record, style);
    /* People make room with a label of spaces. */
    if (json_string_length(text) > 0 && !get_text(record, "label"))
        set_label_size(record, styled_text_size(json_string_value(text), style, (double)TEXT_LABEL_FONT / PIXEL));
    json_decref(text);
    read_end_label(&owner, record, style, false);
    read_end_label(&owner, record, style, true);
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
    if (reader->graph->wanted->keep_drawing)
        dot_place_edge(reader, edge->attributes, record);
    for (int head = 0; head <= 1; head++) {
        if (ends[head] != nodes[head])
            set_text(object_at(object_at(record, "data"), "dot"), head ? "head" : "tail", nodes[head]);
        json_object_set(record, head ? "target_port" : "source_port", edge->ports[head]);
    }
    return true;
}
