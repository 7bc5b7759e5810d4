/* DOT's styles and arrows, as `data.style`. */
#include <ctype.h>

#include <string.h>

#include "protocol/formats/dot/reader.h"
#include "protocol/wire/text_size.h"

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

void dot_set_link(const struct dot_owner *owner, json_t *style) {
    struct chars link = {0};
    if (!either(owner, "href", "URL"))
        return;
    dot_substitute_names(owner, either(owner, "href", "URL"), &link);
    json_object_set_new(style, "link", chars_to_json(&link));
    copy_text(owner, style, "link_target", "target");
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
    dot_set_link(owner, style);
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
    return style;
}
