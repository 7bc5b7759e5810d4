/* jansson, with its memory taken from an arena. That bounds what a text can cost, frees a tree at once, and keeps a
 * failed allocation away from jansson's lexer, which would go on with a token cut short. */
#ifndef PROTOCOL_WIRE_JSON_PARSE_H
#define PROTOCOL_WIRE_JSON_PARSE_H

#include <jansson.h>
#include <stdint.h>

#include "protocol/wire/error.h"

/* Starts as all zero. */
struct parser {
    struct parser_block *block;
    size_t taken; /* bytes in all blocks */
};

/* Once, before any other use of jansson. Outside parser_parse, jansson uses heap.h. */
void parser_set_up(void);

/* Any JSON value, or NULL. It lasts until the parser is cleared, and is never released by json_decref. */
json_t *parser_parse(struct parser *parser, struct span text, struct error *error);

/* Whether two texts surely mean the same value, however they order members and spell strings and numbers. */
bool parser_compare(struct parser *parser, struct span a, struct span b, bool *same, struct error *error);

/* Whether it is one JSON value without a line end. A long one is parsed in pieces, so it may be past the budget. */
bool parser_check_line(struct span text, struct error *error);

/* Appends the text of a JSON string, which may be past the budget. After a failure `out` is freed. */
bool parse_long_string(struct span string, struct buffer *out, struct error *error);

/* A copy that lasts as long; its `bytes` are NULL without memory. */
struct span parser_keep(struct parser *parser, struct span bytes);

void parser_clear(struct parser *parser);
void parser_free(struct parser *parser);

/* A string's text. */
struct span parsed_text(const json_t *string);
/* Takes 3.0 as well as 3. */
bool parsed_integer(const json_t *value, int64_t *integer);
/* Fails with invalid_params: "NAME must be WANTED, not VALUE". */
void parsed_mismatch(struct error *error, const char *name, const char *wanted, const json_t *value);
#define FAIL_MISMATCH(error, name, wanted, value) (parsed_mismatch(error, name, wanted, value), false)

#endif
