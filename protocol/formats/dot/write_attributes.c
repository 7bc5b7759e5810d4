#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/dot/shapes.h"
#include "protocol/formats/dot/writer.h"
#include "protocol/svg/route.h"
#include "protocol/wire/text_size.h"

static const double ARROW_LENGTH = 10; /* Graphviz's, which draws an arrow beyond the end of its spline */

bool dot_is_cluster(const struct dot_writer *writer, const json_t *node) {
    return json_array_size(drawing_members(writer->drawing, node)) > 0;
}

static void set_decimal(json_t *attributes, const char *name, double value) {
    set_text(attributes, name, DECIMAL(value));
}

static void set_inches(json_t *attributes, const char *name, double pixels) {
    json_object_set_new(attributes, name, json_sprintf("%.7g", pixels / POINTS_AN_INCH));
}

static void set_unless_kept(json_t *attributes, const char *name, const char *value) {
    if (!json_object_get(attributes, name))
        set_text(attributes, name, value);
}

/* Graphviz's origin is the lower left corner, but a drawing that was kept from DOT keeps its own. */
struct xy dot_point(const struct dot_writer *writer, double x, double y) {
    struct rect bounds = writer->drawing->bounds;
    bool is_kept = drawing_is_free(writer->drawing) && json_object_get(writer->drawing->whole, "dot");
    return is_kept ? (struct xy){x, -y} : (struct xy){x - bounds.x, bounds.y + bounds.height - y};
}

static void put_point(const struct dot_writer *writer, struct chars *text, const char *before, double x, double y) {
    struct xy point = dot_point(writer, x, y);
    chars_print(text, "%s%s,%s", before, DECIMAL(point.x), DECIMAL(point.y));
}

static void set_centre(const struct dot_writer *writer, json_t *attributes, const char *name, struct rect box) {
    struct chars text = {0};
    put_point(writer, &text, "", centre_of(box).x, centre_of(box).y);
    json_object_set_new(attributes, name, chars_to_json(&text));
}

static void set_box(const struct dot_writer *writer, json_t *attributes, struct rect box) {
    struct chars text = {0};
    put_point(writer, &text, "", box.x, box.y + box.height);
    put_point(writer, &text, ",", box.x + box.width, box.y);
    json_object_set_new(attributes, "bb", chars_to_json(&text));
}

static json_t *kept_attributes(const json_t *dot) {
    json_t *attributes = json_object(), *value;
    const char *name;
    json_object_foreach (json_object_get(dot, "attributes"), name, value)
        if (dot_text(value))
            json_object_set(attributes, name, value);
    return attributes;
}

static void translate_style(const json_t *style, json_t *attributes) {
    static const char *const twins[][2] = {
        {"fill", "fillcolor"}, {"stroke", "color"},         {"font_color", "fontcolor"},
        {"head", "arrowhead"}, {"tail", "arrowtail"},       {"tooltip", "tooltip"},
        {"outline", "shape"},  {"font_family", "fontname"}, {"link", "URL"}};
    for (size_t i = 0; i < LENGTH_OF(twins); i++)
        set_text(attributes, twins[i][1], get_text(style, twins[i][0]));
    if (dot_get(attributes, "shape") && !dot_shape_named(dot_get(attributes, "shape")))
        json_object_del(attributes, "shape");
    for (int head = 0; head <= 1; head++)
        if (has_text(style, head ? "head" : "tail", "cross"))
            set_text(attributes, head ? "arrowhead" : "arrowtail", "tee");
    if (json_object_get(style, "stroke_width"))
        set_decimal(attributes, "penwidth", get_number(style, "stroke_width", 1));
    if (json_object_get(style, "font_size"))
        set_decimal(attributes, "fontsize", get_number(style, "font_size", 14));
    if (get_text(style, "tail"))
        set_text(attributes, "dir", "both");
    const char *words[] = {get_text(style, "fill") ? "filled" : NULL, get_flag(style, "rounded") ? "rounded" : NULL,
                           get_flag(style, "hidden") ? "invis" : get_text(style, "dash")};
    struct chars list = {0};
    for (size_t i = 0; i < LENGTH_OF(words); i++)
        if (words[i])
            chars_print(&list, "%s%s", list.length ? "," : "", words[i]);
    set_text(attributes, "style", list.bytes);
    chars_free(&list);
}

static json_t *base_attributes(const json_t *record) {
    json_t *attributes = kept_attributes(get_data(record, "dot"));
    if (json_object_size(attributes) == 0)
        translate_style(get_data(record, "style"), attributes);
    return attributes;
}

static void set_escaped(json_t *attributes, const char *name, const char *label) {
    struct chars text = {0};
    bool fields = among_letters(dot_get(attributes, "shape"), "record Mrecord") && same(name, "label");
    for (const char *at = label; *at; at++) {
        const char *entity = at;
        if (*at == '\\' || (fields && strchr("{}|<>", *at)))
            chars_put(&text, "\\");
        if (*at == '\n')
            chars_put(&text, "\\n");
        else if (*at == '&' && html_entity(&entity))
            chars_put(&text, "&amp;");
        else
            chars_add(&text, at, 1);
    }
    json_object_set_new(attributes, name, chars_to_json(&text));
}

/* The label as the file had it holds only until someone changes the record's. */
static void set_label(json_t *attributes, const char *name, const json_t *record, const char *fallback) {
    const char *label = get_text(record, "label") ? get_text(record, "label") : fallback;
    if (json_object_get(attributes, name) &&
        same(label ? label : "", json_string_value(get_data(record, "plain_label"))))
        return;
    json_object_del(attributes, name);
    if (!label)
        return;
    /* Graphviz wraps nothing, and BPMN's labels count on it. */
    double room = get_number(record, "label_width", get_rect(record).width - 10),
           font = (double)TEXT_LABEL_FONT / PIXEL;
    char *wrapped = get_data(record, "bpmn") ? wrap_text(label, room, font) : NULL;
    if (wrapped) {
        label = wrapped;
        set_decimal(attributes, "fontsize", font);
    }
    set_escaped(attributes, name, label);
    heap_release(wrapped);
}

/* Of the graph's options, or of a group. */
static void set_flow(json_t *attributes, const json_t *record) {
    set_text(attributes, "rankdir", get_text(record, "direction"));
    if (json_object_get(record, "node_spacing"))
        set_inches(attributes, "nodesep", get_number(record, "node_spacing", 0));
    if (json_object_get(record, "layer_spacing"))
        set_inches(attributes, "ranksep", get_number(record, "layer_spacing", 0));
}

json_t *dot_graph_attributes(const struct dot_writer *writer) {
    const json_t *options = writer->drawing->options;
    const char *routing = get_text(options, "routing");
    json_t *attributes = kept_attributes(json_object_get(writer->drawing->whole, "dot"));
    set_flow(attributes, options);
    set_text(attributes, "splines", same(routing, "orthogonal") ? "ortho" : routing);
    set_box(writer, attributes, writer->drawing->bounds);
    size_t i;
    const json_t *edge;
    json_array_foreach (writer->drawing->edges, i, edge)
        if (dot_is_cluster(writer, drawing_node(writer->drawing, edge, "source")) ||
            dot_is_cluster(writer, drawing_node(writer->drawing, edge, "target")))
            set_text(attributes, "compound", "true");
    return attributes;
}

json_t *dot_cluster_attributes(const struct dot_writer *writer, const json_t *cluster) {
    json_t *attributes = base_attributes(cluster);
    struct rect header = get_rect(cluster);
    set_box(writer, attributes, header);
    set_label(attributes, "label", cluster, NULL);
    if (get_number(cluster, "padding", 12) != 12 || dot_get(attributes, "margin"))
        set_decimal(attributes, "margin", get_number(cluster, "padding", 12));
    if (get_text(cluster, "direction"))
        set_flow(attributes, cluster);
    struct rect title;
    header.height = fmax(get_number(cluster, "header", 0), 20);
    if (json_object_get(attributes, "label"))
        set_centre(writer, attributes, "lp", get_label_rect(cluster, &title) ? title : header);
    return attributes;
}

/* The file's own shape holds only until someone changes the record's. */
static void set_shape(json_t *attributes, const json_t *node) {
    const char *shape = get_text(node, "shape") ? get_text(node, "shape") : "box", *name = dot_get(attributes, "shape");
    const struct dot_shape *kept = name ? dot_shape_named(name) : NULL;
    if (get_data(node, "dot") && !same(kept && kept->shape ? kept->shape : "box", shape))
        json_object_del(attributes, "shape");
    if (!same(shape, "ellipse"))
        set_unless_kept(attributes, "shape", shape);
}

json_t *dot_node_attributes(const struct dot_writer *writer, const json_t *node) {
    json_t *attributes = base_attributes(node);
    set_shape(attributes, node);
    struct rect box = get_rect(node), label;
    if (get_flag(node, "label_outside") && get_label_rect(node, &label)) {
        set_label(attributes, "xlabel", node, NULL);
        set_centre(writer, attributes, "xlp", label);
        set_unless_kept(attributes, "label", "");
    } else if (!same_letters(dot_get(attributes, "shape"), "point")) {
        set_label(attributes, "label", node, get_data(node, "bpmn") ? "" : get_text(node, "id"));
    }
    /* Graphviz puts further peripheries around the size that it is given. */
    double rim = 8 * fmax(0, get_number(get_data(node, "style"), "peripheries", 1) - 1);
    set_inches(attributes, "width", box.width - rim);
    set_inches(attributes, "height", box.height - rim);
    if (!get_data(node, "cells"))
        set_text(attributes, "fixedsize", "true");
    set_centre(writer, attributes, "pos", box);
    return attributes;
}

static bool has_arrow(const struct dot_writer *writer, const json_t *attributes, bool at_head) {
    const char *direction = dot_get(attributes, "dir");
    if (!direction)
        direction = writer->directed ? "forward" : "none";
    return among_letters(direction, at_head ? "forward both" : "back both") &&
           !same_letters(dot_get(attributes, at_head ? "arrowhead" : "arrowtail"), "none");
}

struct path dot_spline(const struct dot_writer *writer, const json_t *attributes, const json_t *edge) {
    struct svg routing = {.routing = drawing_has_splines(writer->drawing) ? ROUTING_SPLINE : ROUTING_POLYLINE};
    struct svg_route route;
    struct path spline = {0};
    if (!svg_route_read(&routing, edge, &route))
        return spline;
    for (int at_head = 0; at_head <= 1; at_head++) {
        svg_route_reverse(&route);
        if (has_arrow(writer, attributes, at_head))
            svg_route_cut(&route, ARROW_LENGTH * clamp(number_in(dot_get(attributes, "arrowsize"), 1), 0, 10));
    }
    /* A corner is a curve's end with both its neighbouring control points on it. */
    for (size_t i = 0; i < route.count; i++)
        for (int copies = route.curved ? 1 : 1 + (i > 0) + (i + 1 < route.count); copies > 0; copies--)
            path_add(&spline, (struct xy){route.points[i].x, route.points[i].y});
    heap_release(route.points);
    return spline;
}

static void set_spline(const struct dot_writer *writer, json_t *attributes, const json_t *edge) {
    struct path spline = dot_spline(writer, attributes, edge);
    if (spline.count == 0)
        return;
    struct chars text = {0};
    for (int at_head = 0; at_head <= 1; at_head++) {
        struct xy tip = get_point(edge, at_head ? json_array_size(json_object_get(edge, "points")) - 1 : 0);
        if (has_arrow(writer, attributes, at_head))
            put_point(writer, &text, at_head ? " e," : " s,", tip.x, tip.y);
    }
    for (size_t i = 0; i < spline.count; i++)
        put_point(writer, &text, " ", spline.points[i].x, spline.points[i].y);
    set_text(attributes, "pos", chars_text(&text) + 1);
    chars_free(&text);
    heap_release(spline.points);
}

/* Whether reading that "field", "compass" or "field:compass" gives the port of that id, or none for NULL. */
static bool leads_to_port(const char *kept, const char *port) {
    if (!port)
        return among(kept, "c _");
    const char *colon = strrchr(kept, ':'), *port_colon = strrchr(port, ':');
    size_t field = colon && among(colon + 1, "c _") ? (size_t)(colon - kept) : strlen(kept);
    return same(kept, port) || (colon && same(colon + 1, port)) ||
           (port_colon && span_equal((struct span){kept, field}, (struct span){port, (size_t)(port_colon - port)}));
}

static void set_end(const struct dot_writer *writer, json_t *attributes, const json_t *edge, bool at_head) {
    const json_t *node = drawing_node(writer->drawing, edge, at_head ? "target" : "source");
    const char *port = get_text(edge, at_head ? "target_port" : "source_port"),
               *name = at_head ? "headport" : "tailport";
    const char *side = get_text(get_port(node, port), "side");
    if (dot_is_cluster(writer, node)) {
        set_text(attributes, at_head ? "lhead" : "ltail", get_text(writer->names, get_text(node, "id")));
        return;
    }
    if (dot_get(attributes, name) && !leads_to_port(dot_get(attributes, name), port))
        json_object_del(attributes, name);
    const char *level = same(side, "top") ? "n" : "s", *upright = same(side, "left") ? "w" : "e";
    if (side)
        set_unless_kept(attributes, name, among(side, "top bottom") ? level : upright);
}

static void set_end_label(const struct dot_writer *writer, json_t *attributes, const json_t *edge, bool at_head) {
    const char *name = at_head ? "headlabel" : "taillabel", *as_read = get_text(get_data(edge, "dot"), name);
    const json_t *caption = json_object_get(edge, at_head ? "target_label" : "source_label");
    /* Before edges had labels at their ends, the style held them. */
    const char *text =
        caption ? get_text(caption, "text") : get_text(get_data(edge, "style"), at_head ? "head_label" : "tail_label");
    bool is_as_read = dot_get(attributes, name) && (!caption || same(text, as_read));
    if (!text)
        json_object_del(attributes, name);
    else if (!is_as_read)
        set_escaped(attributes, name, text);
    struct rect box;
    if (text && get_caption_rect(caption, &box))
        set_centre(writer, attributes, at_head ? "head_lp" : "tail_lp", box);
}

static void set_count(json_t *attributes, const char *name, double value) {
    if (value != 1 || dot_get(attributes, name))
        set_decimal(attributes, name, value);
}

json_t *dot_edge_attributes(const struct dot_writer *writer, const json_t *edge) {
    json_t *attributes = base_attributes(edge);
    const char *head = get_text(get_data(edge, "style"), "head");
    if (!writer->directed && json_object_size(attributes) == 1 && !get_data(edge, "dot"))
        json_object_del(attributes, "arrowhead");
    if (writer->directed && same(head, "none") && !dot_get(attributes, "dir"))
        set_text(attributes, "arrowhead", "none");
    bool outside = dot_get(attributes, "xlabel") && !dot_get(attributes, "label") && get_data(edge, "plain_label");
    struct rect label;
    set_label(attributes, outside ? "xlabel" : "label", edge, NULL);
    if (get_label_rect(edge, &label))
        set_centre(writer, attributes, outside ? "xlp" : "lp", label);
    set_count(attributes, "weight", get_number(edge, "weight", 1));
    set_count(attributes, "minlen", get_number(edge, "min_length", 1));
    if (get_flag(edge, "weak") || dot_get(attributes, "constraint"))
        set_text(attributes, "constraint", get_flag(edge, "weak") ? "false" : "true");
    for (int at_head = 0; at_head <= 1; at_head++) {
        set_end(writer, attributes, edge, at_head);
        set_end_label(writer, attributes, edge, at_head);
    }
    set_spline(writer, attributes, edge);
    return attributes;
}
