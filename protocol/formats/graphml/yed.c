/* yEd's extension of GraphML, in and out: sizes, labels, shapes, colours, arrows and bends. */
#include <math.h>
#include <stdlib.h>

#include "protocol/formats/dot/shapes.h"
#include "protocol/formats/graphml/model.h"

#define NODE_REALIZERS                                                                                                 \
    "ShapeNode GenericNode GroupNode GenericGroupNode TableNode ImageNode SVGNode UMLClassNode UMLNoteNode"
#define EDGE_REALIZERS "PolyLineEdge GenericEdge ArcEdge BezierEdge QuadCurveEdge SplineEdge"

/* yEd's word and ours. */
struct twin {
    const char *yed, *ours;
};

static const struct twin arrows[] = {{"standard", "normal"},
                                     {"none", "none"},
                                     {"delta", "normal"},
                                     {"white_delta", "onormal"},
                                     {"plain", "vee"},
                                     {"diamond", "diamond"},
                                     {"white_diamond", "odiamond"},
                                     {"circle", "dot"},
                                     {"transparent_circle", "odot"},
                                     {"t_shape", "tee"},
                                     {"crows_foot_many", "crow"},
                                     {"crows_foot_one", "nonetee"},
                                     {"crows_foot_one_mandatory", "teetee"},
                                     {"crows_foot_one_optional", "teeodot"},
                                     {"crows_foot_many_mandatory", "crowtee"},
                                     {"crows_foot_many_optional", "crowodot"},
                                     {0}};

static const struct twin outlines[] = {{"rectangle", "box"},
                                       {"triangle", "triangle"},
                                       {"triangle2", "invtriangle"},
                                       {"hexagon", "hexagon"},
                                       {"octagon", "octagon"},
                                       {"parallelogram", "parallelogram"},
                                       {"trapezoid", "trapezium"},
                                       {"trapezoid2", "invtrapezium"},
                                       {"star5", "star"},
                                       {"rectangle3d", "box3d"},
                                       {"com.yworks.flowchart.process", "box"},
                                       {"com.yworks.flowchart.data", "parallelogram"},
                                       {"com.yworks.flowchart.dataBase", "cylinder"},
                                       {"com.yworks.flowchart.preparation", "hexagon"},
                                       {0}};

static const char *translate(const struct twin *twins, const char *word, bool to_yed) {
    while (twins->yed && !same(to_yed ? twins->ours : twins->yed, word))
        twins++;
    return to_yed ? twins->yed : twins->ours;
}

static struct xml *find_in_data(const struct xml *element, const char *names) {
    FOR_EACH_CHILD (data, element, "data")
        if (xml_find(data, names))
            return xml_find(data, names);
    return NULL;
}

/* yEd's description of a node or edge, such as <y:ShapeNode>; of a group, the open form. Or NULL. */
static struct xml *yed_realizer(const struct xml *element) {
    return find_in_data(element, xml_is(element, "edge") ? EDGE_REALIZERS : NODE_REALIZERS);
}

/* Further labels, and the compartments of a UML class, become further lines. */
static void read_labels(struct graphml *graphml, const struct xml *realizer, json_t *record, json_t *style) {
    const char *names = "NodeLabel EdgeLabel AttributeLabel MethodLabel";
    const struct xml *first = xml_child(realizer, names);
    struct chars text = {0};
    for (const struct xml *label = first; label; label = xml_following(label, realizer, xml_is(label, "UML"))) {
        const char *line = xml_is(label, names) ? xml_content(&graphml->document, label) : NULL;
        if (!is_blank(line))
            chars_print(&text, "%s%s", text.length ? "\n" : "", line);
    }
    if (starts_with(text.bytes, "<html>"))
        report_undrawn(graphml->graph->report, realizer->line, "HTML in labels");
    json_t *plain = starts_with(text.bytes, "<html>") ? html_without_tags(text.bytes) : json_string(chars_text(&text));
    if (xml_is(first, "NodeLabel") && !get_text(record, "label") && !is_container(record))
        set_text(record, "label", "");
    graph_set_label(graphml->graph, record, json_string_value(plain), realizer->line);
    json_decref(plain);
    chars_free(&text);
    if (xml_number(first, "fontSize", 0) > 0)
        set_number(style, "font_size", clamp(xml_number(first, "fontSize", 0), 1, 1000));
    if (starts_with(xml_get(first, "fontStyle"), "bold"))
        set_flag(style, "bold");
    set_hex_colour(style, "font_color", xml_get(first, "textColor"));
}

static void read_line(const struct xml *line, json_t *style) {
    const char *type = xml_get(line, "type");
    set_hex_colour(style, "stroke", xml_get(line, "color"));
    if (same(xml_get(line, "hasColor"), "false"))
        set_text(style, "stroke", "none");
    if (type && !same(type, "line"))
        set_text(style, "dash", same(type, "dotted") ? "dotted" : "dashed");
    if (xml_number(line, "width", 1) != 1)
        set_number(style, "stroke_width", clamp(xml_number(line, "width", 1), 0, 100));
}

static void read_shape(struct graphml *graphml, const struct xml *realizer, json_t *node, json_t *style) {
    const char *type = xml_get(xml_child(realizer, "Shape"), "type");
    type = type ? type : xml_get(realizer, "configuration");
    if (among(type, "ellipse com.yworks.flowchart.start1 com.yworks.flowchart.start2"))
        set_text(node, "shape", "ellipse");
    else if (among(type, "diamond com.yworks.flowchart.decision"))
        set_text(node, "shape", "diamond");
    else if (translate(outlines, type, false))
        dot_shape_style(dot_shape_named(translate(outlines, type, false)), style);
    else if (!among(type, "roundrectangle com.yworks.flowchart.terminator"))
        report_warning(graphml->graph->report, realizer->line, "yEd's \"%s\" is drawn as a box",
                       type ? type : xml_name(realizer));
}

static void set_geometry(const struct graphml *graphml, json_t *node, struct rect box) {
    set_size(node, box.width, box.height);
    if (graphml->graph->wanted->positions)
        set_position(node, box.x, box.y);
}

/* yEd Live writes other elements than the desktop program. */
static void read_live(struct graphml *graphml, const struct xml *element, json_t *record) {
    const struct xml *label = find_in_data(element, "Label"), *box = find_in_data(element, "RectD");
    const char *text = xml_get(label, "Text");
    graph_set_label(graphml->graph, record,
                    text ? text : xml_content(&graphml->document, xml_child(label, "Label.Text")), element->line);
    if (box && xml_is(element, "node") && !is_container(record))
        set_geometry(graphml, record,
                     (struct rect){xml_number(box, "X", 0), xml_number(box, "Y", 0), xml_number(box, "Width", 0),
                                   xml_number(box, "Height", 0)});
}

void yed_read_node(struct graphml *graphml, const struct xml *element, json_t *node) {
    const struct xml *realizer = yed_realizer(element), *fill = xml_child(realizer, "Fill");
    if (!realizer) {
        read_live(graphml, element, node);
        return;
    }
    json_t *style = json_object();
    read_labels(graphml, realizer, node, style);
    read_line(xml_child(realizer, "BorderStyle"), style);
    set_hex_colour(style, "fill", xml_get(fill, "color"));
    if (same(xml_get(fill, "hasColor"), "false") || same(xml_get(fill, "transparent"), "true"))
        set_text(style, "fill", "none");
    if (!is_container(node)) {
        read_shape(graphml, realizer, node, style);
        if (xml_child(realizer, "Geometry"))
            set_geometry(graphml, node, xml_rect(xml_child(realizer, "Geometry")));
        if (!is_blank(get_text(node, "label")) &&
            among(xml_get(xml_child(realizer, "NodeLabel"), "modelName"), "sandwich sides corners eight_pos"))
            set_flag(node, "label_outside");
    }
    if (is_container(node) || get_flag(node, "label_outside"))
        graph_fit_label(node, style);
    set_data(node, "style", style);
}

void yed_read_edge(struct graphml *graphml, const struct xml *element, json_t *edge, json_t *style) {
    const struct xml *realizer = yed_realizer(element), *ends = xml_child(realizer, "Arrows");
    if (!realizer) {
        read_live(graphml, element, edge);
        return;
    }
    read_labels(graphml, realizer, edge, style);
    read_line(xml_child(realizer, "LineStyle"), style);
    graph_fit_label(edge, style);
    for (int i = 0; ends && i < 2; i++) {
        const char *word = xml_get(ends, i ? "target" : "source"), *arrow = translate(arrows, word, false);
        if (word && !arrow)
            report_warning(graphml->graph->report, ends->line, "yEd's arrow \"%s\" is drawn as a plain one", word);
        json_object_del(style, i ? "head" : "tail");
        if (word && !same(arrow ? arrow : "normal", i ? "normal" : "none"))
            set_text(style, i ? "head" : "tail", arrow ? arrow : "normal");
    }
}

static struct xml *add_realizer(struct xml_document *document, struct xml *element, const char *key, const char *type) {
    struct xml *data = xml_add(document, element, "data", xml_child(element, "graph"));
    xml_set(document, data, "key", key);
    return xml_add(document, data, xml_qualify(document, "http://www.yworks.com/xml/graphml", "y", type), NULL);
}

static const char *colour_or(const json_t *style, const char *key, const char *fallback) {
    const char *colour = get_text(style, key);
    return is_hex_colour(colour) && colour[4] ? colour : fallback;
}

static void add_line(struct xml_document *document, struct xml *realizer, const char *name, const json_t *style) {
    struct xml *line = xml_add(document, realizer, name, NULL);
    const char *dash = get_text(style, "dash");
    xml_set(document, line, "color", colour_or(style, "stroke", "#000000"));
    xml_set(document, line, "type", among(dash, "dashed dotted") ? dash : "line");
    xml_set_number(document, line, "width", get_number(style, "stroke_width", 1));
}

static struct xml *write_label(struct xml_document *document, struct xml *realizer, const char *name,
                               const json_t *record) {
    struct xml *label = xml_child(realizer, name);
    while (xml_sibling(label, name))
        xml_remove(xml_sibling(label, name));
    if (!label && !get_text(record, "label"))
        return NULL;
    label = label ? label : xml_add(document, realizer, name, xml_child(realizer, "Shape"));
    xml_set(document, label, "hasText", NULL);
    xml_set_content(document, label, get_text(record, "label") ? get_text(record, "label") : "");
    return label;
}

static void set_label_place(struct xml_document *document, struct xml *label, const char *model, const char *position) {
    if (label) {
        xml_set(document, label, "modelName", model);
        xml_set(document, label, "modelPosition", position);
    }
}

static struct xml *create_node_realizer(struct xml_document *document, struct xml *element, const char *key,
                                        const json_t *node) {
    const json_t *style = get_data(node, "style");
    bool group = is_container(node);
    struct xml *realizer = add_realizer(document, element, key, group ? "ProxyAutoBoundsNode" : "ShapeNode");
    if (group)
        realizer = xml_add(document, xml_add(document, realizer, "Realizers", NULL), "GroupNode", NULL);
    xml_add(document, realizer, "Geometry", NULL);
    xml_set(document, xml_add(document, realizer, "Fill", NULL), "color",
            colour_or(style, "fill", group ? "#F6F7FB" : "#EEF3FE"));
    add_line(document, realizer, "BorderStyle", style);
    struct xml *label = write_label(document, realizer, "NodeLabel", node);
    if (get_flag(node, "label_outside"))
        set_label_place(document, label, "sandwich", "s");
    else
        set_label_place(document, label, "internal", group ? "t" : "c");
    const char *shape = among(get_text(node, "shape"), "ellipse diamond")
                            ? get_text(node, "shape")
                            : translate(outlines, get_text(style, "outline"), true);
    xml_set(document, xml_add(document, realizer, "Shape", NULL), "type",
            shape && !starts_with(shape, "com.") ? shape : "roundrectangle");
    return realizer;
}

void yed_write_node(struct xml_document *document, struct xml *element, const char *key, const json_t *node,
                    bool relabel) {
    struct xml *realizer = yed_realizer(element), *live = find_in_data(element, "RectD");
    struct rect box = get_rect(node);
    if (!realizer)
        realizer = create_node_realizer(document, element, key, node);
    else if (relabel)
        write_label(document, realizer, "NodeLabel", node);
    xml_set_rect(document, xml_ensure(document, realizer, "Geometry"), box);
    if (is_container(node))
        xml_set(document, element, "yfiles.foldertype", "group");
    if (xml_is(realizer->parent, "Realizers"))
        xml_set(document, realizer->parent, "active", "0");
    if (live) {
        xml_set_number(document, live, "X", box.x);
        xml_set_number(document, live, "Y", box.y);
        xml_set_number(document, live, "Width", box.width);
        xml_set_number(document, live, "Height", box.height);
    }
}

static struct xml *create_edge_realizer(struct xml_document *document, struct xml *element, const char *key,
                                        const json_t *edge) {
    const json_t *style = get_data(edge, "style");
    struct xml *realizer = add_realizer(document, element, key, "PolyLineEdge");
    xml_add(document, realizer, "Path", NULL);
    add_line(document, realizer, "LineStyle", style);
    struct xml *ends = xml_add(document, realizer, "Arrows", NULL);
    for (int i = 0; i < 2; i++) {
        const char *ours = get_text(style, i ? "head" : "tail"), *word = translate(arrows, ours, true);
        const char *plain = ours || i ? "standard" : "none";
        xml_set(document, ends, i ? "target" : "source", word ? word : plain);
    }
    set_label_place(document, write_label(document, realizer, "EdgeLabel", edge), "centered", "center");
    return realizer;
}

/* The ends are given from their nodes' centres, and the bends as they are. */
void yed_write_edge(struct xml_document *document, struct xml *element, const char *key, const struct drawing *drawing,
                    const json_t *edge, bool relabel) {
    struct xml *realizer = yed_realizer(element);
    if (!realizer)
        realizer = create_edge_realizer(document, element, key, edge);
    else if (relabel)
        write_label(document, realizer, "EdgeLabel", edge);
    struct xml *route = xml_ensure(document, realizer, "Path");
    struct path path = drawing_corners(drawing, edge);
    xml_remove_all(route, "Point");
    for (size_t i = 0; i < path.count; i++) {
        bool bend = i > 0 && i + 1 < path.count;
        struct xy from =
            bend ? (struct xy){0, 0} : centre_of(get_rect(drawing_node(drawing, edge, i ? "target" : "source")));
        struct xml *point = bend ? xml_add(document, route, "Point", NULL) : route;
        xml_set_number(document, point, (i ? "tx" : "sx") + bend, path.points[i].x - from.x);
        xml_set_number(document, point, (i ? "ty" : "sy") + bend, path.points[i].y - from.y);
    }
    heap_release(path.points);
}
