/* DOT's tokens. */
#ifndef PROTOCOL_FORMATS_DOT_LEXER_H
#define PROTOCOL_FORMATS_DOT_LEXER_H

#include "protocol/formats/common/graph.h"

/* Punctuation marks are their own kinds. */
enum {
    DOT_END = 256, /* also after an error */
    DOT_ID,
    DOT_ARROW,
    DOT_DASHES,
    DOT_STRICT,
    DOT_GRAPH,
    DOT_DIGRAPH,
    DOT_SUBGRAPH,
    DOT_NODE,
    DOT_EDGE,
};

struct dot_lexer {
    const char *start, *end; /* of the present token */
    int kind, line;
    json_t *value; /* of an id: a string, or {"html": string} for one in angle brackets */
    struct format_report *report;
};

void dot_lexer_begin(struct dot_lexer *lexer, const char *text, struct format_report *report);
void dot_lexer_next(struct dot_lexer *lexer);

/* The text of a value of either form, or NULL. */
const char *dot_text(const json_t *value);

#endif
