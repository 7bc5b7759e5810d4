#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "tests/server/served.h"

static const struct {
    const char *flag, *value;
    int status;
    const char *says;
} runs[] = {
    {"--help", NULL, 0, "--max-backlog-bytes N"},
    {"--version", NULL, 0, "layoutd " LAYOUTD_VERSION},
    {"--colour", NULL, 2, "unknown flag \"--colour\""},
    {"--db", NULL, 2, "--db needs a value"},
    {"--sync", "never", 2, "full or normal"},
    {"--workers", "0", 2, "from 1 to"},
    {"--max-nodes", "1k", 2, "not \"1k\""},
    {"--token-file", "/dev/null", 2, "must hold one line"},
    {"--grant-key-file", "/dev/null", 2, "must hold a key of 32 to 1024 bytes"},
    {"--listen", "7411", 1, "not HOST:PORT"},
    {"--db", "/dev/null/layoutd.db", 1, "cannot open"},
    {"--check", NULL, 1, "No such file"},
    /* Refused before anything is bound. */
    {"--listen", "0.0.0.0:0", 1, "give --token-file"},
    {"--http", "[::]:0", 1, "give --token-file"},
};

TEST_EACH(the_command_line_says_what_it_does_or_what_is_wrong, runs) {
    ck_assert_int_eq(test_daemon_run(runs[_i].flag, runs[_i].value), runs[_i].status);
    ck_assert(test_log_holds(runs[_i].says));
}

TEST(a_database_in_memory_is_gone_after_a_restart) {
    serve("--db", ":memory:", "--quiet");
    add_small_graph();
    assert_json(CALL("get", ",'version':0"), "nodes", "[]");
    stop_serving();
    serve("--db", ":memory:", "--quiet");
    assert_error(REFUSAL("get", " "), "not_found", "/graph");
    stop_serving();
    ck_assert(!test_log_holds("info"));
}

TEST(systemd_is_told_when_it_is_ready) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    (void)snprintf(address.sun_path, sizeof address.sun_path, "%s", test_scratch_path("notify"));
    int receiver = socket(AF_UNIX, SOCK_DGRAM, 0);
    ck_assert_int_eq(bind(receiver, (struct sockaddr *)&address, sizeof address), 0);
    setenv("NOTIFY_SOCKET", address.sun_path, 1);
    serve_small_graph();
    unsetenv("NOTIFY_SOCKET");
    char message[16] = "";
    ck_assert_int_gt(recv(receiver, message, sizeof message - 1, MSG_DONTWAIT), 0);
    ck_assert_str_eq(message, "READY=1");
    close(receiver);
    stop_serving();
}
