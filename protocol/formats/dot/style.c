/* DOT's colours, fonts, styles and arrows, as `data.style`. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/dot/reader.h"
#include "protocol/wire/text_size.h"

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

/* The first of the attributes that is set. */
static const char *either(const struct dot_owner *owner, const char *first, const char *second) {
    return dot_get(owner->attributes, dot_get(owner->attributes, first) ? first : second);
}

static void copy_text(const struct dot_owner *owner, json_t *style, const char *key, const char *attribute) {
    if (dot_get(owner->attributes, attribute))
        json_object_set_new(style, key, dot_plain_text(owner, attribute, NULL));
}

json_t *dot_font_style(const struct dot_owner *owner) {
    json_t *style = json_object();
    dot_set_font(style, dot_get(owner->attributes, "fontname"), dot_get(owner->attributes, "fontsize"));
    dot_set_colour(owner, style, "font_color", dot_get(owner->attributes, "fontcolor"));
    return style;
}

/* Gives whether the word asks for a fill. */
static bool apply_style_word(const struct dot_owner *owner, json_t *style, const char *word) {
    if (among_letters(word, "dashed dotted"))
        set_text(style, "dash", same_letters(word, "dashed") ? "dashed" : "dotted");
    else if (among_letters(word, "invis invisible"))
        set_flag(style, "hidden");
    else if (same_letters(word, "rounded"))
        set_flag(style, "rounded");
    else if (same_letters(word, "bold") || starts_with(word, "setlinewidth("))
        set_number(style, "stroke_width", clamp(number_in(strchr(word, '(') ? strchr(word, '(') + 1 : "", 2), 0, 100));
    else if (!among_letters(word, "solid filled"))
        report_undrawn(owner->reader->graph->report, owner->line, word);
    return among_letters(word, "filled radial striped wedged");
}

static json_t *common_style(const struct dot_owner *owner, bool *filled) {
    json_t *style = dot_font_style(owner);
    struct chars word = {0};
    *filled = false;
    for (const char *at = dot_get(owner->attributes, "style"); at && *(at += strspn(at, ", ")); at += word.length) {
        chars_cut(&word, 0);
        chars_add(&word, at, strcspn(at, ", "));
        *filled |= apply_style_word(owner, style, word.bytes);
    }
    chars_free(&word);
    if (dot_get(owner->attributes, "penwidth"))
        set_number(style, "stroke_width", clamp(number_in(dot_get(owner->attributes, "penwidth"), 1), 0, 100));
    dot_set_colour(owner, style, "stroke",
                   owner->is_graph ? either(owner, "pencolor", "color") : dot_get(owner->attributes, "color"));
    copy_text(owner, style, "tooltip", "tooltip");
    copy_text(owner, style, "link", dot_get(owner->attributes, "href") ? "href" : "URL");
    return style;
}

static void fill(const struct dot_owner *owner, json_t *style, const char *fallback) {
    set_text(style, "fill", fallback);
    dot_set_colour(owner, style, "fill", either(owner, "fillcolor", "color"));
}

json_t *dot_node_style(const struct dot_owner *owner) {
    bool filled, point = same_letters(dot_get(owner->attributes, "shape"), "point");
    json_t *style = common_style(owner, &filled);
    if (filled || point)
        fill(owner, style, point ? NULL : "#d3d3d3");
    return style;
}

json_t *dot_cluster_style(const struct dot_owner *owner) {
    bool filled;
    json_t *style = common_style(owner, &filled);
    dot_set_colour(owner, style, "fill", dot_get(owner->attributes, "bgcolor"));
    if (filled)
        fill(owner, style, get_text(style, "fill") ? NULL : "#d3d3d3");
    if (same(dot_get(owner->attributes, "peripheries"), "0"))
        set_text(style, "stroke", "none");
    const char *justified = dot_get(owner->attributes, "labeljust");
    if (justified && tolower((unsigned char)*justified) == 'r')
        set_text(style, "align", "right");
    return style;
}

json_t *dot_edge_style(const struct dot_owner *owner) {
    bool filled;
    json_t *style = common_style(owner, &filled);
    const char *direction = dot_get(owner->attributes, "dir"), *tail = dot_get(owner->attributes, "arrowtail");
    if (!among_letters(direction, "forward back both none"))
        direction = owner->reader->model.directed ? "forward" : "none";
    set_text(style, "head",
             among_letters(direction, "forward both") ? dot_get(owner->attributes, "arrowhead") : "none");
    if (among_letters(direction, "back both"))
        set_text(style, "tail", tail ? tail : "normal");
    if (dot_get(owner->attributes, "arrowsize"))
        set_number(style, "arrow_size", clamp(number_in(dot_get(owner->attributes, "arrowsize"), 1), 0, 10));
    if (get_number(style, "font_size", 0) * PIXEL == TEXT_LABEL_FONT)
        json_object_del(style, "font_size");
    copy_text(owner, style, "head_label", "headlabel");
    copy_text(owner, style, "tail_label", "taillabel");
    return style;
}
