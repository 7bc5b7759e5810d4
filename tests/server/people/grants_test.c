/* What a grant is good for, for how long, and what its holder can pass on. */
#include <time.h>

#include "tests/server/people/door.h"

TEST_FIXTURE(door_prepare, door_close)

#define ADD(graph, id) "'graph':'" graph "','ops':[{'op':'add_node','id':'" id "'}]"

static const struct {
    const char *claims, *says;
} faulty[] = {
    {"'role':'viewer','graphs':[]", "sub must be"},
    {"'sub':'','role':'viewer','graphs':[]", "sub must be"},
    {"'sub':7,'role':'viewer','graphs':[]", "sub must be"},
    {"'sub':'a','name':[],'role':'viewer','graphs':[]", "name must be"},
    {"'sub':'a','role':'king','graphs':[]", "role must be"},
    {"'sub':'a','role':'viewer'", "graphs must be"},
    {"'sub':'a','role':'viewer','graphs':'*'", "graphs must be"},
    {"'sub':'a','role':'viewer','graphs':['a\\u0000*']", "graphs must be"},
    {"'sub':'a','role':'viewer','graphs':[],'exp':null", "exp must be"},
    {"'sub':'a','role':'viewer','graphs':[],'exp':1000", "has expired"},
    {"'sub':'a','role':'viewer','graphs':[],'nbf':1e11", "not valid yet"},
    {"'sub':'a','role':'viewer','role':'owner','graphs':[]", "no JSON object"},
};

TEST_EACH(a_faulty_grant_ends_the_connection_with_the_reason, faulty) {
    (void)door_open();
    struct test_client *client = stranger();
    json_t *error = test_refusal(client, "hello", "'token':'%s'", token_for("%s", faulty[_i].claims));
    assert_error(error, "unauthorized", "/token");
    assert_holds(test_json_string(error, "message"), faulty[_i].says);
    ck_assert_ptr_null(test_receive(client));
}

TEST(without_a_token_file_nobody_has_the_daemons_own_rights) {
    memset(web_settings.token, 0, sizeof web_settings.token);
    web_start(USUAL_PATIENCE_MS);
    assert_error(test_refusal(stranger(), "list", " "), "unauthorized", "");
    assert_error(test_refusal(stranger(), "hello", "'token':''"), "unauthorized", "/token");
    ck_assert_int_eq(web_request("GET /metrics", HOST, NULL).status, 401);
}

TEST(list_shows_what_the_grant_names_once_and_in_order) {
    static const char *const names[] = {"a", "a/1", "a/2", "a0", "b", "bb", "c"};
    struct test_client *master = door_open();
    for (int i = 0; i < COUNT_OF(names); i++)
        (void)test_call(master, "open", "'graph':'%s'", names[i]);
    const char *token = token_for("'sub':'ada','role':'viewer','graphs':['b','a/2','none','a/*','b']");
    json_t *graphs = json_object_get(test_call(enter_with(token), "list", " "), "graphs");
    ck_assert_int_eq(json_array_size(graphs), 3);
    assert_json(graphs, "0/graph", "'a/1'");
    assert_json(graphs, "1/graph", "'a/2'");
    assert_json(graphs, "2/graph", "'b'");
    assert_same_json(test_json_at(graphs, "2/time"),
                     test_json_at(test_call(master, "history", "'graph':'b'"), "versions/0/time"));
}

TEST(a_viewer_creates_nothing) {
    struct test_client *master = door_open();
    assert_error(test_refusal(enter_as("ada", "viewer"), "open", "'graph':'b'"), "not_found", "/graph");
    assert_json(test_call(master, "list", " "), "graphs", "[]");
}

TEST(a_connection_ends_with_its_grant_unless_that_is_renewed) {
    (void)door_open();
    const char *brief = token_for("'sub':'ada','role':'editor','graphs':['b'],'exp':%ld", (long)time(NULL) + 4);
    struct test_client *lapsing = enter_with(brief), *renewed = enter_with(brief);
    (void)test_call(renewed, "hello", "'token':'%s'", token_for("'sub':'ada','role':'editor','graphs':['b']"));
    ck_assert_str_eq(outcome_of(test_receive(lapsing)), "unauthorized");
    ck_assert_ptr_null(test_receive(lapsing));
    (void)test_call(renewed, "open", "'graph':'b'");
}

TEST(a_narrower_grant_ends_the_subscriptions_beyond_it) {
    struct test_client *master = door_open(), *ada = enter_as("ada", "editor");
    (void)test_call(ada, "open", "'graph':'a/1'");
    (void)test_call(ada, "open", "'graph':'b'");
    ck_assert(test_send(ada, "hello", "'token':'%s'", token_for("'sub':'ada','role':'viewer','graphs':['b']")));
    assert_json(test_receive(ada), "params", "{'graph':'a/1','forbidden':true}");
    assert_json(test_receive(ada), "result/grant/role", "'viewer'");

    (void)test_call(master, "edit", ADD("a/1", "secret"));
    (void)test_call(master, "edit", ADD("b", "open"));
    assert_json(test_receive(ada), "params/graph", "'b'");
    assert_error(test_refusal(ada, "edit", ADD("b", "mine")), "forbidden", "");
}

TEST(a_connection_cannot_change_its_sub) {
    (void)door_open();
    const char *other = token_for("'sub':'bob','role':'viewer','graphs':[]");
    assert_error(test_refusal(enter_as("ada", "viewer"), "hello", "'token':'%s'", other), "unauthorized", "/token");
}

TEST(the_author_is_the_sub_or_without_a_grant_what_hello_gave) {
    struct test_client *master = door_open(), *ada = enter_as("ada", "editor");
    (void)test_call(ada, "hello", "'author':'somebody else'");
    (void)test_call(ada, "open", "'graph':'b'");
    assert_json(test_call(master, "edit", ADD("b", "first")), "author", NULL);
    (void)test_call(master, "hello", "'author':'cron'");
    (void)test_call(master, "edit", ADD("b", "second"));
    assert_json(test_receive(ada), "params/author", NULL);
    assert_json(test_receive(ada), "params/author", "'cron'");
    assert_json(test_call(ada, "edit", ADD("b", "third")), "author", "'ada'");

    json_t *history = test_call(ada, "history", "'graph':'b'");
    assert_json(history, "versions/0/author", "'ada'");
    assert_json(history, "versions/0/summary", "'added 1 node (third)'");
    assert_json(history, "versions/1/author", "'cron'");
    assert_json(history, "versions/2/author", NULL);
}

TEST(a_shared_grant_has_one_graph_and_outlasts_no_host) {
    (void)door_open();
    struct test_client *host = enter_as("ada", "owner");
    json_t *shared = test_call(host, "share", "'graph':'a/1','role':'owner','expires_in':999999999");
    struct test_client *guest = enter_with(test_json_string(shared, "token"));
    json_t *grant = json_object_get(test_call(guest, "hello", " "), "grant");
    assert_json(grant, "graphs", "['a/1']");
    assert_json(grant, "sub", "'guest of ada'");
    assert_same_json(test_json_at(grant, "exp"), test_json_at(test_call(host, "hello", " "), "grant/exp"));

    shared = test_call(guest, "share", "'graph':'a/1','role':'viewer','expires_in':600");
    ck_assert_int_le(test_json_number(shared, "exp"), time(NULL) + 600);
    assert_json(test_call(enter_with(test_json_string(shared, "token")), "hello", " "), "grant/sub", "'guest of ada'");
    assert_error(test_refusal(host, "share", "'graph':'a/*','role':'viewer','expires_in':1"), "invalid_params",
                 "/graph");
}

TEST(a_renamed_graph_keeps_its_history_epoch_and_keys) {
    struct test_client *master = door_open(), *ada = enter_as("ada", "owner");
    json_t *epoch = json_object_get(test_call(master, "open", "'graph':'b'"), "epoch");
    (void)test_call(master, "edit", ADD("b", "n") ",'key':'k'");
    (void)test_call(ada, "open", "'graph':'a/taken'");
    assert_error(test_refusal(ada, "rename", "'graph':'b','to':'c'"), "forbidden", "/to");
    assert_error(test_refusal(ada, "rename", "'graph':'b','to':'a/taken'"), "already_exists", "/to");

    /* Sent together: the second is for another graph's queue, and still sees the first. */
    ck_assert(test_send(ada, "rename", "'graph':'b','to':'a/new'"));
    ck_assert(test_send(ada, "open", "'graph':'a/new','since':0,'epoch':'%s'", json_string_value(epoch)));
    ck_assert_str_eq(outcome_of(test_receive(ada)), "ok");
    assert_json(test_receive(ada), "result/deltas/0/graph", "'a/new'");
    assert_json(test_receive(master), "params", "{'graph':'b','to':'a/new'}");
    assert_json(test_call(ada, "edit", ADD("a/new", "n") ",'key':'k'"), "replayed", "true");
    assert_error(test_refusal(ada, "get", "'graph':'b'"), "not_found", "/graph");
}

TEST(one_sub_has_only_so_many_graphs) {
    web_settings.limits.max[LIMIT_GRAPHS_PER_SUB] = 1;
    (void)door_open();
    struct test_client *ada = enter_as("ada", "owner");
    assert_error(test_refusal(ada, "import", "'graph':'a/0','text':'{\\'nodes\\':[{}]}'"), "invalid_params", "/text");
    (void)test_call(ada, "open", "'graph':'a/1'");
    (void)test_call(ada, "rename", "'graph':'a/1','to':'a/2'");
    assert_error(test_refusal(ada, "open", "'graph':'a/3'"), "limit_exceeded", "");
    assert_error(test_refusal(ada, "import", "'graph':'a/3','text':'digraph {}'"), "limit_exceeded", "");
    (void)test_call(enter_as("bob", "editor"), "open", "'graph':'a/4'");
    (void)test_call(ada, "open", "'graph':'a/4'");
    (void)test_call(ada, "drop", "'graph':'a/2'");
    (void)test_call(ada, "open", "'graph':'a/3'");
}

TEST(one_sub_has_only_so_many_connections_of_all_kinds) {
    web_settings.limits.max[LIMIT_CONNECTIONS_PER_SUB] = 1;
    struct test_client *master = door_open(), *first = enter_as("ada", "viewer"), *second = stranger();
    const char *token = token_for("'sub':'ada','role':'viewer','graphs':['b']");
    assert_error(test_refusal(second, "hello", "'token':'%s'", token), "limit_exceeded", "");
    struct buffer headers = test_json_text(HOST "Authorization: Bearer %s\r\n", token);
    ck_assert_int_eq(web_request("GET /graphs/b", headers.bytes, NULL).status, 429);
    buffer_free(&headers);

    (void)enter_as("bob", "viewer");
    vanish(first);
    vanish(second);
    await_figure(master, "connections", 2);
    (void)enter_with(token);
}

TEST(a_notification_gets_no_answer_whatever_is_wrong_with_it) {
    struct test_client *master = door_open();
    struct buffer lines = test_json_text("{'method':'get','params':[1]}\n{'method':'get','params':7}\n"
                                         "{'method':'none'}\n{'method':'edit','params':{'graph':'none','ops':[]}}\n"
                                         "{'id':'last','method':'list'}\n");
    ck_assert(test_send_bytes(master, buffer_span(&lines)));
    buffer_free(&lines);
    assert_json(test_receive(master), "id", "'last'");
}
