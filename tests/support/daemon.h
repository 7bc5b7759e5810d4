/* The real layoutd, on a free port of loopback. It dies with the test. */
#ifndef TESTS_SUPPORT_DAEMON_H
#define TESTS_SUPPORT_DAEMON_H

#include <sys/types.h>

#include "tests/support/scratch.h"

struct test_daemon {
    pid_t pid;
    int port;
};

#define TEST_DB test_scratch_path("layoutd.db")
#define TEST_LOG test_scratch_path("layoutd.log")

/* On TEST_DB, without HTTP and with --sync normal, unless the flags say otherwise. Standard error goes to TEST_LOG. */
#define test_daemon_start(...) test_daemon_start_with((const char *const[]){__VA_ARGS__, NULL})
struct test_daemon test_daemon_start_with(const char *const *flags);

/* Gives the exit status, or -1 if the signal ended it. */
int test_daemon_stop(struct test_daemon *daemon, int signal);

/* Runs layoutd likewise, to its end, and gives its exit status. Standard output goes to TEST_LOG too. */
#define test_daemon_run(...) test_daemon_run_with((const char *const[]){__VA_ARGS__, NULL})
int test_daemon_run_with(const char *const *flags);

bool test_log_holds(const char *text);

#endif
