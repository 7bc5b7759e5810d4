/* The size of UTF-8 text, without fonts or a locale, so that every machine lays a graph out alike.
 * Widths are those of Helvetica and its twins (Arial, Liberation Sans); other scripts get a width that their usual
 * fonts stay within. Lines end at LF, CRLF or CR. */
#ifndef PROTOCOL_WIRE_TEXT_SIZE_H
#define PROTOCOL_WIRE_TEXT_SIZE_H

#include "protocol/base/buffer.h"
#include "protocol/wire/vocabulary.h"

#define TEXT_FONT_FAMILY "Helvetica, Arial, 'Liberation Sans', sans-serif"
#define TEXT_NODE_FONT (14 * PIXEL)  /* labels inside nodes; titles of groups and lanes */
#define TEXT_LABEL_FONT (12 * PIXEL) /* labels of edges; labels outside nodes */
#define TEXT_LINE_HEIGHT(font) ((font) + 4 * PIXEL)

#define TEXT_MARGIN 4.0 /* pixels between a label and the sides of its node */
#define TEXT_SLACK 0.5  /* pixels by which text may exceed its box, for rounding */

struct text_size {
    coord width, height;
};

/* The length of the well-formed character there, within `left` bytes, or 0. */
size_t text_utf8_length(const char *bytes, size_t left);
bool text_is_utf8(struct span text);

/* Steps past one character, which must not be the end. A byte that is not UTF-8 counts as U+FFFD. */
uint32_t text_next_character(const char **text);

/* The bytes up to the first line end; sets *next to the following line, or to NULL after the last. */
size_t text_line_length(const char *text, const char **next);

/* Of `length` bytes that hold no line end. */
coord text_line_width(const char *line, size_t length, coord font);

struct text_line {
    const char *start;
    size_t length;
    double width;
};

/* Takes as many words as fit in `room`, and at least one; *text becomes NULL after the last line. In pixels. */
struct text_line text_take_line(const char **text, double room, double size);

/* The pixels that a line of a label has in a node of that many. */
double text_room(double width, enum shape shape);

/* The bare text, all its lines. */
struct text_size text_measure(const char *text, coord font);

/* The rest give whole pixels, margins included. */

/* A node whose outline holds the label. NULL gives the contract's 80 by 40. */
struct text_size text_fit_node(const char *label, enum shape shape);

/* The height of a node of that width, whose label wraps. */
coord text_fit_height(const char *label, enum shape shape, coord width);

/* An edge's label, or a node's outside label. */
struct text_size text_fit_label(const char *label);

/* The title of a group or lane; the height is its default `header`. */
struct text_size text_fit_title(const char *label);

#endif
