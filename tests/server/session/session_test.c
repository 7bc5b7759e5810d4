/* A session by itself, on the store in memory: no daemon, threads or database. */
#include "server/base/clock.h"
#include "server/session/memory_store.h"
#include "server/session/methods.h"
#include "tests/support/json.h"
#include "tests/test.h"

static struct limits limits;
static struct memory_store store;
static const struct session_host host = {
    .limits = &limits, .now_us = clock_now_us, .store = &memory_store_methods, .context = &store};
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
