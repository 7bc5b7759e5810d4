/* yEd's realizers, with the drawing's geometry. */
#include "protocol/formats/graphml/model.h"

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

static void describe_node(struct xml_document *document, struct xml *realizer, const json_t *node) {
    const json_t *style = get_data(node, "style");
    bool group = is_container(node);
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
                            : yed_translate(yed_outlines, get_text(style, "outline"), true);
    xml_set(document, xml_add(document, realizer, "Shape", NULL), "type",
            shape && !starts_with(shape, "com.") ? shape : "roundrectangle");
}

static struct xml *create_node_realizer(struct xml_document *document, struct xml *element, const char *key,
                                        const json_t *node) {
    struct xml *realizer =
        add_realizer(document, element, key, is_container(node) ? "ProxyAutoBoundsNode" : "ShapeNode");
    if (is_container(node))
        realizer = xml_add(document, xml_add(document, realizer, "Realizers", NULL), "GroupNode", NULL);
    describe_node(document, realizer, node);
    return realizer;
}

/* A group has an open form and a closed one. Gives that which shows. */
static struct xml *show_form(struct xml_document *document, struct xml *element, const json_t *group) {
    struct xml *open = yed_realizer(element), *closed = yed_closed_realizer(element);
    bool collapsed = get_flag(group, "collapsed"), has_forms = xml_is(open->parent, "Realizers");
    xml_set(document, element, "yfiles.foldertype", collapsed ? "folder" : "group");
    if (collapsed && !closed && has_forms) {
        closed = xml_add(document, open->parent, "GroupNode", NULL);
        describe_node(document, closed, group);
        xml_set(document, xml_add(document, closed, "State", NULL), "closed", "true");
    }
    if (has_forms)
        xml_set(document, open->parent, "active", collapsed ? "1" : "0");
    return collapsed && closed ? closed : open;
}

void yed_write_node(struct xml_document *document, struct xml *element, const char *key, const json_t *node,
                    const json_t *held) {
    struct xml *realizer = yed_realizer(element), *live = yed_find_in_data(element, "RectD");
    struct rect box = get_rect(node);
    bool is_new = !realizer;
    if (is_new) {
        realizer = create_node_realizer(document, element, key, node);
        xml_set_rect(document, xml_child(realizer, "Geometry"), box);
    }
    if (is_container(node))
        realizer = show_form(document, element, node);
    if (!is_new && !same_member(held, node, "label"))
        write_label(document, realizer, "NodeLabel", node);
    /* The place of what is hidden means nothing, while the file's own still does. */
    if (get_flag(node, "hidden"))
        return;
    xml_set_rect(document, xml_ensure(document, realizer, "Geometry"), box);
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
        const char *ours = get_text(style, i ? "head" : "tail"), *word = yed_translate(yed_arrows, ours, true);
        const char *plain = ours || i ? "standard" : "none";
        xml_set(document, ends, i ? "target" : "source", word ? word : plain);
    }
    set_label_place(document, write_label(document, realizer, "EdgeLabel", edge), "centered", "center");
    return realizer;
}

/* The ends are given from their nodes' centres, and the bends as they are. */
void yed_write_edge(struct xml_document *document, struct xml *element, const char *key, const struct drawing *drawing,
                    const json_t *edge, const json_t *held) {
    struct xml *realizer = yed_realizer(element);
    if (!realizer)
        realizer = create_edge_realizer(document, element, key, edge);
    else if (!same_member(held, edge, "label"))
        write_label(document, realizer, "EdgeLabel", edge);
    const json_t *ends[] = {drawing_node(drawing, edge, "source"), drawing_node(drawing, edge, "target")};
    if (same_route(edge, held) || get_flag(ends[0], "hidden") || get_flag(ends[1], "hidden"))
        return;
    struct xml *route = xml_ensure(document, realizer, "Path");
    struct path path = drawing_corners(drawing, edge);
    xml_remove_all(route, "Point");
    for (size_t i = 0; i < path.count; i++) {
        bool bend = i > 0 && i + 1 < path.count;
        struct xy from = bend ? (struct xy){0, 0} : centre_of(get_rect(ends[i > 0]));
        struct xml *point = bend ? xml_add(document, route, "Point", NULL) : route;
        xml_set_number(document, point, (i ? "tx" : "sx") + bend, path.points[i].x - from.x);
        xml_set_number(document, point, (i ? "ty" : "sy") + bend, path.points[i].y - from.y);
    }
    heap_release(path.points);
}
