/* The looks that a record asks for in `data.style`, as files of other tools have them. Any client may have written
 * that, so only values of the expected form are used. */
#ifndef PROTOCOL_SVG_STYLE_H
#define PROTOCOL_SVG_STYLE_H

#include "protocol/svg/text.h"

#define SVG_INK "#2b3345"

struct svg_paint svg_styled_paint(const json_t *style, struct svg_paint paint);
struct svg_font svg_styled_font(const json_t *style, struct svg_font font);

/* The style's link, unless following it could run a script; else NULL. */
const char *svg_safe_link(const json_t *style);

/* A fixed path, drawn with its origin at a point and its x axis along `unit`, whose length is its scale. */
void svg_glyph(struct svg *svg, const char *path, struct svg_point at, struct svg_point unit, struct svg_paint paint);

struct svg_box svg_inset(struct svg_box box, double margin);

/* A node's outline and peripheries. */
void svg_styled_outline(struct svg *svg, const json_t *node, struct svg_paint paint);

/* Draws `data.cells`, the parts of a record or table. False where the node has none, or its label was changed since. */
bool svg_cells(struct svg *svg, const json_t *node, const struct svg_paint *paint);

/* Edges are routed to a node's box. This moves an end on to the polygon that is drawn within it. */
struct svg_point svg_reach_polygon(const json_t *node, struct svg_point from, struct svg_point end);

#endif
