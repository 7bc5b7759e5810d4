#include "protocol/formats/dot/model.h"

#include <stdlib.h>
#include <string.h>

/* Defaults and edges between sets multiply, so a small file could ask for any amount of memory. */
enum { LEAST_EXPANSION = 256 << 20, ENTRY_COST = 48, SUBGRAPH_COST = 512 };

/* What a subgraph takes from the one around it, as that is when the subgraph begins. */
static const char *const inherited[] = {"label",    "labeljust", "fontname", "fontsize",   "fontcolor",
                                        "color",    "pencolor",  "bgcolor",  "fillcolor",  "colorscheme",
                                        "penwidth", "style",     "ordering", "peripheries"};

const char *dot_get(const json_t *attributes, const char *name) {
    const char *text = dot_text(json_object_get(attributes, name));
    return text && *text ? text : NULL;
}

bool dot_is_true(const json_t *attributes, const char *name, bool fallback) {
    const char *text = dot_get(attributes, name);
    if (among_letters(text, "true yes false no"))
        return among_letters(text, "true yes");
    return number_in(text, fallback) != 0;
}

static bool expand(struct dot_model *model, size_t bytes, int line) {
    model->expansion += bytes;
    size_t file = report_limit(model->report, LIMIT_MESSAGE_BYTES),
           limit = file > LEAST_EXPANSION ? file : LEAST_EXPANSION;
    return model->expansion <= limit ||
           report_excess(model->report, line, "with its defaults written out, the graph is past the limit of %zu MiB",
                         limit >> 20);
}

bool dot_assign(struct dot_model *model, json_t *attributes, json_t *given, int line) {
    const char *name;
    json_t *value;
    json_object_foreach (given, name, value) {
        if (!expand(model, ENTRY_COST + strlen(name) + strlen(dot_text(value)), line))
            return false;
        json_object_set_nocheck(attributes, name, value);
    }
    return true;
}

static int index_in(const json_t *indices, const char *name) {
    return (int)get_number(indices, name, -1);
}

static int add_subgraph(struct dot_model *model, int parent, json_t *name, int line) {
    model->subgraphs =
        make_room(model->subgraphs, &model->subgraph_capacity, model->subgraph_count, sizeof *model->subgraphs);
    model->subgraphs[model->subgraph_count] = (struct dot_subgraph){.name = json_incref(name),
                                                                    .attributes = json_object(),
                                                                    .node_defaults = json_object(),
                                                                    .edge_defaults = json_object(),
                                                                    .children = json_object(),
                                                                    .members = json_object(),
                                                                    .parent = parent,
                                                                    .line = line};
    return (int)model->subgraph_count++;
}

int dot_subgraph_in(struct dot_model *model, int parent, json_t *name, int line) {
    int index = index_in(model->subgraphs[parent].children, dot_text(name));
    if (index >= 0)
        return index;
    index = add_subgraph(model, parent, name, line);
    const struct dot_subgraph *outer = &model->subgraphs[parent];
    if (name)
        set_number(outer->children, dot_text(name), index);
    json_t *heritage = json_object();
    for (size_t i = 0; i < LENGTH_OF(inherited); i++)
        json_object_set(heritage, inherited[i], json_object_get(outer->attributes, inherited[i]));
    bool ok =
        expand(model, SUBGRAPH_COST, line) && dot_assign(model, model->subgraphs[index].attributes, heritage, line);
    json_decref(heritage);
    return ok ? index : -1;
}

json_t *dot_defaults_in(const struct dot_model *model, int subgraph, int kind) {
    json_t *defaults = json_object();
    for (; subgraph >= 0; subgraph = model->subgraphs[subgraph].parent) {
        const struct dot_subgraph *scope = &model->subgraphs[subgraph];
        json_object_update_missing(defaults, kind == DOT_NODE ? scope->node_defaults : scope->edge_defaults);
    }
    return defaults;
}

static int add_node(struct dot_model *model, int subgraph, const char *name, int line) {
    if (!report_within(model->report, line, model->node_count + 1, LIMIT_NODES, "nodes"))
        return -1;
    int index = (int)model->node_count++;
    model->nodes = make_room(model->nodes, &model->node_capacity, index, sizeof *model->nodes);
    model->nodes[index] = (struct dot_node){.name = json_string(name), .attributes = json_object(), .line = line};
    set_number(model->nodes_by_name, name, index);
    json_t *defaults = dot_defaults_in(model, subgraph, DOT_NODE);
    bool ok = dot_assign(model, model->nodes[index].attributes, defaults, line);
    json_decref(defaults);
    return ok ? index : -1;
}

int dot_node_in(struct dot_model *model, int subgraph, const char *name, int line) {
    int index = index_in(model->nodes_by_name, name);
    if (index < 0)
        index = add_node(model, subgraph, name, line);
    for (; index >= 0 && subgraph != DOT_ROOT; subgraph = model->subgraphs[subgraph].parent) {
        json_t *members = model->subgraphs[subgraph].members;
        if (json_object_get(members, name))
            break;
        if (!expand(model, ENTRY_COST + strlen(name), line))
            return -1;
        set_number(members, name, index);
    }
    return index;
}

/* In a strict graph, or under one `key`, a second edge between the same nodes is the first again. */
static size_t edge_index(struct dot_model *model, int tail, int head, const char *key) {
    if (!model->strict && !key)
        return model->edge_count;
    bool swap = !model->directed && tail > head;
    struct chars identity = {0};
    chars_print(&identity, "%d %d %s", swap ? head : tail, swap ? tail : head, model->strict ? "" : key);
    size_t index = (size_t)get_number(model->edges_by_key, identity.bytes, (double)model->edge_count);
    set_number(model->edges_by_key, identity.bytes, (double)index);
    chars_free(&identity);
    return index;
}

bool dot_connect(struct dot_model *model, struct dot_end tail, struct dot_end head, json_t *defaults, json_t *given,
                 int line) {
    size_t index = edge_index(model, tail.node, head.node, dot_get(given, "key"));
    size_t names = json_string_length(model->nodes[tail.node].name) + json_string_length(model->nodes[head.node].name);
    if (!expand(model, ENTRY_COST + names + json_string_length(tail.port) + json_string_length(head.port), line))
        return false;
    bool fresh = index == model->edge_count;
    if (fresh) {
        model->edges = make_room(model->edges, &model->edge_capacity, model->edge_count++, sizeof *model->edges);
        model->edges[index] = (struct dot_edge){.tail = tail.node, .head = head.node, .line = line};
    }
    struct dot_edge *edge = &model->edges[index];
    if (!edge->attributes && (json_object_size(defaults) || json_object_size(given) || tail.port || head.port))
        edge->attributes = json_object();
    if (fresh && !dot_assign(model, edge->attributes, defaults, line))
        return false;
    bool swapped = edge->tail != tail.node;
    json_object_set(edge->attributes, swapped ? "headport" : "tailport", tail.port);
    json_object_set(edge->attributes, swapped ? "tailport" : "headport", head.port);
    return dot_assign(model, edge->attributes, given, line);
}

void dot_model_begin(struct dot_model *model, struct format_report *report) {
    *model = (struct dot_model){.nodes_by_name = json_object(),
                                .edges_by_key = json_object(),
                                .attribute_lines = json_object(),
                                .report = report};
    add_subgraph(model, -1, NULL, 1);
}
