/* The built programs as a user runs them: from a shell, in the test's own folder. */
#ifndef TESTS_CLIENT_CLI_SHELL_H
#define TESTS_CLIENT_CLI_SHELL_H

#include "tests/support/daemon.h"
#include "tests/test.h"

/* A fixture's setup. $PROJECT is the project's root. */
void shell_enter(void);

/* Makes it the daemon that layoutctl uses. */
void shell_use(struct test_daemon daemon);

/* Runs a command, and holds it to that exit status. Gives its standard output and error, until the next call. */
__attribute__((format(printf, 2, 3))) const char *shell(int status, const char *format, ...);

/* Starts a command that goes on, on a terminal of its own. It ends with the test. */
void terminal_start(const char *command);

/* Into a line editor. */
void terminal_type(const char *keys);

/* Reads until the text has appeared, after whatever was awaited last. */
void terminal_await(const char *text);

/* Waits for the command's end, and gives its exit status. */
int terminal_finish(void);

#endif
