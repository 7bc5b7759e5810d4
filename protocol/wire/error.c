#include "protocol/wire/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "protocol/wire/json_write.h"

static const struct {
    const char *name;
    int code;
} kinds[ERROR_KIND_COUNT] = {
    [ERROR_NONE] = {"none", 0},
    [ERROR_PARSE] = {"parse_error", -32700},
    [ERROR_INVALID_REQUEST] = {"invalid_request", -32600},
    [ERROR_UNKNOWN_METHOD] = {"unknown_method", -32601},
    [ERROR_INVALID_PARAMS] = {"invalid_params", -32602},
    [ERROR_NOT_FOUND] = {"not_found", 1},
    [ERROR_ALREADY_EXISTS] = {"already_exists", 2},
    [ERROR_VERSION_CONFLICT] = {"version_conflict", 3},
    [ERROR_CONSTRAINT_CONFLICT] = {"constraint_conflict", 4},
    [ERROR_LIMIT_EXCEEDED] = {"limit_exceeded", 5},
    [ERROR_UNAUTHORIZED] = {"unauthorized", 6},
    [ERROR_STORAGE_FAILED] = {"storage_failed", 7},
    [ERROR_BUSY] = {"busy", 8},
    [ERROR_TIMED_OUT] = {"timed_out", 9},
    [ERROR_CANCELLED] = {"cancelled", 10},
    [ERROR_FORBIDDEN] = {"forbidden", 11},
};

void error_describe(struct error *error, enum error_kind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->kind = kind;
    error->path[0] = '\0';
}

void error_prepend(struct error *error, const char *name) {
    char path[sizeof error->path] = "/";
    size_t size = 1;
    for (; *name && size + 3 < sizeof path; name++) {
        if (*name == '~' || *name == '/') {
            path[size++] = '~';
            path[size++] = *name == '~' ? '0' : '1';
        } else {
            path[size++] = *name;
        }
    }
    memcpy(path + size, error->path, strnlen(error->path, sizeof path - size - 1));
    memcpy(error->path, path, sizeof path);
}

void error_prepend_index(struct error *error, size_t index) {
    char name[24];
    (void)snprintf(name, sizeof name, "%zu", index);
    error_prepend(error, name);
}

const char *error_kind_name(enum error_kind kind) {
    return kinds[kind].name;
}

void error_write(const struct error *error, struct buffer *out) {
    buffer_format(out, "{\"code\":%d,\"message\":", kinds[error->kind].code);
    write_json_mended(out, error->message);
    buffer_format(out, ",\"data\":{\"kind\":\"%s\",\"path\":", kinds[error->kind].name);
    write_json_mended(out, error->path);
    if (error->kind == ERROR_CONSTRAINT_CONFLICT && !error->constraints.failed) {
        buffer_add_text(out, ",\"constraints\":[");
        buffer_add(out, error->constraints.bytes, error->constraints.size);
        buffer_add_byte(out, ']');
    }
    buffer_add_text(out, "}}");
}

void error_clear(struct error *error) {
    buffer_free(&error->constraints);
    *error = (struct error){0};
}
