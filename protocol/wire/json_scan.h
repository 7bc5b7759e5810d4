/* Finds where the values in a JSON text start and end, without building them. jansson needs some fifteen times a text's
 * size for its tree, so a long list is cut up here and parsed an element at a time. Any bytes are safe to scan, but
 * only the parser says whether a value is well formed. */
#ifndef PROTOCOL_WIRE_JSON_SCAN_H
#define PROTOCOL_WIRE_JSON_SCAN_H

#include <stdint.h>

#include "protocol/base/buffer.h"

struct scan {
    const char *at, *end;
    char closer;
    bool started, failed;
};

/* Without white space at either end, or a byte-order mark at the start. */
struct span scan_trim(struct span text);

/* The text must be trimmed. One that is not an array, or an object, gives a scan that has failed. */
struct scan scan_array(struct span text);
struct scan scan_object(struct span text);

/* False at the end, and on a fault, which sets `failed`. A name comes as written, without its quotes. */
bool scan_element(struct scan *scan, struct span *element);
bool scan_member(struct scan *scan, struct span *name, struct span *value);

/* Whether a name as written means that ASCII word. */
bool scan_name_is(struct span name, const char *word);

/* The value of an object's first member of that name; `bytes` is NULL if there is none. */
struct span scan_find(struct span object, const char *word);

/* Appends the text without its white space, and gives how deep it nests. */
int scan_compact(struct span text, struct buffer *out);

/* A hash of a value that ignores white space and the order of members. It is stored, so it must not change. */
uint64_t scan_digest(uint64_t seed, struct span text);

#endif
