/* Members of parsed records. Each takes NULL or a value of another type, and then gives NULL or false. */
#ifndef PROTOCOL_WIRE_JSON_GET_H
#define PROTOCOL_WIRE_JSON_GET_H

#include <jansson.h>
#include <stdbool.h>
#include <string.h>

static inline const char *get_text(const json_t *record, const char *key) {
    return json_string_value(json_object_get(record, key));
}

static inline bool has_text(const json_t *record, const char *key, const char *text) {
    const char *found = get_text(record, key);
    return found && text && strcmp(found, text) == 0;
}

static inline bool get_flag(const json_t *record, const char *key) {
    return json_is_true(json_object_get(record, key));
}

/* A member of the record's `data`. */
static inline json_t *get_data(const json_t *record, const char *key) {
    return json_object_get(json_object_get(record, "data"), key);
}

#endif
