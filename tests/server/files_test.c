#include "tests/server/served.h"

TEST_FIXTURE(NULL, stop_serving)

#define IMPORT(text) CALL("import", ",'text':'%s'", text)

static void serve_plainly(void) {
    serve("--max-nodes=50");
}

TEST(each_save_of_a_file_is_one_small_edit) {
    serve_plainly();
    assert_json(IMPORT("digraph { a -> b }"), "version", "1");
    json_t *delta = IMPORT("digraph { a -> b -> c }");
    assert_json(delta, "nodes/0/id", "'c'");
    assert_json(delta, "nodes/1", NULL);
    assert_json(delta, "options", NULL);
    assert_json(delta, "warnings", "[]");
    assert_json(IMPORT("digraph { a -> b -> c } // the same"), "version", "2");
}

TEST(auto_goes_free_only_for_a_file_with_a_drawing) {
    serve_plainly();
    assert_json(CALL("import", ",'keep_drawing':'auto','text':'digraph { a -> b }'"), "warnings", "[]");
    assert_json(GET(), "options/arrangement", "'layered'");
    (void)CALL("import", ",'keep_drawing':'auto','text':'{\\'nodes\\':[{\\'id\\':1,\\'x\\':7,\\'y\\':9}]}'");
    assert_json(GET(), "options/arrangement", "'free'");
    assert_json(GET(), "nodes/0/x", "7");
    assert_error(REFUSAL("import", ",'keep_drawing':'yes','text':'digraph {}'"), "invalid_params", "/keep_drawing");
}

TEST(warnings_come_with_the_delta_and_with_its_replay) {
    serve_plainly();
    for (int i = 0; i < 2; i++)
        assert_json(CALL("import", ",'key':'k','text':'digraph { a [image=x] }'"), "warnings",
                    "['input:1: kept but not drawn: image']");
    assert_json(GET(), "version", "1");
}

TEST(a_refused_or_previewed_import_creates_no_graph) {
    serve_plainly();
    assert_error(REFUSAL("import", ",'text':'digraph { a -> }'"), "invalid_params", "/text");
    json_t *error = REFUSAL("import", ",'text':'{\\'nodes\\':[\\n{\\'id\\':1,\\'width\\':-1}]}'");
    assert_error(error, "invalid_params", "/text");
    assert_holds(test_json_string(error, "message"), "input:2: /nodes/0/width");
    assert_json(CALL("import", ",'text':'digraph { a }','preview':true"), "nodes/0/id", "'a'");
    assert_json(test_call(&client, "list", "%s", ""), "graphs", "[]");
}

TEST(the_daemons_limits_hold_while_a_file_is_read) {
    serve_plainly();
    struct buffer text = {0};
    for (int i = 0; i < 60; i++)
        buffer_format(&text, "n%d\\n", i);
    json_t *error = REFUSAL("import", ",'text':'graph TD\\n%.*s'", (int)text.size, text.bytes);
    assert_error(error, "limit_exceeded", "/text");
    assert_holds(test_json_string(error, "message"), "input:52: more nodes than the limit of 50");
    buffer_free(&text);
}

TEST(export_gives_any_version_in_any_format) {
    serve_plainly();
    IMPORT("graph LR\\n a --> b");
    IMPORT("graph LR\\n a --> c");
    assert_json(CALL("export", ",'format':'mermaid','version':1"), "text",
                "'flowchart LR\\n    a\\n    b\\n    a --> b\\n'");
    assert_holds(test_json_string(CALL("export", ",'format':'svg'"), "text"), "data-id=\"c\"");
    assert_error(REFUSAL("export", ",'format':'gif'"), "invalid_params", "/format");
    assert_error(REFUSAL("export", ",'format':'dot','version':3"), "not_found", "/version");
}

TEST(the_graphs_data_follows_its_versions_and_a_file_owns_one_member_of_it) {
    serve_plainly();
    CALL("open", ",'options':{'data':{'owner':[1]}}");
    IMPORT("digraph { label=Title; a }");
    assert_json(GET(), "options/data/owner", "[1]");
    assert_json(GET(), "options/data/file/label", "'Title'");
    IMPORT("{\\'nodes\\':[]}");
    assert_json(GET(), "options/data", "{'owner':[1]}");
    REFUSAL("edit", ",'ops':[{'op':'set_options','data':2},{'op':'remove_node','id':'none'}]");
    assert_json(EDIT("{'op':'set_options','data':3},{'op':'set_options','data':null}"), "options/data", "null");
    CALL("revert", ",'version':1");
    assert_json(GET(), "options/data/file/label", "'Title'");
    assert_json(CALL("get", ",'version':2"), "options/data", "{'owner':[1]}");
}

TEST(a_document_larger_than_any_records_data_is_stored_whole) {
    serve_plainly();
    CALL("import", ",'text':'<definitions><!--%0300000d--><process><task id=\\'t\\'/></process></definitions>'", 7);
    EDIT("{'op':'remove_node','id':'t'}");
    assert_holds(test_json_string(CALL("export", ",'format':'bpmn'"), "text"), "0007-->");
}

TEST(a_node_of_a_given_width_is_as_high_as_its_wrapped_label) {
    serve_plainly();
    CALL("open");
    assert_json(EDIT("{'op':'add_node','id':'a','width':70,'label':'several rather lengthy words'}"), "nodes/0/height",
                "90");
}

static double member_of(const json_t *graph, const char *path) {
    return json_number_value(test_json_at(graph, path));
}

TEST(a_source_and_a_sink_keep_their_layers_to_themselves_edit_by_edit) {
    serve_plainly();
    IMPORT("digraph { {rank=source; a} {rank=sink; z} a -> c; b -> c -> z; c -> d }");
    EDIT("{'op':'add_node','id':'x'},{'op':'add_node','id':'y'},{'op':'add_edge','source':'x','target':'b'},"
         "{'op':'add_edge','source':'d','target':'y'}");
    json_t *graph = GET(), *node;
    size_t i;
    json_array_foreach (json_object_get(graph, "nodes"), i, node)
        ck_assert(i < 2 || (member_of(node, "layer") > member_of(graph, "nodes/0/layer") &&
                            member_of(node, "layer") < member_of(graph, "nodes/1/layer")));
    assert_error(REFUSAL("edit", ",'ops':[{'op':'add_constraint','type':'same_layer','nodes':['a','b']}]"),
                 "constraint_conflict", "");
}

TEST(the_pools_of_a_bpmn_file_stand_apart) {
    serve_plainly();
    json_t *graph = IMPORT("<definitions><collaboration><participant/><participant/></collaboration></definitions>");
    ck_assert_double_eq(member_of(graph, "nodes/1/y") - member_of(graph, "nodes/0/y"),
                        member_of(graph, "nodes/0/height") + 30);
}
