#include "protocol/formats/json/loose.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/formats/common/chars.h"
#include "protocol/formats/common/report.h"

#define PUNCTUATION "{}[]:,"

static bool is_quote(char c) {
    return c == '"' || c == '\'';
}

struct span loose_token(const char **text) {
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

bool loose_member(const char **text, struct span *key) {
    *key = loose_token(text);
    if (*key->bytes == ',')
        *key = loose_token(text);
    if (key->size >= 2 && is_quote(*key->bytes))
        *key = (struct span){key->bytes + 1, key->size - 2};
    else if (key->size == 0 || *key->bytes == '}')
        return false;
    return *loose_token(text).bytes == ':';
}

void loose_skip_value(const char **text) {
    int depth = 0;
    char first;
    do {
        first = *loose_token(text).bytes;
        depth += (first == '{' || first == '[') - (first == '}' || first == ']');
    } while (first && depth > 0);
}

/* From the start of an array or object to that of one of its values, or NULL. */
static const char *step_into(const char *at, struct span step) {
    char opening = *loose_token(&at).bytes;
    if (opening == '[') {
        for (long index = strtol(step.bytes, NULL, 10); index > 0; index--) {
            loose_skip_value(&at);
            if (*loose_token(&at).bytes != ',')
                return NULL;
        }
        return at;
    }
    for (struct span key; opening == '{' && loose_member(&at, &key); loose_skip_value(&at))
        if (key.size == step.size && memcmp(key.bytes, step.bytes, step.size) == 0)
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
        pointer = step.bytes + step.size;
    }
    return line_at(text, skip_comments(at));
}

static void put_requoted(struct chars *strict, struct span token) {
    chars_put(strict, "\"");
    for (const char *at = token.bytes + 1, *end = token.bytes + token.size - 1; at < end; at++) {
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
        struct span token = loose_token(&text);
        chars_put(strict, gap < token.bytes ? " " : "");
        for (int lines = line_at(gap, token.bytes); lines > 1; lines--)
            chars_put(strict, "\n");
        if (token.size == 0)
            return;
        char first = *token.bytes, next = *skip_comments(text);
        if (first == '\'' && token.size >= 2 && text[-1] == '\'')
            put_requoted(strict, token);
        else if (next == ':' && !is_quote(first) && !strchr(PUNCTUATION, first))
            chars_print(strict, "\"%.*s\"", (int)token.size, token.bytes);
        else if (first != ',' || (next != '}' && next != ']'))
            chars_add(strict, token.bytes, token.size);
    }
}

json_t *loose_parse(const char *text, struct format_report *report) {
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
    else if (json_error_code(&error) == json_error_null_character)
        report_error(report, error.line, "text may not hold \\u0000");
    else
        report_error(report, error.line, "broken JSON: %s", error.text);
    json_decref(root);
    return NULL;
}
