/* What jansson does not do: finding a value's line, and taking JSON as people write it by hand. */
#ifndef PROTOCOL_FORMATS_JSON_LOOSE_H
#define PROTOCOL_FORMATS_JSON_LOOSE_H

#include <jansson.h>

#include "protocol/formats/common/report.h"

/* The next quoted string, word or punctuation mark; of length 0 at the end. */
struct span loose_token(const char **text);

/* Inside an object, steps past the next key, which it gives without quotes, and its colon. */
bool loose_member(const char **text, struct span *key);

/* Steps past one whole value. */
void loose_skip_value(const char **text);

/* Parses an object, allowing comments, bare keys, single quotes and trailing commas. */
json_t *loose_parse(const char *text, struct format_report *report);

/* The line of a JSON text on which the value at a JSON Pointer, or else its nearest ancestor, starts. */
int format_json_line(const char *text, const char *pointer);

#endif
