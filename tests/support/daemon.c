#include "tests/support/daemon.h"

#include <check.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_WORDS = 40 };

/* With an output of -1, standard output goes to the log. */
static pid_t spawn(const char *const *flags, int output) {
    static const char program[] = BUILD_DIR "/layoutd";
    const char *words[MAX_WORDS] = {program, "--db", TEST_DB, "--listen=127.0.0.1:0", "--http=off", "--sync=normal"};
    for (int count = 6; *flags; flags++) {
        words[count++] = *flags;
        ck_assert_int_lt(count, MAX_WORDS);
    }
    int log = open(TEST_LOG, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    pid_t pid = fork();
    if (pid == 0) {
        (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (dup2(output < 0 ? log : output, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0)
            execv(program, (char *const *)words);
        _exit(127);
    }
    close(log);
    ck_assert_int_gt(pid, 0);
    return pid;
}

static int wait_for(pid_t pid) {
    int status;
    ck_assert_int_eq(waitpid(pid, &status, 0), pid);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

struct test_daemon test_daemon_start_with(const char *const *flags) {
    int ends[2];
    char line[200] = "";
    ck_assert_int_eq(pipe2(ends, O_CLOEXEC), 0);
    pid_t pid = spawn(flags, ends[1]);
    close(ends[1]);
    ssize_t size = read(ends[0], line, sizeof line - 1);
    close(ends[0]);
    if (size <= 0) {
        struct buffer log = test_read_file(TEST_LOG);
        ck_abort_msg("layoutd did not start: %.*s", (int)(log.size < 1000 ? log.size : 1000), log.bytes);
    }
    return (struct test_daemon){pid, (int)strtol(strchr(line, ':') + 1, NULL, 10)};
}

int test_daemon_stop(struct test_daemon *daemon, int signal) {
    ck_assert_int_eq(kill(daemon->pid, signal), 0);
    return wait_for(daemon->pid);
}

int test_daemon_run_with(const char *const *flags) {
    return wait_for(spawn(flags, -1));
}

bool test_log_holds(const char *text) {
    struct buffer log = test_read_file(TEST_LOG);
    bool holds = log.size && memmem(log.bytes, log.size, text, strlen(text));
    buffer_free(&log);
    return holds;
}
