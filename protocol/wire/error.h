/* An error is a value that carries its kind, path and message up to the one place that answers it. */
#ifndef PROTOCOL_WIRE_ERROR_H
#define PROTOCOL_WIRE_ERROR_H

#include "protocol/base/buffer.h"

enum error_kind {
    ERROR_NONE,
    ERROR_PARSE,
    ERROR_INVALID_REQUEST,
    ERROR_UNKNOWN_METHOD,
    ERROR_INVALID_PARAMS,
    ERROR_NOT_FOUND,
    ERROR_ALREADY_EXISTS,
    ERROR_VERSION_CONFLICT,
    ERROR_CONSTRAINT_CONFLICT,
    ERROR_LIMIT_EXCEEDED,
    ERROR_UNAUTHORIZED,
    ERROR_STORAGE_FAILED,
    ERROR_BUSY,
    ERROR_TIMED_OUT,
    ERROR_CANCELLED,
    ERROR_FORBIDDEN,
    ERROR_KIND_COUNT
};

/* All zero is no error. */
struct error {
    enum error_kind kind;
    char message[320];
    char path[160];            /* a JSON Pointer into params */
    struct buffer constraints; /* for a conflict: their ids as JSON strings, with commas between */
};

/* The arguments for "%.*s" that show a span in a message, cut short if it is long. */
#define SHOWN(span) (int)((span).size < 64 ? (span).size : 64), (span).bytes

void error_describe(struct error *error, enum error_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void error_prepend(struct error *error, const char *name);
void error_prepend_index(struct error *error, size_t index);

/* These are all false, so that a function can fail in one statement. A path is built from its end, as the error
 * passes each caller. */
#define FAIL(error, ...) (error_describe(error, __VA_ARGS__), false)
#define FAIL_AT(error, name, ...) (error_describe(error, __VA_ARGS__), error_prepend(error, name), false)
#define FAIL_NO_MEMORY(error) FAIL(error, ERROR_BUSY, "the server is out of memory; nothing was changed")
#define FAIL_WITHIN(error, name) (error_prepend(error, name), false)
#define FAIL_WITHIN_LIST(error, name, index) (error_prepend_index(error, index), error_prepend(error, name), false)

const char *error_kind_name(enum error_kind kind);

/* As the `error` member of an answer. */
void error_write(const struct error *error, struct buffer *out);

/* Frees what it holds and leaves no error. */
void error_clear(struct error *error);

#endif
