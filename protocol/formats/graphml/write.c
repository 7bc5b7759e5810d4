/* GraphML out: the source document, or an empty one, brought in line with the drawing and given yEd's geometry. */
#include <math.h>

#include "protocol/formats/codecs.h"
#include "protocol/formats/common/source.h"
#include "protocol/formats/graphml/model.h"

enum { MOST_INTEGER_DIGITS = 9 }; /* that surely fit an int */

struct writer {
    struct graphml graphml; /* its graph is what the document held */
    struct xml_document *document;
    const struct drawing *drawing;
    const char *graphics[2]; /* the keys of yEd's data, for nodes and for edges */
};

static struct xml *add_key(struct writer *writer, const char *domain, const char *wanted) {
    struct xml *root = writer->document->root,
               *key = xml_add(writer->document, root, "key", xml_child(root, "graph data"));
    struct chars id = {0};
    for (chars_put(&id, wanted); xml_map_get(&writer->graphml.keys, id.bytes);)
        chars_put(&id, "_");
    xml_set(writer->document, key, "id", id.bytes);
    xml_set(writer->document, key, "for", domain);
    xml_map_put(&writer->graphml.keys, id.bytes, key);
    chars_free(&id);
    return key;
}

static const char *graphics_key(struct writer *writer, const char *domain, const char *type) {
    FOR_EACH_CHILD (key, writer->document->root, "key")
        if (same(xml_get(key, "yfiles.type"), type) && xml_get(key, "id"))
            return xml_get(key, "id");
    struct xml *key = add_key(writer, domain, type);
    xml_set(writer->document, key, "yfiles.type", type);
    return xml_get(key, "id");
}

static struct xml *graph_in(struct writer *writer, struct xml *element) {
    struct xml *graph = element ? xml_child(element, "graph") : writer->graphml.top;
    if (!graph) {
        graph = xml_add(writer->document, element, "graph", NULL);
        bool undirected = same_letters(xml_get(writer->graphml.top, "edgedefault"), "undirected");
        xml_set(writer->document, graph, "edgedefault", undirected ? "undirected" : "directed");
    }
    return graph;
}

static bool holds_integers(const struct xml *key) {
    return among_letters(xml_get(key, "attr.type"), "int long integer");
}

static void widen_type(struct writer *writer, struct xml *key, const char *text) {
    const char *type = xml_get(key, "attr.type");
    size_t sign = *text == '-', digits = strspn(text + sign, "0123456789");
    bool is_integer = digits > 0 && digits <= MOST_INTEGER_DIGITS && !text[sign + digits];
    bool is_decimal = is_number(text) && !strpbrk(text, "xX");
    if (holds_integers(key) && !is_integer)
        xml_set(writer->document, key, "attr.type", is_decimal ? "double" : "string");
    else if (same_letters(type, "boolean") || (among_letters(type, "float double") && !is_decimal))
        xml_set(writer->document, key, "attr.type", "string");
}

/* Only data that the element has: plain fields are for other programs, which should not find them stale. */
static void update_field(struct writer *writer, const struct xml *element, enum graphml_field field, const char *text) {
    struct xml *data = graphml_data(&writer->graphml, element, field);
    if (!data)
        return;
    widen_type(writer, xml_map_get(&writer->graphml.keys, xml_get(data, "key")), text ? text : "");
    xml_set_content(writer->document, data, text ? text : "");
}

/* Programs that declare whole numbers count on them, and half a pixel is no loss. */
static void update_measure(struct writer *writer, const struct xml *element, enum graphml_field field, double value) {
    const char *old = xml_content(writer->document, graphml_data(&writer->graphml, element, field));
    value = holds_integers(writer->graphml.fields[GRAPHML_NODE][field]) ? round(value) : value;
    if (!is_number(old) || fabs(number_in(old, 0) - value) > SAME_PLACE)
        update_field(writer, element, field, DECIMAL(value));
}

static void write_ports(struct writer *writer, struct xml *element, const json_t *node, const json_t *held) {
    for (struct xml *child = xml_child(element, "port"), *next; child; child = next) {
        next = xml_sibling(child, "port");
        if (get_port(held, xml_get(child, "name")) && !get_port(node, xml_get(child, "name")))
            xml_remove(child);
    }
    size_t i;
    const json_t *port;
    json_array_foreach (json_object_get(node, "ports"), i, port)
        if (!get_port(held, get_text(port, "id")))
            xml_set(writer->document, xml_add(writer->document, element, "port", xml_child(element, "graph")), "name",
                    get_text(port, "id"));
}

static void write_node(struct writer *writer, const json_t *node) {
    struct xml_map *elements = &writer->graphml.elements[GRAPHML_NODE];
    const char *id = get_text(node, "id");
    const json_t *held = graph_node(writer->graphml.graph, id);
    struct xml *element = xml_map_get(elements, id);
    if (!held) {
        element =
            xml_add(writer->document, graph_in(writer, xml_map_get(elements, get_text(node, "parent"))), "node", NULL);
        xml_set(writer->document, element, "id", id);
        xml_map_put(elements, id, element);
    } else if (!same_member(held, node, "parent")) {
        xml_remove(element);
        xml_place(writer->document, graph_in(writer, xml_map_get(elements, get_text(node, "parent"))), element, NULL);
    }
    if (!same_member(held, node, "label"))
        update_field(writer, element, FIELD_LABEL, get_text(node, "label"));
    update_measure(writer, element, FIELD_X, get_rect(node).x);
    update_measure(writer, element, FIELD_Y, get_rect(node).y);
    update_measure(writer, element, FIELD_WIDTH, get_rect(node).width);
    update_measure(writer, element, FIELD_HEIGHT, get_rect(node).height);
    yed_write_node(writer->document, element, writer->graphics[GRAPHML_NODE], node, held);
    write_ports(writer, element, node, held);
    if (is_container(node))
        graph_in(writer, element);
}

static void write_weight(struct writer *writer, struct xml *element, double weight) {
    struct xml **key = &writer->graphml.fields[GRAPHML_EDGE][FIELD_WEIGHT];
    if (!*key) {
        *key = add_key(writer, "edge", "weight");
        xml_set(writer->document, *key, "attr.name", "weight");
        xml_set(writer->document, *key, "attr.type", "double");
    }
    if (!graphml_data(&writer->graphml, element, FIELD_WEIGHT))
        xml_set(writer->document, xml_add(writer->document, element, "data", NULL), "key", xml_get(*key, "id"));
    update_field(writer, element, FIELD_WEIGHT, DECIMAL(weight));
}

static void write_edge(struct writer *writer, const json_t *edge) {
    static const char *const ends[][2] = {
        {"source", "source"}, {"target", "target"}, {"sourceport", "source_port"}, {"targetport", "target_port"}};
    const json_t *held = graph_edge(writer->graphml.graph, get_text(edge, "id"));
    struct xml *element = xml_map_get(&writer->graphml.elements[GRAPHML_EDGE], get_text(edge, "id"));
    if (!held) {
        element = xml_add(writer->document, writer->graphml.top, "edge", NULL);
        xml_set(writer->document, element, "id", get_text(edge, "id"));
    } else if (!xml_is_within(element, writer->graphml.top)) {
        xml_remove(element);
        xml_place(writer->document, writer->graphml.top, element, NULL);
    }
    for (size_t i = 0; i < LENGTH_OF(ends); i++)
        xml_set(writer->document, element, ends[i][0], get_text(edge, ends[i][1]));
    if (!same_member(held, edge, "label"))
        update_field(writer, element, FIELD_LABEL, get_text(edge, "label"));
    if (get_number(held, "weight", 1) != get_number(edge, "weight", 1))
        write_weight(writer, element, get_number(edge, "weight", 1));
    yed_write_edge(writer->document, element, writer->graphics[GRAPHML_EDGE], writer->drawing, edge, held);
}

static void remove_missing(const struct xml_map *elements, const json_t *held, const json_t *present) {
    size_t i;
    const json_t *record;
    json_array_foreach (held, i, record)
        if (!json_object_get(present, get_text(record, "id")))
            xml_remove(xml_map_get(elements, get_text(record, "id")));
}

static void write_graph(struct writer *writer) {
    const struct drawing *drawing = writer->drawing;
    const struct graphml *graphml = &writer->graphml;
    writer->graphics[GRAPHML_NODE] = graphics_key(writer, "node", "nodegraphics");
    writer->graphics[GRAPHML_EDGE] = graphics_key(writer, "edge", "edgegraphics");
    size_t i;
    const json_t *record;
    json_array_foreach (drawing->outline, i, record)
        write_node(writer, record);
    remove_missing(&graphml->elements[GRAPHML_NODE], graphml->graph->nodes, drawing->nodes_by_id);
    remove_missing(&graphml->elements[GRAPHML_EDGE], graphml->graph->edges, drawing->edges_by_id);
    json_array_foreach (drawing->edges, i, record)
        write_edge(writer, record);
}

static bool check_id(const json_t *record, struct format_report *report) {
    return xml_can_hold(get_text(record, "id")) ||
           report_error(report, 0, "GraphML cannot hold the control character in the id \"%.64s\"",
                        get_text(record, "id"));
}

/* Ids are written as they are, and with a character replaced, two could become one. */
static bool can_hold(const struct drawing *drawing, struct format_report *report) {
    size_t i, j;
    const json_t *record, *port;
    json_array_foreach (drawing->nodes, i, record) {
        json_array_foreach (json_object_get(record, "ports"), j, port)
            if (!check_id(port, report))
                return false;
        if (!check_id(record, report))
            return false;
    }
    json_array_foreach (drawing->edges, i, record)
        if (!check_id(record, report))
            return false;
    return true;
}

bool graphml_write(const struct drawing *drawing, const char *source, FILE *out) {
    static const char empty[] =
        XML_DECLARATION "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n  <graph id=\"G\"/>\n</graphml>\n";
    if (!can_hold(drawing, drawing->report))
        return false;
    struct rereading held;
    struct writer writer = {.drawing = drawing, .document = &writer.graphml.document};
    source_begin_rereading(&held, drawing);
    if (!source_end_rereading(&held, drawing, graphml_open(&writer.graphml, source ? source : empty, &held.graph)))
        return false;
    if (!source)
        xml_set(writer.document, writer.graphml.top, "edgedefault",
                get_flag(json_object_get(drawing->whole, "dot"), "undirected") ? "undirected" : "directed");
    write_graph(&writer);
    xml_write(writer.document, out);
    return true;
}
