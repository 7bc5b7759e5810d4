/* A node's label, shape and size, which follows Graphviz's rules with our text widths. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/dot/cells.h"
#include "protocol/formats/dot/shapes.h"
#include "protocol/wire/text_size.h"

static const double PERIPHERY_GAP = 4;
static const double LEADING = 3; /* of a line's height, which the first line does not need */

static double inches(const struct dot_owner *owner, const char *name, double fallback) {
    return clamp(number_in(dot_get(owner->attributes, name), fallback) * POINTS_AN_INCH, 0, MAX_SIZE);
}

static bool has_shape(const struct dot_owner *owner, const char *names) {
    return among_letters(dot_get(owner->attributes, "shape"), names);
}

static struct xy margin_of(const struct dot_owner *owner) {
    const char *margin = dot_get(owner->attributes, "margin"), *comma = margin ? strchr(margin, ',') : NULL;
    if (has_shape(owner, "plain"))
        return (struct xy){0, 0};
    if (!margin)
        return (struct xy){8, 4};
    double x = inches(owner, "margin", 0);
    return (struct xy){x, comma ? clamp(number_in(comma + 1, 0) * POINTS_AN_INCH, 0, MAX_SIZE) : x};
}

static struct xy least_size(const struct dot_owner *owner, bool regular) {
    if (has_shape(owner, "plain"))
        return (struct xy){0, 0};
    if (!regular)
        return (struct xy){inches(owner, "width", 0.75), inches(owner, "height", 0.5)};
    double side = fmax(inches(owner, "width", 0), inches(owner, "height", 0));
    if (!dot_get(owner->attributes, "width") && !dot_get(owner->attributes, "height"))
        side = has_shape(owner, "point") ? 5 : 36;
    return (struct xy){side, side};
}

static struct xy node_size(const struct dot_owner *owner, const struct dot_shape *shape, struct xy label) {
    struct xy size = least_size(owner, shape->regular);
    bool fixed = dot_is_true(owner->attributes, "fixedsize", same(dot_get(owner->attributes, "fixedsize"), "shape"));
    double rim = 2 * PERIPHERY_GAP * fmax(0, shape->peripheries);
    if (!fixed && owner->reader->has_drawing && dot_get(owner->attributes, "width"))
        return (struct xy){inches(owner, "width", 0), inches(owner, "height", 0.5)};
    if (!fixed) {
        struct xy needed = dot_shape_around(shape, label, size.y);
        size = (struct xy){fmax(size.x, ceil(needed.x)), fmax(size.y, ceil(needed.y))};
    }
    if (shape->regular)
        size.x = size.y = fmax(size.x, size.y);
    return (struct xy){size.x + rim, size.y + rim};
}

static bool read_cells(const struct dot_owner *owner, struct cells *cells) {
    const json_t *label = json_object_get(owner->attributes, "label");
    if (!json_is_object(label) && !(label && has_shape(owner, "record Mrecord")))
        return false;
    json_t *font = dot_font_style(owner);
    bool ok = json_is_object(label) ? cells_from_html(cells, dot_text(label), font)
                                    : cells_from_record(cells, dot_text(label), font, margin_of(owner));
    json_decref(font);
    return ok;
}

static json_t *fit_cells(const struct dot_owner *owner, const struct dot_shape *shape, struct cells *cells,
                         json_t *record) {
    /* Edges end on the node, so a table that has no outline around it takes no margin either. */
    bool bare = cells->ruled || (starts_with(shape->names, "none") && cells->count > 1 && !cells->items[1].has_text);
    struct xy content = cells_measure(cells), margin = bare ? (struct xy){0, 0} : margin_of(owner);
    struct xy size = node_size(owner, shape, (struct xy){content.x + 2 * margin.x, content.y + 2 * margin.y});
    if (cells->ruled || (owner->reader->has_drawing && (content.x > size.x || content.y > size.y)))
        content = size;
    cells_place(cells, (struct rect){(size.x - content.x) / 2, (size.y - content.y) / 2, content.x, content.y});
    set_size(record, size.x, size.y);
    json_t *text = cells_text(cells);
    set_text(record, "label", "");
    graph_set_label(owner->reader->graph, record, json_string_value(text), owner->line);
    json_decref(text);
    set_data(record, "cells", cells_to_data(cells));
    return cells_ports(cells);
}

static void fit_text(const struct dot_owner *owner, const struct dot_shape *shape, json_t *style, json_t *record) {
    json_t *text = dot_plain_text(owner, "label", style);
    if (!text) {
        struct chars name = {0};
        dot_unescape(owner, "\\N", &name, style);
        text = chars_to_json(&name);
    }
    set_text(record, "label", "");
    if (!has_shape(owner, "point"))
        graph_set_label(owner->reader->graph, record, json_string_value(text), owner->line);
    /* People make room with a label of spaces. */
    struct xy label = {0, 0}, margin = margin_of(owner);
    if (!has_shape(owner, "point") && json_string_length(text) > 0) {
        const char *shown = get_text(record, "label");
        label = styled_text_size(*shown ? shown : json_string_value(text), style, (double)TEXT_NODE_FONT / PIXEL);
        label = (struct xy){label.x + 2 * margin.x, label.y - LEADING + 2 * margin.y};
    }
    json_decref(text);
    struct xy size = node_size(owner, shape, label);
    set_size(record, size.x, size.y);
}

/* A record has one label, so `xlabel` gets room of its own only where the node shows nothing else. */
static const char *read_outside_label(const struct dot_owner *owner, json_t *style, json_t *record) {
    json_t *text = dot_get(owner->attributes, "xlabel") ? dot_plain_text(owner, "xlabel", NULL) : NULL;
    bool outside = !is_blank(json_string_value(text)) && !*get_text(record, "label") && !get_data(record, "cells");
    if (outside) {
        graph_set_label(owner->reader->graph, record, json_string_value(text), owner->line);
        set_flag(record, "label_outside");
        graph_fit_label(record, style);
    } else {
        json_object_set(style, "corner_label", text);
    }
    json_decref(text);
    return outside ? "xlabel" : "label";
}

json_t *dot_read_node(struct dot_reader *reader, const struct dot_node *node, json_t *record) {
    const struct dot_owner owner = {reader, node->attributes, .name = dot_text(node->name), .line = node->line};
    struct dot_shape shape = dot_shape_of(&owner);
    struct cells cells = {.owner = &owner};
    json_t *style = dot_node_style(&owner), *fields = NULL;
    set_text(record, "shape", shape.shape);
    dot_shape_style(&shape, style);
    if (has_shape(&owner, "Mrecord"))
        set_flag(style, "rounded");
    if (read_cells(&owner, &cells))
        fields = fit_cells(&owner, &shape, &cells, record);
    else
        fit_text(&owner, &shape, style, record);
    cells_free(&cells);
    dot_keep(record, node->attributes, read_outside_label(&owner, style, record));
    set_data(record, "style", style);
    if (reader->graph->wanted->positions || reader->graph->wanted->keep_drawing)
        dot_place_node(reader, node->attributes, record);
    return fields;
}
