/* How each kind of record is drawn. */
#ifndef PROTOCOL_SVG_RECORDS_H
#define PROTOCOL_SVG_RECORDS_H

#include "protocol/svg/canvas.h"

void svg_node(struct svg *svg, const json_t *node);
void svg_container(struct svg *svg, const json_t *container);
void svg_edge(struct svg *svg, const json_t *edge);

enum shape svg_shape_of(const json_t *node);

/* The box of a node's port, centred on the outline. Without a size it is empty. */
struct svg_box svg_port_box(const json_t *node, size_t index);

#endif
