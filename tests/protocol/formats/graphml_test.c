#include "tests/protocol/formats/reading.h"

TEST(keys_defaults_ports_and_nested_graphs_are_followed) {
    json_t *graph = read_text(sample("graphml/plain.graphml"));
    ck_assert_str_eq(outline_of(graph), "swiss zurich(swiss) bern(swiss) other | zurich>bern bern>zurich bern>other");
    ck_assert_str_eq(warnings(), "in:13: kept but not drawn: founded\n");
    assert_json(node_of(graph, "zurich"), "label", "'Zürich'");
    assert_json(node_of(graph, "zurich"), "ports", "[{'id':'west','side':'bottom'}]");
    assert_json(node_of(graph, "other"), "label", "'Unnamed'");
    assert_json(graph, "edges/0/weight", "2.5");
    assert_json(graph, "edges/0/data/style/head", "'none'");
    assert_json(graph, "edges/1/data", NULL);
    assert_json(graph, "edges/2/data", NULL);
}

TEST(yeds_labels_sizes_and_styles_are_followed) {
    json_t *graph = read_text(sample("graphml/yed.graphml"));
    assert_json(node_of(graph, "n0"), "label", "'Kitchen'");
    assert_json(node_of(graph, "n0::n0"), "label", "'Crème brûlée'");
    assert_json(node_of(graph, "n0::n0"), "width", "110");
    assert_json(node_of(graph, "n0::n0"), "data/style/outline", "'hexagon'");
    assert_json(node_of(graph, "n1"), "label", "'Sweet\\nenough?'");
    assert_json(node_of(graph, "n1"), "label_outside", "true");
    assert_json(edge_of(graph, "e0"), "data/style", "{'stroke':'#993300','tail':'diamond','head':'onormal'}");
}

TEST(writing_gives_new_geometry_and_keeps_the_rest) {
    const char *text = sample("graphml/yed.graphml"), *written = write_text(FORMAT_GRAPHML, read_text(text), text);
    assert_holds(written, "<y:Geometry height=\"44.0\" width=\"110.0\" x=\"150\" y=\"0\"/>");
    assert_holds(written, "<y:Path sx=\"-205\" sy=\"18\" tx=\"-170\" ty=\"20\">");
    assert_holds(written, "<y:SmartNodeLabelModel distance=\"4.0\"/>");
    assert_lacks(written, "999");
    assert_same_json(read_text(written), read_text(text));
}

TEST(edits_to_a_stored_graph_reach_the_document) {
    const char *text = sample("graphml/plain.graphml");
    json_t *graph = read_bytes(text, strlen(text), &(struct read_options){.stored = true});
    remove_record(graph, "nodes", "swiss");
    json_object_del(node_of(graph, "zurich"), "parent");
    set_text(node_of(graph, "bern"), "parent", "new");
    set_text(node_of(graph, "bern"), "label", "Berne");
    set_number(edge_of(graph, "back"), "weight", 4);
    add_record(graph, "nodes", "{'id':'new','kind':'group'}");
    const char *written = write_text(FORMAT_GRAPHML, graph, NULL);
    assert_holds(written, "<data key=\"d0\">Berne</data><data key=\"d2\">1191</data>");
    json_t *again = read_text(written);
    ck_assert_str_eq(outline_of(again), "other zurich new bern(new) | zurich>bern bern>other bern>zurich");
    assert_json(edge_of(again, "back"), "weight", "4");
}

TEST(a_new_size_and_a_removed_port_reach_the_document) {
    const char *text =
        "<graphml><key id='w' for='node' attr.name='width'/><graph>"
        "<node id='a'><data key='w'>50</data><port name='gone'/><port name='kept'/></node></graph></graphml>";
    json_t *graph = read_text(text), *node = node_of(graph, "a");
    set_number(node, "width", 75);
    json_array_remove(json_object_get(node, "ports"), 0);
    const char *written = write_text(FORMAT_GRAPHML, graph, text);
    assert_holds(written, ">75</data>");
    assert_holds(written, "kept");
    assert_lacks(written, "gone");
}

TEST(written_values_fit_their_keys_types) {
    const char *text = "<graphml><key id='x' for='node' attr.name='x' attr.type='long'/>"
                       "<key id='l' for='node' attr.name='label' attr.type='int'/>"
                       "<key id='w' for='edge' attr.name='weight' attr.type='long'/><graph>"
                       "<node id='a'><data key='x'>1</data><data key='l'>1</data></node>"
                       "<edge source='a' target='a'><data key='w'>2</data></edge></graph></graphml>";
    json_t *graph = read_text(text);
    set_text(object_at(graph, "options"), "arrangement", "free");
    set_position(node_of(graph, "a"), 8.5, 0);
    set_text(node_of(graph, "a"), "label", "one");
    set_number(edge_of(graph, "a->a"), "weight", 2.5);
    const char *written = write_text(FORMAT_GRAPHML, graph, text);
    assert_holds(written, "<data key='x'>9</data>");
    assert_holds(written, "attr.name=\"label\" attr.type=\"string\"");
    assert_holds(written, "attr.name=\"weight\" attr.type=\"double\"");
}

TEST(undirected_dot_stays_undirected) {
    assert_lacks(write_text(FORMAT_GRAPHML, read_text("graph { subgraph cluster { a } a -- b }"), NULL), "\"directed");
    assert_lacks(write_text(FORMAT_GRAPHML, read_text("digraph { a -> b }"), NULL), "undirected");
}

TEST(a_collapsed_group_is_a_closed_folder) {
    const char *sources[] = {sample("graphml/yed.graphml"), NULL};
    for (int i = 0; i < COUNT_OF(sources); i++) {
        json_t *graph = read_text(sources[0]);
        set_flag(node_of(graph, "n0"), "collapsed");
        set_number(node_of(graph, "n0"), "collapsed_width", 70);
        json_t *again = read_text(write_text(FORMAT_GRAPHML, graph, sources[i]));
        assert_json(node_of(again, "n0"), "collapsed", "true");
        assert_json(node_of(again, "n0"), "collapsed_width", "70");
        assert_json(node_of(again, "n0::n0"), "parent", "'n0'");
    }
}

TEST(ids_that_xml_would_make_one_are_refused) {
    struct format_report report = {0};
    json_t *graph = read_text("digraph { \"a\x01\" -> \"a\x02\" }");
    place_in_a_row(graph);
    ck_assert_ptr_null(written_as(FORMAT_GRAPHML, graph, NULL, &report));
    assert_holds(report.error, "GraphML cannot hold the control character");
}

static const char *const mistakes[][2] = {
    {"\n<?xml version='1.0'?>\n<graphml>\n<graph>\n</graphml>", "in:5: this end tag does not match <graph> of line 4"},
    {"<svg/>", "in:1: <svg> is neither GraphML's <graphml> nor BPMN's <definitions>"},
    {"<!DOCTYPE graphml [\n<!ENTITY a 'aa'>]><graphml/>", "in:2: entity declarations are not allowed"},
    {"<!DOCTYPE graphml [<!ENTITY % a SYSTEM 'other.dtd'>%a;]><graphml/>", "entity declarations are not allowed"},
    {"<!DOCTYPE graphml SYSTEM 'g.dtd'><graphml>&nbsp;</graphml>", "the entity &nbsp; is not defined"},
    {"<!DOCTYPE graphml SYSTEM 'g.dtd'>\n<graphml><graph><node id='&lt;caf&eacute;'/></graph></graphml>",
     "in:2: the entity &eacute; is not defined"},
};

TEST_EACH(a_mistake_is_named_with_its_line, mistakes) {
    assert_refused(mistakes[_i][0], mistakes[_i][1]);
}

TEST(input_past_a_limit_is_refused) {
    assert_refused(repeated("<graphml>", "<a>", 100000, ""), "elements nest deeper than the limit of 256");
    assert_refused(repeated(repeated("<graphml><graph>", "<node id='%d'><graph>", 70, ""), "</graph></node>", 70,
                            "</graph></graphml>"),
                   "nested deeper than the limit of 64");
    const char *key = repeated("<graphml><key id='label'><default>", "0123456789", 100000, "</default></key><graph>");
    assert_refused(repeated(key, "<node id='%d'/>", 300, "</graph></graphml>"), "more bytes of labels and ids than");
}
