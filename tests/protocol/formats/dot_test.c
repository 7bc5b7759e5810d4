#include "tests/protocol/formats/reading.h"

static const struct {
    const char *text, *outline;
} structures[] = {
    {"digraph { a -> b -> c }", "a b c | a>b b>c"},
    {"digraph { {a b} -> {c; d} -> e }", "a b c d e | a>c a>d b>c b>d c>e d>e"},
    {"digraph { a -> { b -> c } }", "a b c | b>c a>b a>c"},
    {"digraph { subgraph s {a} b -> subgraph s {c} }", "a b c | b>a b>c"},
    {"digraph { a, b -> c }", "a b c | a>c b>c"},
    {"strict digraph { a -> b; a -> b; b -> a; a -> a }", "a b | a>b b>a a>a"},
    {"STRICT GRAPH { a -- b; b -- a }", "a b | a>b"},
    {"graph { a -- b [key=k]; a -- b [key=k]; a -- b }", "a b | a>b a>b"},
    {"digraph { \"a\" + /* and */ \"b\" -> \"c\\\nd\" -> \"q\\\"\" }", "ab cd q\" | ab>cd cd>q\""},
    {"digraph { -1.5->.5; <x> -> x; \"node\" }", "-1.5 .5 x node | -1.5>.5 x>x"},
    {"#line 1\ndigraph { a // b\n /* c */ \"//d\" }", "a //d |"},
    {"digraph { \"\" -> a }", "\"\" a | \"\">a"},
    {"digraph { a; subgraph cluster_x { subgraph cluster_y { a } b } }",
     "cluster_x cluster_y(cluster_x) a(cluster_y) b(cluster_x) |"},
    {"digraph { subgraph s { a; cluster=true } s }", "s_2 a(s_2) s |"},
    {"digraph { compound=true; subgraph cluster { a } b -> a [lhead=cluster] }", "cluster a(cluster) b | b>cluster"},
    {"digraph {\n\u00A0\u00A0a }", "a |"},
};

TEST_EACH(the_grammar_gives_the_graph_and_writing_keeps_it, structures) {
    json_t *graph = read_text(structures[_i].text);
    ck_assert_str_eq(outline_of(graph), structures[_i].outline);
    if (!strstr(structures[_i].text, "cluster=true"))
        ck_assert_str_eq(outline_of(read_text(write_text(FORMAT_DOT, graph, NULL))), structures[_i].outline);
}

static const struct {
    const char *statements, *path, *expected;
} meanings[] = {
    {"a; node [shape=box]; b", "nodes/0/shape", "'ellipse'"},
    {"{ node [shape=diamond] } a", "nodes/0/shape", "'ellipse'"},
    {"node [shape=diamond]; { { a } }", "nodes/0/shape", "'diamond'"},
    {"subgraph s { edge [weight=4] } subgraph s { a -> b }", "edges/0/weight", "4"},
    {"label=L; subgraph cluster { a }", "nodes/0/label", "'L'"},
    {"subgraph cluster { a } label=L", "nodes/0/label", NULL},
    {"rankdir=lr", "options/direction", "'LR'"},
    {"splines=ortho", "options/routing", "'orthogonal'"},
    {"nodesep=1", "options/node_spacing", "72"},
    {"ranksep=\"2 equally\"", "options/layer_spacing", "144"},
    {"a [width=2 height=.25 fixedsize=true]", "nodes/0/height", "18"},
    {"a [width=2]", "nodes/0/width", "144"},
    {"a [shape=circle width=1]", "nodes/0/height", "72"},
    {"a -> b [minlen=3]", "edges/0/min_length", "3"},
    {"a -> b [constraint=false]", "edges/0/weak", "true"},
    {"{rank=same; a b}", "constraints/0", "{'id':'same_layer:a','type':'same_layer','nodes':['a','b']}"},
    {"{rank=sink; a}", "constraints/0/type", "'last_layer'"},
    {"ordering=out; a -> {c b}", "constraints/0/before", "'c'"},
    {"a [label=\"\\N\\l\\G &lt;&#233;&alpha;\\l\"]", "nodes/0/label", "'a\\ng <éα'"},
    {"a [label=\"x\\l\"]", "nodes/0/data/style/align", "'left'"},
    {"a -> b [label=\"\\E, \\T, \\H\"]", "edges/0/label", "'a->b, a, b'"},
    {"a [label=<one<BR/>\n  <b>two</b> &amp; three>]", "nodes/0/label", "'one\\ntwo & three'"},
    {"a [shape=point xlabel=x]", "nodes/0/label_outside", "true"},
    {"a:e -> b", "nodes/0/ports", "[{'id':'e','side':'right','offset':0.5}]"},
    {"a:c -> b", "nodes/0/ports", NULL},
    {"a [shape=record label=\"<l>x|<r>x\"] a:r -> b", "nodes/0/ports",
     "[{'id':'r:bottom','side':'bottom','offset':0.75}]"},
    {"a [shape=record label=\"{<t>x|<u>x}\"] a:t -> b", "nodes/0/ports",
     "[{'id':'t:right','side':'right','offset':0.25}]"},
    {"a [shape=record label=\"{<t>x|<u>x}\"] a:u:w -> b", "edges/0/source_port", "'u:w'"},
    {"a [color=Red3]", "nodes/0/data/style", "{'stroke':'#cd0000'}"},
    {"a [style=filled]", "nodes/0/data/style/fill", "'#d3d3d3'"},
    {"a [style=filled color=\"0.5,1,1\"]", "nodes/0/data/style/fill", "'#00ffff'"},
    {"a [colorscheme=blues9 color=9 fontcolor=grey40]", "nodes/0/data/style",
     "{'stroke':'#08306b','font_color':'#666666'}"},
    {"a -> b [dir=back style=\"dashed,bold\"]", "edges/0/data/style",
     "{'dash':'dashed','stroke_width':2,'head':'none','tail':'normal'}"},
};

TEST_EACH(attributes_have_their_meaning_and_writing_keeps_it, meanings) {
    json_t *graph = read_text(repeated("digraph g {", "", 0, repeated(meanings[_i].statements, "", 0, "}")));
    assert_json(graph, meanings[_i].path, meanings[_i].expected);
    assert_json(read_text(write_text(FORMAT_DOT, graph, NULL)), meanings[_i].path, meanings[_i].expected);
}

static const char *const mistakes[][2] = {
    {"digraph {\na -> }", "in:2: expected a node or a subgraph, but found '}'"},
    {"digraph {\na -- b }", "in:2: edges in a digraph are written '->'"},
    {"graph {\n\na [label=\"x] }\n", "in:3: the string that starts here has no closing quote"},
    {"graph { a [label=<<b>x] }", "in:1: the HTML label that starts here has no closing >"},
    {"graph {\n/* a }", "in:2: the comment that starts here has no end"},
    {"graph {\nsubgraph {\na\n", "in:4: the file ends before the '{' of line 2 is closed"},
    {"graph { \"a\nb\" -- edge }",
     "in:2: expected a node or a subgraph, but found 'edge', which as a name needs quotes"},
    {"graph { my-node }", "in:1: unexpected '-'"},
    {"graph { a [filled] }", "expected '=' after the attribute's name"},
    {"graph { a } }", "expected nothing after the graph's closing '}'"},
};

TEST_EACH(a_mistake_is_named_with_its_line, mistakes) {
    assert_refused(mistakes[_i][0], mistakes[_i][1]);
}

static const char *const undrawn[][2] = {
    {"graph {\nsize=1; a [image=x]; b [image=y] }", "in:2: kept but not drawn: size, image\n"},
    {"graph { a [color=blurple] b [color=grellow] }", "in:1: unknown colour \"blurple\"\n"},
    {"graph { a:p -- b }", "in:1: \"a\" has no port \"p\"\n"},
    {"graph { a } graph { b }", "in:1: only the file's first graph is read\n"},
    {"graph { subgraph cluster {} }", "in:1: a cluster without nodes is left out, as in Graphviz\n"},
    {"graph { a [shape=record label=\"{x\"] }", "in:1: the record label of \"a\" is malformed, so it is plain text\n"},
    {"graph { a [label=<<b>x</i>>] }", "in:1: an HTML label is malformed or too large, so it is plain text\n"},
    {"graph { “a b” }", "in:1: curly quotes are letters in DOT; use \" to quote\n"},
};

TEST_EACH(what_is_not_drawn_gets_one_warning, undrawn) {
    read_text(undrawn[_i][0]);
    ck_assert_str_eq(warnings(), undrawn[_i][1]);
}

TEST(input_past_a_limit_is_refused) {
    assert_refused(repeated("graph ", "{", 100000, ""), "nested deeper than the limit of 64");
    assert_refused(repeated("graph { subgraph s {", " n%d", 1001, "} -- subgraph s {} }"), "more edges than the limit");
    assert_refused(repeated(repeated("graph { node [a=", "xxxxxxxxxx", 100000, "]"), " n%d", 300, "}"),
                   "past the limit of 256 MiB");
}

TEST(a_files_own_attributes_win_over_defaults_from_the_command_line) {
    const struct dot_default defaults[] = {
        {'G', "rankdir=LR"}, {'N', "shape=diamond"}, {'E', "minlen=2"}, {'N', "regular"}};
    const char *text = "digraph { a -> b; b [shape=oval] }";
    json_t *graph = read_bytes(text, strlen(text), &(struct read_options){.defaults = defaults, .default_count = 4});
    assert_json(graph, "options/direction", "'LR'");
    assert_json(graph, "nodes/0/shape", "'diamond'");
    assert_json(graph, "nodes/1/shape", "'ellipse'");
    assert_json(graph, "edges/0/min_length", "2");
    assert_same_json(test_json_at(graph, "nodes/0/width"), test_json_at(graph, "nodes/0/height"));
}

TEST(positions_are_hints_only_on_request) {
    const char *text = "graph { a [pos=\"100,50!\"] }";
    assert_json(read_text(text), "nodes/0/x", NULL);
    json_t *graph = read_bytes(text, strlen(text), &(struct read_options){.positions = true});
    assert_json(graph, "nodes/0/x", "73");
    assert_json(graph, "nodes/0/y", "-68");
}

TEST(an_edges_id_does_not_depend_on_other_edges) {
    assert_json(read_text("digraph { a -> b; a -> b }"), "edges/1/id", "'a->b_2'");
    assert_json(read_text("digraph { x -> y; a -> b; a -> b }"), "edges/2/id", "'a->b_2'");
}

TEST(a_tables_cells_span_rows_and_columns) {
    const json_t *cells = get_data(node_of(read_text(sample("dot/tables.gv")), "customer"), "cells");
    struct rect title = get_rect(json_array_get(cells, 0)), id = get_rect(json_array_get(cells, 2));
    struct rect tall = get_rect(json_array_get(cells, 4)), name = get_rect(json_array_get(cells, 7));
    assert_json(cells, "1/text", "'customer'");
    ck_assert_double_eq_tol(title.width, id.width + tall.width, 0.02);
    ck_assert_double_eq_tol(tall.height, id.height + name.height, 0.02);
    ck_assert_double_eq(name.x, id.x);
}

TEST(attributes_and_markup_are_written_back_until_the_label_is_edited) {
    assert_holds(write_text(FORMAT_DOT, read_text(sample("dot/services.gv")), NULL), "owner=finance");
    json_t *graph = read_text(sample("dot/tables.gv"));
    assert_holds(write_text(FORMAT_DOT, graph, NULL), "label=\"{<key> key|value &amp; more}\"");
    set_text(node_of(graph, "item"), "label", "a|b");
    assert_holds(write_text(FORMAT_DOT, graph, NULL), "label=\"a\\|b\"");
}

TEST(an_edited_shape_replaces_the_files_own) {
    json_t *graph = read_text("digraph { a [shape=hexagon]; b [shape=diamond]; c [shape=circle]; d }");
    set_text(node_of(graph, "a"), "shape", "diamond");
    set_text(node_of(graph, "b"), "shape", "ellipse");
    json_object_del(node_of(graph, "d"), "shape");
    const char *written = write_text(FORMAT_DOT, graph, NULL);
    assert_holds(written, "shape=circle");
    assert_json(node_of(read_text(written), "a"), "shape", "'diamond'");
    assert_json(node_of(read_text(written), "b"), "shape", "'ellipse'");
    assert_json(node_of(read_text(written), "d"), "shape", NULL);
}

TEST(a_port_stays_with_its_node_when_the_edge_is_turned) {
    json_t *graph = read_text("digraph { a:e -> b [id=x] }"), *edge = edge_of(graph, "x");
    set_text(edge, "source", "b");
    set_text(edge, "target", "a");
    set_text(edge, "target_port", "e");
    json_object_del(edge, "source_port");
    const char *written = write_text(FORMAT_DOT, graph, NULL);
    assert_holds(written, "headport=e");
    assert_lacks(written, "tailport");
}

TEST(a_parallel_edge_ends_strictness) {
    json_t *graph = read_text("strict graph { a -- b }");
    assert_holds(write_text(FORMAT_DOT, graph, NULL), "strict graph");
    add_record(graph, "edges", "{'id':'e','source':'b','target':'a'}");
    assert_lacks(write_text(FORMAT_DOT, graph, NULL), "strict");
}

TEST(markup_in_data_cannot_break_out_of_its_attribute) {
    json_t *graph = read_text("graph { a }");
    add_record(graph, "nodes", "{'id':'b','data':{'dot':{'attributes':{'comment':{'html':'>] c [x=<'}}}}}");
    ck_assert_str_eq(outline_of(read_text(write_text(FORMAT_DOT, graph, NULL))), "a b |");
}

TEST(a_label_of_spaces_keeps_its_room) {
    json_t *graph = read_text(repeated("digraph { a -> b [label=\"", " ", 50, "\"] }"));
    ck_assert_double_gt(get_number(edge_of(graph, "a->b"), "label_width", 0), 150);
}

TEST(source_and_sink_keep_their_layer_to_themselves) {
    json_t *graph = read_text("digraph { {rank=source; a} {rank=max; b} }");
    assert_json(graph, "constraints/0/alone", "true");
    assert_json(graph, "constraints/1/alone", NULL);
    assert_holds(write_text(FORMAT_DOT, graph, NULL), "{rank=source; a}\n    {rank=max; b}");
    assert_json(read_text("digraph { {rank=source; a} {rank=same; a b} }"), "constraints/0/alone", NULL);
}

TEST(a_cluster_may_have_its_own_direction) {
    json_t *graph = read_text("digraph { subgraph cluster_a { rankdir=LR; nodesep=1; a } subgraph cluster_b { "
                              "rankdir=TB; b } }");
    assert_json(node_of(graph, "cluster_a"), "direction", "'LR'");
    assert_json(node_of(graph, "cluster_a"), "node_spacing", "72");
    assert_json(node_of(graph, "cluster_b"), "direction", NULL);
    set_text(node_of(graph, "cluster_a"), "direction", "BT");
    assert_holds(write_text(FORMAT_DOT, graph, NULL), "rankdir=BT");
}

TEST(head_and_tail_labels_are_labels_at_the_ends) {
    json_t *graph = read_text("digraph { a -> b [headlabel=\"0..*\", taillabel=\"of \\T\"] }");
    assert_json(graph, "edges/0/source_label", "{'text':'of a'}");
    set_text(test_json_at(graph, "edges/0/target_label"), "text", "many");
    assert_holds(write_text(FORMAT_DOT, graph, NULL), "headlabel=many, taillabel=\"of \\T\"");
}

TEST(a_collapsed_group_is_written_as_the_node_that_it_shows_as) {
    json_t *graph = read_text("digraph { subgraph cluster_g { a -> b } b -> c }");
    set_flag(node_of(graph, "cluster_g"), "collapsed");
    const char *written = write_text(FORMAT_DOT, graph, NULL);
    assert_holds(warnings(), "what is inside collapsed groups is left out");
    assert_json(read_text(written), "edges/0/id", "'cluster_g->c'");
}

TEST(names_are_quoted_only_where_dot_quotes_them) {
    const char *written = write_text(FORMAT_DOT, read_text("digraph { \"1\" -> \"é\" -> \"1a\" -> \"-.5\" }"), NULL);
    assert_holds(written, " 1 -> é [");
    assert_holds(written, " \"1a\" -> -.5 [");
}

TEST(plain_has_a_line_for_each_node_and_edge) {
    const char *written =
        write_text(FORMAT_PLAIN, read_text("graph { \"a b\" [shape=box, color=red]; \"a b\" -- c [label=x] }"), NULL);
    ck_assert_str_eq(written,
                     "graph 1 4.1667 2.7778\n"
                     "node \"a b\" 0.375 2.5278 0.75 0.5 \"a b\" solid box red red\n"
                     "node c 2.4583 2.5278 0.75 0.5 c solid ellipse black lightgrey\n"
                     "edge \"a b\" c 4 0 2.2222 0 1.5278 2.0833 1.5278 2.0833 2.2222 x 0.20833 1.2778 solid black\n"
                     "stop\n");
}

TEST(an_image_map_has_the_safe_links_and_the_tooltips) {
    json_t *graph = read_text("digraph G { node [shape=box]; a [URL=\"\\ref \\N::f\", target=_top, label=\"<&\"];"
                              "b [URL=\"javascript:x\"]; c [tooltip=hint] }");
    ck_assert_str_eq(write_text(FORMAT_MAP, graph, NULL),
                     "<map id=\"G\" name=\"G\">\n"
                     "<area shape=\"rect\" href=\"\\ref a::f\" target=\"_top\" title=\"&lt;&amp;\" alt=\"\" "
                     "coords=\"16,16,70,52\"/>\n"
                     "<area shape=\"rect\" title=\"hint\" alt=\"\" coords=\"316,16,370,52\"/>\n</map>\n");
}
