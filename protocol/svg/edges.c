/* Edges, with their arrowheads and labels. */
#include <stdlib.h>

#include "protocol/svg/records.h"
#include "protocol/svg/route.h"
#include "protocol/svg/text.h"

static const char EDGE_COLOUR[] = "#5b667d";
static const double ARROW_LENGTH = 9;
static const double ARROW_SPREAD = 0.38; /* half its width over its length */

static void draw_arrowhead(struct svg *svg, struct svg_point base, struct svg_point tip, const char *colour) {
    double x = (base.y - tip.y) * ARROW_SPREAD;
    double y = (tip.x - base.x) * ARROW_SPREAD;
    svg_put(svg, "<path d=\"M%f %fL%f %fL%f %fZ\"", tip.x, tip.y, base.x + x, base.y + y, base.x - x, base.y - y);
    svg_end_shape(svg, &(struct svg_paint){colour, colour, 0.5, NULL});
}

void svg_edge(struct svg *svg, const json_t *edge) {
    struct svg_paint paint = {"none", EDGE_COLOUR, 1.25, json_is_true(json_object_get(edge, "weak")) ? "5 4" : NULL};
    struct svg_route route;
    if (svg_route_read(svg, edge, &route)) {
        struct svg_point tip = route.points[route.count - 1];
        struct svg_point base = svg_route_cut(&route, ARROW_LENGTH);
        svg_route_draw(svg, &route, &paint);
        draw_arrowhead(svg, base, tip, paint.stroke);
        free(route.points);
    }
    svg_text(svg, svg_string(edge, "label"), svg_label_box_of(edge), SVG_LABEL_FONT);
}
