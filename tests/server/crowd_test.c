/* Nobody is harmed by another: limits, slow readers, the token. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/server/served.h"

TEST_FIXTURE(NULL, stop_serving)

static long figure(const char *name) {
    return test_json_number(test_call(&client, "stats", " "), name);
}

TEST(many_viewers_get_every_delta) {
    enum { VIEWERS = 500, EDITS = 10 };
    static struct test_client viewers[VIEWERS];
    serve_small_graph();
    for (int i = 0; i < VIEWERS; i++) {
        viewers[i] = test_connect(served.port);
        (void)test_call(&viewers[i], "open", "'graph':'g'");
    }
    for (int edit = 0; edit < EDITS; edit++)
        (void)SET_DATA(edit % 2 ? 5000 : 1, edit);
    for (int i = 0; i < VIEWERS; i++) {
        for (int edit = 0; edit < EDITS; edit++)
            ck_assert_int_eq(test_json_number(test_receive(&viewers[i]), "params/version"), edit + 2);
        test_disconnect(&viewers[i]);
        test_json_release();
    }
}

TEST(a_viewer_that_never_reads_is_cut_off) {
    serve("--max-backlog-bytes", "100000");
    add_small_graph();
    struct test_client stuck = test_connect(served.port);
    (void)test_call(&stuck, "open", "'graph':'g'");
    for (int i = 0; i < 2000 && !figure("connections_cut_off"); i++, test_json_release())
        (void)SET_DATA(60000, i);
    ck_assert_int_eq(figure("connections_cut_off"), 1);
    ck_assert_int_eq(figure("subscriptions"), 1);
    test_disconnect(&stuck);
}

TEST(one_notification_may_be_larger_than_the_backlog) {
    serve("--max-backlog-bytes", "1000");
    add_small_graph();
    struct test_client viewer = test_connect(served.port);
    (void)test_call(&viewer, "open", "'graph':'g'");
    (void)SET_DATA(60000, 0);
    assert_json(test_receive(&viewer), "params/version", "2");
    test_disconnect(&viewer);
}

TEST(a_client_that_asks_without_reading_is_slowed_and_loses_nothing) {
    enum { REQUESTS = 600 };
    serve("--max-backlog-bytes", "100000");
    add_small_graph();
    (void)SET_DATA(60000, 0);
    struct test_client flooder = test_connect(served.port);
    for (int i = 0; i < REQUESTS; i++)
        ck_assert(test_send(&flooder, "get", "'graph':'g'"));
    for (int i = 0; i < 100; i++)
        (void)CALL("history", " ");
    ck_assert_int_lt(figure("methods/get/count"), REQUESTS);
    ck_assert_int_lt(figure("queued_bytes"), 1000000);
    for (int i = 0; i < REQUESTS; i++, test_json_release())
        assert_json(test_receive(&flooder), "result/version", "2");
    test_disconnect(&flooder);
}

TEST(unfinished_lines_together_are_bounded) {
    enum { HOARDERS = 5 };
    serve("--max-message-bytes", "100000", "--max-queued-bytes", "400000");
    struct buffer line = test_json_text("{%*s", 90000, "");
    struct test_client hoarders[HOARDERS];
    for (int i = 0; i < HOARDERS; i++) {
        hoarders[i] = test_connect(served.port);
        (void)test_send_bytes(&hoarders[i], buffer_span(&line));
    }
    for (int i = 0; i < 10000 && figure("connections_cut_off") < HOARDERS - 2; i++)
        ck_assert_int_le(figure("queued_bytes"), 220000);
    ck_assert_int_eq(figure("connections_cut_off"), HOARDERS - 2);
    for (int i = 0; i < HOARDERS; i++)
        test_disconnect(&hoarders[i]);
    buffer_free(&line);
}

static void assert_refused_and_closed(struct test_client *other, const char *kind) {
    ck_assert_str_eq(test_json_string(test_receive(other), "error/data/kind"), kind);
    ck_assert_ptr_null(test_receive(other));
    test_disconnect(other);
}

TEST(a_message_past_the_limit_ends_the_connection_with_the_reason) {
    serve("--max-message-bytes", "1000");
    struct test_client other = test_connect(served.port);
    (void)test_send(&other, "open", "'graph':'g'%*s", 200000, "");
    assert_refused_and_closed(&other, "limit_exceeded");
}

TEST(an_http_request_runs_nothing) {
    serve(NULL);
    struct test_client page = test_connect(served.port);
    struct buffer text = test_json_text("POST / HTTP/1.1\r\n\r\n{'id':1,'method':'open','params':{'graph':'g'}}\n");
    ck_assert(test_send_bytes(&page, buffer_span(&text)));
    assert_refused_and_closed(&page, "invalid_request");
    assert_json(test_call(&client, "list", " "), "graphs", "[]");
    buffer_free(&text);
}

TEST(connections_and_subscriptions_are_bounded) {
    serve("--max-connections", "1", "--max-subscriptions", "1");
    add_small_graph();
    struct test_client other = test_connect(served.port);
    assert_refused_and_closed(&other, "busy");
    assert_error(test_refusal(&client, "open", "'graph':'h'"), "limit_exceeded", "");
}

TEST(the_limits_on_a_graph_are_flags_that_hello_shows) {
    serve("--max-nodes=5", "--max-edges=2", "--max-id-bytes=3", "--max-label-bytes=3", "--max-data-bytes=5",
          "--max-depth=1", "--max-bend-points=20");
    add_small_graph();
    assert_json(test_call(&client, "hello", " "), "limits/nodes", "5");
    const char *const cases[][2] = {
        {"{'op':'add_node','id':1},{'op':'add_node','id':2},{'op':'add_node','id':3}", "/ops/2"},
        {"{'op':'add_edge','source':'a','target':'a'}", "/ops/0"},
        {"{'op':'add_node','id':'long'}", "/ops/0/id"},
        {"{'op':'update_node','id':'a','label':'long'}", "/ops/0/label"},
        {"{'op':'update_node','id':'a','data':'long'}", "/ops/0/data"},
        {"{'op':'add_node','id':'G','kind':'group'},{'op':'add_node','id':'H','kind':'group'},"
         "{'op':'update_node','id':'a','parent':'H'},{'op':'update_node','id':'H','parent':'G'}",
         "/ops/3/parent"},
        {"{'op':'update_edge','id':'ab','min_length':100}", ""}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_error(REFUSAL("edit", ",'ops':[%s]", cases[i][0]), "limit_exceeded", cases[i][1]);
}

static long processor_ticks(void) {
    char path[64];
    (void)snprintf(path, sizeof path, "/proc/%d/stat", served.pid);
    struct buffer line = test_read_file(path);
    buffer_add_byte(&line, '\0');
    char *field = strrchr(line.bytes, ')');
    for (int skipped = 0; skipped < 12; skipped++)
        field = strchr(field + 1, ' ');
    long user = strtol(field, &field, 10), system = strtol(field, NULL, 10);
    buffer_free(&line);
    return user + system;
}

TEST(without_descriptors_it_does_not_spin_and_later_accepts_again) {
    enum { DESCRIPTORS = 24, CLIENTS = 30 };
    serve_small_graph();
    ck_assert_int_eq(prlimit(served.pid, RLIMIT_NOFILE, &(struct rlimit){DESCRIPTORS, DESCRIPTORS}, NULL), 0);
    struct test_client others[CLIENTS];
    for (int i = 0; i < CLIENTS; i++)
        others[i] = test_connect(served.port);
    long before = processor_ticks();
    usleep(500000);
    ck_assert_int_lt(processor_ticks() - before, 10);
    assert_json(SET_DATA(1, 1), "version", "2");
    for (int i = 0; i + 1 < CLIENTS; i++)
        test_disconnect(&others[i]);
    assert_json(test_call(&others[CLIENTS - 1], "hello", " "), "protocol", "1");
    ck_assert(test_log_holds("warning cannot accept a connection"));
    test_disconnect(&others[CLIENTS - 1]);
}

TEST(with_a_token_file_only_hello_with_the_token_opens_the_door) {
    test_write_file(test_scratch_path("token"), span_of("open sesame\r\n"));
    serve("--token-file", test_scratch_path("token"));
    assert_error(test_refusal(&client, "list", " "), "unauthorized", "");
    assert_error(test_refusal(&client, "hello", " "), "unauthorized", "/token");
    const char *const wrong[] = {"open", "open sesame!", "open sesame\\u0000", ""};
    for (int i = 0; i < COUNT_OF(wrong); i++) {
        struct test_client guesser = test_connect(served.port);
        struct buffer text = test_json_text("{'id':1,'method':'hello','params':{'token':'%s'}}\n"
                                            "{'id':2,'method':'hello','params':{'token':'open sesame'}}\n",
                                            wrong[i]);
        ck_assert(test_send_bytes(&guesser, buffer_span(&text)));
        assert_refused_and_closed(&guesser, "unauthorized");
        buffer_free(&text);
    }
    (void)test_call(&client, "hello", "'token':'open sesame'");
    add_small_graph();
    ck_assert(!test_log_holds("sesame"));
}
