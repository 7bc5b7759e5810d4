/* A file's own drawing, read to be kept. */
#include "tests/protocol/formats/reading.h"

static json_t *kept(const char *text) {
    json_t *graph = read_bytes(text, strlen(text), &(struct read_options){.keep_drawing = true, .stored = true});
    assert_json(graph, "options/arrangement", "'free'");
    return graph;
}

static void assert_box(const json_t *record, struct rect wanted) {
    struct rect box = get_rect(record);
    ck_assert_msg(same_rect(box, wanted), "%s is at %g, %g, %g by %g", get_text(record, "id"), box.x, box.y, box.width,
                  box.height);
}

TEST(bpmn_gives_boxes_routes_labels_and_boundary_events) {
    json_t *graph = kept(sample("bpmn/by-hand.bpmn"));
    assert_box(node_of(graph, "owner"), (struct rect){-20, -90, 500, 50});
    assert_box(node_of(graph, "arrived"), (struct rect){60.33, 85, 30, 30});
    assert_json(node_of(graph, "mend"), "collapsed_width", "90");
    assert_json(node_of(graph, "inspect"), "ports/0",
                "{'id':'late','side':'bottom','offset':0.6627,'width':30,'height':30,"
                "'label':{'text':'Too late','x':125,'y':150,'width':60,'height':16}}");
    assert_json(edge_of(graph, "f1"), "points", "[[90.33,100],[138,101]]");
    assert_json(edge_of(graph, "f2"), "label_y", "104");
    assert_json(node_of(graph, "note"), "parent", NULL);
}

TEST(bpmn_pages_stand_apart_and_what_has_no_page_is_not_drawn) {
    json_t *graph = kept(sample("bpmn/by-hand.bpmn"));
    assert_holds(warnings(), "what the diagram leaves out");
    assert_json(node_of(graph, "bill"), "y", "380");
    assert_json(node_of(graph, "weld"), "x", "620");
    assert_lacks(outline_of(graph), "archive");
    assert_lacks(outline_of(graph), "logRef");
}

TEST(a_step_that_the_diagram_lacks_is_left_to_the_server) {
    json_t *graph = kept(sample("bpmn/drawn.bpmn"));
    assert_holds(warnings(), "the diagram lacks \"second\"");
    assert_json(edge_of(graph, "second"), "points", NULL);
}

static const char LAID_OUT[] =
    "digraph { graph [bb=\"0,0,100,140\"]; subgraph cluster_g { graph [bb=\"8,80,92,132\", label=T, lp=\"50,123\"];"
    "a [label=\"far too long\", pos=\"50,106\", width=0.75, height=0.5] } b [pos=\"50,18\"];"
    "a -> b [pos=\"e,50,36 50,88 40,70 40,60 50,45\", label=x, lp=\"60,62\"] }";

TEST(dots_output_gives_sizes_clusters_and_splines_up_to_the_arrows_tip) {
    json_t *graph = kept(LAID_OUT);
    assert_box(node_of(graph, "a"), (struct rect){23, -124, 54, 36});
    assert_box(node_of(graph, "cluster_g"), (struct rect){8, -132, 84, 52});
    assert_json(node_of(graph, "cluster_g"), "label_y", "-132");
    assert_json(graph, "edges/0/points", "[[50,-88],[40,-70],[40,-60],[50,-45],[50,-42],[50,-39],[50,-36]]");
    const char *written = write_text(FORMAT_DOT, graph, NULL);
    assert_holds(written, "pos=\"50,106\"");
    assert_holds(written, "bb=\"8,80,92,132\"");
}

TEST(yeds_routes_end_on_outlines_and_come_back_untouched) {
    const char *text = sample("graphml/yed.graphml");
    json_t *graph = kept(text);
    assert_box(node_of(graph, "n0"), (struct rect){0, 0, 200, 120});
    assert_json(graph, "options/routing", "'polyline'");
    assert_json(edge_of(graph, "e0"), "points/0/1", "84");
    assert_json(edge_of(graph, "e0"), "points/1", "[999,999]");
    ck_assert_str_eq(write_text(FORMAT_GRAPHML, graph, NULL), text);
}

TEST(elks_coordinates_become_absolute) {
    json_t *graph =
        kept("{id: 'r', children: [{id: 'g', x: 10, y: 20, width: 200, height: 90, children: ["
             "{id: 'a', x: 5, y: 5, width: 30, height: 30}, {id: 'b', x: 95, y: 5, width: 30, height: 30}]}],"
             "edges: [{id: 'e', sources: ['a'], targets: ['b'], container: 'g', labels: [{text: 't', x: 50,"
             "y: 2, width: 9, height: 12}], sections: [{startPoint: {x: 35, y: 20}, endPoint: {x: 95, y: 20}}]}]}");
    assert_box(node_of(graph, "b"), (struct rect){105, 25, 30, 30});
    assert_json(graph, "edges/0/points", "[[45,40],[105,40]]");
    assert_json(graph, "edges/0/label_x", "60");
}

TEST(a_layered_snapshot_keeps_its_places) {
    assert_json(kept("{\"nodes\":[{\"id\":\"a\",\"x\":7,\"y\":8,\"layer\":0}]}"), "nodes/0/x", "7");
}

static const char *const undrawn[] = {"graph TD; a", "digraph { a }", "{children: [{id: 'a'}]}",
                                      "<graphml><graph><node id='a'/></graph></graphml>",
                                      "<definitions><process><task/></process></definitions>"};

TEST_EACH(a_file_without_a_drawing_says_so, undrawn) {
    ck_assert_uint_eq(json_array_size(json_object_get(kept(undrawn[_i]), "nodes")), 1);
    assert_holds(warnings(), "there is no drawing to keep");
}
