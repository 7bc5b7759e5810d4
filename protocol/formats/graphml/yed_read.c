/* yEd's sizes, labels, shapes, colours and arrows, and its drawing. */
#include <math.h>

#include "protocol/formats/dot/shapes.h"
#include "protocol/formats/graphml/model.h"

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
    else if (yed_translate(yed_outlines, type, false))
        dot_shape_style(dot_shape_named(yed_translate(yed_outlines, type, false)), style);
    else if (!among(type, "roundrectangle com.yworks.flowchart.terminator"))
        report_warning(graphml->graph->report, realizer->line, "yEd's \"%s\" is drawn as a box",
                       type ? type : xml_name(realizer));
}

static void set_geometry(const struct graphml *graphml, json_t *node, struct rect box) {
    if (graphml->graph->wanted->keep_drawing) {
        place_node(graphml->graph, node, box);
    } else if (get_flag(node, "collapsed")) {
        set_number(node, "collapsed_width", clamp(box.width, 0, MAX_SIZE));
        set_number(node, "collapsed_height", clamp(box.height, 0, MAX_SIZE));
    } else if (!is_container(node)) {
        set_size(node, box.width, box.height);
        if (graphml->graph->wanted->positions)
            set_position(node, box.x, box.y);
    }
}

/* yEd counts a label's place from a point of its owner. */
static void keep_label(const struct graphml *graphml, const struct xml *label, json_t *record, struct xy origin) {
    struct rect box = xml_rect(label);
    if (graphml->graph->wanted->keep_drawing && get_text(record, "label") && xml_get(label, "x") && box.width > 0)
        place_label(record, rect_moved(box, origin));
}

static bool outline_covers(const json_t *node, struct rect box, struct xy point) {
    double x = fabs(point.x - centre_of(box).x) / fmax(box.width / 2, 1);
    double y = fabs(point.y - centre_of(box).y) / fmax(box.height / 2, 1);
    if (same(get_text(node, "shape"), "ellipse"))
        return hypot(x, y) < 1;
    return (same(get_text(node, "shape"), "diamond") ? x + y : fmax(x, y)) < 1;
}

/* Where the line from a point within a node towards another leaves the node's outline. */
static struct xy leave(const json_t *node, struct xy inner, struct xy outer) {
    enum { BISECTIONS = 30 };
    struct rect box = get_rect(node);
    if (get_flag(node, "collapsed"))
        box = (struct rect){box.x, box.y, get_number(node, "collapsed_width", 0),
                            get_number(node, "collapsed_height", 0)};
    if (!outline_covers(node, box, inner) || outline_covers(node, box, outer))
        return inner;
    for (int i = 0; i < BISECTIONS; i++) {
        struct xy middle = {(inner.x + outer.x) / 2, (inner.y + outer.y) / 2};
        *(outline_covers(node, box, middle) ? &inner : &outer) = middle;
    }
    return outer;
}

static bool is_hidden(const struct graph *graph, const json_t *node) {
    while ((node = graph_node(graph, get_text(node, "parent"))) && !get_flag(node, "collapsed"))
        continue;
    return node != NULL;
}

static struct xy anchor_of(const struct graphml *graphml, const json_t *node, const struct xml *route, bool target) {
    const struct xml *element = xml_map_get(&graphml->elements[GRAPHML_NODE], get_text(node, "id"));
    const struct xml *realizer = get_flag(node, "collapsed") ? yed_closed_realizer(element) : yed_realizer(element);
    struct xy centre = centre_of(realizer ? xml_rect(xml_child(realizer, "Geometry")) : get_rect(node));
    return (struct xy){centre.x + xml_number(route, target ? "tx" : "sx", 0),
                       centre.y + xml_number(route, target ? "ty" : "sy", 0)};
}

/* yEd's routes end inside their nodes. One to a node in a closed folder is not what yEd shows, so it is not kept. */
static void keep_route(struct graphml *graphml, const struct xml *realizer, json_t *edge) {
    const struct xml *route = xml_child(realizer, "Path");
    const json_t *source = graph_node(graphml->graph, get_text(edge, "source"));
    const json_t *target = graph_node(graphml->graph, get_text(edge, "target"));
    if (!route || !json_object_get(source, "x") || !json_object_get(target, "x") ||
        (source == target && !xml_child(route, "Point")) ||
        is_hidden(graphml->graph, source) != is_hidden(graphml->graph, target))
        return;
    if (!xml_is(realizer, "PolyLineEdge GenericEdge"))
        report_warning(graphml->graph->report, realizer->line, "yEd's curves are drawn through their control points");

    struct path path = {0};
    path_add(&path, anchor_of(graphml, source, route, false));
    FOR_EACH_CHILD (point, route, "Point")
        path_add(&path, (struct xy){xml_number(point, "x", 0), xml_number(point, "y", 0)});
    path_add(&path, anchor_of(graphml, target, route, true));
    struct xy *last = &path.points[path.count - 1];
    path.points[0] = leave(source, path.points[0], path.points[1]);
    *last = leave(target, *last, last[-1]);
    for (const struct xy *at = path.points; at < last; at++)
        graphml->corners[fmin(fabs(at[1].x - at->x), fabs(at[1].y - at->y)) < 1 ? YED_SQUARE : YED_SLANTED]++;
    keep_label(graphml, xml_child(realizer, "EdgeLabel"), edge, path.points[0]);
    place_route(edge, path);
}

/* yEd Live writes other elements than the desktop program. */
static void read_live(struct graphml *graphml, const struct xml *element, json_t *record) {
    const struct xml *label = yed_find_in_data(element, "Label"), *box = yed_find_in_data(element, "RectD");
    const char *text = xml_get(label, "Text");
    graph_set_label(graphml->graph, record,
                    text ? text : xml_content(&graphml->document, xml_child(label, "Label.Text")), element->line);
    if (box && xml_is(element, "node"))
        set_geometry(graphml, record,
                     (struct rect){xml_number(box, "X", 0), xml_number(box, "Y", 0), xml_number(box, "Width", 0),
                                   xml_number(box, "Height", 0)});
}

void yed_read_node(struct graphml *graphml, const struct xml *element, json_t *node) {
    const struct xml *realizer = yed_realizer(element);
    if (!realizer) {
        read_live(graphml, element, node);
        return;
    }
    if (is_container(node) && same(xml_get(element, "yfiles.foldertype"), "folder")) {
        set_flag(node, "collapsed");
        realizer = yed_closed_realizer(element) ? yed_closed_realizer(element) : realizer;
    }
    const struct xml *fill = xml_child(realizer, "Fill"), *geometry = xml_child(realizer, "Geometry");
    json_t *style = json_object();
    read_labels(graphml, realizer, node, style);
    if (geometry)
        set_geometry(graphml, node, xml_rect(geometry));
    read_line(xml_child(realizer, "BorderStyle"), style);
    set_hex_colour(style, "fill", xml_get(fill, "color"));
    if (same(xml_get(fill, "hasColor"), "false") || same(xml_get(fill, "transparent"), "true"))
        set_text(style, "fill", "none");
    if (!is_container(node)) {
        read_shape(graphml, realizer, node, style);
        if (!is_blank(get_text(node, "label")) &&
            among(xml_get(xml_child(realizer, "NodeLabel"), "modelName"), "sandwich sides corners eight_pos"))
            set_flag(node, "label_outside");
    }
    if (is_container(node) || get_flag(node, "label_outside"))
        graph_fit_label(node, style);
    if (geometry && get_flag(node, "label_outside"))
        keep_label(graphml, xml_child(realizer, "NodeLabel"), node, (struct xy){get_rect(node).x, get_rect(node).y});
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
    if (graphml->graph->wanted->keep_drawing)
        keep_route(graphml, realizer, edge);
    for (int i = 0; ends && i < 2; i++) {
        const char *word = xml_get(ends, i ? "target" : "source"), *arrow = yed_translate(yed_arrows, word, false);
        if (word && !arrow)
            report_warning(graphml->graph->report, ends->line, "yEd's arrow \"%s\" is drawn as a plain one", word);
        json_object_del(style, i ? "head" : "tail");
        if (word && !same(arrow ? arrow : "normal", i ? "normal" : "none"))
            set_text(style, i ? "head" : "tail", arrow ? arrow : "normal");
    }
}
