/* A session by itself, on the store in memory: no daemon, threads or database. */
#include "server/session/memory_store.h"
#include "server/session/methods.h"
#include "tests/support/json.h"
#include "tests/test.h"

/* Each reading takes a millisecond, so a timeout of N strikes at the Nth. */
static int64_t ticking_clock(void) {
    static int64_t now_us;
    return now_us += 1000;
}

static struct limits limits;
static struct memory_store store;
static const struct session_host host = {
    .limits = &limits, .now_us = ticking_clock, .store = &memory_store_methods, .context = &store};
static struct session session = {.host = &host, .name = "g"};

/* The result, or the error. */
static json_t *ask(const char *method, const char *params) {
    struct call call = {.request.text = test_json_text("{'method':'%s','params':{%s}}", method, params),
                        .host = &host,
                        .method = session_method(span_of(method)),
                        .session = &session};
    ck_assert(request_parse(&call.request, &call.error));
    if (!call_run(&call)) {
        buffer_clear(&call.result);
        error_write(&call.error, &call.result);
    }
    json_t *answer = test_json_parse(buffer_span(&call.result));
    call_free(&call);
    return answer;
}

static void open_with_two_nodes(void) {
    parser_set_up();
    limits = limits_default();
    assert_json(ask("get", ""), "data/kind", "'not_found'");
    assert_json(ask("open", ""), "version", "0");
    assert_json(ask("sync", "'nodes':[{'id':'a'},{'id':'b'}],'edges':[{'source':'a','target':'b'}]"), "version", "1");
}

static void clear(void) {
    session_clear(&session);
    memory_store_clear(&store);
}

TEST_FIXTURE(open_with_two_nodes, clear)

TEST(a_revert_brings_back_a_version_from_memory) {
    json_t *before = ask("get", "");
    assert_json(ask("edit", "'ops':[{'op':'remove_node','id':'a'}]"), "version", "2");
    assert_json(ask("revert", "'version':1"), "version", "3");
    assert_same_json(test_json_at(ask("get", ""), "nodes"), test_json_at(before, "nodes"));
    assert_json(ask("history", "'limit':1"), "versions/0/summary", "'reverted to version 1'");
    assert_json(ask("open", "'since':2"), "deltas/0/version", "3");
}

TEST(a_preview_keeps_nothing_and_a_key_is_replayed) {
    assert_json(ask("edit", "'ops':[{'op':'add_node','id':'c'}],'preview':true"), "version", "2");
    assert_json(ask("edit", "'ops':[{'op':'add_node','id':'c'}],'key':'k'"), "version", "2");
    assert_json(ask("edit", "'ops':[{'op':'add_node','id':'c'}],'key':'k'"), "replayed", "true");
}

TEST(a_cleared_session_loads_the_same_drawing) {
    json_t *before = ask("get", "");
    session_clear(&session);
    assert_same_json(ask("get", ""), before);
}

static const struct {
    const char *method, *params;
} changes[] = {
    {"edit", "'ops':[{'op':'add_node','id':'c'},{'op':'add_edge','source':'a','target':'c','label':'new'}]"},
    {"edit", "'ops':[{'op':'remove_node','id':'a'},{'op':'set_options','routing':'orthogonal','direction':'LR'}]"},
    {"sync", "'nodes':[{'id':'b','width':200},{'id':'c'}],'edges':[{'source':'c','target':'b'}]"},
    {"revert", "'version':0"},
};

static void time_out_at_every_reading(const char *method, const char *params) {
    json_t *before = ask("get", ""), *answer;
    struct buffer text = test_json_text("%s,'preview':true", params);
    json_t *expected = ask(method, text.bytes);
    int timeout_ms = 0;
    for (;;) {
        buffer_free(&text);
        text = test_json_text("%s,'timeout_ms':%d", params, ++timeout_ms);
        answer = ask(method, text.bytes);
        if (!json_object_get(answer, "code"))
            break;
        assert_json(answer, "data/kind", "'timed_out'");
        assert_same_json(ask("get", ""), before);
    }
    buffer_free(&text);
    ck_assert_int_gt(timeout_ms, 3);
    json_object_del(answer, "work");
    json_object_del(expected, "work");
    assert_same_json(answer, expected);
}

TEST_EACH(wherever_time_runs_out_there_is_no_trace, changes) {
    time_out_at_every_reading(changes[_i].method, changes[_i].params);
}
