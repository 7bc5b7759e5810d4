/* How the kinds of links look. */
#ifndef PROTOCOL_FORMATS_MERMAID_LINKS_H
#define PROTOCOL_FORMATS_MERMAID_LINKS_H

#include "protocol/formats/mermaid/chart.h"

#define MERMAID_THICK_WIDTH 3.0

static inline void mermaid_set_stroke(json_t *style, enum mermaid_stroke stroke) {
    if (stroke == STROKE_THICK)
        set_number(style, "stroke_width", MERMAID_THICK_WIDTH);
    else if (stroke == STROKE_DOTTED)
        set_text(style, "dash", "dashed");
    else if (stroke == STROKE_INVISIBLE)
        set_flag(style, "hidden");
}

/* What the settings `curve` and `layout` ask for. */
static inline const char *mermaid_routing(const char *preamble) {
    const char *curve = mermaid_setting(preamble, "curve");
    if (starts_with(curve, "step") || (!curve && starts_with(mermaid_setting(preamble, "layout"), "elk")))
        return "orthogonal";
    return same(curve, "linear") ? "polyline" : "spline";
}

#endif
