/* Errors and warnings. A line of 0 is left out of the message. */
#ifndef PROTOCOL_FORMATS_COMMON_REPORT_H
#define PROTOCOL_FORMATS_COMMON_REPORT_H

#include "protocol/formats/formats.h"

/* Keeps the first error only. Gives false, for the caller to return. */
__attribute__((format(printf, 3, 4))) bool report_error(struct format_report *report, int line, const char *format,
                                                        ...);

/* Says nothing if this format was used before: the first case stands for its kind. */
__attribute__((format(printf, 3, 4))) void report_warning(struct format_report *report, int line, const char *format,
                                                          ...);

/* Adds a name to the one warning that lists what is kept but not drawn. */
void report_undrawn(struct format_report *report, int line, const char *name);

#endif
