#include "protocol/svg/style.h"

#include <math.h>
#include <string.h>

static const char *colour_of(const json_t *style, const char *name, const char *fallback) {
    const char *colour = get_text(style, name);
    bool hexadecimal = colour && colour[0] == '#' && !colour[1 + strspn(colour + 1, "0123456789abcdefABCDEF")];
    return hexadecimal || has_text(style, name, "none") ? colour : fallback;
}

struct svg_paint svg_styled_paint(const json_t *style, struct svg_paint paint) {
    paint.fill = colour_of(style, "fill", paint.fill);
    paint.stroke = colour_of(style, "stroke", paint.stroke);
    if (json_is_number(json_object_get(style, "stroke_width")))
        paint.width = fmax(0, svg_number(style, "stroke_width"));
    if (get_text(style, "dash"))
        paint.dashes = has_text(style, "dash", "dashed") ? "6 4" : NULL;
    if (has_text(style, "dash", "dotted"))
        paint.dashes = "1.5 3.5";
    return paint;
}

struct svg_font svg_styled_font(const json_t *style, struct svg_font font) {
    font.colour = colour_of(style, "font_color", font.colour);
    if (svg_number(style, "font_size") >= 1)
        font.size = fmin(svg_number(style, "font_size"), 1000);
    if (has_text(style, "font_family", "serif"))
        font.family = "Times, 'Times New Roman', 'Liberation Serif', serif";
    else if (has_text(style, "font_family", "monospace"))
        font.family = "'Courier New', 'Liberation Mono', monospace";
    font.bold |= get_flag(style, "bold");
    font.italic |= get_flag(style, "italic");
    if (get_text(style, "align"))
        font.align = has_text(style, "align", "left") ? SVG_LEFT : SVG_CENTRE;
    if (has_text(style, "align", "right"))
        font.align = SVG_RIGHT;
    return font;
}

const char *svg_safe_link(const json_t *style) {
    static const char *const schemes[] = {"http:", "https:", "mailto:"};
    const char *link = get_text(style, "link");
    /* Doxygen puts its own links in the place of those like "\\ref A::b". */
    if (!link || link[strcspn(link, ":/?#\\")] != ':')
        return link;
    for (size_t i = 0; i < sizeof schemes / sizeof *schemes; i++)
        if (strncasecmp(link, schemes[i], strlen(schemes[i])) == 0)
            return link;
    return NULL;
}

void svg_glyph(struct svg *svg, const char *path, struct svg_point at, struct svg_point unit, struct svg_paint paint) {
    double scale = hypot(unit.x, unit.y);
    if (scale < 0.01)
        return;
    svg_put(svg, "<path d=\"%s\" transform=\"translate(%f %f)", path, at.x, at.y);
    if (unit.x != 1 || unit.y != 0)
        svg_put(svg, " rotate(%f) scale(%f)", atan2(unit.y, unit.x) * 180 / M_PI, scale);
    svg_put(svg, "\"");
    paint.width /= scale;
    svg_end_shape(svg, &paint);
}

struct svg_box svg_inset(struct svg_box box, double margin) {
    margin = fmin(margin, fmin(box.width, box.height) / 2);
    return (struct svg_box){box.x + margin, box.y + margin, box.width - 2 * margin, box.height - 2 * margin};
}
