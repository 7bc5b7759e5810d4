/* Text in a box. */
#ifndef PROTOCOL_SVG_TEXT_H
#define PROTOCOL_SVG_TEXT_H

#include "protocol/svg/canvas.h"
#include "protocol/wire/text_size.h"

enum svg_align { SVG_CENTRE, SVG_LEFT, SVG_RIGHT };

struct svg_font {
    double size;
    const char *colour;
    const char *family; /* NULL is the document's */
    bool bold, italic;
    enum svg_align align;
    bool upward; /* turned to read from bottom to top */
};

#define SVG_NODE_FONT ((struct svg_font){.size = (double)TEXT_NODE_FONT / PIXEL, .colour = "#1c2333"})
#define SVG_LABEL_FONT ((struct svg_font){.size = (double)TEXT_LABEL_FONT / PIXEL, .colour = "#434c5e"})

/* Centred from top to bottom. Text that is too large is wrapped, then made somewhat smaller, and then overflows. */
void svg_text(struct svg *svg, const char *text, struct svg_box box, struct svg_font font);

/* A label that is a record of its own, at a port or at an end of an edge. */
void svg_caption(struct svg *svg, const json_t *caption, struct svg_font font);

/* Whether svg_text would stay within the box. */
bool svg_text_fits(const char *text, struct svg_box box, struct svg_font font);

#endif
