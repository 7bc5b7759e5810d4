#include "client/cli/language/lexer.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/wire/text_size.h"

/* Word processors and chat programs turn straight quotes into the curly ones. */
static const struct quotes { const char *open, *close; } quotes[] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};

static const struct symbol {
    const char *text;
    enum token_type type;
} symbols[] = {{"->", TOKEN_ARROW}, {"-->", TOKEN_ARROW}, {"→", TOKEN_ARROW},  {"~>", TOKEN_WEAK_ARROW},
               {",", TOKEN_COMMA},  {":", TOKEN_COLON},   {"=", TOKEN_EQUALS}, {";", TOKEN_SEMICOLON}};

static const struct quotes *quotes_at(const char *text) {
    for (size_t i = 0; i < LENGTH_OF(quotes); i++)
        if (*text == *quotes[i].open && starts_with(text, quotes[i].open))
            return &quotes[i];
    return NULL;
}

static const struct symbol *symbol_at(const char *text) {
    for (size_t i = 0; i < LENGTH_OF(symbols); i++)
        if (*text == *symbols[i].text && starts_with(text, symbols[i].text))
            return &symbols[i];
    return NULL;
}

/* The invisible kinds too, and the byte-order mark that joining two files leaves in the middle. */
static bool is_space(uint32_t character) {
    return character == ' ' || character == '\t' || character == '\f' || character == 0xA0 ||
           (character >= 0x2000 && character <= 0x200B) || character == 0x202F || character == 0x3000 ||
           character == 0xFEFF;
}

static const char *skip_spaces(const char *text) {
    for (const char *next = text; *text && is_space(text_next_character(&next));)
        text = next;
    return text;
}

static const char *word_end(const char *text) {
    for (const char *next = text; *text && !symbol_at(text) && !strchr("\"<>{}[]()\\", *text); text = next) {
        uint32_t character = text_next_character(&next);
        if (is_space(character) || character < ' ' || character == 0x7F)
            break;
    }
    return text;
}

static struct token token_of(enum token_type type, json_t *value) {
    return (struct token){.type = type, .value = value, .text = json_string_value(value)};
}

static struct token read_string(const char **at, const struct quotes *pair) {
    static const char escapes[] = "nt\\\"'";
    static const char meanings[] = "\n\t\\\"'";
    const char *start = *at + strlen(pair->open);
    const char *end = start;
    for (; *end && !starts_with(end, pair->close); end++)
        if (*end == '\\' && (!*++end || !strchr(escapes, *end)))
            return token_of(TOKEN_ERROR,
                            json_string("this text has an unknown escape; there are \\n \\t \\\" \\' \\\\"));
    if (!*end)
        return token_of(TOKEN_ERROR, json_sprintf("this text has no closing %s", pair->close));
    struct chars text = {0};
    for (const char *from = start; from < end; from++)
        chars_add(&text, *from == '\\' ? &meanings[strchr(escapes, *++from) - escapes] : from, 1);
    struct token token = token_of(TOKEN_STRING, chars_to_json(&text));
    *at = end + strlen(pair->close);
    return token;
}

static struct token read_json(const char **at) {
    json_error_t error;
    json_t *value = json_loads(*at, JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES, &error);
    if (!value)
        return token_of(TOKEN_ERROR, json_string("this is not JSON"));
    *at += error.position;
    return token_of(TOKEN_JSON, value);
}

static struct token read_token(const char **at, bool is_value) {
    const char *start = *at;
    if (!*start || *start == '#')
        return token_of(TOKEN_END, NULL);
    if (quotes_at(start))
        return read_string(at, quotes_at(start));
    if (is_value && (*start == '{' || *start == '['))
        return read_json(at);
    const struct symbol *symbol = symbol_at(start);
    *at = symbol ? start + strlen(symbol->text) : word_end(start);
    if (*at == start)
        return token_of(TOKEN_ERROR, json_sprintf("unexpected \"%c\"; a name that has one needs quotes", *start));
    return token_of(symbol ? symbol->type : TOKEN_WORD, json_stringn_nocheck(start, (size_t)(*at - start)));
}

struct tokens tokenize(const char *line) {
    struct tokens tokens = {0};
    size_t capacity = 0;
    const char *counted = line;
    int column = 1;
    struct token token = {0};
    do {
        line = skip_spaces(line);
        for (; counted < line; column++)
            text_next_character(&counted);
        token = read_token(&line, token.type == TOKEN_EQUALS);
        token.column = column;
        tokens.items = make_room(tokens.items, &capacity, tokens.count, sizeof token);
        tokens.items[tokens.count++] = token;
    } while (token.type != TOKEN_END && token.type != TOKEN_ERROR);
    return tokens;
}

void tokens_free(struct tokens *tokens) {
    for (size_t i = 0; i < tokens->count; i++)
        json_decref(tokens->items[i].value);
    free(tokens->items);
}

void spell_name(const char *name, struct chars *spelt) {
    if (*name && *name != '#' && !quotes_at(name) && !*word_end(name)) {
        chars_put(spelt, name);
        return;
    }
    chars_put(spelt, "\"");
    for (; *name; name++) {
        if (strchr("\"\\\n", *name))
            chars_put(spelt, "\\");
        chars_add(spelt, *name == '\n' ? "n" : name, 1);
    }
    chars_put(spelt, "\"");
}
