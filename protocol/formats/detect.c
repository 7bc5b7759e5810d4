#include <string.h>

#include "protocol/formats/common/chars.h"
#include "protocol/formats/formats.h"
#include "protocol/formats/json/loose.h"
#include "protocol/formats/mermaid/document.h"

static bool is_word(struct span token, const char *word) {
    return token.size == strlen(word) && strncasecmp(token.bytes, word, token.size) == 0;
}

/* A script may well name a node "graph", so that word counts only before a brace. */
static bool is_dot(const char *text) {
    struct span first = loose_token(&text), second = loose_token(&text);
    if (is_word(first, "strict"))
        return is_word(second, "graph") || is_word(second, "digraph");
    if (is_word(first, "digraph"))
        return !starts_with(second.bytes, "->");
    return is_word(first, "graph") && (is_word(second, "{") || is_word(loose_token(&text), "{"));
}

/* Near the end of a comment, an instruction or a declaration, any of which may hold a '<'. */
static const char *skip_markup(const char *text) {
    if (text[1] == '?' || starts_with(text, "<!--"))
        return text[1] == '?' ? strstr(text, "?>") : strstr(text + 4, "-->");
    while (text && *(text += strcspn(text, "\"'[>")) && strchr("\"'", *text)) {
        text = strchr(text + 1, *text);
        text = text ? text + 1 : NULL;
    }
    return text;
}

static enum format xml_format(const char *text) {
    while (text && text[0] == '<' && (text[1] == '?' || text[1] == '!')) {
        text = skip_markup(text);
        text = text ? strchr(text, '<') : NULL;
    }
    size_t length = text ? strcspn(text, SPACES "/>") : 0, wanted = strlen("definitions");
    return length > wanted && starts_with(text + length - wanted, "definitions") ? FORMAT_BPMN : FORMAT_GRAPHML;
}

static enum format json_format(const char *text) {
    struct span key;
    bool elk = false, ours = false;
    for (loose_token(&text); loose_member(&text, &key); loose_skip_value(&text)) {
        if (is_word(key, "children"))
            return FORMAT_ELK;
        ours |= is_word(key, "nodes");
        elk |= is_word(key, "layoutOptions") || is_word(key, "id");
    }
    return elk && !ours ? FORMAT_ELK : FORMAT_JSON;
}

enum format format_detect(const char *text) {
    const char *start = skip_comments(text);
    if (*start == '<' && (start[1] == '?' || !strstr(start, "\n```mermaid")))
        return xml_format(start);
    if (*start == '{')
        return json_format(start);
    if (is_dot(start) || starts_with(start, "/*"))
        return FORMAT_DOT;
    /* Markdown may start with a link. */
    if (mermaid_recognises(text))
        return FORMAT_MERMAID;
    return *start == '[' ? FORMAT_JSON : FORMAT_SCRIPT;
}

/* A colon and a space after an edge or before a brace, or D2's commonest keys. */
static bool is_d2(const char *text) {
    for (const char *line = text; *line; line += *line == '\n') {
        line += strspn(line, " \t");
        const char *colon = line + strcspn(line, ":\"'#\n");
        bool labelled = starts_with(colon, ": ") && (memmem(line, colon - line, "->", 2) || colon[2] == '{');
        if (labelled || starts_with(line, "direction: ") || (colon - line >= 5 && starts_with(colon - 5, "shape: ")))
            return true;
        line = strchrnul(line, '\n');
    }
    return false;
}

bool format_refuse_foreign(const char *text, struct format_report *report) {
    struct span kind = mermaid_other_kind(text);
    const char *ending = report->file ? strrchr(report->file, '.') : NULL;
    if (kind.size)
        report_error(report, line_at(text, kind.bytes), MERMAID_REFUSAL, SHOWN(kind));
    else if (same_letters(ending, ".d2") || is_d2(text))
        report_error(report, 1, "this looks like D2, which cannot be read; the formats are " FORMATS_READ);
    return report->error[0] != '\0';
}
