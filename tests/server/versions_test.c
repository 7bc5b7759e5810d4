/* Versions, keys, subscribers and the shape of a conversation. */
#include <sys/socket.h>

#include "tests/server/served.h"

TEST_FIXTURE(serve_small_graph, stop_serving)

#define ADD_D ",'ops':[{'op':'add_node','id':'d'},{'op':'add_edge','source':'b','target':'d'}]"

TEST(a_preview_is_the_delta_and_changes_nothing) {
    const json_t *before = GET(), *preview = CALL("edit", ADD_D ",'preview':true");
    assert_same_json(GET(), before);
    assert_same_content(CALL("edit", ADD_D), preview);
    assert_json(preview, "version", "2");
}

TEST(a_key_gives_the_first_answer_again_even_after_a_restart) {
    assert_error(REFUSAL("edit", ADD_D ",'base_version':0,'key':'k'"), "version_conflict", "/base_version");
    json_t *first = CALL("edit", ADD_D ",'base_version':1,'key':'k'");
    stop_serving();
    serve(NULL);
    json_object_set_new(first, "replayed", json_true());
    assert_same_json(CALL("edit", ",'key':'k'" ADD_D ",'base_version':1"), first);
    assert_error(REFUSAL("edit", ",'ops':[],'key':'k'"), "invalid_params", "/key");
    assert_json(GET(), "version", "2");
}

TEST(a_summary_tells_renames_and_moves_from_other_changes) {
    (void)EDIT("{'op':'update_node','id':'a','label':'Ask'},{'op':'update_node','id':'b','x':900,'y':90}");
    (void)EDIT("{'op':'set_options','arrangement':'free'}");
    (void)EDIT("{'op':'update_node','id':'c','x':-500,'y':7}");
    const json_t *history = CALL("history", "");
    assert_json(history, "versions/0/summary", "'moved 1 node (c)'");
    ck_assert_str_eq(test_json_string(history, "versions/2/summary"), "renamed 1 node (a \"Ask\"), moved 1 node (b)");
}

TEST(history_is_newest_first_and_comes_in_pages) {
    (void)EDIT("{'op':'remove_node','id':'c'},{'op':'update_node','id':'a','data':1}");
    (void)CALL("revert", ",'version':1");
    const json_t *history = CALL("history", ",'limit':3");
    assert_json(history, "versions/0/summary", "'reverted to version 1'");
    assert_json(history, "versions/1/summary", "'changed 1 node (a), removed 1 node (c), 1 edge (a -> c)'");
    assert_json(history, "versions/3", NULL);
    ck_assert_uint_eq(strlen(test_json_string(history, "versions/0/time")), strlen("2000-01-01T00:00:00.000Z"));
    assert_json(CALL("history", ",'before':2"), "versions/0/version", "1");
    assert_json(CALL("history", ",'before':0"), "versions", "[]");
    assert_error(REFUSAL("get", ",'version':4"), "not_found", "/version");
    assert_error(REFUSAL("revert", ",'version':4"), "not_found", "/version");
}

TEST(since_gives_deltas_only_within_one_history_and_where_they_are_smaller) {
    const json_t *delta = SET_DATA(1, 1);
    const char *epoch = test_json_string(GET(), "epoch");
    assert_same_json(test_json_at(CALL("open", ",'since':1,'epoch':'%s'", epoch), "deltas/0"), delta);
    assert_json(CALL("open", ",'since':2"), "deltas", "[]");
    assert_same_json(CALL("open", ",'since':1,'epoch':'other'"), GET());
    assert_same_json(CALL("open", ",'since':3"), GET());
    for (int i = 0; i < 20; i++)
        (void)SET_DATA(100, i);
    assert_same_json(CALL("open", ",'since':1"), GET());
}

TEST(subscribers_get_each_change_until_they_close_or_it_is_dropped) {
    struct test_client viewer = test_connect(served.port), leaver = test_connect(served.port);
    const char *epoch = test_json_string(test_call(&viewer, "open", "'graph':'g'"), "epoch");
    (void)test_call(&leaver, "open", "'graph':'g'");
    (void)test_call(&leaver, "close", "'graph':'g'");
    (void)CALL("edit", ADD_D ",'preview':true");
    (void)EDIT("");
    const json_t *delta = CALL("edit", ADD_D);
    (void)CALL("drop", " ");
    assert_same_json(test_json_at(test_receive(&viewer), "params"), delta);
    assert_json(test_receive(&viewer), "", "{'jsonrpc':'2.0','method':'dropped','params':{'graph':'g'}}");
    assert_error(REFUSAL("open", ",'create':false"), "not_found", "/graph");
    assert_error(REFUSAL("edit", ADD_D), "not_found", "/graph");
    add_small_graph();
    ck_assert_str_ne(test_json_string(GET(), "epoch"), epoch);
    struct test_client *others[] = {&viewer, &leaver};
    for (int i = 0; i < COUNT_OF(others); i++) {
        (void)shutdown(others[i]->socket, SHUT_WR);
        ck_assert_ptr_null(test_receive(others[i]));
        test_disconnect(others[i]);
    }
}

TEST(options_count_only_for_a_new_graph) {
    assert_json(CALL("open", ",'options':{'direction':'LR'}"), "options/direction", "'TB'");
    assert_error(test_refusal(&client, "open", "'graph':'h','options':{'routing':1}"), "invalid_params",
                 "/options/routing");
    const json_t *made = test_call(&client, "open", "'graph':'h','options':{'direction':'LR'}");
    assert_json(made, "options/direction", "'LR'");
    assert_json(made, "options/max_width", "null");
    stop_serving();
    serve(NULL);
    assert_same_json(test_call(&client, "get", "'graph':'h'"), made);
}

TEST(pipelined_requests_of_any_size_keep_their_order_past_a_half_close) {
    enum { EDITS = 200 };
    for (int i = 0; i < EDITS; i++)
        ck_assert(test_send(&client, "edit", "'graph':'g','ops':[{'op':'update_node','id':'a','data':'%0*d'}]",
                            i % 10 ? 1 : 30000, i));
    ck_assert(test_send_bytes(&client, span_of("{\"id\":2,\"method\":\"list\"}")));
    (void)shutdown(client.socket, SHUT_WR);
    for (int i = 0; i < EDITS; i++)
        ck_assert_int_eq(test_json_number(test_receive(&client), "result/version"), i + 2);
    ck_assert_int_eq(test_json_number(test_receive(&client), "result/graphs/0/version"), EDITS + 1);
    ck_assert_ptr_null(test_receive(&client));
}

TEST(a_bad_request_leaves_the_connection_usable) {
    ck_assert(test_send_bytes(&client, span_of("{oops\n{\"method\":\"close\",\"params\":{\"graph\":\"g\"}}\n")));
    const json_t *answer = test_receive(&client);
    assert_json(answer, "id", "null");
    assert_json(answer, "error/code", "-32700");
    assert_error(REFUSAL("nonsense", " "), "unknown_method", "");
    assert_error(REFUSAL("get", ",'verison':1"), "invalid_params", "/verison");
    assert_error(REFUSAL("get", ",'version':-1"), "invalid_params", "/version");
    assert_error(REFUSAL("relayout", ",'stability':2"), "invalid_params", "/stability");
    assert_error(test_refusal(&client, "get", "'graph':''"), "invalid_params", "/graph");
    assert_json(CALL("get", ",'version':1.0"), "version", "1");
}

TEST(stats_count_requests_and_time_phases) {
    (void)REFUSAL("get", ",'version':9");
    const json_t *stats = test_call(&client, "stats", " ");
    const char *const ones[] = {"connections",      "subscriptions",      "open_graphs",        "changes",
                                "errors/not_found", "methods/edit/count", "phases/order/count", "phases/store/count"};
    for (int i = 0; i < COUNT_OF(ones); i++)
        assert_json(stats, ones[i], "1");
    ck_assert_int_eq(test_json_number(stats, "methods/edit/p50_us"), test_json_number(stats, "methods/edit/total_us"));
}
