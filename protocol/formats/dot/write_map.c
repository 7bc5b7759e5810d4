/* Graphviz's -Tcmapx: an HTML image map of the links and tooltips in the PNG. The first area under the pointer counts,
 * so nodes come before edges, and inner groups before outer ones. */
#include <math.h>

#include "protocol/formats/codecs.h"
#include "protocol/svg/style.h"
#include "protocol/svg/svg.h"

static const double EDGE_REACH = 3; /* pixels beside a line that still count as on it */

enum { ELLIPSE_CORNERS = 20 };

struct map {
    struct svg markup;
    struct svg_box page;
    double scale;
};

static bool has_area(const json_t *record) {
    const json_t *style = get_data(record, "style");
    return (svg_safe_link(style) || get_text(style, "tooltip")) && !get_flag(record, "hidden") &&
           !get_flag(style, "hidden");
}

static void put_area(struct map *map, const char *shape, const json_t *style, const char *label, struct path outline) {
    const char *link = svg_safe_link(style), *tooltip = get_text(style, "tooltip");
    svg_put(&map->markup, "<area shape=\"%s\"", shape);
    if (link)
        svg_put(&map->markup, " href=\"%s\"", link);
    if (link && get_text(style, "link_target"))
        svg_put(&map->markup, " target=\"%s\"", get_text(style, "link_target"));
    svg_put(&map->markup, " title=\"%s\" alt=\"\" coords=\"", tooltip ? tooltip : label);
    for (size_t i = 0; i < outline.count; i++)
        svg_put(&map->markup, "%s%f,%f", i ? "," : "", round((outline.points[i].x - map->page.x) * map->scale),
                round((outline.points[i].y - map->page.y) * map->scale));
    svg_put(&map->markup, "\"/>\n");
}

static void put_box(struct map *map, const json_t *style, const char *label, struct rect box) {
    struct xy corners[] = {{box.x, box.y}, {box.x + box.width, box.y + box.height}};
    put_area(map, "rect", style, label, (struct path){corners, 2, 2});
}

static void put_node(struct map *map, const json_t *node) {
    const json_t *style = get_data(node, "style");
    struct rect box = get_rect(node);
    if (svg_shape_of(node) == SHAPE_BOX) {
        put_box(map, style, get_text(node, "label"), box);
        return;
    }
    struct xy corners[ELLIPSE_CORNERS], centre = centre_of(box);
    size_t count = svg_shape_of(node) == SHAPE_DIAMOND ? 4 : ELLIPSE_CORNERS;
    for (size_t i = 0; i < count; i++) {
        double angle = 2 * M_PI * (double)i / (double)count;
        corners[i] = (struct xy){centre.x + cos(angle) * box.width / 2, centre.y + sin(angle) * box.height / 2};
    }
    put_area(map, "poly", style, get_text(node, "label"), (struct path){corners, count, count});
}

/* Along one side of the line, and back along the other. */
static struct path band_around(struct path line) {
    struct path band = {0};
    for (size_t step = 0; step < 2 * line.count; step++) {
        bool is_back = step >= line.count;
        size_t i = is_back ? 2 * line.count - 1 - step : step;
        struct xy before = line.points[i - (i > 0)], after = line.points[i + (i + 1 < line.count)];
        double reach = (is_back ? -EDGE_REACH : EDGE_REACH) / fmax(hypot(after.x - before.x, after.y - before.y), 1);
        path_add(&band, (struct xy){line.points[i].x + reach * (after.y - before.y),
                                    line.points[i].y - reach * (after.x - before.x)});
    }
    return band;
}

static void put_edge(struct map *map, const struct drawing *drawing, const json_t *edge) {
    struct path line = drawing_corners(drawing, edge), band = band_around(line);
    struct rect label;
    if (get_label_rect(edge, &label))
        put_box(map, get_data(edge, "style"), get_text(edge, "label"), label);
    if (band.count > 0)
        put_area(map, "poly", get_data(edge, "style"), get_text(edge, "label"), band);
    heap_release(line.points);
    heap_release(band.points);
}

bool map_write(const struct drawing *drawing, const char *source, FILE *out) {
    (void)source;
    struct map map = {{.out = out}, svg_page(drawing->snapshot), drawing->wanted->scale ? drawing->wanted->scale : 1};
    const char *name = get_text(json_object_get(drawing->whole, "dot"), "name");
    /* What dot calls a graph without a name, and tools look for. */
    name = name ? name : "%3";
    svg_put(&map.markup, "<map id=\"%s\" name=\"%s\">\n", name, name);

    size_t i;
    const json_t *record;
    json_array_foreach (drawing->nodes, i, record)
        if (has_area(record) && !is_open_container(record))
            put_node(&map, record);
    json_array_foreach (drawing->edges, i, record)
        if (has_area(record))
            put_edge(&map, drawing, record);
    for (i = json_array_size(drawing->outline); i-- > 0;) {
        record = json_array_get(drawing->outline, i);
        if (has_area(record) && is_open_container(record))
            put_node(&map, record);
    }
    const json_t *style = json_object_get(drawing->whole, "style");
    if (svg_safe_link(style))
        put_box(&map, style, get_text(drawing->whole, "label"),
                (struct rect){map.page.x, map.page.y, map.page.width, map.page.height});
    fputs("</map>\n", out);
    return true;
}
