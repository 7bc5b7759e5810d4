/* Grants, and Ctrl-C. */
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "tests/client/cli/shell.h"
#include "tests/support/client.h"

static void enter_with_key(void) {
    shell_enter();
    shell(0, "head -c 32 /dev/urandom | base64 >key");
}

TEST_FIXTURE(enter_with_key, NULL)

TEST(a_grant_made_here_opens_its_graphs_and_names_the_author) {
    shell_use(test_daemon_start("--grant-key-file", test_scratch_path("key")));
    shell(0, "layoutctl grant ada 'team/*' --key-file key --role editor --expires-in 15m --shown-as Ada >ada");
    shell(0, "layoutctl grant bob team/g --key-file key >bob");
    assert_holds(shell(0, "layoutctl --token-file ada edit team/g -e a"), "; by ada");
    assert_holds(shell(0, "layoutctl --token-file ada call hello"), "\"name\":\"Ada\"");
    assert_holds(shell(0, "layoutctl --token-file bob history team/g"), "added 1 node (a); by ada");
    assert_holds(shell(1, "layoutctl --token-file bob edit team/g -e b"), "needs the role editor");
    assert_holds(shell(1, "layoutctl --token-file ada edit other -e a"), "does not name the graph");
}

static const struct {
    const char *arguments;
    int status;
    const char *says;
} faulty[] = {
    {"ada g", 2, "needs --key-file"},
    {"ada --key-file key", 2, "usage: layoutctl grant WHO GRAPH..."},
    {"ada g --key-file key --role king", 2, "viewer, editor or owner"},
    {"ada g --key-file key --expires-in 0", 2, "such as 90s"},
    {"ada g --key-file key --expires-in 1year", 2, "such as 90s"},
    {"ada $(printf '\\377') --key-file key", 2, "is not UTF-8"},
    {"'' g --key-file key", 1, "sub must have 1 to"},
    {"ada $(seq 5000) --key-file key", 1, "the limit is 12288"},
    {"ada g --key-file /dev/null", 1, "must hold a key of 32"},
};

TEST_EACH(no_grant_is_made_that_a_daemon_would_refuse, faulty) {
    assert_holds(shell(faulty[_i].status, "layoutctl grant %s", faulty[_i].arguments), faulty[_i].says);
}

/* The test stands in for a daemon that is slow, so that it decides what comes when. */
static struct test_client accept_from(const char *command) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    ck_assert_int_eq(bind(listener, (struct sockaddr *)&address, sizeof address), 0);
    ck_assert_int_eq(listen(listener, 1), 0);
    ck_assert_int_eq(getsockname(listener, (struct sockaddr *)&address, &(socklen_t){sizeof address}), 0);
    shell_use((struct test_daemon){.port = ntohs(address.sin_port)});
    (void)signal(SIGINT, SIG_DFL);
    terminal_start(command);
    struct test_client peer = {.socket = accept(listener, NULL, NULL)};
    close(listener);
    return peer;
}

static const struct {
    const char *answer, *says;
} endings[] = {
    {"'error':{'message':'nothing was changed','data':{'kind':'cancelled'}}", "nothing was changed"},
    {"'result':{'version':2}", "too late to cancel"},
};

TEST_EACH(ctrl_c_cancels_the_request_and_says_what_came_of_it, endings) {
    struct test_client peer = accept_from("echo $$ >pid; exec layoutctl relayout g");
    json_t *request = test_receive(&peer);
    shell(0, "kill -INT $(cat pid)");
    json_t *cancel = test_receive(&peer);
    assert_json(cancel, "method", "'cancel'");
    assert_same_json(test_json_at(cancel, "params/id"), test_json_at(request, "id"));

    struct buffer answer = test_json_text("{'id':1,%s}\n", endings[_i].answer);
    ck_assert(test_send_bytes(&peer, buffer_span(&answer)));
    buffer_free(&answer);
    terminal_await(endings[_i].says);
    ck_assert_int_eq(terminal_finish(), -1);
    test_disconnect(&peer);
}
