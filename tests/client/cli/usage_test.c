#include <signal.h>

#include "tests/client/cli/shell.h"

TEST_FIXTURE(shell_enter, NULL)

static const struct {
    const char *arguments, *message;
} misuses[] = {
    {"", "Usage: layoutctl"},
    {"drw", "unknown command \"drw\""},
    {"list --colour", "unknown option --colour"},
    {"draw -o", "--output needs a value"},
    {"list --watch", "list takes no --watch"},
    {"revert g", "usage: layoutctl revert GRAPH VERSION"},
    {"revert g yesterday", "VERSION must be a number"},
    {"draw in.gv -o out.jpeg", "cannot write \"jpeg\""},
    {"-Kneato -Tsvg in.gv", "layered"},
    {"draw a.gv b.gv", "several files need -O"},
    {"list --connect nowhere", "\"nowhere\" is not HOST:PORT"},
    {"drop \"$(printf '\\377')\"", "is not UTF-8"},
    {"call open '{graph}'", "PARAMS:1:"},
};

TEST_EACH(wrong_usage_exits_2_and_says_why, misuses) {
    assert_holds(shell(2, "layoutctl %s >/dev/null", misuses[_i].arguments), misuses[_i].message);
}

TEST(help_and_version_go_to_standard_output) {
    assert_holds(shell(0, "layoutctl --help 2>/dev/null"), "import GRAPH FILE");
    assert_holds(shell(0, "layoutctl edit --help 2>/dev/null"), "same_layer a, b");
    assert_holds(shell(0, "layoutctl help import 2>/dev/null"), "--watch");
    ck_assert_str_eq(shell(0, "layoutctl --version"), "layoutctl " LAYOUTD_VERSION "\n");
}

TEST(output_that_cannot_be_written_is_a_failure) {
    assert_holds(shell(1, "layoutctl --help >/dev/full"), "No space left");
}

TEST(a_daemon_that_is_gone_exits_3) {
    struct test_daemon daemon = test_daemon_start(NULL);
    shell_use(daemon);
    test_daemon_stop(&daemon, SIGTERM);
    assert_holds(shell(3, "layoutctl list"), "cannot reach a daemon");
}

TEST(the_token_comes_from_a_file) {
    shell(0, "echo sesame >token; echo barley >wrong; chmod 600 token");
    shell_use(test_daemon_start("--token-file", "token"));
    assert_holds(shell(1, "layoutctl list"), "--token-file");
    shell(1, "layoutctl list --token-file wrong");
    assert_holds(shell(0, "LAYOUTD_TOKEN_FILE=token layoutctl list"), "GRAPH");
}
