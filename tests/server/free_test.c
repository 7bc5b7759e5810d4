/* The free arrangement, as a client sees it. */
#include "tests/server/served.h"

#define A "{'id':'a','x':0.25,'y':0}"
#define B "{'id':'b','x':300,'y':10}"
#define ROUTE "[[80,20],[150,-60],[300,30]]"
#define AB "{'id':'ab','source':'a','target':'b','label':'so','label_x':7,'label_y':90,'points':" ROUTE "}"

static void serve_drawing(void) {
    serve(NULL);
    (void)CALL("open", ",'options':{'arrangement':'free','routing':'polyline'}");
    (void)CALL("sync", ",'nodes':[" A "," B "],'edges':[" AB "]");
}

TEST_FIXTURE(serve_drawing, stop_serving)

TEST(what_is_given_comes_back_without_layers) {
    assert_json(RECORD("nodes", "a"), "x", "0.25");
    assert_json(RECORD("nodes", "a"), "layer", NULL);
    assert_json(RECORD("edges", "ab"), "points", ROUTE);
    assert_json(RECORD("edges", "ab"), "label_y", "90");
    assert_json(RECORD("edges", "ab"), "reversed", NULL);
}

TEST(a_snapshot_sent_back_with_one_node_moved_is_a_drag) {
    assert_json(CALL("sync", ",'nodes':[" A "," B "],'edges':[" AB "]"), "version", "1");
    assert_json(CALL("sync", ",'nodes':[{'id':'a'}," B "],'edges':[" AB "]"), "version", "1");
    (void)CALL("sync", ",'nodes':[" A ",{'id':'b','x':320,'y':10}],'edges':[" AB "]");
    assert_json(RECORD("edges", "ab"), "points", "[[80,20],[150,-60],[320,30]]");
}

TEST(a_hidden_edge_may_be_sent_back_without_points) {
    (void)EDIT("{'op':'add_node','id':'G','kind':'group'},{'op':'update_node','id':'a','parent':'G'},"
               "{'op':'update_node','id':'b','parent':'G'}");
    (void)EDIT("{'op':'update_node','id':'G','collapsed':true}");
    assert_json(RECORD("edges", "ab"), "points", "[]");
    assert_json(EDIT("{'op':'update_edge','id':'ab','points':[],'hidden':true}"), "version", "3");
}

TEST(null_hands_a_route_or_a_place_back) {
    (void)EDIT("{'op':'update_edge','id':'ab','points':null}");
    ck_assert_uint_eq(json_array_size(json_object_get(RECORD("edges", "ab"), "points")), 2);
    (void)EDIT("{'op':'update_node','id':'b','x':null,'y':null}");
    ck_assert(json_number_value(json_object_get(RECORD("nodes", "b"), "y")) > 40);
}

TEST(a_previewed_drag_keeps_nothing_and_a_real_one_can_be_reverted) {
    const char *drag = "{'op':'update_node','id':'a','x':290,'y':0}";
    ck_assert_ptr_nonnull(mirror_find(CALL("edit", ",'ops':[%s],'preview':true", drag), "nodes", "b"));
    assert_json(RECORD("nodes", "a"), "x", "0.25");
    (void)EDIT(drag);
    (void)CALL("revert", ",'version':1");
    assert_json(RECORD("nodes", "b"), "y", "10");
    assert_json(RECORD("edges", "ab"), "points", ROUTE);
}

TEST(malformed_geometry_is_refused_with_its_path) {
    static const char *const cases[][3] = {
        {"{'op':'update_edge','id':'ab','points':[[0,0]]}", "invalid_params", "/ops/0/points"},
        {"{'op':'update_edge','id':'ab','points':[[0,0],[1]]}", "invalid_params", "/ops/0/points/1"},
        {"{'op':'update_edge','id':'ab','points':[[0,0],[1,'2']]}", "invalid_params", "/ops/0/points/1/1"},
        {"{'op':'update_edge','id':'ab','points':[[0,0],[1e30,0]]}", "invalid_params", "/ops/0/points/1/0"},
        {"{'op':'set_options','routing':'spline'},{'op':'update_edge','id':'ab','points':[[0,0],[1,1]]}",
         "invalid_params", "/ops/1/points"},
        {"{'op':'update_node','id':'a','x':5}", "invalid_params", "/ops/0/y"},
        {"{'op':'update_edge','id':'ab','label_x':1e30,'label_y':0}", "invalid_params", "/ops/0/label_x"},
        {"{'op':'add_node','id':'G','kind':'group','width':1e30}", "limit_exceeded", "/ops/0/width"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_error(REFUSAL("edit", ",'ops':[%s]", cases[i][0]), cases[i][1], cases[i][2]);
    assert_error(REFUSAL("relayout", ",'nodes':['a','nobody']"), "not_found", "/nodes/1");
    assert_json(GET(), "version", "1");
}

TEST(a_relayout_of_everything_stays_free) {
    (void)CALL("relayout", "");
    assert_json(GET(), "options/arrangement", "'free'");
    ck_assert(json_number_value(json_object_get(RECORD("nodes", "b"), "y")) > 40);
    assert_json(RECORD("nodes", "b"), "layer", NULL);
    (void)EDIT("{'op':'set_options','arrangement':'layered'}");
    ck_assert_ptr_nonnull(json_object_get(RECORD("nodes", "b"), "layer"));
}
