/* BPMN's symbols, for records that have `data.bpmn`. */
#ifndef PROTOCOL_SVG_BPMN_H
#define PROTOCOL_SVG_BPMN_H

#include "protocol/svg/canvas.h"

/* A node or an open sub-process, with its label and boundary events. */
void svg_bpmn_node(struct svg *svg, const json_t *node);

struct svg_line {
    struct svg_paint paint;
    const char *head, *tail; /* arrows */
};

struct svg_line svg_bpmn_line(const json_t *edge);

#endif
