#include "protocol/formats/common/graph.h"

#include <math.h>
#include <string.h>

#include "protocol/formats/common/dump.h"
#include "protocol/wire/text_size.h"

void graph_begin(struct graph *graph, const struct read_options *wanted, struct graph_text *out,
                 struct format_report *report) {
    static const struct read_options plain = {0};
    *graph = (struct graph){.out = out, .wanted = wanted ? wanted : &plain, .report = report, .whole = json_object()};
    graph->nodes = json_array();
    graph->edges = json_array();
    graph->constraints = json_array();
    graph->options = json_object();
    graph->nodes_by_id = json_object();
    graph->edges_by_id = json_object();
    graph->edge_ids = json_object();
    graph->constraint_ids = json_object();
    set_text(graph->options, "direction", "TB");
    set_text(graph->options, "routing", "spline");
    set_number(graph->options, "node_spacing", (double)DEFAULT_OPTIONS.node_spacing / PIXEL);
    set_number(graph->options, "layer_spacing", (double)DEFAULT_OPTIONS.layer_spacing / PIXEL);
}

/* What is only kept goes before what is drawn. */
static void trim_data(struct graph *graph, json_t *record) {
    static const char *const dispensable[] = {"elk", "dot", "mermaid", "cells", "bpmn", "style", "plain_label"};
    size_t limit = report_limit(graph->report, LIMIT_DATA_BYTES);
    json_t *data = json_object_get(record, "data");
    for (size_t i = 0; i < LENGTH_OF(dispensable) && json_dumpb(data, NULL, 0, JSON_COMPACT) > limit; i++) {
        json_object_del(data, dispensable[i]);
        report_warning(graph->report, 0, "\"%s\" has more than %zu KiB of attributes; not all are kept",
                       get_text(record, "id"), limit >> 10);
    }
}

static void put(struct buffer *out, const char *text) {
    buffer_add_text(out, text);
    if (out->failed)
        heap_give_up();
}

static void flush(struct graph *graph, enum part part, json_t *records) {
    size_t i;
    json_t *record;
    json_array_foreach (records, i, record) {
        char *text = dump_text(record, JSON_COMPACT);
        if (strlen(text) > report_limit(graph->report, LIMIT_DATA_BYTES)) {
            trim_data(graph, record);
            heap_release(text);
            text = dump_text(record, JSON_COMPACT);
        }
        put(&graph->out->lists[part], graph->out->counts[part]++ ? "," : "[");
        put(&graph->out->lists[part], text);
        heap_release(text);
    }
    json_array_clear(records);
}

void graph_flush_nodes(struct graph *graph) {
    size_t i;
    json_t *node;
    json_array_foreach (graph->nodes, i, node)
        if (!is_container(node))
            json_object_set_new_nocheck(graph->nodes_by_id, get_text(node, "id"), json_null());
    flush(graph, PART_NODES, graph->nodes);
}

void graph_finish(struct graph *graph) {
    json_t *const lists[PART_COUNT] = {graph->nodes, graph->edges, graph->constraints};
    for (enum part part = 0; part < PART_COUNT; part++) {
        flush(graph, part, lists[part]);
        put(&graph->out->lists[part], graph->out->counts[part] ? "]" : "[]");
    }
    graph->out->has_drawing = graph->has_places;
    if (graph->wanted->keep_drawing) {
        set_text(graph->options, "arrangement", "free");
        if (!graph->has_places)
            report_warning(graph->report, 0, "there is no drawing to keep, so the nodes are placed anew");
    }
    set_data(graph->options, "file", graph->whole);
    put(&graph->out->options, dump_text(graph->options, JSON_COMPACT));
}

static size_t count_of(const struct graph *graph, enum part part, const json_t *records) {
    return json_array_size(records) + (graph->out ? graph->out->counts[part] : 0);
}

json_t *claim_id(json_t *taken, const char *wanted) {
    struct chars id = {0};
    chars_add(&id, wanted, whole_characters(wanted, MAX_ID_BYTES - 16));
    if (id.length == 0)
        chars_put(&id, "\"\"");
    /* The first holder counts its namesakes, so that many of them take linear time. */
    size_t stem = id.length;
    json_t *namesakes = json_object_get(taken, id.bytes);
    while (json_object_get(taken, id.bytes)) {
        json_integer_set(namesakes, json_integer_value(namesakes) + 1);
        chars_cut(&id, stem);
        chars_print(&id, "_%" JSON_INTEGER_FORMAT, json_integer_value(namesakes));
    }
    json_object_set_new_nocheck(taken, id.bytes, json_integer(1));
    return chars_to_json(&id);
}

json_t *graph_edge(const struct graph *graph, const char *id) {
    return json_object_get(graph->edges_by_id, id);
}

json_t *graph_node(const struct graph *graph, const char *id) {
    return json_object_get(graph->nodes_by_id, id);
}

static json_t *add_record(json_t *records, json_t *id) {
    json_t *record = json_object();
    json_object_set_new_nocheck(record, "id", id);
    json_array_append_new(records, record);
    return record;
}

static bool count_text(struct graph *graph, size_t bytes, int line) {
    graph->text_bytes += bytes;
    return report_within(graph->report, line, graph->text_bytes, LIMIT_MESSAGE_BYTES, "bytes of labels and ids");
}

static bool check_id(struct graph *graph, const char *what, const char *id, bool taken, int line) {
    if (!id || !*id)
        return report_error(graph->report, line, "a %s has no id", what);
    size_t limit = report_limit(graph->report, LIMIT_ID_BYTES);
    if (strlen(id) > limit)
        return report_excess(graph->report, line, "a %s's id is longer than the limit of %zu bytes", what, limit);
    return !taken || report_error(graph->report, line, "a second %s has the id \"%s\"", what, id);
}

json_t *graph_add_node(struct graph *graph, const char *id, const json_t *parent, int line) {
    if (!check_id(graph, "node", id, graph_node(graph, id), line) || !count_text(graph, 0, line))
        return NULL;
    int depth = 0;
    for (const json_t *outer = parent; outer; outer = graph_node(graph, get_text(outer, "parent")))
        depth++;
    if (depth >= FORMAT_MAX_DEPTH) {
        report_excess(graph->report, line, "nested deeper than the limit of %d", FORMAT_MAX_DEPTH);
        return NULL;
    }
    if (!report_within(graph->report, line, count_of(graph, PART_NODES, graph->nodes) + 1, LIMIT_NODES, "nodes"))
        return NULL;
    json_t *node = add_record(graph->nodes, json_string(id));
    json_object_set_nocheck(graph->nodes_by_id, id, node);
    if (parent)
        json_object_set(node, "parent", json_object_get(parent, "id"));
    return node;
}

json_t *graph_add_edge(struct graph *graph, const char *id, const char *source, const char *target, int line) {
    if (graph->out)
        flush(graph, PART_EDGES, graph->edges);
    if (!report_within(graph->report, line, count_of(graph, PART_EDGES, graph->edges) + 1, LIMIT_EDGES, "edges"))
        return NULL;
    size_t ends = strlen(source) + strlen(target);
    if (!count_text(graph, 2 * ends, line))
        return NULL;
    struct chars wanted = {0};
    if (id && *id && !json_object_get(graph->edge_ids, id))
        chars_put(&wanted, id);
    else
        chars_print(&wanted, "%s->%s", source, target);
    json_t *edge = add_record(graph->edges, claim_id(graph->edge_ids, wanted.bytes));
    chars_free(&wanted);
    if (!graph->out)
        json_object_set_nocheck(graph->edges_by_id, get_text(edge, "id"), edge);
    set_text(edge, "source", source);
    set_text(edge, "target", target);
    return edge;
}

json_t *graph_add_port(struct graph *graph, json_t *node, const char *id, const char *side, int line) {
    if (!check_id(graph, "port", id, get_port(node, id), line))
        return NULL;
    if (!report_within(graph->report, line, json_array_size(array_at(node, "ports")) + 1, LIMIT_PORTS,
                       "ports on one node"))
        return NULL;
    json_t *port = add_record(array_at(node, "ports"), json_string(id));
    set_text(port, "side", side);
    return port;
}

json_t *graph_add_constraint(struct graph *graph, const char *type, const char *about) {
    struct chars wanted = {0};
    chars_print(&wanted, "%s:%s", type, about);
    json_t *constraint = add_record(graph->constraints, claim_id(graph->constraint_ids, wanted.bytes));
    chars_free(&wanted);
    set_text(constraint, "type", type);
    return constraint;
}

void graph_set_label(struct graph *graph, json_t *record, const char *label, int line) {
    if (is_blank(label))
        return;
    size_t limit = report_limit(graph->report, LIMIT_LABEL_BYTES), length = whole_characters(label, limit);
    if (label[length])
        report_warning(graph->report, line, "a label is cut to the limit of %zu bytes", limit);
    if (count_text(graph, strlen(label), line))
        json_object_set_new_nocheck(record, "label", json_stringn(label, length));
}

json_t *graph_add_caption(struct graph *graph, json_t *record, const char *key, const char *text, int line) {
    if (is_blank(text))
        return NULL;
    json_t *caption = object_at(record, key);
    graph_set_label(graph, caption, text, line);
    json_object_set(caption, "text", json_object_get(caption, "label"));
    json_object_del(caption, "label");
    return caption;
}

struct xy styled_text_size(const char *text, const json_t *style, double font) {
    font = get_number(style, "font_size", font);
    bool monospace = same(get_text(style, "font_family"), "monospace");
    struct xy size = {0, 0};
    for (const char *line = text, *next; line; line = next) {
        size_t length = text_line_length(line, &next), characters = 0;
        for (size_t i = 0; monospace && i < length; i++)
            characters += (line[i] & 0xC0) != 0x80;
        double proportional = (double)text_line_width(line, length, llround(font * PIXEL)) / PIXEL;
        size.x = fmax(size.x, fmax(proportional, 0.6 * font * (double)characters));
        size.y += TEXT_LINE_HEIGHT(font * PIXEL) / PIXEL;
    }
    size.x *= get_flag(style, "bold") ? 1.08 : 1;
    return size;
}

bool has_own_font(const json_t *style) {
    return json_object_get(style, "font_size") || get_text(style, "font_family") || get_flag(style, "bold");
}

void set_label_size(json_t *record, struct xy text) {
    set_number(record, "label_width", fmin(ceil(text.x) + 6, MAX_SIZE));
    set_number(record, "label_height", fmin(ceil(text.y) + 2, MAX_SIZE));
}

void graph_fit_label(json_t *record, const json_t *style) {
    const char *label = get_text(record, "label");
    if (!label || !has_own_font(style))
        return;
    bool title = is_container(record);
    struct xy size = styled_text_size(label, style, (double)(title ? TEXT_NODE_FONT : TEXT_LABEL_FONT) / PIXEL);
    if (title)
        set_number(record, "header", fmin(ceil(size.y) + 10, MAX_SIZE));
    set_label_size(record, size);
}

char *wrap_text(const char *text, double room, double font) {
    char *wrapped = allocate(2 * strlen(text) + 1, 1);
    for (char *end = wrapped; text;) {
        struct text_line line = text_take_line(&text, room, font);
        end = mempcpy(end, line.start, line.length);
        *end++ = text ? '\n' : '\0';
    }
    return wrapped;
}

json_t *tidy_label(const char *text) {
    struct chars label = {0};
    struct chars spaced = {0};
    for (; text && *text; text += starts_with(text, "\u00A0") ? 2 : 1)
        chars_add(&spaced, starts_with(text, "\u00A0") ? " " : text, 1);
    for (text = chars_text(&spaced) + strspn(chars_text(&spaced), SPACES); *text;) {
        size_t word = strcspn(text, SPACES), gap = strspn(text + word, SPACES);
        chars_add(&label, text, word);
        if (text[word + gap])
            chars_put(&label, memchr(text + word, '\n', gap) ? "\n" : " ");
        text += word + gap;
    }
    chars_free(&spaced);
    return chars_to_json(&label);
}

bool is_hex_colour(const char *text) {
    size_t digits = starts_with(text, "#") ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
    return (digits == 3 || digits == 6 || digits == 8) && !text[digits + 1];
}

void set_hex_colour(json_t *style, const char *key, const char *text) {
    if (is_hex_colour(text))
        set_text(style, key, text);
}

const char *graph_direction_in(const struct graph *graph, const json_t *group) {
    while (group && !get_text(group, "direction"))
        group = graph_node(graph, get_text(group, "parent"));
    return get_text(group ? group : graph->options, "direction");
}

const char *graph_flow_side(const struct graph *graph, const json_t *node, bool leaving) {
    const char *direction = graph_direction_in(graph, graph_node(graph, get_text(node, "parent")));
    bool far = leaving == among(direction, "TB LR");
    if (among(direction, "LR RL"))
        return far ? "right" : "left";
    return far ? "bottom" : "top";
}
