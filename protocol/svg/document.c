/* The page, and the order of painting: groups and lanes from the outside in, then edges, then nodes. */
#include <math.h>
#include <stdlib.h>

#include "protocol/svg/junctions.h"
#include "protocol/svg/records.h"
#include "protocol/svg/style.h"
#include "protocol/svg/svg.h"

static const double PAGE_MARGIN = 16;

/* Ends the climb where parents form a cycle, as they may in JSON that no daemon wrote. */
enum { MAX_DEPTH = 1024 };

static void draw_record(struct svg *svg, const char *class, const json_t *record,
                        void (*draw)(struct svg *, const json_t *)) {
    if (get_flag(record, "hidden"))
        return;
    svg_put(svg, "<g class=\"%s\" data-id=\"%s\">", class, get_text(record, "id"));
    const json_t *style = get_data(record, "style");
    const char *link = svg_safe_link(style);
    if (get_text(style, "tooltip"))
        svg_put(svg, "<title>%s</title>", get_text(style, "tooltip"));
    if (link)
        svg_put(svg, get_text(style, "link_target") ? "<a href=\"%s\" target=\"%s\">" : "<a href=\"%s\">", link,
                get_text(style, "link_target"));
    if (!get_flag(style, "hidden"))
        draw(svg, record);
    svg_put(svg, link ? "</a></g>\n" : "</g>\n");
}

/* A collapsed group is drawn among the nodes. */
static bool is_container(const json_t *node) {
    return (has_text(node, "kind", "group") && !get_flag(node, "collapsed")) || has_text(node, "kind", "lane");
}

/* Draws the container after those around it. Each leaves `waiting`, a map from ids, when its turn is settled. */
static void draw_nested(struct svg *svg, json_t *waiting, const char *id) {
    const json_t *chain[MAX_DEPTH];
    int depth = 0;
    for (const json_t *container; id && depth < MAX_DEPTH && (container = json_object_get(waiting, id));) {
        chain[depth++] = container;
        json_object_del(waiting, id);
        id = get_text(container, "parent");
    }
    while (depth-- > 0)
        draw_record(svg, get_text(chain[depth], "kind"), chain[depth], svg_container);
}

static void draw_containers(struct svg *svg, const json_t *nodes) {
    json_t *waiting = json_object();
    size_t i;
    json_t *node;
    json_array_foreach (nodes, i, node)
        if (is_container(node) && get_text(node, "id") && json_object_set(waiting, get_text(node, "id"), node) != 0)
            svg->failed = true;
    json_array_foreach (nodes, i, node)
        draw_nested(svg, waiting, get_text(node, "id"));
    json_decref(waiting);
}

const json_t *svg_file_notes(const json_t *snapshot) {
    const json_t *notes = get_data(json_object_get(snapshot, "options"), "file"), *node;
    /* Before graphs had data of their own, one of the nodes carried them. */
    size_t i;
    json_array_foreach (json_object_get(snapshot, "nodes"), i, node)
        notes = notes ? notes : get_data(node, "graph");
    return notes;
}

static void survey_nodes(struct svg *svg, const json_t *nodes) {
    size_t i;
    json_t *node;
    json_array_foreach (nodes, i, node) {
        const json_t *style = get_data(node, "style");

        svg->coloured |= get_text(style, "fill") || get_text(style, "stroke") || get_data(node, "bpmn");
        if (json_object_get(style, "corners") && get_text(node, "id") && !get_flag(node, "hidden") &&
            json_object_set(svg->polygons, get_text(node, "id"), node) != 0)
            svg->failed = true;
    }
}

/* Gives the box of the graph's title, above or below the drawing, and widens the bounds to hold it. */
static struct svg_box make_room_for_title(const json_t *whole, struct svg_font font, struct svg_box *bounds) {
    if (!get_text(whole, "label"))
        return *bounds;
    struct text_size size = text_measure(get_text(whole, "label"), (coord)(font.size * PIXEL));
    double width = fmax(bounds->width, 1.1 * (double)size.width / PIXEL);
    double height = 1.15 * (double)size.height / PIXEL + PAGE_MARGIN;
    bool above = get_flag(json_object_get(whole, "style"), "above");
    struct svg_box title = {bounds->x - (width - bounds->width) / 2,
                            above ? bounds->y - height : bounds->y + bounds->height, width, height};
    *bounds = (struct svg_box){title.x, fmin(title.y, bounds->y), width, bounds->height + height};
    return title;
}

static struct svg_box measure_page(const json_t *snapshot, struct svg_box *title) {
    const json_t *whole = svg_file_notes(snapshot);
    struct svg_box bounds = svg_box_of(json_object_get(snapshot, "bounds"));
    *title = make_room_for_title(whole, svg_styled_font(json_object_get(whole, "style"), SVG_NODE_FONT), &bounds);
    return (struct svg_box){floor(bounds.x) - PAGE_MARGIN, floor(bounds.y) - PAGE_MARGIN,
                            ceil(bounds.width) + 2 * PAGE_MARGIN, ceil(bounds.height) + 2 * PAGE_MARGIN};
}

struct svg_box svg_page(const json_t *snapshot) {
    struct svg_box title;
    return measure_page(snapshot, &title);
}

static void begin_page(struct svg *svg, const json_t *snapshot, const char *unit) {
    const json_t *whole = svg_file_notes(snapshot), *style = json_object_get(whole, "style");
    survey_nodes(svg, json_object_get(snapshot, "nodes"));
    svg->bare_ports = json_object_get(whole, "dot");
    struct svg_font font = svg_styled_font(style, SVG_NODE_FONT);
    struct svg_box title, page = measure_page(snapshot, &title);
    /* Doxygen reads the size only from the start of the tag. */
    svg_put(svg,
            "<svg width=\"%f%s\" height=\"%f%s\" viewBox=\"%f %f %f %f\" xmlns=\"http://www.w3.org/2000/svg\""
            " font-family=\"%s\" text-anchor=\"middle\" stroke-linejoin=\"round\" xml:space=\"preserve\">\n",
            page.width, unit, page.height, unit, page.x, page.y, page.width, page.height, TEXT_FONT_FAMILY);
    if (get_text(snapshot, "graph"))
        svg_put(svg, "<title>%s</title>\n", get_text(snapshot, "graph"));
    struct svg_paint paper = svg_styled_paint(style, (struct svg_paint){"#ffffff", "none", 0, NULL});
    svg_rectangle(svg, page, 0, &paper);
    svg_text(svg, get_text(whole, "label"), title, font);
    svg_put(svg, "\n");
}

static void draw_page(struct svg *svg, const json_t *snapshot, const char *unit) {
    const json_t *nodes = json_object_get(snapshot, "nodes");
    const json_t *edges = json_object_get(snapshot, "edges");
    size_t i;
    const json_t *record;
    begin_page(svg, snapshot, unit);
    draw_containers(svg, nodes);
    json_array_foreach (edges, i, record)
        draw_record(svg, "edge", record, svg_edge);
    if (svg->routing == ROUTING_ORTHOGONAL)
        svg_junctions(svg, edges);
    json_array_foreach (nodes, i, record)
        if (!is_container(record))
            draw_record(svg, get_flag(record, "collapsed") ? "group collapsed" : "node", record, svg_node);
    svg_put(svg, "</svg>\n");
}

static enum routing routing_of(const json_t *options) {
    if (has_text(options, "routing", "orthogonal"))
        return ROUTING_ORTHOGONAL;
    return has_text(options, "routing", "polyline") ? ROUTING_POLYLINE : ROUTING_SPLINE;
}

bool svg_draw(const json_t *snapshot, bool in_points, FILE *out) {
    const json_t *options = json_object_get(snapshot, "options");
    struct svg svg = {.out = out,
                      .routing = routing_of(options),
                      .sideways = has_text(options, "direction", "LR") || has_text(options, "direction", "RL"),
                      .polygons = json_object()};
    draw_page(&svg, snapshot, in_points ? "pt" : "");
    json_decref(svg.polygons);
    return !svg.failed;
}

char *svg_render(const json_t *snapshot, size_t *size) {
    char *text = NULL;
    FILE *out = open_memstream(&text, size);
    if (!out)
        return NULL;
    bool drawn = svg_draw(snapshot, false, out) && !ferror(out);
    if (fclose(out) != 0 || !drawn) {
        free(text);
        return NULL;
    }
    return text;
}
