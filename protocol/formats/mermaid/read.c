/* A flowchart as records. Each keeps in `data.mermaid` what its other members cannot say: the shape's name, classes,
 * CSS, and a label's markup. */
#include <math.h>

#include "protocol/formats/codecs.h"
#include "protocol/formats/mermaid/css.h"
#include "protocol/formats/mermaid/links.h"
#include "protocol/formats/mermaid/text.h"
#include "protocol/wire/text_size.h"

static const double USUAL_WRAPPING = 200; /* pixels, as in Mermaid */

struct reader {
    struct mermaid_chart chart;
    struct graph *graph;
    double wrapping;
};

static void read_settings(struct reader *reader, const char *preamble) {
    static const char *const spacings[][2] = {{"nodeSpacing", "node_spacing"}, {"rankSpacing", "layer_spacing"}};
    static const char *const undrawn[] = {"theme", "themeVariables", "themeCSS", "look", "fontFamily"};
    struct graph *graph = reader->graph;
    set_text(graph->options, "direction", reader->chart.direction);
    set_text(graph->options, "routing", mermaid_routing(preamble));
    for (size_t i = 0; i < LENGTH_OF(spacings); i++)
        if (is_number(mermaid_setting(preamble, spacings[i][0])))
            set_number(graph->options, spacings[i][1],
                       clamp(number_in(mermaid_setting(preamble, spacings[i][0]), 0), 1, MAX_SIZE));
    reader->wrapping = clamp(number_in(mermaid_setting(preamble, "wrappingWidth"), USUAL_WRAPPING), 20, MAX_SIZE);
    for (size_t i = 0; i < LENGTH_OF(undrawn); i++)
        if (mermaid_setting(preamble, undrawn[i]))
            report_undrawn(graph->report, 1, undrawn[i]);

    graph_set_label(graph, graph->whole, mermaid_setting(preamble, "title"), 1);
    if (get_text(graph->whole, "label"))
        set_flag(object_at(graph->whole, "style"), "above");
    json_t *kept = object_at(graph->whole, "mermaid");
    set_text(kept, "preamble", *preamble ? preamble : NULL);
    set_text(kept, "annotations", reader->chart.annotations.bytes);
    set_text(kept, "link_css", reader->chart.link_css.bytes);
    if (json_object_size(reader->chart.classes) > 0)
        json_object_set(kept, "classes", reader->chart.classes);
}

/* Gives what is to be kept, as a new object. */
static json_t *read_item(struct reader *reader, const struct mermaid_item *item, const char *label, json_t *record,
                         json_t *style) {
    json_t *kept = json_object();
    mermaid_read_css(style, reader->chart.classes, item->classes.bytes, item->css.bytes, reader->graph->report,
                     item->line);
    set_text(kept, "classes", item->classes.bytes);
    set_text(kept, "css", item->css.bytes);
    if (!label)
        return kept;

    struct mermaid_text text = mermaid_read_text(label);
    graph_set_label(reader->graph, record, json_string_value(text.plain), item->line);
    if (text.bold)
        set_flag(style, "bold");
    if (text.italic)
        set_flag(style, "italic");
    if (text.simplified)
        report_undrawn(reader->graph->report, item->line, "markup and icons within a label");
    if (text.simplified || text.bold || text.italic)
        set_text(kept, "label", label);
    json_decref(text.plain);
    return kept;
}

/* A direction that the subgraph has anyway would only wall it off from its neighbours. */
static void read_direction(struct reader *reader, const struct mermaid_node *subgraph, json_t *record, json_t *kept) {
    bool turns = !same(subgraph->direction, graph_direction_in(reader->graph, record));
    set_text(turns ? record : kept, "direction", subgraph->direction);
}

static void read_shape(struct reader *reader, const struct mermaid_node *node, json_t *record, json_t *style,
                       json_t *kept) {
    const struct mermaid_shape *shape = node->shape ? node->shape : mermaid_shape_named("rect");
    if (shape->bare)
        set_text(record, "label", "");
    mermaid_apply_shape(shape, record, style, reader->wrapping);
    if (same(shape->outline, "bar") && among(graph_direction_in(reader->graph, record), "LR RL"))
        set_size(record, shape->extra.y, shape->extra.x);
    if (!among("rect", shape->names))
        json_object_set_new(kept, "shape", json_stringn(shape->names, strcspn(shape->names, " ")));
}

static bool read_node(struct reader *reader, const struct mermaid_node *node) {
    struct graph *graph = reader->graph;
    const json_t *parent = node->parent < 0 ? NULL : graph_node(graph, reader->chart.nodes[node->parent].item.id);
    json_t *record = graph_add_node(graph, node->item.id, parent, node->item.line), *style = json_object();
    if (!record)
        return false;
    const char *label = node->title ? node->title : node->item.label;
    if (!node->title)
        mermaid_read_css(style, reader->chart.classes, "default node", NULL, graph->report, node->item.line);
    set_text(record, "label", label ? "" : node->item.id);
    json_t *kept = read_item(reader, &node->item, label, record, style);
    if (node->title) {
        set_text(record, "kind", "group");
        read_direction(reader, node, record, kept);
        graph_fit_label(record, style);
    } else {
        read_shape(reader, node, record, style, kept);
    }
    set_text(style, "link", node->link);
    set_text(style, "tooltip", node->tooltip);
    set_data(record, "style", style);
    set_data(record, "mermaid", kept);
    graph_flush_nodes(graph);
    return true;
}

/* In the order of the file, but each after the subgraphs around it. */
static bool read_nodes(struct reader *reader) {
    const struct mermaid_node *nodes = reader->chart.nodes;
    for (int i = 0; i < (int)reader->chart.node_count; i++) {
        int waiting[FORMAT_MAX_DEPTH + 1], depth = 0;
        for (int at = i; at >= 0 && !graph_node(reader->graph, nodes[at].item.id); at = nodes[at].parent) {
            if (depth > FORMAT_MAX_DEPTH)
                return report_excess(reader->graph->report, nodes[i].item.line, "nested deeper than the limit of %d",
                                     FORMAT_MAX_DEPTH);
            waiting[depth++] = at;
        }
        while (depth > 0)
            if (!read_node(reader, &nodes[waiting[--depth]]))
                return false;
    }
    return true;
}

static const char *arrow_for(char mark) {
    if (mark == 'o' || mark == 'x')
        return mark == 'o' ? "dot" : "cross";
    return mark ? "normal" : "none";
}

static void wrap_label(const struct reader *reader, json_t *edge, const json_t *style) {
    const char *label = get_text(edge, "label");
    double font = get_number(style, "font_size", (double)TEXT_LABEL_FONT / PIXEL);
    char *lines = label ? wrap_text(label, reader->wrapping, font) : NULL;
    if (lines && (!same(lines, label) || has_own_font(style)))
        set_label_size(edge, styled_text_size(lines, style, font));
    heap_release(lines);
}

static bool read_link(struct reader *reader, const struct mermaid_link *link) {
    const struct mermaid_node *nodes = reader->chart.nodes;
    json_t *edge = graph_add_edge(reader->graph, link->item.id, nodes[link->source].item.id,
                                  nodes[link->target].item.id, link->item.line);
    if (!edge)
        return false;
    json_t *style = json_object();
    mermaid_set_stroke(style, link->stroke);
    if (link->head != '>')
        set_text(style, "head", arrow_for(link->head));
    if (link->tail && link->tail == link->head)
        set_text(style, "tail", arrow_for(link->tail));
    if (link->length > 1)
        set_number(edge, "min_length", link->length);

    mermaid_read_css(style, NULL, NULL, reader->chart.link_css.bytes, reader->graph->report, link->item.line);
    json_t *kept = read_item(reader, &link->item, link->item.label, edge, style);
    set_text(kept, "id", link->item.id);
    wrap_label(reader, edge, style);
    set_data(edge, "style", style);
    set_data(edge, "mermaid", kept);
    return true;
}

bool mermaid_read(const char *text, struct graph *graph) {
    struct mermaid_document document;
    struct reader reader = {.graph = graph};
    if (!mermaid_open(&document, text, graph->report) ||
        !mermaid_parse(&reader.chart, document.chart.bytes, graph->report))
        return false;
    chars_free(&document.chart);
    read_settings(&reader, chars_text(&document.preamble));
    bool ok = read_nodes(&reader);
    for (size_t i = 0; ok && i < reader.chart.link_count; i++)
        ok = read_link(&reader, &reader.chart.links[i]);
    return ok;
}
