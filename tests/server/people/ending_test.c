/* Slow work: it can be ended in every way, and holds up nobody else. It is slow here because the clock is, which it
 * reads at each poll: thousands of times, where a small request does a few. */
#include <stdatomic.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "protocol/wire/json_write.h"
#include "tests/server/people/door.h"

enum { NODES = 2500, DRAG_NS = 4000000 };

static atomic_bool drags = true;
static struct buffer slow_graph; /* a tree, as params */
static struct test_client *master;

static int64_t nanoseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static int64_t dragging_clock(void) {
    for (int64_t end = nanoseconds(CLOCK_THREAD_CPUTIME_ID) + DRAG_NS; drags;)
        if (nanoseconds(CLOCK_THREAD_CPUTIME_ID) >= end)
            break;
    return nanoseconds(CLOCK_MONOTONIC) / 1000;
}

static void open_with_two_workers(void) {
    buffer_add_text(&slow_graph, "\"nodes\":[");
    for (int i = 0; i < NODES; i++)
        buffer_format(&slow_graph, "%s{\"id\":%d}", i ? "," : "", i);
    buffer_add_text(&slow_graph, "],\"edges\":[");
    for (int i = 1; i < NODES; i++)
        buffer_format(&slow_graph, "%s{\"source\":%d,\"target\":%d}", i > 1 ? "," : "", (i - 1) / 2, i);
    buffer_add(&slow_graph, "]", sizeof "]");

    door_prepare();
    web_clock = dragging_clock;
    web_settings.workers = 2;
    web_settings.limits.max[LIMIT_WORK_PER_SUB] = 1;
    master = door_open();
    (void)test_call(master, "open", "'graph':'b'");
    (void)test_call(master, "close", "'graph':'b'");
}

static void finish(void) {
    drags = false;
    door_close();
    buffer_free(&slow_graph);
}

TEST_FIXTURE(open_with_two_workers, finish)

/* `more` is params, each with a comma after it. */
static struct buffer slow_request(const char *id, const char *method, const char *more) {
    return test_json_text("{'id':%s,'method':'%s','params':{%s%s}}\n", id, method, more, slow_graph.bytes);
}

static void send_text(const struct test_client *client, struct buffer text) {
    ck_assert(test_send_bytes(client, buffer_span(&text)));
    buffer_free(&text);
}

static struct test_client *start_slow(const char *token, const char *method, const char *more) {
    struct test_client *client = enter_with(token);
    send_text(client, slow_request("'slow'", method, more));
    return client;
}

static void expect_answer(struct test_client *client, const char *id, const char *outcome) {
    json_t *answer = test_receive(client);
    ck_assert_str_eq(outcome_of(answer), outcome);
    assert_json(answer, "id", id);
}

static void expect_no_trace(void) {
    json_t *delta = test_call(master, "edit", "'graph':'b','ops':[{'op':'add_node','id':0}]");
    assert_json(delta, "version", "1");
    ck_assert_int_eq(json_array_size(test_json_at(test_call(master, "get", "'graph':'b'"), "nodes")), 1);
}

TEST(a_change_that_runs_out_of_time_leaves_no_trace) {
    expect_answer(start_slow(OWN_TOKEN, "sync", "'graph':'b','timeout_ms':300,"), "'slow'", "timed_out");
    expect_no_trace();
    assert_error(test_refusal(master, "relayout", "'graph':'b','timeout_ms':0"), "invalid_params", "/timeout_ms");
}

TEST(a_running_change_is_cancelled_by_its_own_connection_alone) {
    struct test_client *client = start_slow(OWN_TOKEN, "sync", "'graph':'b',");
    await_figure(master, "slow_layouts", 1);
    assert_json(test_call(master, "cancel", "'id':'slow'"), "cancelled", "false");
    assert_json(test_call(client, "cancel", "'id':'\\u0073low'"), "cancelled", "true");
    expect_answer(client, "'slow'", "cancelled");
    assert_json(test_call(client, "cancel", "'id':'slow'"), "cancelled", "false");
    expect_no_trace();
}

TEST(what_waits_behind_slow_work_times_out_or_is_cancelled_without_waiting_for_it) {
    struct test_client *client = start_slow(OWN_TOKEN, "sync", "'graph':'b',");
    await_figure(master, "slow_layouts", 1);
    send_text(client, test_json_text("{'id':2,'method':'relayout','params':{'graph':'b','timeout_ms':50}}\n"
                                     "{'id':3,'method':'drop','params':{'graph':'b'}}\n{'id':4,'method':'list'}\n"));
    expect_answer(client, "2", "timed_out");
    send_text(client, test_json_text("{'method':'cancel','params':{'id':4}}\n"));
    expect_answer(client, "4", "cancelled");
    send_text(client, test_json_text("{'method':'cancel','params':{'id':3}}\n"));
    expect_answer(client, "3", "cancelled");
    drags = false;
    expect_answer(client, "'slow'", "ok");
    assert_json(test_call(master, "get", "'graph':'b'"), "version", "1");
}

static const struct {
    const char *method, *more;
} unheard[] = {{"layout", ""}, {"sync", "'graph':'b','preview':true,"}};

TEST_EACH(work_that_only_answers_ends_with_its_client, unheard) {
    struct test_client *client = start_slow(OWN_TOKEN, unheard[_i].method, unheard[_i].more);
    await_figure(master, "slow_layouts", 1);
    vanish(client);
    await_figure(master, "errors/cancelled", 1);
}

TEST(an_import_that_is_cancelled_creates_no_graph) {
    struct test_client *client = enter_with(OWN_TOKEN);
    struct buffer file = test_json_text("{%s}", slow_graph.bytes), request = {0};
    buffer_add_text(&request, "{\"id\":2,\"method\":\"import\",\"params\":{\"graph\":\"new\",\"text\":");
    write_json_string(&request, buffer_span(&file));
    buffer_add_text(&request, "}}\n");
    buffer_free(&file);
    send_text(client, request);
    await_figure(master, "slow_layouts", 1);
    assert_json(test_call(client, "cancel", "'id':2"), "cancelled", "true");
    expect_answer(client, "2", "cancelled");
    assert_error(test_refusal(master, "get", "'graph':'new'"), "not_found", "/graph");
}

TEST(a_change_outlives_its_client_and_a_half_close_gets_its_answer) {
    struct test_client *gone = start_slow(OWN_TOKEN, "sync", "'graph':'b',"),
                       *done = start_slow(OWN_TOKEN, "layout", "");
    ck_assert_int_eq(shutdown(done->socket, SHUT_WR), 0);
    await_figure(master, "slow_layouts", 2);
    vanish(gone);
    await_figure(master, "connections", 2);
    drags = false;
    expect_answer(done, "'slow'", "ok");
    assert_json(test_call(master, "get", "'graph':'b'"), "version", "1");
}

static FILE *post_slow_layout(void) {
    struct buffer body = slow_request("1", "layout", "");
    struct buffer request = test_json_text("POST /rpc HTTP/1.1\r\n" HOST "Authorization: Bearer " OWN_TOKEN
                                           "\r\nContent-Length: %zu\r\n\r\n%s",
                                           body.size, body.bytes);
    FILE *peer = peer_connect();
    ck_assert(peer_send(peer, buffer_span(&request)));
    buffer_free(&body);
    buffer_free(&request);
    await_figure(master, "slow_layouts", 1);
    return peer;
}

TEST(over_http_a_close_ends_a_layout) {
    /* This closes the socket, and leaves the stream for the fixture. */
    ck_assert_int_ge(dup2(STDIN_FILENO, fileno(post_slow_layout())), 0);
    await_figure(master, "errors/cancelled", 1);
}

TEST(over_http_a_half_close_gets_its_answer) {
    FILE *peer = post_slow_layout();
    ck_assert_int_eq(shutdown(fileno(peer), SHUT_WR), 0);
    ck_assert_int_eq(peer_read_head(peer).status, 100);
    drags = false;
    assert_holds(peer_read_response(peer).body, "\"result\"");
}

TEST(more_slow_layouts_than_workers_hold_up_no_edit_and_all_end_alike) {
    struct test_client *clients[4];
    for (int i = 0; i < COUNT_OF(clients); i++)
        clients[i] = start_slow(OWN_TOKEN, "layout", "");
    await_figure(master, "slow_layouts_waiting", COUNT_OF(clients) - 2);
    expect_no_trace();
    ck_assert_int_eq(web_request("GET /healthz", HOST, NULL).status, 200);
    assert_json(test_call(master, "stats", " "), "methods/layout/count", "0");

    drags = false;
    json_t *first = test_receive(clients[0]);
    ck_assert_str_eq(outcome_of(first), "ok");
    for (int i = 1; i < COUNT_OF(clients); i++)
        assert_same_json(test_receive(clients[i]), first);
}

TEST(one_subs_slow_work_leaves_room_for_anothers) {
    const char *ada = token_for("'sub':'ada','role':'editor','graphs':[]");
    for (int i = 0; i < 3; i++)
        (void)start_slow(ada, "layout", "");
    await_figure(master, "slow_layouts_waiting", 2);
    assert_json(test_call(master, "stats", " "), "slow_layouts", "1");
    (void)start_slow(token_for("'sub':'bob','role':'editor','graphs':[]"), "layout", "");
    await_figure(master, "slow_layouts", 2);
    assert_json(test_call(master, "stats", " "), "slow_layouts_waiting", "2");
}

TEST(a_second_signal_cancels_what_still_runs) {
    struct test_client *client = start_slow(OWN_TOKEN, "sync", "'graph':'b',");
    await_figure(master, "slow_layouts", 1);
    web_interrupt();
    web_interrupt();
    expect_answer(client, "'slow'", "cancelled");
    ck_assert_ptr_null(test_receive(client));
}
