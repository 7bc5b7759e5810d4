#include "protocol/svg/text.h"

#include <stdlib.h>
#include <string.h>

static const double SMALLEST_SCALE = 0.7;      /* of the wanted font size; smaller is no longer easy to read */
static const double BASELINE_BELOW_MID = 0.35; /* in font sizes: half the height of a capital */
static const double SLACK = 0.5;               /* pixels by which text may exceed its box, for rounding */

enum { FIRST_IDEOGRAPH = 0x2E80, SHRINKING_STEPS = 4 };

struct line {
    const char *start;
    size_t length;
    double width;
};

static double width_of(const char *text, size_t length, double size) {
    return (double)text_line_width(text, length, 100 * PIXEL) / (100 * PIXEL) * size;
}

static double line_height(double size) {
    return size * TEXT_LINE_HEIGHT(TEXT_NODE_FONT) / TEXT_NODE_FONT;
}

/* The end of the word at `text`, leading spaces included. A line may also break after a hyphen or before an ideograph.
 */
static const char *word_end(const char *text) {
    while (*text == ' ')
        text++;
    for (const char *start = text; *text && *text != ' ' && *text != '\n' && *text != '\r';) {
        const char *before = text;
        uint32_t character = text_next_character(&text);
        if (before > start && character >= FIRST_IDEOGRAPH && character < 0xD800)
            return before;
        if (before > start && character == '-')
            break;
    }
    return text;
}

/* Takes as many words as fit, and at least one. *text becomes NULL after the last line. */
static struct line take_line(const char **text, double room, double size) {
    struct line line = {.start = *text};
    const char *at = *text;
    for (const char *end; (end = word_end(at)) > at; at = end) {
        double width = line.width + width_of(at, (size_t)(end - at), size);
        if (width > room + SLACK && line.length > 0) {
            for (*text = at; **text == ' ';)
                (*text)++;
            return line;
        }
        line = (struct line){line.start, (size_t)(end - line.start), width};
    }
    text_line_length(at, text);
    return line;
}

char *svg_wrap(const char *text, double room, double size) {
    char *wrapped = malloc(2 * strlen(text) + 1);
    for (char *end = wrapped; wrapped && text;) {
        struct line line = take_line(&text, room, size);
        end = mempcpy(end, line.start, line.length);
        *end++ = text ? '\n' : '\0';
    }
    return wrapped;
}

struct setting {
    double size;
    int lines;
    bool fits;
};

static struct setting set_at(const char *text, struct svg_box box, double size) {
    struct setting setting = {.size = size, .fits = true};
    for (; text; setting.lines++)
        if (take_line(&text, box.width, size).width > box.width + SLACK)
            setting.fits = false;
    if ((setting.lines == 1 ? size : setting.lines * line_height(size)) > box.height + SLACK)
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
        struct line line = take_line(&text, box.width, font.size);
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
