/* Titles, and labels at ends and ports, as a client sees them. */
#include "tests/server/served.h"

#define NODES "{'id':'a','ports':[{'id':'p','side':'right','label':{'text':'out'}}]},{'id':'b'}"
#define EDGE "{'id':'ab','source':'a','target':'b','target_label':{'text':'0..*','height':20}}"

static void serve_graph(void) {
    serve(NULL);
    (void)CALL("open", ",'options':{'routing':'polyline'}");
    (void)CALL("sync", ",'nodes':[" NODES "],'edges':[" EDGE "]");
}

TEST_FIXTURE(serve_graph, stop_serving)

static json_t *end_label(void) {
    return json_object_get(RECORD("edges", "ab"), "target_label");
}

static double number_in(const json_t *object, const char *name) {
    ck_assert_msg(json_is_number(json_object_get(object, name)), "no number \"%s\"", name);
    return json_number_value(json_object_get(object, name));
}

TEST(a_label_gets_a_place_and_the_size_that_it_lacks) {
    assert_json(end_label(), "height", "20");
    assert_json(end_label(), "fitted", "['width']");
    ck_assert_double_le(number_in(end_label(), "y") + 20, number_in(RECORD("nodes", "b"), "y"));
    const json_t *port = json_array_get(json_object_get(RECORD("nodes", "a"), "ports"), 0);
    ck_assert_double_ge(number_in(json_object_get(port, "label"), "x"), number_in(RECORD("nodes", "a"), "x") + 80);
    assert_json(CALL("sync", ",'nodes':[" NODES "],'edges':[" EDGE "]"), "version", "1");
}

TEST(a_title_has_a_place_and_a_size) {
    (void)EDIT("{'op':'add_node','id':'G','kind':'group','label':'Payments'}");
    ck_assert_double_gt(number_in(RECORD("nodes", "G"), "label_width"), 40);
    ck_assert_double_gt(number_in(RECORD("nodes", "G"), "label_x"), number_in(RECORD("nodes", "G"), "x"));
}

TEST(only_a_free_graph_keeps_a_given_place) {
    const char *put = "{'op':'update_edge','id':'ab','target_label':{'text':'0..*','x':500,'y':-7}}";
    (void)EDIT(put);
    ck_assert_double_ne(number_in(end_label(), "x"), 500);
    (void)EDIT("{'op':'set_options','arrangement':'free'}");
    (void)EDIT(put);
    (void)EDIT("{'op':'add_node','id':'G','kind':'group','label':'G','x':-900,'y':0,'width':90,'height':90,"
               "'label_x':0,'label_y':0}");
    assert_json(end_label(), "x", "500");
    assert_json(end_label(), "y", "-7");
    assert_json(RECORD("nodes", "G"), "label_x", "0");
}

TEST(a_malformed_label_is_refused_with_its_path) {
    static const char *const cases[][2] = {
        {"{'op':'update_edge','id':'ab','source_label':'1'}", "/ops/0/source_label"},
        {"{'op':'update_edge','id':'ab','source_label':{'width':-1}}", "/ops/0/source_label/width"},
        {"{'op':'update_node','id':'b','ports':[{'id':'p','side':'top','label':{'txt':''}}]}",
         "/ops/0/ports/0/label/txt"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_error(REFUSAL("edit", ",'ops':[%s]", cases[i][0]), "invalid_params", cases[i][1]);
}
