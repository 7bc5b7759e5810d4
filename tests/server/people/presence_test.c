#include "tests/server/people/door.h"

static struct test_client *master;

static void open_with_graph(void) {
    door_prepare();
    master = door_open();
    (void)test_call(master, "open", "'graph':'b'");
}

TEST_FIXTURE(open_with_graph, door_close)

static struct test_client *viewer(const char *sub) {
    struct test_client *client =
        enter_with(token_for("'sub':'%s','name':'<%s>','role':'viewer','graphs':['b']", sub, sub));
    (void)test_call(client, "open", "'graph':'b'");
    return client;
}

#define SHOW(client, state) test_call(client, "presence", "'graph':'b','state':" state)

TEST(people_see_each_other_come_move_and_leave) {
    struct test_client *ada = viewer("ada"), *bob = viewer("bob");
    assert_json(SHOW(ada, "{'at':[1, 2]}"), "peers", "[]");
    assert_json(SHOW(bob, "0"), "peers", "[{'peer':1,'author':'ada','name':'<ada>','state':{'at':[1,2]}}]");
    assert_json(test_receive(ada), "params", "{'graph':'b','peer':2,'author':'bob','name':'<bob>','state':0}");
    (void)SHOW(ada, "'moved'");
    assert_json(test_receive(bob), "params/state", "'moved'");
    (void)SHOW(ada, "null");
    assert_json(test_receive(bob), "params/state", "null");
    assert_json(SHOW(bob, "1"), "peers", "[]");
}

TEST(closing_the_graph_or_the_connection_is_leaving) {
    struct test_client *ada = viewer("ada"), *bob = viewer("bob"), *cy = viewer("cy");
    (void)SHOW(bob, "1");
    (void)SHOW(cy, "1");
    (void)SHOW(ada, "1");
    (void)test_call(bob, "close", "'graph':'b'");
    assert_json(test_receive(ada), "params", "{'graph':'b','peer':1,'author':'bob','name':'<bob>','state':null}");
    vanish(cy);
    assert_json(test_receive(ada), "params", "{'graph':'b','peer':2,'author':'cy','name':'<cy>','state':null}");
}

TEST(who_never_showed_presence_hears_none_and_nothing_is_stored) {
    struct test_client *ada = viewer("ada"), *bob = viewer("bob");
    long commits = test_json_number(test_call(master, "stats", " "), "commits");
    (void)SHOW(ada, "1");
    (void)SHOW(bob, "1");
    assert_json(test_receive(ada), "method", "'presence'");
    ck_assert(test_send(master, "stats", " "));
    ck_assert_int_eq(test_json_number(test_receive(master), "result/commits"), commits);
}

TEST(presence_needs_an_open_graph_and_may_be_sent_right_behind_the_open) {
    struct test_client *ada = enter_as("ada", "viewer");
    assert_error(test_refusal(ada, "presence", "'graph':'b','state':1"), "not_found", "/graph");
    ck_assert(test_send(ada, "open", "'graph':'b'") && test_send(ada, "presence", "'graph':'b','state':1"));
    assert_json(test_receive(ada), "result/version", "0");
    assert_json(test_receive(ada), "result/peers", "[]");
}

TEST(a_state_may_have_4096_bytes) {
    struct test_client *ada = viewer("ada");
    (void)test_call(ada, "presence", "'graph':'b','state':'%04094d'", 0);
    assert_error(test_refusal(ada, "presence", "'graph':'b','state':'%04095d'", 0), "limit_exceeded", "/state");
}

TEST(a_reader_that_lags_gets_the_newest_state_and_is_not_cut_off) {
    enum { UPDATES = 2000 };
    struct test_client *ada = viewer("ada"), *lagging = viewer("bob");
    (void)SHOW(lagging, "0");
    for (int i = 1; i <= UPDATES; i++, test_json_release())
        (void)test_call(ada, "presence", "'graph':'b','state':[%d,'%04000d']", i, 0);
    int heard = 0;
    for (long last = 0; last < UPDATES; heard++) {
        long next = test_json_number(test_receive(lagging), "params/state/0");
        ck_assert_int_gt(next, last);
        last = next;
    }
    ck_assert_int_lt(heard, UPDATES);
}

TEST(when_the_graph_is_dropped_people_hear_that_alone) {
    struct test_client *ada = viewer("ada"), *bob = viewer("bob");
    (void)SHOW(bob, "1");
    (void)SHOW(ada, "1");
    (void)test_call(master, "drop", "'graph':'b'");
    assert_json(test_receive(ada), "method", "'dropped'");
    ck_assert(test_send(ada, "presence", "'graph':'b','state':2"));
    ck_assert_str_eq(outcome_of(test_receive(ada)), "not_found");
}
