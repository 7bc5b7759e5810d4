/* DOT's colours and fonts. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/dot/reader.h"

enum { COLOUR_BYTES = 64 };

static long hsv_colour(const char *text) {
    double hsv[3];
    for (int i = 0; i < 3; i++) {
        char *end;
        hsv[i] = clamp(strtod(text, &end), 0, 1);
        if (end == text)
            return -1;
        text = end + strspn(end, ", ");
    }
    long rgb = 0;
    for (int turn = 5; turn > 0; turn -= 2) {
        double sector = fmod(turn + hsv[0] * 6, 6);
        rgb = rgb << 8 | lround(255 * hsv[2] * (1 - hsv[1] * clamp(fmin(sector, 4 - sector), 0, 1)));
    }
    return rgb;
}

static void copy_lowered(char *to, const char *from, const char *stops) {
    size_t length = 0;
    for (; from && *from && !strchr(stops, *from) && length < COLOUR_BYTES - 1; from++)
        if (*from != ' ')
            to[length++] = (char)tolower((unsigned char)*from);
    to[length] = '\0';
}

/* Leaves `name` as "#rrggbb", "#rrggbbaa" or "none". */
static bool resolve_colour(const char *colour, const char *default_scheme, char *name) {
    copy_lowered(name, colour, ":;");
    if (among(name, "none transparent invis"))
        return snprintf(name, COLOUR_BYTES, "none") > 0;
    if (name[0] == '#')
        return is_hex_colour(name);
    char scheme[COLOUR_BYTES];
    copy_lowered(scheme, name[0] == '/' && name[1] != '/' ? name + 1 : default_scheme, "/");
    long rgb = hsv_colour(colour);
    if (rgb < 0)
        rgb = dot_named_colour(scheme, strrchr(name, '/') ? strrchr(name, '/') + 1 : name);
    return rgb >= 0 && snprintf(name, COLOUR_BYTES, "#%06lx", rgb) > 0;
}

void dot_set_colour(const struct dot_owner *owner, json_t *style, const char *key, const char *colour) {
    struct format_report *report = owner->reader->graph->report;
    char name[COLOUR_BYTES];
    if (is_blank(colour))
        return;
    if (strchr(colour, ':'))
        report_undrawn(report, owner->line, "colour lists");
    if (resolve_colour(colour, dot_get(owner->attributes, "colorscheme"), name))
        set_text(style, key, name);
    else
        report_warning(report, owner->line, "unknown colour \"%s\"", colour);
}

static bool mentions(const char *text, const char *words) {
    for (char word[16]; text && *words; words += strlen(word) + (words[strlen(word)] == ' ')) {
        snprintf(word, sizeof word, "%.*s", (int)strcspn(words, " "), words);
        if (strcasestr(text, word))
            return true;
    }
    return false;
}

/* Sizes must not depend on the fonts installed, so a name only picks one of three families. */
void dot_set_font(json_t *style, const char *name, const char *size) {
    if (mentions(name, "cour mono consol menlo"))
        set_text(style, "font_family", "monospace");
    else if (mentions(name, "serif times palatino bookman schlbk georgia garamond") && !mentions(name, "sans"))
        set_text(style, "font_family", "serif");
    if (mentions(name, "bold demi"))
        set_flag(style, "bold");
    if (mentions(name, "italic oblique"))
        set_flag(style, "italic");
    if (number_in(size, 0) > 0)
        set_number(style, "font_size", clamp(number_in(size, 0), 1, 1000));
}
