/* How each kind of record is drawn. */
#ifndef PROTOCOL_SVG_RECORDS_H
#define PROTOCOL_SVG_RECORDS_H

#include "protocol/svg/canvas.h"

void svg_node(struct svg *svg, const json_t *node);
void svg_container(struct svg *svg, const json_t *container);
void svg_edge(struct svg *svg, const json_t *edge);
struct svg_paint svg_edge_paint(const json_t *edge);

#endif
