/* Mermaid's node shapes. */
#ifndef PROTOCOL_FORMATS_MERMAID_SHAPES_H
#define PROTOCOL_FORMATS_MERMAID_SHAPES_H

#include "protocol/formats/common/record.h"

struct mermaid_shape {
    const char *names;        /* for `@{ shape: }`, the usual one first */
    const char *open, *close; /* the brackets for it, if there are any */
    const char *shape;        /* the contract's, if that is not a box */
    const char *outline;      /* of `data.style` */
    const char *corners; /* in hundredths of the box; "s" is a slant from the near side, and "S" from the far one */
    struct xy extra;     /* pixels beyond a plain box */
    double growth;       /* a factor beyond that, if any */
    bool round;          /* as high as wide */
    bool bare;           /* it shows no label, and `extra` is its whole size */
    int peripheries;     /* besides the first */
};

/* Brackets that start like others come first. Ends with an empty one. */
extern const struct mermaid_shape mermaid_shapes[];

/* NULL for a name that we do not know. */
const struct mermaid_shape *mermaid_shape_named(const char *name);

/* The nearest to a record's. */
const struct mermaid_shape *mermaid_shape_of(const json_t *node);

/* Sets the node's shape, its size where the daemon could not fit it, and the style's outline. A label wraps at
 * `wrapping` pixels. */
void mermaid_apply_shape(const struct mermaid_shape *shape, json_t *node, json_t *style, double wrapping);

#endif
