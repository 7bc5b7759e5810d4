#include "client/formats/json/scan.h"

#include <stdlib.h>
#include <string.h>

#include "client/formats/common/chars.h"
#include "client/formats/common/report.h"

#define PUNCTUATION "{}[]:,"

static bool is_quote(char c) {
    return c == '"' || c == '\'';
}

struct span scan_token(const char **text) {
    const char *start = skip_comments(*text), *end = start + (*start != '\0');
    if (is_quote(*start)) {
        while (*end && *end != *start)
            end += end[0] == '\\' && end[1] ? 2 : 1;
        end += *end != '\0';
    } else if (*start == '/') { /* an unclosed comment, which must not be searched again at each token */
        end += strlen(end);
    } else if (*start && !strchr(PUNCTUATION, *start)) {
        end += strcspn(end, SPACES PUNCTUATION "\"/");
    }
    *text = end;
    return (struct span){start, end - start};
}

bool scan_member(const char **text, struct span *key) {
    *key = scan_token(text);
    if (*key->start == ',')
        *key = scan_token(text);
    if (key->length >= 2 && is_quote(*key->start))
        *key = (struct span){key->start + 1, key->length - 2};
    else if (key->length == 0 || *key->start == '}')
        return false;
    return *scan_token(text).start == ':';
}

void scan_value(const char **text) {
    int depth = 0;
    char first;
    do {
        first = *scan_token(text).start;
        depth += (first == '{' || first == '[') - (first == '}' || first == ']');
    } while (first && depth > 0);
}

/* From the start of an array or object to that of one of its values, or NULL. */
static const char *step_into(const char *at, struct span step) {
    char opening = *scan_token(&at).start;
    if (opening == '[') {
        for (long index = strtol(step.start, NULL, 10); index > 0; index--) {
            scan_value(&at);
            if (*scan_token(&at).start != ',')
                return NULL;
        }
        return at;
    }
    for (struct span key; opening == '{' && scan_member(&at, &key); scan_value(&at))
        if (key.length == step.length && memcmp(key.start, step.start, step.length) == 0)
            return at;
    return NULL;
}

int format_json_line(const char *text, const char *pointer) {
    const char *at = text;
    while (*pointer == '/') {
        struct span step = {pointer + 1, strcspn(pointer + 1, "/")};
        const char *inner = step_into(at, step);
        if (!inner)
            break;
        at = inner;
        pointer = step.start + step.length;
    }
    return line_at(text, skip_comments(at));
}

static void put_requoted(struct chars *strict, struct span token) {
    chars_put(strict, "\"");
    for (const char *at = token.start + 1, *end = token.start + token.length - 1; at < end; at++) {
        if (*at == '"')
            chars_put(strict, "\\");
        if (*at == '\\' && *++at != '\'')
            chars_put(strict, "\\");
        chars_add(strict, at, 1);
    }
    chars_put(strict, "\"");
}

/* Keeps every token on its line, so that jansson's messages hold for the file. */
static void make_strict(const char *text, struct chars *strict) {
    for (;;) {
        const char *gap = text;
        struct span token = scan_token(&text);
        chars_put(strict, gap < token.start ? " " : "");
        for (int lines = line_at(gap, token.start); lines > 1; lines--)
            chars_put(strict, "\n");
        if (token.length == 0)
            return;
        char first = *token.start, next = *skip_comments(text);
        if (first == '\'' && token.length >= 2 && text[-1] == '\'')
            put_requoted(strict, token);
        else if (next == ':' && !is_quote(first) && !strchr(PUNCTUATION, first))
            chars_print(strict, "\"%.*s\"", (int)token.length, token.start);
        else if (first != ',' || (next != '}' && next != ']'))
            chars_add(strict, token.start, token.length);
    }
}

json_t *scan_object(const char *text, struct format_report *report) {
    json_error_t error;
    json_t *root = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    if (!root) {
        struct chars strict = {0};
        make_strict(text, &strict);
        root = json_loads(chars_text(&strict), JSON_REJECT_DUPLICATES, &error);
        chars_free(&strict);
    }
    if (json_is_object(root))
        return root;
    if (root)
        report_error(report, format_json_line(text, ""), "a graph is a JSON object, not an array");
    else
        report_error(report, error.line, "broken JSON: %s", error.text);
    json_decref(root);
    return NULL;
}
