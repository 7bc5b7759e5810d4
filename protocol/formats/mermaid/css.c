#include "protocol/formats/mermaid/css.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "protocol/formats/dot/reader.h"

/* Mermaid's text is 16 pixels high where ours is 14. */
static const double FONT_SCALE = 14.0 / 16;

static const char *const colours[][2] = {{"fill", "fill"}, {"stroke", "stroke"}, {"color", "font_color"}};

static bool read_rgb(const char *value, char *hex, size_t size) {
    char *at = strchr(value, '(');
    double parts[] = {0, 0, 0, 1};
    int count = 0;
    for (char *end; at && count < 4; at = end) {
        at += strspn(at, "(, /");
        double part = strtod(at, &end);
        if (end == at || !isfinite(part))
            break;
        parts[count] = *end == '%' ? part * (count < 3 ? 2.55 : 0.01) : part;
        end += *end == '%';
        count++;
    }
    for (size_t i = 0; i < 3 + (parts[3] < 1); i++)
        snprintf(hex + 1 + 2 * i, size - 1 - 2 * i, "%02lx", lround(clamp(parts[i] * (i < 3 ? 1 : 255), 0, 255)));
    return count >= 3;
}

/* CSS has X11's names, but means another colour by these. */
static long named_colour(const char *name) {
    static const struct {
        const char *names;
        long rgb;
    } own[] = {{"gray grey", 0x808080}, {"green", 0x008000}, {"maroon", 0x800000}, {"purple", 0x800080}};
    for (size_t i = 0; i < LENGTH_OF(own); i++)
        if (among(name, own[i].names))
            return own[i].rgb;
    return dot_named_colour("", name);
}

static bool read_colour(json_t *style, const char *key, const char *value) {
    char hex[16] = "#";
    long named = named_colour(value);
    if (among(value, "none transparent"))
        set_text(style, key, "none");
    else if (is_hex_colour(value))
        set_text(style, key, value);
    else if (value[0] == '#' && strlen(value) == 5 && strspn(value + 1, "0123456789abcdef") == 4)
        json_object_set_new(style, key,
                            json_sprintf("#%c%c%c%c%c%c%c%c", value[1], value[1], value[2], value[2], value[3],
                                         value[3], value[4], value[4]));
    else if (starts_with(value, "rgb") && read_rgb(value, hex, sizeof hex))
        set_text(style, key, hex);
    else if (named >= 0)
        json_object_set_new(style, key, json_sprintf("#%06lx", named));
    else
        return false;
    return true;
}

static bool read_font(json_t *style, const char *name, const char *value) {
    double number = number_in(value, -1);
    if (same(name, "font-size") && number > 0) {
        double pixels = strstr(value, "em") ? 16 * number : number * (strchr(value, '%') ? 0.16 : 1);
        set_number(style, "font_size", clamp(pixels * FONT_SCALE, 1, 1000));
    } else if (same(name, "font-weight")) {
        json_object_set_new(style, "bold", json_boolean(starts_with(value, "bold") || number >= 600));
    } else if (same(name, "font-style")) {
        json_object_set_new(style, "italic", json_boolean(!same(value, "normal")));
    } else if (same(name, "font-family")) {
        dot_set_font(style, value, NULL);
    } else if (same(name, "text-align") && among(value, "left center right")) {
        set_text(style, "align", value);
    } else {
        return false;
    }
    return true;
}

static bool read_declaration(json_t *style, const char *name, const char *value) {
    for (size_t i = 0; i < LENGTH_OF(colours); i++)
        if (same(name, colours[i][0]))
            return read_colour(style, colours[i][1], value);
    double number = number_in(value, 0);
    if (same(name, "stroke-width"))
        set_number(style, "stroke_width", clamp(number, 0, 100));
    else if (same(name, "stroke-dasharray"))
        set_text(style, "dash", number <= 0 ? "solid" : (const char *[]){"dotted", "dashed"}[number > 2]);
    else if (among(name, "rx ry"))
        json_object_set_new(style, "rounded", json_boolean(number > 0));
    else
        return read_font(style, name, value);
    return true;
}

static void copy_lowered(char *to, size_t size, const char *from, const char *end) {
    size_t length = 0;
    for (from += strspn(from, SPACES); from < end && *from != '!' && length < size - 1; from++)
        to[length++] = (char)(*from & 0x80 ? '?' : tolower((unsigned char)*from));
    while (length > 0 && isspace((unsigned char)to[length - 1]))
        length--;
    to[length] = '\0';
}

/* A comma ends a declaration only if another name and colon follow. */
static const char *declaration_end(const char *at) {
    for (; *at; at++) {
        const char *next = *at == ',' ? at + 1 + strspn(at + 1, SPACES) : NULL;
        if (next && (!*next || next[strcspn(next, ":,(")] == ':'))
            break;
    }
    return at;
}

static void read_declarations(json_t *style, const char *css, struct format_report *report, int line) {
    for (const char *end; css && *(css += strspn(css, SPACES ",")); css = end) {
        char name[32], value[64];
        end = declaration_end(css);
        const char *colon = memchr(css, ':', end - css);
        copy_lowered(name, sizeof name, css, colon ? colon : end);
        copy_lowered(value, sizeof value, colon ? colon + 1 : end, end);
        if (!read_declaration(style, name, value) && report)
            report_undrawn(report, line, name);
    }
}

void mermaid_read_css(json_t *style, const json_t *definitions, const char *classes, const char *css,
                      struct format_report *report, int line) {
    for (size_t length; classes && *(classes += strspn(classes, " ")); classes += length) {
        length = strcspn(classes, " ");
        read_declarations(style, json_string_value(json_object_getn(definitions, classes, length)), report, line);
    }
    read_declarations(style, css, report, line);
}

static bool differs(const json_t *style, const json_t *base, const char *key) {
    const json_t *value = json_object_get(style, key);
    if (json_is_number(value))
        return json_number_value(value) != get_number(base, key, NAN);
    return value && !json_equal(value, json_object_get(base, key));
}

static void declare(struct chars *css, const char *name, const char *value, const char *unit) {
    chars_print(css, "%s%s:%s%s", css->length ? "," : "", name, value, unit);
}

void mermaid_write_css(struct chars *css, const json_t *style, const json_t *base) {
    for (size_t i = 0; i < LENGTH_OF(colours); i++) {
        const char *colour = get_text(style, colours[i][1]);
        if (differs(style, base, colours[i][1]) && (is_hex_colour(colour) || same(colour, "none")))
            declare(css, colours[i][0], colour, "");
    }
    if (differs(style, base, "stroke_width"))
        declare(css, "stroke-width", DECIMAL(get_number(style, "stroke_width", 1)), "px");
    if (differs(style, base, "dash") && (get_text(base, "dash") || !has_text(style, "dash", "solid")))
        declare(css, "stroke-dasharray",
                has_text(style, "dash", "solid") ? "0"
                                                 : (const char *[]){"6 4", "2 3"}[has_text(style, "dash", "dotted")],
                "");
    if (differs(style, base, "font_size"))
        declare(css, "font-size", DECIMAL(get_number(style, "font_size", 14) / FONT_SCALE), "px");
    if (differs(style, base, "font_family") && among(get_text(style, "font_family"), "serif monospace"))
        declare(css, "font-family", get_text(style, "font_family"), "");
    if (differs(style, base, "bold"))
        declare(css, "font-weight", get_flag(style, "bold") ? "bold" : "normal", "");
    if (differs(style, base, "italic"))
        declare(css, "font-style", get_flag(style, "italic") ? "italic" : "normal", "");
}

void mermaid_copy_css(struct chars *to, const char *css) {
    for (const char *end; css && *(css += strspn(css, SPACES ",")); css = end) {
        char name[32], value[64], hex[16] = "#";
        end = declaration_end(css);
        const char *colon = memchr(css, ':', end - css);
        if (!memchr(css, '(', end - css)) {
            chars_print(to, "%s%.*s", to->length ? "," : "", (int)(end - css), css);
        } else if (colon) {
            copy_lowered(name, sizeof name, css, colon);
            copy_lowered(value, sizeof value, colon + 1, end);
            if (!strchr(name, '(') && starts_with(value, "rgb") && read_rgb(value, hex, sizeof hex))
                declare(to, name, hex, "");
        }
    }
}
