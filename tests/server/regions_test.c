/* Regions as a client sees them. */
#include "tests/server/served.h"

TEST_FIXTURE(serve_small_graph, stop_serving)

#define NESTED                                                                                                         \
    "{'op':'add_node','id':'p','parent':'G','height':200},{'op':'add_node','id':'q','parent':'G'},"                    \
    "{'op':'add_node','id':'G','kind':'group','direction':'LR',"                                                       \
    "'ports':[{'id':'in','side':'left','sliding':true},{'id':'on','side':'left','sliding':true}]},"                    \
    "{'op':'add_edge','source':'G','source_port':'in','target':'p'},"                                                  \
    "{'op':'add_edge','source':'G','source_port':'on','target':'q'},{'op':'add_edge','source':'b','target':'G'}"

static double number_of(const json_t *record, const char *name) {
    return json_number_value(existing(json_object_get(record, name)));
}

TEST(a_sliding_port_shows_the_offset_that_it_was_given) {
    EDIT(NESTED);
    json_t *group = RECORD("nodes", "G"), *member = RECORD("nodes", "p");
    double offset = number_of(json_array_get(json_object_get(group, "ports"), 0), "offset");
    ck_assert_double_eq_tol(number_of(group, "y") + offset * number_of(group, "height"), number_of(member, "y") + 100,
                            0.05);
}

TEST(a_member_may_precede_its_group_only_within_a_run_of_added_nodes) {
    EDIT(NESTED);
    ck_assert_str_eq(json_string_value(json_object_get(RECORD("nodes", "p"), "parent")), "G");
    json_t *before = json_object_get(GET(), "nodes");
    REFUSAL("edit", ",'ops':[{'op':'add_node','id':'m','parent':'K'},{'op':'remove_node','id':'a'},"
                    "{'op':'add_node','id':'K','kind':'group'}]");
    ck_assert(json_equal(before, json_object_get(GET(), "nodes")));
}

TEST(regions_come_back_from_a_preview_an_expansion_and_a_revert) {
    EDIT(NESTED);
    json_t *before = json_object_get(GET(), "nodes");
    CALL("edit", ",'preview':true,'ops':[{'op':'update_node','id':'G','direction':'BT'}]");
    EDIT("{'op':'update_node','id':'G','collapsed':true}");
    ck_assert(json_is_true(json_object_get(RECORD("nodes", "p"), "hidden")));
    EDIT("{'op':'update_node','id':'G','collapsed':null}");
    ck_assert(json_equal(before, json_object_get(GET(), "nodes")));
    EDIT("{'op':'remove_node','id':'G'}");
    CALL("revert", ",'version':2");
    ck_assert(json_equal(before, json_object_get(GET(), "nodes")));
}
