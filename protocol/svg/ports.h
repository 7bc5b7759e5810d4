/* Where ports lie. */
#ifndef PROTOCOL_SVG_PORTS_H
#define PROTOCOL_SVG_PORTS_H

#include "protocol/svg/canvas.h"

/* The box of a node's port, centred on the outline. Without a size it is empty. */
struct svg_box svg_port_box(const json_t *node, size_t index);

#endif
