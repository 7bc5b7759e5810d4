/* What ops do to records, and what they may not. */
#include <stdlib.h>

#include "tests/server/served.h"

TEST_FIXTURE(serve_small_graph, stop_serving)

#define GROUP(id) "{'op':'add_node','id':'" id "','kind':'group'},"
#define PORTED "{'op':'add_node','id':'z','ports':[{'id':'p','side':'top'}]},"
#define CONSTRAINT(members) "{'op':'add_constraint'," members "}"

static const struct {
    const char *ops, *kind, *path;
} refusals[] = {
    {"1", "invalid_params", "/ops/0"},
    {"{'id':'z'}", "invalid_params", "/ops/0/op"},
    {"{'op':'explode'}", "invalid_params", "/ops/0/op"},
    {"{'op':'add_node','id':'z'} {}", "parse_error", "/ops/1"},
    {"{'op':'add_node','id':'z','id':'y'}", "parse_error", "/ops/0"},
    {"{'op':'add_node'}", "invalid_params", "/ops/0/id"},
    {"{'op':'add_node','id':''}", "invalid_params", "/ops/0/id"},
    {"{'op':'add_node','id':1.5}", "invalid_params", "/ops/0/id"},
    {"{'op':'add_node','id':'a'}", "already_exists", "/ops/0/id"},
    {"{'op':'add_node','id':'z','wi/dth':9}", "invalid_params", "/ops/0/wi~1dth"},
    {"{'op':'add_node','id':'z','width':-1}", "invalid_params", "/ops/0/width"},
    {"{'op':'add_node','id':'z','width':'9'}", "invalid_params", "/ops/0/width"},
    {"{'op':'add_node','id':'z','height':1e300}", "limit_exceeded", "/ops/0/height"},
    {"{'op':'add_node','id':'z','shape':'star'}", "invalid_params", "/ops/0/shape"},
    {"{'op':'add_node','id':'z','label':7}", "invalid_params", "/ops/0/label"},
    {"{'op':'add_node','id':'z','x':1}", "invalid_params", "/ops/0/y"},
    {"{'op':'add_node','id':'z','x':1e12,'y':0}", "invalid_params", "/ops/0/x"},
    {"{'op':'add_node','id':'z','fitted':['id']}", "invalid_params", "/ops/0/fitted/0"},
    {"{'op':'update_node','id':'z'}", "not_found", "/ops/0/id"},
    {"{'op':'remove_node','id':'b'},{'op':'add_edge','source':'a','target':'b'}", "not_found", "/ops/1/target"},
    {"{'op':'add_edge','source':'a'}", "invalid_params", "/ops/0/target"},
    {"{'op':'update_edge','id':'ab','source':null}", "invalid_params", "/ops/0/source"},
    {"{'op':'update_edge','id':'ab','weight':-1}", "invalid_params", "/ops/0/weight"},
    {"{'op':'update_edge','id':'ab','weak':1}", "invalid_params", "/ops/0/weak"},
    {"{'op':'update_edge','id':'ab','min_length':1.5}", "invalid_params", "/ops/0/min_length"},
    {"{'op':'update_edge','id':'ab','min_length':2e9}", "limit_exceeded", "/ops/0/min_length"},
    {"{'op':'set_options','direction':'up'}", "invalid_params", "/ops/0/direction"},
    {"{'op':'set_options','stability':2}", "invalid_params", "/ops/0/stability"},
    {"{'op':'set_options','node_spacing':1e9}", "limit_exceeded", "/ops/0/node_spacing"},

    {"{'op':'update_node','id':'a','parent':'G'}", "not_found", "/ops/0/parent"},
    {"{'op':'update_node','id':'a','parent':'b'}", "invalid_params", "/ops/0/parent"},
    {"{'op':'add_node','id':'G','kind':'group','parent':'G'}", "invalid_params", "/ops/0/parent"},
    {GROUP("G") "{'op':'add_node','id':'H','kind':'group','parent':'G'},{'op':'update_node','id':'G','parent':'H'}",
     "invalid_params", "/ops/2/parent"},
    {GROUP("G") "{'op':'add_node','id':'L','kind':'lane','parent':'G'}", "invalid_params", "/ops/1/parent"},
    {GROUP("G") "{'op':'update_node','id':'a','parent':'G'},{'op':'update_node','id':'G','kind':'node'}",
     "invalid_params", "/ops/2/kind"},
    {GROUP("G") "{'op':'update_node','id':'a','parent':'G'},{'op':'update_node','id':'a','kind':'lane'}",
     "invalid_params", "/ops/2/kind"},

    {"{'op':'update_node','id':'a','direction':'LR'}", "invalid_params", "/ops/0/direction"},
    {"{'op':'update_node','id':'a','min_width':9}", "invalid_params", "/ops/0/min_width"},
    {"{'op':'add_node','id':'L','kind':'lane','collapsed':true}", "invalid_params", "/ops/0/collapsed"},
    {GROUP("G") "{'op':'update_node','id':'G','node_spacing':9}", "invalid_params", "/ops/1/node_spacing"},

    {"{'op':'update_node','id':'a','ports':[{'id':'p'}]}", "invalid_params", "/ops/0/ports/0/side"},
    {"{'op':'update_node','id':'a','ports':[{'id':1,'side':'top'},{'id':'1','side':'left'}]}", "already_exists",
     "/ops/0/ports/1/id"},
    {"{'op':'update_edge','id':'ab','target_port':'p'}", "not_found", "/ops/0/target_port"},
    {PORTED "{'op':'add_edge','source':'z','target':'a','source_port':'p'},{'op':'update_node','id':'z','ports':[]}",
     "invalid_params", "/ops/2/ports"},

    {CONSTRAINT("'node':'a'"), "invalid_params", "/ops/0/type"},
    {CONSTRAINT("'type':'movement','node':'a'"), "invalid_params", "/ops/0/k"},
    {CONSTRAINT("'type':'pin','node':'a','k':1"), "invalid_params", "/ops/0/k"},
    {CONSTRAINT("'type':'same_layer','nodes':[]"), "invalid_params", "/ops/0/nodes"},
    {CONSTRAINT("'type':'same_layer','nodes':['a','z']"), "not_found", "/ops/0/nodes/1"},
    {CONSTRAINT("'type':'order','before':'a','after':'a'"), "constraint_conflict", "/ops/0/after"},
    {GROUP("G") CONSTRAINT("'type':'pin','node':'G'"), "invalid_params", "/ops/1/node"},
    {GROUP("G") CONSTRAINT("'type':'order','before':'G','after':'a'"), "invalid_params", "/ops/1/after"},
    {CONSTRAINT("'type':'pin','node':'a'") ",{'op':'update_node','id':'a','kind':'group'}", "invalid_params",
     "/ops/1/kind"},
    {GROUP("G") GROUP("H") GROUP("I")
         CONSTRAINT("'type':'order','before':'G','after':'H'") ",{'op':'update_node','id':'G','parent':'I'}",
     "invalid_params", "/ops/4/parent"},
};

TEST(a_bad_op_is_refused_with_its_path_and_changes_nothing) {
    const json_t *before = GET();
    for (int i = 0; i < COUNT_OF(refusals); i++) {
        const json_t *error = REFUSAL("edit", ",'ops':[%s]", refusals[i].ops);
        const char *kind = test_json_string(error, "data/kind"), *path = test_json_string(error, "data/path");
        ck_assert_msg(strcmp(kind, refusals[i].kind) == 0 && strcmp(path, refusals[i].path) == 0, "%s: %s at %s: %s",
                      refusals[i].ops, kind, path, test_json_string(error, "message"));
        assert_same_json(GET(), before);
    }
}

TEST(given_members_come_back_as_given) {
    (void)EDIT("{'op':'add_node','id':7,'width':10.125,'height':0,'shape':'box','label':'\\u0000\\n\\ud83d\\ude00',"
               "'ports':[{'id':'p','side':'left','offset':0.3333333333333333}],'data':{'k':[0.1,{},null]}}");
    json_t *node = RECORD("nodes", "7");
    json_object_del(node, "x"), json_object_del(node, "y"), json_object_del(node, "layer");
    assert_json(node, "",
                "{'id':'7','width':10.125,'height':0,'shape':'box','label':'\\u0000\\n😀',"
                "'ports':[{'id':'p','side':'left','offset':0.3333333333333333}],'data':{'k':[0.1,{},null]}}");
}

TEST(data_keeps_digits_that_no_number_type_holds) {
    (void)EDIT("{'op':'update_node','id':'a','data':[ 123456789012345678901234567890, 1.10 ]}");
    ck_assert_str_eq(ask_database("SELECT data FROM nodes WHERE id = 'a'"), "[123456789012345678901234567890,1.10]");
}

TEST(a_fitted_size_follows_the_label_until_one_is_given) {
    assert_json(RECORD("nodes", "a"), "fitted", "['width','height']");
    assert_json(RECORD("nodes", "a"), "width", "80");
    (void)EDIT("{'op':'update_node','id':'a','label':'Pay the invoice within thirty days'}");
    long fitted = test_json_number(RECORD("nodes", "a"), "width");
    ck_assert_int_gt(fitted, 150);
    (void)EDIT("{'op':'update_node','id':'a','width':50}");
    assert_json(RECORD("nodes", "a"), "fitted", "['height']");
    (void)EDIT("{'op':'update_node','id':'a','width':null}");
    ck_assert_int_eq(test_json_number(RECORD("nodes", "a"), "width"), fitted);
}

TEST(an_edge_loses_size_and_place_with_its_label) {
    (void)EDIT("{'op':'update_edge','id':'ab','label':'yes'}");
    ck_assert_ptr_nonnull(test_json_at(RECORD("edges", "ab"), "label_x"));
    const json_t *change = mirror_find(EDIT("{'op':'update_edge','id':'ab','label':null}"), "edges", "ab");
    const char *const gone[] = {"label", "label_x", "label_y", "label_width", "label_height", "fitted"};
    for (int i = 0; i < COUNT_OF(gone); i++)
        assert_json(change, gone[i], "null");
}

TEST(a_delta_of_data_alone_holds_nothing_else) {
    const json_t *delta = EDIT("{'op':'update_node','id':'a','data':1}");
    assert_json(delta, "nodes", "[{'id':'a','data':1}]");
    assert_json(delta, "edges", "[]");
}

TEST(what_changes_nothing_makes_no_version) {
    json_t *node = RECORD("nodes", "b");
    json_object_set_new(node, "op", json_string("update_node"));
    struct buffer op = {0};
    op.size = json_dumpb(node, buffer_reserve(&op, 1000), 1000, 0);
    assert_json(CALL("edit", ",'ops':[%.*s]", (int)op.size, op.bytes), "version", "1");
    assert_json(EDIT("{'op':'add_node','id':'z'},{'op':'remove_node','id':'z'}"), "version", "1");
    assert_json(EDIT("{'op':'set_options','direction':'TB'}"), "options", NULL);
    assert_json(EDIT(""), "version", "1");
    buffer_free(&op);
}

TEST(a_record_that_is_removed_and_added_again_is_new_and_last) {
    const json_t *delta = EDIT("{'op':'remove_node','id':'b'},{'op':'add_node','id':'b'}");
    assert_json(delta, "removed", "{'nodes':['b'],'edges':['ab'],'constraints':[]}");
    assert_json(mirror_find(delta, "nodes", "b"), "width", "80");
    assert_json(GET(), "nodes/2/id", "'b'");
}

TEST(a_removed_node_takes_its_constraints_but_only_leaves_a_list) {
    (void)EDIT(CONSTRAINT("'id':'k','type':'movement','node':'b','k':0.5") "," CONSTRAINT(
        "'id':'s','type':'same_layer','nodes':['b','c','b']"));
    (void)EDIT("{'op':'remove_node','id':'b'}");
    assert_json(GET(), "constraints", "[{'id':'s','type':'same_layer','nodes':['c']}]");
    assert_json(EDIT("{'op':'remove_node','id':'c'}"), "removed/constraints", "['s']");
}

TEST(the_members_of_a_removed_lane_or_pool_pass_up) {
    (void)EDIT("{'op':'add_node','id':'P','kind':'lane'},{'op':'add_node','id':'L','kind':'lane','parent':'P'},"
               "{'op':'add_node','id':'M','kind':'lane','parent':'P'},{'op':'update_node','id':'a','parent':'L'}");
    assert_json(RECORD("nodes", "L"), "padding", "12");
    assert_json(RECORD("nodes", "L"), "header", "0");
    (void)EDIT("{'op':'remove_node','id':'L'}");
    assert_json(RECORD("nodes", "a"), "parent", "'P'");
    (void)EDIT("{'op':'remove_node','id':'P'}");
    assert_json(RECORD("nodes", "M"), "parent", NULL);
    assert_json(RECORD("nodes", "a"), "parent", NULL);
}

TEST(an_edge_stays_at_its_port_when_the_ports_are_reordered) {
    (void)EDIT("{'op':'update_node','id':'a','ports':[{'id':'p','side':'left'},{'id':'q','side':'right'}]},"
               "{'op':'update_edge','id':'ab','source_port':'q'}");
    (void)EDIT("{'op':'update_node','id':'a','ports':[{'id':'q','side':'right'},{'id':'p','side':'left'}]}");
    long right = test_json_number(RECORD("nodes", "a"), "x") + 80;
    ck_assert_int_le(labs(test_json_number(RECORD("edges", "ab"), "points/0/0") - right), 1);
}

TEST(one_batch_may_take_away_a_port_and_then_its_use) {
    (void)EDIT(PORTED "{'op':'add_edge','id':'za','source':'z','target':'a','source_port':'p'}");
    (void)EDIT("{'op':'update_node','id':'z','ports':null},{'op':'update_edge','id':'za','source_port':null}");
    assert_json(RECORD("edges", "za"), "source_port", NULL);
}

TEST(a_conflict_names_its_constraints) {
    (void)EDIT(CONSTRAINT("'id':'one','type':'order','before':'b','after':'c'"));
    const json_t *error =
        REFUSAL("edit", ",'ops':[" CONSTRAINT("'id':'two','type':'order','before':'c','after':'b'") "]");
    assert_json(error, "code", "4");
    ck_assert_uint_eq(json_array_size(test_json_at(error, "data/constraints")), 2);
    ck_assert(strstr(test_json_string(error, "message"), "\"one\"") &&
              strstr(test_json_string(error, "message"), "\"two\""));
}

TEST(the_present_graph_can_be_read_with_sql) {
    (void)EDIT("{'op':'remove_node','id':'c'},{'op':'update_node','id':'b','label':'B','shape':'diamond','width':50},"
               "{'op':'set_options','direction':'LR'}," CONSTRAINT("'id':'s','type':'first_layer','nodes':['a']"));
    ck_assert_str_eq(ask_database("SELECT label || shape || width || fitted FROM nodes WHERE id = 'b'"),
                     "Bdiamond50.0[\"height\"]");
    ck_assert_str_eq(ask_database("SELECT group_concat(source || target) FROM edges"), "ab");
    ck_assert_str_eq(ask_database("SELECT type || nodes FROM constraints"), "first_layer[\"a\"]");
    ck_assert_str_eq(ask_database("SELECT options ->> 'direction' FROM graphs WHERE name = 'g'"), "LR");
}
