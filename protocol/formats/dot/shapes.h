/* Graphviz's node shapes. */
#ifndef PROTOCOL_FORMATS_DOT_SHAPES_H
#define PROTOCOL_FORMATS_DOT_SHAPES_H

#include "protocol/formats/dot/reader.h"

struct dot_shape {
    const char *names; /* the first is its `outline` */
    const char *shape; /* the contract's, if that is not a box */
    struct xy growth;  /* how much larger than its label it must be; 0 for as an ellipse */
    bool regular;      /* as high as wide */
    int peripheries;   /* besides the first */
    int sides;         /* of a regular polygon, which these three deform */
    double orientation, distortion, skew;
    const char *corners; /* of any other polygon: x and y, in hundredths of its box */
};

/* NULL for a name that we do not know. */
const struct dot_shape *dot_shape_named(const char *name);
struct dot_shape dot_shape_of(const struct dot_owner *owner);

/* Sets the style's `outline`, `corners` and `peripheries`. */
void dot_shape_style(const struct dot_shape *shape, json_t *style);

/* The least size that holds a label. */
struct xy dot_shape_around(const struct dot_shape *shape, struct xy label, double least_height);

#endif
