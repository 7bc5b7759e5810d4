#include "protocol/formats/mermaid/text.h"

#include <ctype.h>

#include "protocol/formats/common/html.h"

#define BREAKING_TAGS "br p div li tr hr h1 h2 h3 h4 h5 h6"
#define OTHER_TAGS                                                                                                     \
    "b strong i em u s del ins span small big sub sup code tt pre kbd mark font a center ul ol img table td th"

enum { LONGEST_TAG = 2048 };

struct decoding {
    const char *at;
    int bold, italic;                   /* how many of their marks are open */
    size_t letters, in_bold, in_italic; /* the bytes that are no space */
    struct chars text;
    bool dropped;
};

/* Other words in angle brackets, as in List<String>, stay text. */
static bool take_tag(struct decoding *decoding) {
    const char *at = decoding->at, *name = at + 1 + (at[1] == '/');
    char word[8];
    size_t length = 0;
    while (length < sizeof word - 1 && isalnum((unsigned char)name[length]))
        length++;
    snprintf(word, sizeof word, "%.*s", (int)length, name);
    const char *end = memchr(at, '>', strnlen(at, LONGEST_TAG));
    if (!end || !strchr(" />", name[length]) || !among_letters(word, BREAKING_TAGS " " OTHER_TAGS))
        return false;

    int step = at[1] == '/' ? -1 : 1;
    if (among_letters(word, "b strong"))
        decoding->bold += step;
    else if (among_letters(word, "i em"))
        decoding->italic += step;
    else if (!same_letters(word, "br"))
        decoding->dropped = true;
    if (among_letters(word, BREAKING_TAGS))
        chars_put(&decoding->text, "\n");
    decoding->at = end + 1;
    return true;
}

/* A mark opens before a word and closes after one. An underscore within a word is a letter. */
static bool take_emphasis(struct decoding *decoding) {
    const char *at = decoding->at;
    int length = at[1] == at[0] ? 2 : 1, *open = length == 2 ? &decoding->bold : &decoding->italic;
    bool closes = *open > 0 && !isspace((unsigned char)at[-1]);
    bool opens = !isspace((unsigned char)at[length]) && memchr(at + length, *at, strnlen(at + length, LONGEST_TAG));
    if ((!opens && !closes) || (*at == '_' && isalnum((unsigned char)at[-1]) && isalnum((unsigned char)at[length])))
        return false;
    *open = !closes;
    decoding->at += length;
    return true;
}

/* Mermaid writes "#" for HTML's "&" and "&#". */
static uint32_t take_entity(const char **text) {
    if (**text == '&' || !isdigit((unsigned char)(*text)[1]))
        return html_entity(text);
    size_t digits = strspn(*text + 1, "0123456789");
    uint32_t code = (*text)[digits + 1] == ';' ? (uint32_t)clamp(number_in(*text + 1, 0), 0, 0x110000) : 0;
    *text += code ? digits + 2 : 0;
    return code;
}

/* Font Awesome's, such as fa:fa-user. */
static size_t icon_length(const char *at) {
    const char *colon = starts_with(at, "fa") ? at + 2 + (at[2] && strchr("bklrs", at[2])) : NULL;
    return colon && starts_with(colon, ":fa-")
               ? colon + 1 + strspn(colon + 1, "abcdefghijklmnopqrstuvwxyz0123456789-") - at
               : 0;
}

static void take_character(struct decoding *decoding) {
    uint32_t code = strchr("&#", *decoding->at) ? take_entity(&decoding->at) : 0;
    bool letter = code || !isspace((unsigned char)*decoding->at);
    if (code)
        chars_put_character(&decoding->text, code);
    else
        chars_add(&decoding->text, decoding->at++, 1);
    decoding->letters += letter;
    decoding->in_bold += letter && decoding->bold > 0;
    decoding->in_italic += letter && decoding->italic > 0;
}

struct mermaid_text mermaid_read_text(const char *label) {
    size_t length = strlen(label);
    bool markdown = length >= 2 && label[0] == '`' && label[length - 1] == '`';
    struct decoding decoding = {.at = label + markdown};
    while (decoding.at < label + length - markdown) {
        const char *at = decoding.at;
        if ((*at == '<' && take_tag(&decoding)) || (markdown && strchr("*_", *at) && take_emphasis(&decoding)))
            continue;
        if (starts_with(at, "\\n")) {
            chars_put(&decoding.text, "\n");
            decoding.at += 2;
        } else if (icon_length(at)) {
            decoding.at += icon_length(at);
            decoding.dropped = true;
        } else {
            take_character(&decoding);
        }
    }

    struct mermaid_text text = {.plain = tidy_label(decoding.text.bytes),
                                .bold = decoding.in_bold > 0 && decoding.in_bold == decoding.letters,
                                .italic = decoding.in_italic > 0 && decoding.in_italic == decoding.letters};
    text.simplified = decoding.dropped || (decoding.in_bold && !text.bold) || (decoding.in_italic && !text.italic);
    chars_free(&decoding.text);
    return text;
}

/* Mermaid looks for some of its words in the whole line, before it knows what is quoted. */
static bool needs_escape(const char *text, const char *at, bool names_style) {
    const char *entity = at;
    size_t before = at - text;
    switch (*at) {
    case '#':
        return at[1 + strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_")] == ';';
    case '&':
        return html_entity(&entity) != 0;
    case ':':
        return names_style || starts_with(at, ":fa-");
    case ' ':
        return before >= strlen("direction") && starts_with(at - strlen("direction"), "direction");
    case '%':
    case '$':
        return at[1] == *at;
    case '\\':
        return at[1] == 'n';
    default:
        return strchr("\"<`", *at) || (unsigned char)*at < ' ';
    }
}

void mermaid_escape(struct chars *out, const char *text) {
    bool names_style = strstr(text, "style") || strstr(text, "classDef");
    for (const char *at = text; *at; at++) {
        if (*at == '\n')
            chars_put(out, "<br>");
        else if (*at == '"' || *at == '<')
            chars_put(out, *at == '"' ? "#quot;" : "#lt;");
        else if (needs_escape(text, at, names_style))
            chars_print(out, "#%d;", *at);
        else
            chars_add(out, at, 1);
    }
}
