/* One line of the editing language as tokens. */
#ifndef CLIENT_CLI_LANGUAGE_LEXER_H
#define CLIENT_CLI_LANGUAGE_LEXER_H

#include <jansson.h>

#include "protocol/formats/common/chars.h"

enum token_type {
    TOKEN_END,
    TOKEN_ERROR, /* its text says what is wrong; like TOKEN_END, it is the last */
    TOKEN_WORD,
    TOKEN_STRING,
    TOKEN_JSON,
    TOKEN_ARROW,
    TOKEN_WEAK_ARROW,
    TOKEN_COMMA,
    TOKEN_COLON,
    TOKEN_EQUALS,
    TOKEN_SEMICOLON
};

struct token {
    enum token_type type;
    int column;       /* in characters, from 1 */
    json_t *value;    /* a string, but for TOKEN_JSON */
    const char *text; /* of that string */
};

struct tokens {
    struct token *items;
    size_t count;
};

/* The line is UTF-8 without its line end. */
struct tokens tokenize(const char *line);
void tokens_free(struct tokens *tokens);

/* Adds the name as one types it, in quotes where it needs them. */
void spell_name(const char *name, struct chars *spelt);

#endif
