/* The node shapes of Graphviz and yEd, and the cells of records and tables. */
#include <math.h>
#include <string.h>

#include "protocol/svg/figures.h"
#include "protocol/svg/style.h"

static const double PERIPHERY_GAP = 4;
static const double ROUNDING = 12;

enum { MAX_PERIPHERIES = 10 };

/* Fixed marks on an outline, each from a point given in shares of the box. */
static const struct {
    const char *outline;
    struct svg_point from;
    const char *path;
} marks[] = {

    {"tab", {0, 0}, "M0 0V-4H14V0Z"},
    {"folder", {1, 0}, "M0 0L-3-4H-24L-27 0Z"},
    {"component", {0, 0.25}, "M-4-2.5H4V2.5H-4Z"},
    {"component", {0, 0.75}, "M-4-2.5H4V2.5H-4Z"},
    {"Msquare", {0, 0}, "M0 9L9 0"},
    {"Msquare", {1, 0}, "M0 9L-9 0"},
    {"Msquare", {0, 1}, "M0-9L9 0"},
    {"Msquare", {1, 1}, "M0-9L-9 0"},
};

static struct svg_point corner_of(const json_t *corners, size_t index, struct svg_box box) {
    index %= json_array_size(corners) / 2;
    return (struct svg_point){box.x + box.width * json_number_value(json_array_get(corners, 2 * index)) / 100,
                              box.y + box.height * json_number_value(json_array_get(corners, 2 * index + 1)) / 100};
}

static void draw_polygon(struct svg *svg, const json_t *corners, struct svg_box box, const struct svg_paint *paint) {
    svg_put(svg, "<path d=\"");
    for (size_t i = 0; i < json_array_size(corners) / 2; i++)
        svg_put(svg, "%s%f %f", i ? "L" : "M", corner_of(corners, i, box).x, corner_of(corners, i, box).y);
    svg_put(svg, "Z\"");
    svg_end_shape(svg, paint);
}

static void draw_outline(struct svg *svg, const json_t *node, struct svg_box box, const struct svg_paint *paint) {
    const json_t *style = get_data(node, "style"), *corners = json_object_get(style, "corners");
    bool suits = svg_shape_of(node) == (has_text(style, "outline", "crossed") ? SHAPE_ELLIPSE : SHAPE_BOX);
    if (!suits || !get_text(style, "outline"))
        svg_outline(svg, svg_shape_of(node), box, paint);
    else if (json_array_size(corners) >= 6)
        draw_polygon(svg, corners, box, paint);
    else if (!svg_figure(svg, get_text(style, "outline"), box, paint))
        svg_rectangle(svg, box, get_flag(style, "rounded") ? ROUNDING : 0, paint);
}

/* A chord at some share of the way in from each of two opposite sides. */
static void draw_chords(struct svg *svg, struct svg_box box, bool upright, double depth, double length,
                        const struct svg_paint *paint) {
    for (int far = 0; far <= 1; far++) {
        double in = far ? 1 - depth : depth, from = (1 - length) / 2;
        svg_put(svg, "<path d=\"M%f %f%s%f\"", box.x + box.width * (upright ? in : from),
                box.y + box.height * (upright ? from : in), upright ? "v" : "h",
                length * (upright ? box.height : box.width));
        svg_end_shape(svg, paint);
    }
}

static void draw_marks(struct svg *svg, const json_t *style, struct svg_box box, const struct svg_paint *paint) {
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        struct svg_point at = {box.x + box.width * marks[i].from.x, box.y + box.height * marks[i].from.y};
        if (has_text(style, "outline", marks[i].outline))
            svg_glyph(svg, marks[i].path, at, (struct svg_point){1, 0}, *paint);
    }
    if (has_text(style, "outline", "Mcircle"))
        draw_chords(svg, box, false, 0.125, 0.66, paint);
    for (int upright = 0; upright <= 1 && has_text(style, "outline", "Mdiamond"); upright++)
        draw_chords(svg, box, upright, 0.12, 0.24, paint);
}

void svg_styled_outline(struct svg *svg, const json_t *node, struct svg_paint paint) {
    const json_t *style = get_data(node, "style");
    int peripheries = json_object_get(style, "peripheries")
                          ? (int)fmax(0, fmin(svg_number(style, "peripheries"), MAX_PERIPHERIES))
                          : 1;
    if (peripheries == 0 || has_text(style, "outline", "none")) {
        paint.stroke = "none";
        paint.fill = get_text(style, "fill") ? paint.fill : "none";
    } else if ((has_text(style, "outline", "point") || has_text(style, "outline", "bar")) && !get_text(style, "fill")) {
        paint.fill = paint.stroke;
    }
    struct svg_box box = svg_box_of(node);
    for (struct svg_paint ring = {"none", paint.stroke, paint.width, paint.dashes}; peripheries > 1; peripheries--) {
        draw_outline(svg, node, box, &ring);
        box = svg_inset(box, PERIPHERY_GAP);
    }
    draw_outline(svg, node, box, &paint);
    draw_marks(svg, style, box, &paint);
}

bool svg_cells(struct svg *svg, const json_t *node, const struct svg_paint *paint) {
    const json_t *cells = get_data(node, "cells"), *as_read = get_data(node, "plain_label"), *cell;
    if (!json_is_array(cells) || (as_read && !json_equal(as_read, json_object_get(node, "label"))))
        return false;
    size_t i;
    json_array_foreach (cells, i, cell) {
        const json_t *style = json_object_get(cell, "style");
        struct svg_box box = svg_box_of(cell);
        struct svg_paint own = svg_styled_paint(style, (struct svg_paint){"none", paint->stroke, 0, NULL});
        box.x += svg_number(node, "x");
        box.y += svg_number(node, "y");
        if (get_text(cell, "text")) {
            svg_text(svg, get_text(cell, "text"), box, svg_styled_font(style, SVG_NODE_FONT));
        } else if (box.width == 0 || box.height == 0) {
            svg_put(svg, "<path d=\"M%f %fl%f %f\"", box.x, box.y, box.width, box.height);
            svg_end_shape(svg, &own);
        } else {
            svg_rectangle(svg, svg_inset(box, own.width / 2), get_flag(style, "rounded") ? ROUNDING : 0, &own);
        }
    }
    return true;
}

/* How many times `way` it is from `start` to the nearest side of the polygon, or infinity. */
static double first_hit(const json_t *corners, struct svg_box box, struct svg_point start, struct svg_point way) {
    double nearest = INFINITY;
    for (size_t i = 0; i < json_array_size(corners) / 2; i++) {
        struct svg_point a = corner_of(corners, i, box), b = corner_of(corners, i + 1, box);
        double cross = way.x * (b.y - a.y) - way.y * (b.x - a.x);
        if (cross == 0)
            continue;
        double ahead = ((a.x - start.x) * (b.y - a.y) - (a.y - start.y) * (b.x - a.x)) / cross;
        double along = ((a.x - start.x) * way.y - (a.y - start.y) * way.x) / cross;
        if (ahead >= -0.01 && along >= -0.001 && along <= 1.001)
            nearest = fmin(nearest, ahead);
    }
    return nearest;
}

struct svg_point svg_reach_polygon(const json_t *node, struct svg_point from, struct svg_point end) {
    const json_t *corners = json_object_get(get_data(node, "style"), "corners");
    struct svg_box box = svg_box_of(node);
    const struct svg_point ways[] = {{end.x - from.x, end.y - from.y},
                                     {box.x + box.width / 2 - end.x, box.y + box.height / 2 - end.y}};
    for (int i = 0; i < 2; i++) {
        double ahead = first_hit(corners, box, end, ways[i]);
        if (isfinite(ahead))
            return (struct svg_point){end.x + ahead * ways[i].x, end.y + ahead * ways[i].y};
    }
    return end;
}
