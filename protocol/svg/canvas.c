#include "protocol/svg/canvas.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/wire/text_size.h"

/* Far beyond any drawing, and well within a long long. */
static const double LARGEST_NUMBER = 1e15;

/* By hand, since printf's decimal mark follows the locale. */
static void put_number(struct svg *svg, double value) {
    long long hundredths = fabs(value) < LARGEST_NUMBER ? llround(value * 100) : 0;
    char digits[24];
    char *start = digits + sizeof digits;
    long long rest = llabs(hundredths);
    for (int place = 0; rest > 0 || place < 3; place++, rest /= 10) {
        bool begun = start < digits + sizeof digits;
        if (place == 2 && begun)
            *--start = '.';
        if (place >= 2 || begun || rest % 10 != 0)
            *--start = (char)('0' + rest % 10);
    }
    if (hundredths < 0)
        *--start = '-';
    fwrite_unlocked(start, 1, (size_t)(digits + sizeof digits - start), svg->out);
}

static const char *escape_of(uint32_t character) {
    switch (character) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\t':
    case '\n':
    case '\r':
        return " ";
    default:
        /* XML has no way to write these. */
        return character < ' ' || (character >= 0xFFFD && character <= 0xFFFF) ? "\uFFFD" : NULL;
    }
}

void svg_put_text(struct svg *svg, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        const char *start = text;
        const char *escape = escape_of(text_next_character(&text));
        if (escape)
            fputs_unlocked(escape, svg->out);
        else
            fwrite_unlocked(start, 1, (size_t)(text - start), svg->out);
    }
}

void svg_put(struct svg *svg, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    for (const char *mark; (mark = strchr(format, '%')); format = mark + 2) {
        fwrite_unlocked(format, 1, (size_t)(mark - format), svg->out);
        if (mark[1] == 'f') {
            put_number(svg, va_arg(arguments, double));
        } else {
            const char *text = va_arg(arguments, const char *);
            svg_put_text(svg, text ? text : "", text ? strlen(text) : 0);
        }
    }
    fputs_unlocked(format, svg->out);
    va_end(arguments);
}

void svg_end_shape(struct svg *svg, const struct svg_paint *paint) {
    svg_put(svg, " fill=\"%s\" stroke=\"%s\" stroke-width=\"%f\"", paint->fill, paint->stroke, paint->width);
    if (paint->dashes)
        svg_put(svg, " stroke-dasharray=\"%s\"", paint->dashes);
    svg_put(svg, "/>");
}

void svg_rectangle(struct svg *svg, struct svg_box box, double radius, const struct svg_paint *paint) {
    svg_put(svg, "<rect x=\"%f\" y=\"%f\" width=\"%f\" height=\"%f\"", box.x, box.y, box.width, box.height);
    if (radius > 0)
        svg_put(svg, " rx=\"%f\"", fmin(radius, fmin(box.width, box.height) / 4));
    svg_end_shape(svg, paint);
}

void svg_outline(struct svg *svg, enum shape shape, struct svg_box box, const struct svg_paint *paint) {
    if (shape == SHAPE_BOX) {
        svg_rectangle(svg, box, 6, paint);
        return;
    }
    double x = box.x + box.width / 2;
    double y = box.y + box.height / 2;
    if (shape == SHAPE_ELLIPSE)
        svg_put(svg, "<ellipse cx=\"%f\" cy=\"%f\" rx=\"%f\" ry=\"%f\"", x, y, box.width / 2, box.height / 2);
    else
        svg_put(svg, "<path d=\"M%f %fL%f %fL%f %fL%f %fZ\"", x, box.y, box.x + box.width, y, x, box.y + box.height,
                box.x, y);
    svg_end_shape(svg, paint);
}

double svg_number(const json_t *record, const char *name) {
    double value = json_number_value(json_object_get(record, name));
    return fabs(value) < 1e12 ? value : 0;
}

struct svg_box svg_box_of(const json_t *record) {
    return (struct svg_box){svg_number(record, "x"), svg_number(record, "y"), fmax(0, svg_number(record, "width")),
                            fmax(0, svg_number(record, "height"))};
}

struct svg_box svg_label_box_of(const json_t *record) {
    return (struct svg_box){svg_number(record, "label_x"), svg_number(record, "label_y"),
                            fmax(0, svg_number(record, "label_width")), fmax(0, svg_number(record, "label_height"))};
}

enum shape svg_shape_of(const json_t *node) {
    if (has_text(node, "shape", "ellipse"))
        return SHAPE_ELLIPSE;
    return has_text(node, "shape", "diamond") ? SHAPE_DIAMOND : SHAPE_BOX;
}
