#include "protocol/svg/text.h"

#include <stdlib.h>
#include <string.h>

static const double SMALLEST_SCALE = 0.7;      /* of the wanted font size; smaller is no longer easy to read */
static const double BASELINE_BELOW_MID = 0.35; /* in font sizes: half the height of a capital */

enum { SHRINKING_STEPS = 4 };

static double line_height(double size) {
    return size * TEXT_LINE_HEIGHT(TEXT_NODE_FONT) / TEXT_NODE_FONT;
}

struct setting {
    double size;
    int lines;
    bool fits;
};

static struct setting set_at(const char *text, struct svg_box box, double size) {
    struct setting setting = {.size = size, .fits = true};
    for (; text; setting.lines++)
        if (text_take_line(&text, box.width, size).width > box.width + TEXT_SLACK)
            setting.fits = false;
    if ((setting.lines == 1 ? size : setting.lines * line_height(size)) > box.height + TEXT_SLACK)
        setting.fits = false;
    return setting;
}

static struct setting set_to_fit(const char *text, struct svg_box box, double size) {
    struct setting setting = set_at(text, box, size);
    for (int step = 1; step <= SHRINKING_STEPS && !setting.fits; step++)
        setting = set_at(text, box, size * (1 - (1 - SMALLEST_SCALE) * step / SHRINKING_STEPS));
    return setting;
}

/* The box as the text sees it. */
static struct svg_box upright(struct svg_box box, bool upward) {
    double shift = (box.width - box.height) / 2;
    return upward ? (struct svg_box){box.x + shift, box.y - shift, box.height, box.width} : box;
}

bool svg_text_fits(const char *text, struct svg_box box, struct svg_font font) {
    return set_to_fit(text, upright(box, font.upward), font.size).fits;
}

static void put_font(struct svg *svg, struct svg_font font) {
    svg_put(svg, " font-size=\"%f\" fill=\"%s\"", font.size, font.colour);
    if (font.family)
        svg_put(svg, " font-family=\"%s\"", font.family);
    if (font.bold)
        svg_put(svg, " font-weight=\"bold\"");
    if (font.italic)
        svg_put(svg, " font-style=\"italic\"");
    if (font.align != SVG_CENTRE)
        svg_put(svg, " text-anchor=\"%s\"", font.align == SVG_LEFT ? "start" : "end");
}

void svg_text(struct svg *svg, const char *text, struct svg_box box, struct svg_font font) {
    if (!text)
        return;
    box = upright(box, font.upward);
    struct setting setting = set_to_fit(text, box, font.size);
    font.size = setting.size;
    struct svg_point middle = {box.x + box.width / 2, box.y + box.height / 2};
    const double anchors[] = {[SVG_CENTRE] = middle.x, [SVG_LEFT] = box.x, [SVG_RIGHT] = box.x + box.width};
    double top = middle.y - (setting.lines - 1) * line_height(font.size) / 2 + BASELINE_BELOW_MID * font.size;
    for (int i = 0; text; i++) {
        struct text_line line = text_take_line(&text, box.width, font.size);
        if (line.length == 0)
            continue;
        svg_put(svg, "<text x=\"%f\" y=\"%f\"", anchors[font.align], top + i * line_height(font.size));
        put_font(svg, font);
        if (font.upward)
            svg_put(svg, " transform=\"rotate(-90 %f %f)\"", middle.x, middle.y);
        svg_put(svg, ">");
        svg_put_text(svg, line.start, line.length);
        svg_put(svg, "</text>");
    }
}

void svg_caption(struct svg *svg, const json_t *caption, struct svg_font font) {
    if (json_object_get(caption, "x"))
        svg_text(svg, get_text(caption, "text"), svg_box_of(caption), font);
}
