#include <math.h>

#include "protocol/formats/codecs.h"
#include "protocol/formats/graphml/model.h"

static const char *const field_names[FIELD_COUNT] = {"label", "name", "width", "height", "x", "y", "weight"};

static int domain_of(const struct xml *element) {
    return xml_is(element, "edge") ? GRAPHML_EDGE : GRAPHML_NODE;
}

static const char *key_name(const struct xml *key) {
    return xml_get(key, xml_get(key, "attr.name") ? "attr.name" : "id");
}

static void read_key(struct graphml *graphml, struct xml *key) {
    const char *domain = xml_get(key, "for") ? xml_get(key, "for") : "all";
    xml_map_put(&graphml->keys, xml_get(key, "id"), key);
    for (int field = 0; field < FIELD_COUNT; field++) {
        if (!same_letters(key_name(key), field_names[field]))
            continue;
        if (among(domain, "node all") && field != FIELD_WEIGHT)
            graphml->fields[GRAPHML_NODE][field] = key;
        if (among(domain, "edge all") && (field == FIELD_WEIGHT || field == FIELD_LABEL))
            graphml->fields[GRAPHML_EDGE][field] = key;
    }
}

struct xml *graphml_data(const struct graphml *graphml, const struct xml *element, enum graphml_field field) {
    const char *key = xml_get(graphml->fields[domain_of(element)][field], "id");
    for (struct xml *data = key ? xml_child(element, "data") : NULL; data; data = xml_sibling(data, "data"))
        if (same(xml_get(data, "key"), key))
            return data;
    return NULL;
}

static const char *value_of(struct graphml *graphml, const struct xml *element, enum graphml_field field) {
    const struct xml *data = graphml_data(graphml, element, field);
    return data ? xml_content(&graphml->document, data) : graphml->defaults[domain_of(element)][field];
}

static double number_of(struct graphml *graphml, const struct xml *element, enum graphml_field field) {
    const char *text = value_of(graphml, element, field);
    if (!is_blank(text) && !is_number(text))
        report_warning(graphml->graph->report, element->line, "the %s \"%s\" is not a number", field_names[field],
                       text);
    return is_number(text) ? number_in(text, NAN) : NAN;
}

static void note_undrawn(struct graphml *graphml, const struct xml *element) {
    FOR_EACH_CHILD (child, element, NULL) {
        const struct xml *key = xml_map_get(&graphml->keys, xml_get(child, "key"));
        bool drawn = xml_is(child, "port desc") || (xml_is(child, "graph") && xml_is(element, "node")) ||
                     xml_get(key, "yfiles.type") || (key && !child->first);
        for (int field = 0; key && field < FIELD_COUNT; field++)
            drawn |= key == graphml->fields[domain_of(element)][field];
        if (!drawn)
            report_undrawn(graphml->graph->report, child->line, key ? key_name(key) : xml_name(child));
    }
}

static void read_fields(struct graphml *graphml, const struct xml *element, json_t *node) {
    const char *label = value_of(graphml, element, FIELD_LABEL);
    graph_set_label(graphml->graph, node, is_blank(label) ? value_of(graphml, element, FIELD_NAME) : label,
                    element->line);
    if (is_container(node))
        return;
    for (enum graphml_field field = FIELD_WIDTH; field <= FIELD_HEIGHT; field++)
        if (number_of(graphml, element, field) >= 0)
            set_number(node, field_names[field], fmin(number_of(graphml, element, field), MAX_SIZE));
    double x = number_of(graphml, element, FIELD_X), y = number_of(graphml, element, FIELD_Y);
    if ((graphml->graph->wanted->positions || graphml->graph->wanted->keep_drawing) && !isnan(x + y)) {
        set_position(node, x, y);
        graphml->graph->has_places = true;
    }
}

/* GraphML gives a port no place, so it starts where edges enter and moves if one leaves by it. */
static bool read_ports(struct graphml *graphml, const struct xml *element, json_t *node) {
    const char *side = graph_flow_side(graphml->graph, node, false);
    for (struct xml *port = xml_following(element, element, true), *next; port; port = next) {
        const char *name = xml_get(port, "name");
        bool is_port = xml_is(port, "port"), is_flawed = is_port && (!name || !*name || get_port(node, name));
        next = xml_following(port, element, is_port && !is_flawed);
        if (is_flawed) {
            report_flaw(graphml->graph->report, port->line, "a port of \"%s\" is left out: its name \"%s\" is %s",
                        get_text(node, "id"), name ? name : "", name && *name ? "taken" : "empty");
            xml_remove(port);
        } else if (is_port && !graph_add_port(graphml->graph, node, name, side, port->line)) {
            return false;
        }
    }
    return true;
}

static bool read_node(struct graphml *graphml, struct xml *element) {
    const struct xml *outer = element->parent->parent;
    const json_t *parent = xml_is(outer, "node") ? graph_node(graphml->graph, xml_get(outer, "id")) : NULL;
    json_t *node = graph_add_node(graphml->graph, xml_get(element, "id"), parent, element->line);
    if (!node)
        return false;
    xml_map_put(&graphml->elements[GRAPHML_NODE], get_text(node, "id"), element);
    if (xml_child(element, "graph"))
        set_text(node, "kind", "group");
    read_fields(graphml, element, node);
    yed_read_node(graphml, element, node);
    note_undrawn(graphml, element);
    return read_ports(graphml, element, node);
}

static void read_port_use(struct graphml *graphml, const struct xml *element, json_t *edge, bool leaving) {
    const char *name = xml_get(element, leaving ? "sourceport" : "targetport");
    const char *id = get_text(edge, leaving ? "source" : "target");
    json_t *port = get_port(graph_node(graphml->graph, id), name);
    if (name && !port)
        report_flaw(graphml->graph->report, element->line, "\"%s\" has no port \"%s\", so the edge ends on the node",
                    id, name);
    set_text(edge, leaving ? "source_port" : "target_port", get_text(port, "id"));
    if (port && leaving)
        set_text(port, "side", graph_flow_side(graphml->graph, NULL, true));
}

static bool is_undirected(const struct xml *edge) {
    const char *directed = xml_get(edge, "directed");
    return directed ? among_letters(directed, "false 0")
                    : same_letters(xml_get(edge->parent, "edgedefault"), "undirected");
}

static bool read_edge(struct graphml *graphml, struct xml *element) {
    const json_t *ends[2];
    for (int i = 0; i < 2; i++)
        ends[i] = graph_node(graphml->graph, xml_get(element, i ? "target" : "source"));
    json_t *edge = graph_add_edge(graphml->graph, xml_get(element, "id"), get_text(ends[0], "id"),
                                  get_text(ends[1], "id"), element->line);
    if (!edge)
        return false;
    xml_map_put(&graphml->elements[GRAPHML_EDGE], get_text(edge, "id"), element);
    graph_set_label(graphml->graph, edge, value_of(graphml, element, FIELD_LABEL), element->line);
    if (number_of(graphml, element, FIELD_WEIGHT) >= 0)
        set_number(edge, "weight", fmin(number_of(graphml, element, FIELD_WEIGHT), MAX_WEIGHT));
    json_t *style = json_object();
    if (is_undirected(element))
        set_text(style, "head", "none");
    yed_read_edge(graphml, element, edge, style);
    set_data(edge, "style", style);
    note_undrawn(graphml, element);
    read_port_use(graphml, element, edge, true);
    read_port_use(graphml, element, edge, false);
    return true;
}

/* The next child of the top graph or of a graph in one of its nodes. */
static struct xml *next_item(const struct graphml *graphml, const struct xml *at, bool may_enter) {
    struct xml *next = (struct xml *)at;
    do {
        bool enter = next == graphml->top || (xml_is(next, "node") && xml_is(next->parent, "graph")) ||
                     (xml_is(next, "graph") && xml_is(next->parent, "node"));
        next = xml_following(next, graphml->top, enter && (may_enter || next != at));
    } while (next && !(xml_is(next, NULL) && xml_is(next->parent, "graph")));
    return next;
}

/* Warns of it too. */
static bool is_flawed(const struct graphml *graphml, const struct xml *item) {
    struct graph *graph = graphml->graph;
    const char *id = xml_get(item, "id") ? xml_get(item, "id") : "";
    if (xml_is(item, "node") && !*id)
        return report_flaw(graph->report, item->line, "a node without an id is left out");
    if (xml_is(item, "node"))
        return graph_node(graph, id) && report_flaw(graph->report, item->line, "a second \"%s\" is left out", id);
    for (int i = 0; i < 2; i++) {
        const char *end = i ? "target" : "source", *named = xml_get(item, end);
        if (!graph_node(graph, named))
            return report_flaw(graph->report, item->line, "the edge %s%sis left out: its %s \"%s\" is not a node", id,
                               *id ? " " : "", end, named ? named : "");
    }
    return false;
}

/* An edge may come before its ends, so each kind has a pass. What is flawed leaves the document. */
static bool read_items(struct graphml *graphml, const char *kind) {
    bool ok = true;
    for (struct xml *item = next_item(graphml, graphml->top, true), *next; ok && item; item = next) {
        bool is_wanted = xml_is(item, kind), goes = is_wanted && is_flawed(graphml, item);
        next = next_item(graphml, item, !goes);
        if (goes)
            xml_remove(item);
        else if (is_wanted)
            ok = xml_is(item, "node") ? read_node(graphml, item) : read_edge(graphml, item);
        else if (!xml_is(item, "node edge data desc"))
            report_undrawn(graphml->graph->report, item->line, xml_name(item));
    }
    return ok;
}

bool graphml_open(struct graphml *graphml, const char *text, struct graph *graph) {
    *graphml = (struct graphml){.graph = graph};
    if (!xml_parse(&graphml->document, text, graph->report))
        return false;
    const struct xml *root = graphml->document.root;
    if (!xml_is(root, "graphml"))
        return report_error(graph->report, root->line, "<%s> is neither GraphML's <graphml> nor BPMN's <definitions>",
                            root->text);
    graphml->top = xml_child(root, "graph");
    if (!graphml->top)
        return report_error(graph->report, root->line, "<graphml> holds no <graph>");
    if (xml_sibling(graphml->top, "graph"))
        report_undrawn(graph->report, xml_sibling(graphml->top, "graph")->line, "graphs after the first");
    FOR_EACH_CHILD (key, root, "key")
        read_key(graphml, key);
    for (int domain = GRAPHML_NODE; domain <= GRAPHML_EDGE; domain++)
        for (int field = 0; field < FIELD_COUNT; field++)
            graphml->defaults[domain][field] =
                xml_content(&graphml->document, xml_child(graphml->fields[domain][field], "default"));
    if (!read_items(graphml, "node") || !read_items(graphml, "edge"))
        return false;
    if (graphml->corners[YED_SQUARE] + graphml->corners[YED_SLANTED] > 0)
        set_text(graph->options, "routing", graphml->corners[YED_SLANTED] ? "polyline" : "orthogonal");
    return true;
}

bool graphml_read(const char *text, struct graph *graph) {
    struct graphml graphml;
    return graphml_open(&graphml, text, graph);
}
