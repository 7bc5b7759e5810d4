/* What the parts of the SVG writer draw with. Lengths here are pixels. */
#ifndef PROTOCOL_SVG_CANVAS_H
#define PROTOCOL_SVG_CANVAS_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

#include "protocol/wire/json_get.h"
#include "protocol/wire/vocabulary.h"

struct svg {
    FILE *out;
    enum routing routing;
    bool sideways;    /* the flow is LR or RL */
    bool coloured;    /* nodes bring colours of their own, among which the others should stay plain */
    bool bare_ports;  /* a port without a size gets no dot, as in Graphviz */
    json_t *polygons; /* the nodes that are drawn as one, by id */
    bool failed;      /* memory ran out */
};

struct svg_point {
    double x, y;
};

struct svg_box {
    double x, y, width, height;
};

struct svg_paint {
    const char *fill, *stroke;
    double width;
    const char *dashes; /* a stroke-dasharray, or NULL */
};

/* Markup, with two conversions: %f is a number with at most two decimals, and %s is text, which is always escaped. */
__attribute__((format(printf, 2, 3))) void svg_put(struct svg *svg, const char *format, ...);
void svg_put_text(struct svg *svg, const char *text, size_t length);

/* Ends an element that is still open, such as `<path d="..."`, with its paint. */
void svg_end_shape(struct svg *svg, const struct svg_paint *paint);
void svg_rectangle(struct svg *svg, struct svg_box box, double radius, const struct svg_paint *paint);
void svg_outline(struct svg *svg, enum shape shape, struct svg_box box, const struct svg_paint *paint);

/* Members of a record. What is missing or of another type gives 0, NULL or false. */
double svg_number(const json_t *record, const char *name);
enum shape svg_shape_of(const json_t *node);
struct svg_box svg_box_of(const json_t *record);
struct svg_box svg_label_box_of(const json_t *record);

#endif
