/* sync and layout. */
#include "tests/server/served.h"

TEST_FIXTURE(serve_small_graph, stop_serving)

#define ABC "{'id':'a'},{'id':'b'},{'id':'c'}"
#define SYNC(nodes, edges) CALL("sync", ",'nodes':[%s],'edges':[%s]", nodes, edges)

TEST(sync_removes_adds_and_changes_only_what_differs) {
    const json_t *delta = SYNC("{'id':'a'},{'id':'b','data':1},{'id':'d'}",
                               "{'id':'ab','source':'a','target':'b'},{'id':'ac','source':'a','target':'d'}");
    assert_json(delta, "removed", "{'nodes':['c'],'edges':[],'constraints':[]}");
    assert_json(mirror_find(delta, "edges", "ac"), "target", "'d'");
    assert_json(mirror_find(delta, "edges", "ac"), "source", NULL);
    assert_json(mirror_find(delta, "nodes", "b"), "data", "1");
    assert_json(mirror_find(delta, "nodes", "b"), "width", NULL);
}

TEST(edges_without_ids_are_matched_by_their_ends_in_order) {
    const char *twins =
        "{'source':'a','target':'b'},{'source':'a','target':'b','weight':2},{'source':'a','target':'c'}";
    assert_json(SYNC(ABC, twins), "removed/edges", "[]");
    assert_json(RECORD("edges", "ab"), "weight", NULL);
    assert_json(SYNC(ABC, twins), "version", "2");
    assert_json(SYNC(ABC, "{'source':'a','target':'b','weight':2},{'id':'ab','source':'a','target':'b'}"),
                "removed/edges", "['ac']");
}

TEST(a_new_id_avoids_those_later_in_the_list) {
    (void)SYNC(ABC, "{'source':'b','target':'c'},{'id':'_e6','source':'c','target':'c'}");
    ck_assert_uint_eq(json_array_size(test_json_at(GET(), "edges")), 2);
    assert_json(RECORD("edges", "_e6"), "source", "'c'");
}

TEST(constraints_and_options_that_are_left_out_stay) {
    const char *lists = "'nodes':[" ABC "],'edges':[]", *constraints = "[{'type':'same_layer','nodes':['b','c']}]";
    (void)CALL("sync", ",%s,'constraints':%s,'options':{'direction':'LR'}", lists, constraints);
    assert_json(CALL("sync", ",%s,'constraints':%s", lists, constraints), "version", "2");
    assert_json(CALL("sync", ",%s,'options':{'node_spacing':24}", lists), "version", "2");
    (void)CALL("sync", ",%s,'constraints':[]", lists);
    assert_json(GET(), "constraints", "[]");
    assert_json(GET(), "options/direction", "'LR'");
}

TEST(parents_may_come_later_and_change_places) {
    (void)SYNC("{'id':'a','parent':'H'},{'id':'H','kind':'group','parent':'G'},{'id':'G','kind':'group'}", "");
    assert_json(GET(), "nodes/1/id", "'H'");
    (void)SYNC("{'id':'G','kind':'lane','parent':'H'},{'id':'a','parent':'G'},{'id':'H','kind':'lane'}", "");
    assert_json(RECORD("nodes", "G"), "parent", "'H'");
    (void)SYNC("{'id':'H','parent':'a'},{'id':'a','kind':'group'}", "");
    assert_json(RECORD("nodes", "H"), "padding", NULL);
}

TEST(only_new_nodes_give_hints) {
    assert_json(SYNC("{'id':'a'},{'id':'b','x':900,'y':900},{'id':'c'}",
                     "{'source':'a','target':'b'},{'source':'a','target':'c'}"),
                "version", "1");
}

TEST(a_bad_list_is_refused_with_its_path) {
    assert_error(REFUSAL("sync", ",'nodes':[]"), "invalid_params", "/edges");
    assert_error(REFUSAL("sync", ",'nodes':{},'edges':[]"), "invalid_params", "/nodes");
    assert_error(REFUSAL("sync", ",'nodes':[{'id':'a'},{'id':'a'}],'edges':[]"), "already_exists", "/nodes/1/id");
    assert_error(REFUSAL("sync", ",'nodes':[{'id':'a'}],'edges':[{'source':'a','target':'b'}]"), "not_found",
                 "/edges/0/target");
    assert_error(REFUSAL("sync", ",'nodes':[{'id':'G','kind':'group','parent':'H'},"
                                 "{'id':'H','kind':'group','parent':'G'}],'edges':[]"),
                 "invalid_params", "/nodes/1/parent");
    assert_error(REFUSAL("sync", ",'nodes':[],'edges':[],'options':{'colour':1}"), "invalid_params", "/options/colour");
    assert_json(GET(), "version", "1");
}

TEST(layout_draws_what_a_first_edit_draws_and_stores_nothing) {
    const json_t *once = test_call(&client, "layout",
                                   "'nodes':[" ABC "],'edges':[{'id':'ab','source':'a','target':'b'},"
                                   "{'id':'ac','source':'a','target':'c'}]");
    assert_same_content(once, GET());
    assert_json(once, "version", NULL);
    json_t *listed = test_call(&client, "list", " ");
    json_object_del(test_json_at(listed, "graphs/0"), "time");
    assert_json(listed, "graphs", "[{'graph':'g','version':1,'nodes':3,'edges':2}]");
}
