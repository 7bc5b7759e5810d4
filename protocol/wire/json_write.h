/* JSON values written straight into a buffer: many times faster than building a tree, and 0.1 stays 0.1. */
#ifndef PROTOCOL_WIRE_JSON_WRITE_H
#define PROTOCOL_WIRE_JSON_WRITE_H

#include "protocol/base/buffer.h"
#include "protocol/wire/vocabulary.h"

/* The text must be UTF-8. */
void write_json_string(struct buffer *out, struct span text);
/* For text that may have been cut inside a character: bytes that are not UTF-8 become U+FFFD. */
void write_json_mended(struct buffer *out, const char *text);

void write_json_integer(struct buffer *out, int64_t value);
/* In pixels. */
void write_json_coord(struct buffer *out, coord value);
/* A finite number, in the fewest digits that read back the same. */
void write_json_number(struct buffer *out, double value);

/* Milliseconds since 1970, as ISO 8601 in UTC. */
void write_json_time(struct buffer *out, int64_t time_ms);

/* A comma, unless the buffer ends where an array or object opens. */
void write_json_comma(struct buffer *out);
/* That, and `"name":`. The name needs no escapes. */
void write_json_name(struct buffer *out, const char *name);
/* That, and an integer. */
void write_json_count(struct buffer *out, const char *name, int64_t value);
/* That, and a string; or nothing if the text is empty. */
void write_json_text_if_any(struct buffer *out, const char *name, struct span text);

#endif
