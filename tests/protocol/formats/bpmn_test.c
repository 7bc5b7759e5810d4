#include "tests/protocol/formats/reading.h"

static const char *orders(void) {
    return sample("bpmn/orders.bpmn");
}

static json_t *stored(const char *text) {
    return read_bytes(text, strlen(text), &(struct read_options){.stored = true});
}

TEST(pools_lanes_and_sub_processes_nest) {
    assert_holds(
        outline_of(read_text(orders())),
        "customer shop office(shop) sales(office) finance(office) store(shop) ordered(sales) check(sales) "
        "offer(sales) stocked(sales) refused(sales) ship(store) begin(ship) pack(ship) packed(ship) "
        "chase(store) charge(finance) done(finance) note(finance) | customer>ordered charge>customer check>offer");
    ck_assert_str_eq(warnings(), "");
}

TEST(elements_get_their_symbols) {
    json_t *graph = read_text(orders());
    assert_json(node_of(graph, "ordered"), "data/bpmn", "{'type':'startEvent','event':'message'}");
    assert_json(node_of(graph, "stocked"), "shape", "'diamond'");
    assert_json(node_of(graph, "stocked"), "label_outside", "true");
    assert_json(node_of(graph, "pack"), "data/bpmn/markers", "['parallel']");
    assert_json(edge_of(graph, "f4"), "data/bpmn/markers", "['default']");
    assert_json(edge_of(graph, "order"), "weak", "true");
    assert_json(edge_of(graph, "f1"), "weak", NULL);
}

TEST(labels_wrap_at_pasted_no_break_spaces_too) {
    assert_json(read_text("<definitions><process><task name=' a\u00A0b '/></process></definitions>"), "nodes/0/label",
                "'a b'");
}

TEST(a_boundary_event_is_a_port_with_a_label) {
    json_t *graph = read_text(orders());
    assert_json(node_of(graph, "ship"), "ports/0/width", "36");
    assert_json(node_of(graph, "ship"), "ports/0/label/text", "'Two days'");
    assert_json(edge_of(graph, "f7"), "source_port", "'late'");
    assert_json(edge_of(graph, "f7"), "label", NULL);
    set_text(test_json_at(node_of(graph, "ship"), "ports/0/label"), "text", "A week");
    assert_holds(write_text(FORMAT_BPMN, graph, orders()), "name=\"A week\"");
}

TEST(an_expanded_call_holds_the_process_that_it_calls) {
    assert_json(node_of(read_text(sample("bpmn/by-hand.bpmn")), "phone"), "parent", "'order'");
}

TEST(pools_stand_apart_but_the_lanes_of_one_process_do_not) {
    assert_json(read_text(orders()), "options/pool_spacing", "30");
    assert_json(read_text(sample("bpmn/drawn.bpmn")), "options/pool_spacing", "0");
}

/* The first releases read a collapsed sub-process as a plain node, and gave a boundary event's name to its flow. */
TEST(a_graph_of_the_first_releases_loses_nothing_of_its_document) {
    const char *text = sample("bpmn/by-hand.bpmn");
    json_t *graph = read_bytes(text, strlen(text), &(struct read_options){.without_collapsing = true});
    json_object_del(json_object_get(graph, "options"), "data");
    json_object_del(test_json_at(node_of(graph, "inspect"), "ports/0"), "label");
    set_text(edge_of(graph, "f4"), "label", "Too late");
    set_flag(get_data(edge_of(graph, "f4"), "bpmn"), "boundary_label");
    assert_lacks(outline_of(graph), "weld");
    const char *written = write_text(FORMAT_BPMN, graph, text);
    ck_assert_mem_eq(written, text, strstr(text, "<d:BPMNDiagram>") - text);
}

TEST(diagram_data_decides_what_is_collapsed_and_gives_hints) {
    const char *text = sample("bpmn/drawn.bpmn");
    json_t *graph = read_bytes(text, strlen(text), &(struct read_options){.positions = true});
    ck_assert_str_eq(outline_of(graph), "start read skim(read) answer | start>read read>answer");
    ck_assert_str_eq(warnings(), "in:11: kept but not drawn: group\n");
    assert_json(node_of(graph, "read"), "collapsed", "true");
    assert_json(node_of(graph, "answer"), "x", "900");
    assert_json(node_of(graph, "answer"), "data/style/fill", "'#c8e6c9'");
}

TEST(writing_changes_nothing_but_the_diagram) {
    const char *written = write_text(FORMAT_BPMN, read_text(orders()), orders());
    const char *from = strstr(orders(), "<b:collaboration"), *given_id = strstr(from, "<b:dataOutputAssociation");
    const char *rest = strstr(given_id, "><b:targetRef"), *end = strstr(rest, "\n</b:definitions>");
    ck_assert_ptr_nonnull(memmem(written, strlen(written), from, given_id - from));
    ck_assert_ptr_nonnull(memmem(written, strlen(written), rest, end - rest));
    assert_holds(written, "<!-- Drawn for the tests -->");
    assert_holds(written, "bpmnElement=\"late\"");
    ck_assert_str_eq(outline_of(read_text(written)), outline_of(read_text(orders())));
}

TEST(shapes_are_updated_in_place_and_other_pages_stay) {
    const char *text = sample("bpmn/drawn.bpmn"), *written = write_text(FORMAT_BPMN, read_text(text), text);
    assert_holds(written, "bioc:fill=\"#c8e6c9\"><c:Bounds x=\"510\" y=\"60\" width=\"100\" height=\"80\"/>");
    assert_holds(written, "bpmnElement=\"effort\"><c:Bounds x=\"500\" y=\"40\" width=\"120\" height=\"110\"/>");
    assert_holds(written, "<c:Bounds x=\"777\"");
    assert_holds(written, "<d:BPMNEdge id=\"BPMNEdge_second\" bpmnElement=\"second\">");
}

TEST(a_stored_graph_carries_its_document) {
    ck_assert_str_eq(write_text(FORMAT_BPMN, stored(orders()), NULL),
                     write_text(FORMAT_BPMN, read_text(orders()), orders()));
}

TEST(a_large_document_is_carried_whole_whatever_nodes_go) {
    json_t *graph =
        stored(repeated("<definitions><process><task id='t'/><!--", "\"é\"\n", 40000, "--></process></definitions>"));
    remove_record(graph, "nodes", "t");
    ck_assert_uint_gt(strlen(write_text(FORMAT_BPMN, graph, NULL)), 200000);
}

/* As the first releases stored it. */
TEST(a_document_in_pieces_on_nodes_is_still_put_together) {
    const char *text = "<definitions><!--mine--><process><task id=\"a\"/><task id=\"b\"/></process></definitions>";
    json_t *graph = read_text(text);
    for (int i = 0; i < 2; i++)
        set_data(node_of(graph, i ? "b" : "a"), "source",
                 json_pack("{sIsiss#}", "document", (json_int_t)270536066, "piece", i, "text", text + 30 * i,
                           i ? (int)strlen(text) - 30 : 30));
    assert_holds(write_text(FORMAT_BPMN, graph, NULL), "<!--mine-->");
    remove_record(graph, "nodes", "b");
    assert_lacks(write_text(FORMAT_BPMN, graph, NULL), "<!--mine-->");
    assert_holds(warnings(), "the nodes that carried the imported document are gone");
}

TEST(edits_to_a_stored_graph_reach_the_document) {
    json_t *graph = stored(orders());
    remove_record(graph, "nodes", "refused");
    remove_record(graph, "edges", "f4");
    set_text(node_of(graph, "check"), "label", "Look");
    set_text(node_of(graph, "charge"), "parent", "store");
    set_text(edge_of(graph, "f1"), "target", "stocked");
    add_record(graph, "nodes", "{'id':'new step','parent':'ship'}");
    add_record(graph, "edges", "{'id':'1','source':'pack','target':'new step'}");
    const char *written = write_text(FORMAT_BPMN, graph, NULL);
    assert_lacks(written, "refused");
    assert_lacks(written, "f4");
    assert_lacks(strstr(written, "<b:userTask"), "</b:extensionElements>\n      <b:incoming>");
    assert_holds(written, "<shop:form");
    json_t *again = read_text(written);
    assert_json(node_of(again, "check"), "label", "'Look'");
    assert_json(node_of(again, "charge"), "parent", "'store'");
    assert_json(node_of(again, "new_step"), "parent", "'ship'");
    assert_json(edge_of(again, "f1"), "target", "'stocked'");
    assert_json(edge_of(again, "id_1"), "data/bpmn/type", "'sequenceFlow'");
}

TEST(a_graph_from_elsewhere_becomes_a_process) {
    json_t *graph =
        read_text("digraph { node [shape=circle] s; e; node [shape=box] s -> t -> g -> e; g [shape=diamond] }");
    json_t *again = read_text(write_text(FORMAT_BPMN, graph, NULL));
    assert_json(node_of(again, "s"), "data/bpmn/type", "'startEvent'");
    assert_json(node_of(again, "t"), "data/bpmn/type", "'task'");
    assert_json(node_of(again, "g"), "data/bpmn/type", "'exclusiveGateway'");
    assert_json(node_of(again, "e"), "data/bpmn/type", "'endEvent'");
}

TEST(a_document_without_a_process_is_refused) {
    assert_refused("<definitions><decision/></definitions>", "in:1: the document holds no BPMN process");
}
