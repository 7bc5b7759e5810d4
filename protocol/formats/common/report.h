/* What a reader or writer has to say. A report owns no memory, so it outlives a job that was left half way. */
#ifndef PROTOCOL_FORMATS_COMMON_REPORT_H
#define PROTOCOL_FORMATS_COMMON_REPORT_H

#include "protocol/base/heap.h"
#include "protocol/wire/error.h"
#include "protocol/wire/limits.h"

enum { REPORT_MESSAGE_BYTES = 500, REPORT_MOST_WARNINGS = 40 };

enum {
    FORMAT_MAX_BYTES = 256 << 20, /* of a file, where no daemon sets the limits */
    FORMAT_MAX_DEPTH = 64,        /* of subgraphs, groups and record fields */
};

/* Start with {.file = name}. Messages read "FILE:LINE: cause"; a line of 0 is left out. */
struct format_report {
    const char *file;
    const struct limits *limits; /* NULL for the usual ones */
    struct heap_bounds bounds;   /* without a budget, one that follows from the limits */

    enum error_kind kind; /* why a call failed; stays ERROR_NONE where `bounds` stopped it */
    char error[REPORT_MESSAGE_BYTES];
    struct {
        const char *format;
        char text[REPORT_MESSAGE_BYTES];
    } warnings[REPORT_MOST_WARNINGS];
    int warning_count;

    /* A reader's way to find the line, where that is too slow to do for every record. */
    int (*find_line)(const void *reader);
    const void *reader;
};

size_t report_limit(const struct format_report *report, enum limit limit);

/* Both keep the first error only, and give false for the caller to return. */
__attribute__((format(printf, 3, 4))) bool report_error(struct format_report *report, int line, const char *format,
                                                        ...);
__attribute__((format(printf, 3, 4))) bool report_excess(struct format_report *report, int line, const char *format,
                                                         ...);
bool report_no_memory(struct format_report *report);

/* Whether a count is within a limit. If not, the error reads "more THINGS than the limit of N". */
bool report_within(struct format_report *report, int line, size_t count, enum limit limit, const char *things);

/* Says nothing if this format was used before: the first case stands for its kind. */
__attribute__((format(printf, 3, 4))) void report_warning(struct format_report *report, int line, const char *format,
                                                          ...);

/* A warning for each element that is left out for a flaw, until there are too many to read. Gives true, since the
 * reading goes on. */
__attribute__((format(printf, 3, 4))) bool report_flaw(struct format_report *report, int line, const char *format, ...);

/* Takes over another report's warnings about flaws. */
void report_pass_flaws(struct format_report *report, const struct format_report *other);

/* Adds a name to the one warning that lists what is kept but not drawn. */
void report_undrawn(struct format_report *report, int line, const char *name);

#endif
