/* What went wrong, carried up to the one place that says so. */
#ifndef CLIENT_CLI_BASE_FAILURE_H
#define CLIENT_CLI_BASE_FAILURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum exit_status { STATUS_OK, STATUS_FAILED, STATUS_USAGE, STATUS_UNREACHABLE };

struct failure {
    enum exit_status status;
    char message[1024];
    /* Where the daemon refused: its error's kind and path. Else empty. */
    char kind[32];
    char path[128];
};

/* Both give false, so that a caller can return them. */
__attribute__((format(printf, 3, 4))) bool fail_with(struct failure *failure, enum exit_status status,
                                                     const char *format, ...);
#define fail(failure, ...) fail_with(failure, STATUS_FAILED, __VA_ARGS__)

/* Puts a place, such as a file's name, before the message. */
__attribute__((format(printf, 2, 3))) bool failure_prefix(struct failure *failure, const char *format, ...);

bool failure_is(const struct failure *failure, const char *kind);

/* A line on standard error, after the program's name, with nothing in it that could steer a terminal. */
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);

/* Other people's text, with control characters spelt out. */
void print_text(FILE *out, const char *text);

#endif
