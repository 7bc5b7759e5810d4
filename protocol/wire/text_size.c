#include "protocol/wire/text_size.h"

#include <stdbool.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
    REPLACEMENT_CHARACTER = 0xFFFD,
    ZERO_WIDTH_JOINER = 0x200D,
    FIRST_IDEOGRAPH = 0x2E80,
    /* Advances are in hundredths of the font size. */
    ADVANCE_UNLISTED = 68,
    ADVANCE_EMOJI = 125
};

static const uint8_t ascii[] = {28, 28, 35, 56, 56, 89, 67, 19, 33, 33, 39, 58, 28, 33,  28, 28, 56, 56, 56,
                                56, 56, 56, 56, 56, 56, 56, 28, 28, 58, 58, 58, 56, 102, 67, 67, 72, 72, 67,
                                61, 78, 72, 28, 50, 67, 56, 83, 72, 78, 67, 78, 72, 67,  61, 72, 67, 94, 67,
                                67, 61, 28, 28, 28, 47, 56, 33, 56, 56, 50, 56, 56, 28,  56, 56, 22, 22, 50,
                                22, 83, 56, 56, 56, 56, 33, 50, 28, 56, 50, 72, 50, 50,  50, 33, 26, 33, 58};
static const uint8_t latin[] = {
    28, 33, 56, 56, 56, 56, 26, 56, 33, 74, 37,  56, 58, 33, 74, 55, 40, 55, 33, 33, 33, 58, 54, 33, 33, 33, 37, 56,
    83, 83, 83, 61, 67, 67, 67, 67, 67, 67, 100, 72, 67, 67, 67, 67, 28, 28, 28, 28, 72, 72, 78, 78, 78, 78, 78, 58,
    78, 72, 72, 72, 72, 67, 67, 61, 56, 56, 56,  56, 56, 56, 89, 50, 56, 56, 56, 56, 28, 28, 28, 28, 56, 56, 56, 56,
    56, 56, 56, 55, 61, 56, 56, 56, 56, 50, 56,  50, 67, 56, 67, 56, 67, 56, 72, 50, 72, 50, 72, 50, 72, 50, 72, 61,
    72, 56, 67, 56, 67, 56, 67, 56, 67, 56, 67,  56, 78, 56, 78, 56, 78, 56, 78, 56, 72, 56, 72, 56, 28, 28, 28, 28,
    28, 28, 28, 22, 28, 28, 73, 44, 50, 22, 67,  50, 50, 56, 22, 56, 22, 56, 29, 56, 33, 56, 22, 72, 56, 72, 56, 72,
    56, 60, 72, 56, 78, 56, 78, 56, 78, 56, 100, 94, 72, 33, 72, 33, 72, 33, 67, 50, 67, 50, 67, 50, 67, 50, 61, 28,
    61, 38, 61, 28, 72, 56, 72, 56, 72, 56, 72,  56, 72, 56, 72, 56, 94, 72, 67, 50, 67, 61, 50, 61, 50, 61, 50, 22};
static const uint8_t greek[] = {67, 28, 78, 84, 38, 60, 77, 60, 86, 75, 22, 67, 67, 55, 67, 67, 61, 72, 78,
                                28, 67, 67, 83, 72, 65, 78, 72, 67, 60, 62, 61, 67, 80, 67, 84, 75, 28, 67,
                                58, 45, 56, 22, 55, 58, 58, 50, 56, 45, 44, 56, 56, 22, 50, 50, 58, 50, 45,
                                56, 69, 57, 48, 62, 40, 55, 65, 52, 71, 78, 22, 55, 56, 55, 78};
static const uint8_t cyrillic[] = {67, 67, 86, 54, 72, 67, 28,  28, 50, 106, 101, 85, 58, 72, 64, 72, 67, 66, 67, 54,
                                   68, 67, 92, 60, 72, 72, 58,  66, 83, 72,  78,  72, 67, 72, 61, 64, 76, 67, 74, 67,
                                   92, 94, 79, 89, 66, 72, 101, 72, 56, 57,  53,  36, 58, 56, 67, 46, 56, 56, 44, 58,
                                   69, 55, 56, 54, 56, 50, 46,  50, 82, 50,  57,  52, 80, 82, 62, 72, 52, 51, 75, 54,
                                   56, 56, 56, 36, 51, 50, 22,  28, 22, 91,  81,  56, 44, 56, 50, 55};

/* Sorted. A range has one advance, or a table of them. */
static const struct range {
    uint32_t first, last;
    uint8_t advance;
    const uint8_t *table;
} ranges[] = {
    {0x0000, 0x0008, 0, NULL},
    {0x0009, 0x0009, 28, NULL}, /* a tab is drawn as a space */
    {0x000A, 0x001F, 0, NULL},
    {0x0020, 0x007E, 0, ascii},
    {0x007F, 0x009F, 0, NULL},
    {0x00A0, 0x017F, 0, latin},
    {0x0300, 0x036F, 0, NULL}, /* combining marks */
    {0x0386, 0x03CE, 0, greek},
    {0x0400, 0x045F, 0, cyrillic},
    {0x0591, 0x05BD, 0, NULL},  /* Hebrew points */
    {0x05BE, 0x064A, 60, NULL}, /* Hebrew, Arabic */
    {0x064B, 0x065F, 0, NULL},  /* Arabic vowel marks */
    {0x0B80, 0x0DFF, 90, NULL}, /* Tamil to Sinhala */
    {0x0E31, 0x0E31, 0, NULL},  /* Thai marks above and below */
    {0x0E34, 0x0E3A, 0, NULL},
    {0x0E47, 0x0E4E, 0, NULL},
    {0x1000, 0x109F, 90, NULL},  /* Myanmar */
    {0x1100, 0x115F, 100, NULL}, /* Hangul initials, which the rest of their syllable joins */
    {0x1160, 0x11FF, 0, NULL},
    {0x1AB0, 0x1AFF, 0, NULL}, /* combining marks */
    {0x1DC0, 0x1DFF, 0, NULL},
    {0x200B, 0x200F, 0, NULL}, /* joiners and direction marks */
    {0x2014, 0x2015, 100, NULL},
    {0x2018, 0x201F, 33, NULL}, /* quotation marks */
    {0x2026, 0x2026, 100, NULL},
    {0x202A, 0x202E, 0, NULL},
    {0x2060, 0x206F, 0, NULL},
    {0x20D0, 0x20FF, 0, NULL},
    {0x2100, 0x25FF, 100, NULL}, /* arrows, mathematics, shapes */
    {0x2600, 0x27BF, ADVANCE_EMOJI, NULL},
    {0x27C0, 0x3098, 100, NULL}, /* more symbols, then Chinese, Japanese and Korean */
    {0x3099, 0x309A, 0, NULL},
    {0x309B, 0xD7FF, 100, NULL},
    {0xF900, 0xFAFF, 100, NULL},
    {0xFE00, 0xFE0F, 0, NULL}, /* variation selectors */
    {0xFE10, 0xFE6F, 100, NULL},
    {0xFEFF, 0xFEFF, 0, NULL},
    {0xFF00, 0xFF60, 100, NULL}, /* full-width forms */
    {0xFF61, 0xFFDF, 50, NULL},  /* half-width forms */
    {0xFFE0, 0xFFFF, 100, NULL},
    {0x1F000, 0x1F1E5, ADVANCE_EMOJI, NULL},
    {0x1F200, 0x1F3FA, ADVANCE_EMOJI, NULL},
    {0x1F3FB, 0x1F3FF, 0, NULL}, /* skin tones */
    {0x1F400, 0x1FAFF, ADVANCE_EMOJI, NULL},
    {0x20000, 0x3FFFF, 100, NULL},
    {0xE0000, 0xE01EF, 0, NULL}, /* tags and variation selectors */
};

static int advance_of(uint32_t character) {
    size_t low = 0;
    size_t high = COUNT(ranges);
    while (low < high) {
        size_t middle = (low + high) / 2;
        const struct range *range = &ranges[middle];
        if (character < range->first)
            high = middle;
        else if (character > range->last)
            low = middle + 1;
        else
            return range->table ? range->table[character - range->first] : range->advance;
    }
    return ADVANCE_UNLISTED;
}

size_t text_utf8_length(const char *bytes, size_t left) {
    const uint8_t *at = (const uint8_t *)bytes;
    if (*at < 0x80)
        return 1;
    size_t length = 2 + (*at >= 0xE0) + (*at >= 0xF0);
    if (*at < 0xC2 || *at > 0xF4 || length > left)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((at[i] & 0xC0) != 0x80)
            return 0;
    bool overlong = (*at == 0xE0 && at[1] < 0xA0) || (*at == 0xF0 && at[1] < 0x90);
    bool no_character = (*at == 0xED && at[1] > 0x9F) || (*at == 0xF4 && at[1] > 0x8F);
    return overlong || no_character ? 0 : length;
}

bool text_is_utf8(struct span text) {
    for (size_t at = 0, length; at < text.size; at += length)
        if (!(length = text_utf8_length(text.bytes + at, text.size - at)))
            return false;
    return true;
}

uint32_t text_next_character(const char **text) {
    const uint8_t *bytes = (const uint8_t *)*text;
    size_t length = text_utf8_length(*text, SIZE_MAX); /* the NUL ends any character */
    *text += length ? length : 1;
    if (length < 2)
        return length ? bytes[0] : REPLACEMENT_CHARACTER;
    uint32_t character = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++)
        character = character << 6 | (bytes[i] & 0x3FU);
    return character;
}

size_t text_line_length(const char *text, const char **next) {
    size_t length = strcspn(text, "\r\n");
    const char *end = text + length;
    *next = *end ? end + 1 + (end[0] == '\r' && end[1] == '\n') : NULL;
    return length;
}

coord text_line_width(const char *line, size_t length, coord font) {
    coord total = 0;
    bool joined = false;
    for (const char *end = line + length; line < end;) {
        uint32_t character = text_next_character(&line);
        int advance = advance_of(character);
        /* Emoji with joiners between them are one picture. */
        if (!joined || advance != ADVANCE_EMOJI)
            total += advance;
        joined = character == ZERO_WIDTH_JOINER;
    }
    return total * font / 100;
}

static double width_of(const char *text, size_t length, double size) {
    return (double)text_line_width(text, length, 100 * PIXEL) / (100 * PIXEL) * size;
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

struct text_line text_take_line(const char **text, double room, double size) {
    struct text_line line = {.start = *text};
    const char *at = *text;
    for (const char *end; (end = word_end(at)) > at; at = end) {
        double width = line.width + width_of(at, (size_t)(end - at), size);
        if (width > room + TEXT_SLACK && line.length > 0) {
            for (*text = at; **text == ' ';)
                (*text)++;
            return line;
        }
        line = (struct text_line){line.start, (size_t)(end - line.start), width};
    }
    text_line_length(at, text);
    return line;
}

static coord larger(coord a, coord b) {
    return a > b ? a : b;
}

struct text_size text_measure(const char *text, coord font) {
    struct text_size size = {0, 0};
    while (text) {
        const char *line = text;
        size.width = larger(size.width, text_line_width(line, text_line_length(line, &text), font));
        size.height += TEXT_LINE_HEIGHT(font);
    }
    return size;
}

/* Even sizes put middles, and so straight edges, on whole pixels. */
static struct text_size in_even_pixels(coord width, coord height) {
    const coord step = 2 * PIXEL;
    return (struct text_size){(width + step - 1) / step * step, (height + step - 1) / step * step};
}

static struct text_size outline_around(struct text_size text, enum shape shape) {
    coord width = text.width + 28 * PIXEL;
    coord height = text.height + 18 * PIXEL;
    /* The text's corners lie within the outline: (w/W)^2 + (h/H)^2 <= 1 for an ellipse, w/W + h/H <= 1 for a diamond.
     */
    if (shape == SHAPE_ELLIPSE) {
        width = text.width * 5 / 4 + 20 * PIXEL;
        height = text.height * 5 / 3 + 6 * PIXEL;
    } else if (shape == SHAPE_DIAMOND) {
        width = text.width * 3 / 2 + 20 * PIXEL;
        height = text.height * 3;
    }
    return in_even_pixels(larger(width, 56 * PIXEL), larger(height, 40 * PIXEL));
}

struct text_size text_fit_node(const char *label, enum shape shape) {
    if (!label)
        return (struct text_size){80 * PIXEL, 40 * PIXEL};
    return outline_around(text_measure(label, TEXT_NODE_FONT), shape);
}

double text_room(double width, enum shape shape) {
    static const double side_share[] = {[SHAPE_BOX] = 0, [SHAPE_ELLIPSE] = 0.06, [SHAPE_DIAMOND] = 0.15};
    double room = width - 2 * (TEXT_MARGIN + width * side_share[shape]);
    return room > 0 ? room : 0;
}

coord text_fit_height(const char *label, enum shape shape, coord width) {
    struct text_size text = {0, 0};
    for (double room = text_room((double)width / PIXEL, shape); label; text.height += TEXT_LINE_HEIGHT(TEXT_NODE_FONT))
        text_take_line(&label, room, (double)TEXT_NODE_FONT / PIXEL);
    return outline_around(text, shape).height;
}

struct text_size text_fit_label(const char *label) {
    struct text_size text = text_measure(label, TEXT_LABEL_FONT);
    return in_even_pixels(text.width + 6 * PIXEL, text.height + 2 * PIXEL);
}

struct text_size text_fit_title(const char *label) {
    struct text_size text = text_measure(label, TEXT_NODE_FONT);
    return in_even_pixels(text.width + 24 * PIXEL, text.height + 10 * PIXEL);
}
