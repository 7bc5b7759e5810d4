/* Nodes, groups and lanes, with their ports. */
#include <math.h>

#include "protocol/svg/bpmn.h"
#include "protocol/svg/ports.h"
#include "protocol/svg/records.h"
#include "protocol/svg/style.h"

static const struct svg_paint node_paints[] = {
    [SHAPE_BOX] = {"#eef3fe", "#5578d0", 1.25, NULL},
    [SHAPE_ELLIPSE] = {"#e9f7ef", "#3d9a6b", 1.25, NULL},
    [SHAPE_DIAMOND] = {"#fff5de", "#cf9420", 1.25, NULL},
};

static const struct svg_paint PLAIN_PAINT = {"#ffffff", SVG_INK, 1, NULL};
static const struct svg_paint GROUP_PAINT = {"#f6f7fb", "#b9c2d4", 1, NULL};
static const struct svg_paint COLLAPSED_PAINT = {"#f6f7fb", "#8792ab", 1.25, NULL};
static const struct svg_paint LANE_PAINT = {"#ffffff", "#b9c2d4", 1, NULL};
static const char LANE_HEADER_FILL[] = "#eef1f6";

static const double TITLE_MARGIN = 12;
static const double PORT_DOT = 5;
static const double CARD_STEP = 3;

static void draw_ports(struct svg *svg, const json_t *node, struct svg_paint paint) {
    paint.fill = "#ffffff";
    for (size_t i = 0; i < json_array_size(json_object_get(node, "ports")); i++) {
        struct svg_box box = svg_port_box(node, i);
        if (box.width > 0 && box.height > 0)
            svg_rectangle(svg, box, 3, &paint);
        else if (!svg->bare_ports)
            svg_outline(svg, SHAPE_ELLIPSE,
                        (struct svg_box){box.x - PORT_DOT / 2, box.y - PORT_DOT / 2, PORT_DOT, PORT_DOT}, &paint);
        svg_caption(svg, json_object_get(json_array_get(json_object_get(node, "ports"), i), "label"), SVG_LABEL_FONT);
    }
}

static struct svg_box narrowed(struct svg_box box, double margin) {
    margin = fmin(margin, box.width / 2);
    return (struct svg_box){box.x + margin, box.y, box.width - 2 * margin, box.height};
}

static void draw_node_label(struct svg *svg, const json_t *node) {
    const json_t *style = get_data(node, "style");
    const char *label = get_text(node, "label");
    if (get_flag(node, "label_outside")) {
        svg_text(svg, label, svg_label_box_of(node), svg_styled_font(style, SVG_LABEL_FONT));
        return;
    }
    struct svg_font font = svg_styled_font(style, SVG_NODE_FONT);
    struct svg_box box = svg_box_of(node);
    if (!has_text(style, "outline", "none"))
        box = narrowed(box, (box.width - text_room(box.width, svg_shape_of(node))) / 2);
    const char *id = get_text(node, "id");
    if (!label && id && svg_text_fits(id, box, font))
        label = id;
    svg_text(svg, label, box, font);
}

/* DOT's xlabel on a node that has a label too. It has no room of its own. */
static void draw_corner_label(struct svg *svg, const json_t *node) {
    const char *text = get_text(get_data(node, "style"), "corner_label");
    if (!text)
        return;
    struct text_size size = text_fit_label(text);
    struct svg_box box = {0, 0, (double)size.width / PIXEL, (double)size.height / PIXEL};
    box.x = svg_number(node, "x");
    box.y = svg_number(node, "y") - box.height;
    svg_text(svg, text, box, SVG_LABEL_FONT);
}

/* As the top one of a stack of cards. */
static void draw_collapsed(struct svg *svg, const json_t *group) {
    const json_t *style = get_data(group, "style");
    struct svg_paint paint = svg_styled_paint(style, COLLAPSED_PAINT);
    struct svg_box box = svg_box_of(group);
    svg_rectangle(svg, box, 6, &paint);
    svg_rectangle(svg, (struct svg_box){box.x, box.y, fmax(0, box.width - CARD_STEP), fmax(0, box.height - CARD_STEP)},
                  6, &paint);
    struct svg_font font = svg_styled_font(style, SVG_NODE_FONT);
    font.align = SVG_CENTRE;
    svg_text(svg, get_text(group, get_text(group, "label") ? "label" : "id"), svg_inset(box, CARD_STEP), font);
    draw_ports(svg, group, paint);
}

void svg_node(struct svg *svg, const json_t *node) {
    if (get_data(node, "bpmn")) {
        svg_bpmn_node(svg, node);
        return;
    }
    if (get_flag(node, "collapsed")) {
        draw_collapsed(svg, node);
        return;
    }
    struct svg_paint paint =
        svg_styled_paint(get_data(node, "style"), svg->coloured ? PLAIN_PAINT : node_paints[svg_shape_of(node)]);
    svg_styled_outline(svg, node, paint);
    if (!svg_cells(svg, node, &paint))
        draw_node_label(svg, node);
    draw_corner_label(svg, node);
    draw_ports(svg, node, paint);
}

void svg_container(struct svg *svg, const json_t *container) {
    const json_t *style = get_data(container, "style");
    bool lane = has_text(container, "kind", "lane");
    if (!lane && get_data(container, "bpmn")) {
        svg_bpmn_node(svg, container);
        return;
    }
    struct svg_paint paint = lane ? LANE_PAINT : GROUP_PAINT;
    if (get_data(container, "bpmn"))
        paint = (struct svg_paint){"none", SVG_INK,
                                   has_text(get_data(container, "bpmn"), "type", "participant") ? 1.75 : 0.75, NULL};
    paint = svg_styled_paint(style, paint);
    struct svg_font font = SVG_NODE_FONT;
    font.colour = "#4a5670";
    font.upward = lane && svg->sideways;
    struct svg_box box = svg_box_of(container);
    struct svg_box header = box;
    *(font.upward ? &header.width : &header.height) = fmax(0, svg_number(container, "header"));
    svg_rectangle(svg, box, lane ? 0 : 10, &paint);
    if (lane) {
        svg_rectangle(svg, header, 0, &(struct svg_paint){LANE_HEADER_FILL, paint.stroke, fmin(paint.width, 1), NULL});
    } else if (json_object_get(container, "label_x")) {
        header = svg_label_box_of(container);
    } else {
        header = narrowed(header, TITLE_MARGIN);
        font.align = SVG_LEFT;
    }
    svg_text(svg, get_text(container, "label"), header, svg_styled_font(style, font));
    draw_ports(svg, container, GROUP_PAINT);
}
