#include "protocol/formats/common/report.h"

#include <stdarg.h>
#include <string.h>

#include "protocol/formats/common/chars.h"

enum { MESSAGE_BYTES = 500, UNDRAWN_LIST_BYTES = 200, UNDRAWN_NAME_BYTES = 40 };

static const char undrawn_format[] = "kept but not drawn: %.*s";

/* Messages quote the file, so they must not pass its control characters to a terminal. */
static void put_printable(struct chars *message, const char *text, size_t limit) {
    size_t length = whole_characters(text, limit);
    for (size_t i = 0; i < length; i++)
        chars_add(message, (unsigned char)text[i] < ' ' || text[i] == 0x7F ? " " : text + i, 1);
}

__attribute__((format(printf, 3, 0))) static json_t *compose(const struct format_report *report, int line,
                                                             const char *format, va_list arguments) {
    char cause[MESSAGE_BYTES];
    vsnprintf(cause, sizeof cause, format, arguments);
    struct chars whole = {0}, message = {0};
    chars_put(&whole, report->file ? report->file : "input");
    if (line == 0 && report->find_line)
        line = report->find_line(report->reader);
    if (line > 0)
        chars_print(&whole, ":%d", line);
    chars_print(&whole, ": %s", cause);
    put_printable(&message, whole.bytes, MESSAGE_BYTES);
    chars_free(&whole);
    return chars_to_json(&message);
}

bool report_error(struct format_report *report, int line, const char *format, ...) {
    if (report->error[0])
        return false;
    va_list arguments;
    va_start(arguments, format);
    json_t *message = compose(report, line, format, arguments);
    va_end(arguments);
    snprintf(report->error, sizeof report->error, "%s", json_string_value(message));
    json_decref(message);
    return false;
}

void report_warning(struct format_report *report, int line, const char *format, ...) {
    if (json_object_get(report->warned, format))
        return;
    if (!report->warnings) {
        report->warnings = json_array();
        report->warned = json_object();
    }
    va_list arguments;
    va_start(arguments, format);
    json_t *message = compose(report, line, format, arguments);
    va_end(arguments);
    json_array_append_new(report->warnings, message);
    json_object_set(report->warned, format, message);
}

void report_undrawn(struct format_report *report, int line, const char *name) {
    if (json_object_get(report->warned, name))
        return;
    json_t *message = json_object_get(report->warned, undrawn_format);
    if (!message) {
        report_warning(report, line, undrawn_format, (int)whole_characters(name, UNDRAWN_NAME_BYTES), name);
    } else if (!strstr(json_string_value(message), ", and more")) {
        struct chars longer = {0};
        chars_print(&longer, "%s, ", json_string_value(message));
        bool full = strlen(strstr(longer.bytes, "not drawn: ") ?: "") > UNDRAWN_LIST_BYTES;
        put_printable(&longer, full ? "and more" : name, UNDRAWN_NAME_BYTES);
        json_string_set_nocheck(message, longer.bytes);
        chars_free(&longer);
    }
    json_object_set_new(report->warned, name, json_true());
}

void format_report_free(struct format_report *report) {
    json_decref(report->warnings);
    json_decref(report->warned);
    report->warnings = report->warned = NULL;
}
