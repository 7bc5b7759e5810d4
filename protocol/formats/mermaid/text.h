/* The markup of Mermaid's labels, in and out. */
#ifndef PROTOCOL_FORMATS_MERMAID_TEXT_H
#define PROTOCOL_FORMATS_MERMAID_TEXT_H

#include "protocol/formats/common/graph.h"

struct mermaid_text {
    json_t *plain;     /* a new string */
    bool bold, italic; /* all of it */
    bool simplified;   /* it had markup that `plain` and those two do not hold */
};

struct mermaid_text mermaid_read_text(const char *label);

/* Appends text so that it reads back the same from between quotes. */
void mermaid_escape(struct chars *out, const char *text);

#endif
