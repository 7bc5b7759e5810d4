#include "protocol/formats/dot/lexer.h"

#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"

const char *dot_text(const json_t *value) {
    return json_is_object(value) ? get_text(value, "html") : json_string_value(value);
}

static int fail(struct dot_lexer *lexer, const char *cause) {
    report_error(lexer->report, lexer->line, "%s", cause);
    return DOT_END;
}

static bool is_letter(const char *at) {
    return isalpha((unsigned char)*at) || *at == '_' || ((*at & 0x80) && !starts_with(at, "\u00A0"));
}

/* Only \" and a continued line mean anything here; labels read the other escapes later. */
static const char *read_quoted(const char *at, struct chars *text) {
    for (at++;; at += 2) {
        size_t plain = strcspn(at, "\"\\");
        chars_add(text, at, plain);
        at += plain;
        if (*at == '"')
            return at + 1;
        if (!at[0] || !at[1])
            return NULL;
        if (at[1] == '"')
            chars_put(text, "\"");
        else if (at[1] != '\n')
            chars_add(text, at, 2);
    }
}

static int read_strings(struct dot_lexer *lexer) {
    struct chars text = {0};
    const char *end = read_quoted(lexer->start, &text);
    for (const char *plus; end && *(plus = skip_comments(end)) == '+' && *skip_comments(plus + 1) == '"';)
        end = read_quoted(skip_comments(plus + 1), &text);
    lexer->value = chars_to_json(&text);
    if (!end)
        return fail(lexer, "the string that starts here has no closing quote");
    lexer->end = end;
    return DOT_ID;
}

static int read_html(struct dot_lexer *lexer) {
    const char *at = lexer->start + 1;
    for (size_t depth = 1; depth > 0; at++) {
        if (!*at)
            return fail(lexer, "the HTML label that starts here has no closing >");
        depth += (*at == '<') - (*at == '>');
    }
    lexer->value = json_pack("{ss%}", "html", lexer->start + 1, (size_t)(at - lexer->start - 2));
    lexer->end = at;
    return DOT_ID;
}

static int take_id(struct dot_lexer *lexer, const char *end) {
    lexer->end = end;
    lexer->value = json_stringn_nocheck(lexer->start, end - lexer->start);
    return DOT_ID;
}

static int read_word(struct dot_lexer *lexer) {
    static const char *const keywords[] = {"strict", "graph", "digraph", "subgraph", "node", "edge"};
    const char *end = lexer->start;
    while (is_letter(end) || isdigit((unsigned char)*end))
        end++;
    take_id(lexer, end);
    if (starts_with(lexer->start, "\u201C"))
        report_warning(lexer->report, lexer->line, "curly quotes are letters in DOT; use \" to quote");
    for (int i = 0; i < (int)LENGTH_OF(keywords); i++)
        if (same_letters(json_string_value(lexer->value), keywords[i]))
            return DOT_STRICT + i;
    return DOT_ID;
}

static int read_numeral(struct dot_lexer *lexer) {
    const char *end = lexer->start + (*lexer->start == '-');
    size_t digits = strspn(end, DIGITS);
    end += digits;
    if (*end == '.') {
        size_t decimals = strspn(++end, DIGITS);
        end += decimals;
        digits += decimals;
    }
    if (digits == 0) {
        report_error(lexer->report, lexer->line, "unexpected '%c'; a name that holds one needs quotes",
                     iscntrl((unsigned char)*lexer->start) ? '?' : *lexer->start);
        return DOT_END;
    }
    if (is_letter(end) || *end == '.')
        report_warning(lexer->report, lexer->line, "a number runs into a word, so these are two names; add quotes");
    return take_id(lexer, end);
}

static int read_token(struct dot_lexer *lexer) {
    const char *at = lexer->start;
    if (!*at)
        return DOT_END;
    if (strchr("{}[];,:=", *at))
        return *lexer->end++;
    if (at[0] == '-' && (at[1] == '>' || at[1] == '-')) {
        lexer->end += 2;
        return at[1] == '>' ? DOT_ARROW : DOT_DASHES;
    }
    if (*at == '"')
        return read_strings(lexer);
    if (*at == '<')
        return read_html(lexer);
    if (starts_with(at, "/*"))
        return fail(lexer, "the comment that starts here has no end");
    return is_letter(at) ? read_word(lexer) : read_numeral(lexer);
}

void dot_lexer_next(struct dot_lexer *lexer) {
    const char *start = skip_comments(lexer->end);
    lexer->line += line_at(lexer->start, start) - 1;
    lexer->start = lexer->end = start;
    json_decref(lexer->value);
    lexer->value = NULL;
    lexer->kind = read_token(lexer);
}

void dot_lexer_begin(struct dot_lexer *lexer, const char *text, struct format_report *report) {
    *lexer = (struct dot_lexer){.start = text, .end = text, .line = 1, .report = report};
    dot_lexer_next(lexer);
}
