/* Edges, with their arrowheads and labels. */
#include <math.h>

#include "protocol/base/heap.h"
#include "protocol/svg/arrows.h"
#include "protocol/svg/bpmn.h"
#include "protocol/svg/records.h"
#include "protocol/svg/style.h"

static const char EDGE_COLOUR[] = "#5b667d";
static const double END_LABEL_REACH = 14; /* from an edge's end back along it, and then aside */

static struct svg_line line_of(const json_t *edge) {
    const json_t *style = get_data(edge, "style");
    struct svg_line line = {{"none", EDGE_COLOUR, 1.25, get_flag(edge, "weak") ? "5 4" : NULL}, "normal", "none"};
    if (get_data(edge, "bpmn"))
        line = svg_bpmn_line(edge);
    line.paint = svg_styled_paint(style, line.paint);
    line.paint.fill = "none";
    line.head = get_text(style, "head") ? get_text(style, "head") : line.head;
    line.tail = get_text(style, "tail") ? get_text(style, "tail") : line.tail;
    return line;
}

struct svg_paint svg_edge_paint(const json_t *edge) {
    return line_of(edge).paint;
}

/* Of a graph that was imported before edges had labels at their ends. It has no room of its own. */
static void draw_end_label(struct svg *svg, const char *text, struct svg_point from, struct svg_point end,
                           struct svg_font font) {
    if (!text)
        return;
    struct text_size size = text_measure(text, (coord)(font.size * PIXEL));
    struct svg_box box = {0, 0, (double)size.width / PIXEL + 2, (double)size.height / PIXEL};
    double angle = atan2(from.y - end.y, from.x - end.x), across = cos(angle), down = sin(angle);
    box.x = end.x + across * (END_LABEL_REACH / 2 + box.width / 2) + fabs(down) * (box.width / 2 + 4) - box.width / 2;
    box.y = end.y + down * END_LABEL_REACH - fabs(across) * (box.height / 2 + 2) - box.height / 2;
    svg_text(svg, text, box, font);
}

/* The end at which the route now stops. */
static void draw_end(struct svg *svg, const json_t *edge, struct svg_route *route, const struct svg_line *line,
                     bool head) {
    const json_t *style = get_data(edge, "style");
    const json_t *polygon = json_object_get(svg->polygons, get_text(edge, head ? "target" : "source"));
    struct svg_point *end = &route->points[route->count - 1], *from = end - 1;
    while (from > route->points && from->x == end->x && from->y == end->y)
        from--;
    if (polygon)
        *end = svg_reach_polygon(polygon, *from, *end);
    draw_end_label(svg, get_text(style, head ? "head_label" : "tail_label"), *from, *end,
                   svg_styled_font(style, SVG_LABEL_FONT));
    double scale = json_object_get(style, "arrow_size") ? svg_number(style, "arrow_size") : 1;
    scale *= fmax(1, 0.6 + line->paint.width / 4); /* a thick line would swallow its arrow */
    svg_arrow(svg, route, head ? line->head : line->tail, scale, &line->paint);
}

void svg_edge(struct svg *svg, const json_t *edge) {
    const json_t *style = get_data(edge, "style");
    struct svg_line line = line_of(edge);
    struct svg_route route;
    if (svg_route_read(svg, edge, &route)) {
        for (int head = 0; head <= 1; head++) {
            svg_route_reverse(&route);
            draw_end(svg, edge, &route, &line, head);
        }
        svg_route_draw(svg, &route, &line.paint);
        heap_release(route.points);
    }
    svg_text(svg, get_text(edge, "label"), svg_label_box_of(edge), svg_styled_font(style, SVG_LABEL_FONT));
    svg_caption(svg, json_object_get(edge, "source_label"),
                svg_styled_font(json_object_get(style, "source_font"), SVG_LABEL_FONT));
    svg_caption(svg, json_object_get(edge, "target_label"),
                svg_styled_font(json_object_get(style, "target_font"), SVG_LABEL_FONT));
}
