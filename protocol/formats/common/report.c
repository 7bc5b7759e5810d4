#include "protocol/formats/common/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "protocol/formats/common/chars.h"

enum { MOST_FLAWS = 20, UNDRAWN_LIST_BYTES = 200, UNDRAWN_NAME_BYTES = 40 };

#define UNDRAWN_HEADING "kept but not drawn:"

static const char undrawn_format[] = UNDRAWN_HEADING " %s";
static const char flaw_mark[] = "a flaw";

size_t report_limit(const struct format_report *report, enum limit limit) {
    if (report->limits)
        return (size_t)report->limits->max[limit];
    return limit == LIMIT_MESSAGE_BYTES ? FORMAT_MAX_BYTES : (size_t)limit_descriptions[limit].usual;
}

/* Messages quote the file, so they must not pass its control characters to a terminal. */
static void copy_printable(char *to, const char *text, size_t room) {
    size_t length = whole_characters(text, room - 1);
    for (size_t i = 0; i < length; i++)
        to[i] = (char)((unsigned char)text[i] < ' ' || text[i] == 0x7F ? ' ' : text[i]);
    to[length] = '\0';
}

__attribute__((format(printf, 4, 0))) static void compose(const struct format_report *report, char *message, int line,
                                                          const char *format, va_list arguments) {
    char whole[3 * REPORT_MESSAGE_BYTES];
    if (line == 0 && report->find_line)
        line = report->find_line(report->reader);
    int length = snprintf(whole, sizeof whole, line > 0 ? "%.*s:%d: " : "%.*s: ", REPORT_MESSAGE_BYTES,
                          report->file ? report->file : "input", line);
    vsnprintf(whole + length, sizeof whole - length, format, arguments);
    copy_printable(message, whole, REPORT_MESSAGE_BYTES);
}

__attribute__((format(printf, 4, 0))) static void fail(struct format_report *report, enum error_kind kind, int line,
                                                       const char *format, va_list arguments) {
    if (report->error[0])
        return;
    compose(report, report->error, line, format, arguments);
    report->kind = kind;
}

bool report_error(struct format_report *report, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail(report, ERROR_INVALID_PARAMS, line, format, arguments);
    va_end(arguments);
    return false;
}

bool report_excess(struct format_report *report, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail(report, ERROR_LIMIT_EXCEEDED, line, format, arguments);
    va_end(arguments);
    return false;
}

bool report_no_memory(struct format_report *report) {
    report_error(report, 0, "out of memory");
    report->kind = ERROR_BUSY;
    return false;
}

bool report_within(struct format_report *report, int line, size_t count, enum limit limit, const char *things) {
    return count <= report_limit(report, limit) ||
           report_excess(report, line, "more %s than the limit of %zu", things, report_limit(report, limit));
}

static int count_warnings(const struct format_report *report, const char *format) {
    int count = 0;
    for (int i = 0; i < report->warning_count; i++)
        count += report->warnings[i].format == format;
    return count;
}

__attribute__((format(printf, 4, 0))) static void warn(struct format_report *report, const char *mark, int line,
                                                       const char *format, va_list arguments) {
    if (report->warning_count == REPORT_MOST_WARNINGS)
        return;
    compose(report, report->warnings[report->warning_count].text, line, format, arguments);
    report->warnings[report->warning_count++].format = mark;
}

void report_warning(struct format_report *report, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (count_warnings(report, format) == 0)
        warn(report, format, line, format, arguments);
    va_end(arguments);
}

bool report_flaw(struct format_report *report, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (count_warnings(report, flaw_mark) < MOST_FLAWS)
        warn(report, flaw_mark, line, format, arguments);
    else
        report_warning(report, line, "more elements with flaws follow, and are left out too");
    va_end(arguments);
    return true;
}

void report_pass_flaws(struct format_report *report, const struct format_report *other) {
    for (int i = 0; i < other->warning_count && report->warning_count < REPORT_MOST_WARNINGS; i++)
        if (other->warnings[i].format == flaw_mark)
            report->warnings[report->warning_count++] = other->warnings[i];
}

static bool lists(const char *list, const char *name) {
    size_t length = strlen(name);
    for (const char *at = list; (at = strchr(at, ' ')); at++)
        if (strchr(":,", at[-1]) && strncmp(at + 1, name, length) == 0 && strchr(",", at[1 + length]))
            return true;
    return false;
}

void report_undrawn(struct format_report *report, int line, const char *name) {
    char shown[UNDRAWN_NAME_BYTES + 1];
    copy_printable(shown, name, sizeof shown);
    report_warning(report, line, undrawn_format, shown);
    for (int i = 0; i < report->warning_count; i++) {
        char *text = report->warnings[i].text;
        const char *list = report->warnings[i].format == undrawn_format ? strstr(text, UNDRAWN_HEADING) : NULL;
        if (!list || lists(list, shown) || lists(list, "and more"))
            continue;
        char addition[sizeof shown + 2];
        snprintf(addition, sizeof addition, ", %s", strlen(list) > UNDRAWN_LIST_BYTES ? "and more" : shown);
        copy_printable(text + strlen(text), addition, REPORT_MESSAGE_BYTES - strlen(text));
    }
}
