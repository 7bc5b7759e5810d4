#include "tests/protocol/formats/reading.h"

static json_t *chart(const char *statements) {
    return read_text(repeated("flowchart TD\n", "", 0, statements));
}

static const char *const structures[][2] = {
    {"a --> b --> c", "a b c | a>b b>c"},
    {"a & b --> c & d", "a b c d | a>c a>d b>c b>d"},
    {"a-->b;b---c; c-.->d\n\n;d==>e", "a b c d e | a>b b>c c>d d>e"},
    {"api-v2.1 --> x-y", "api-v2.1 x-y | api-v2.1>x-y"},
    {"a\n  --> b", "a b | a>b"},
    {"a\nx --> o", "a x o | x>o"},
    {"a --> b %% why\n%% c --> d", "a b | a>b"},
    {"endless --> classy", "endless classy | endless>classy"},
    {"a --> b\nsubgraph g\nb\nend", "a g b(g) | a>b"},
    {"subgraph g\na --> b\nsubgraph h\nb\nend\nend", "g a(g) h(g) b(h) | a>b"},
    {"subgraph g\na\nend\nsubgraph h\na --> b\nend", "g a(g) h b(h) | a>b"},
    {"a --> g\nsubgraph g [G]\nb\nend", "a g b(g) | a>g"},
    {"subgraph Two words\na\nend", "subGraph0 a(subGraph0) |"},
    {"subgraph g\nh\nend\nsubgraph h\ng\nend", "g h(g) |"},
    {"a e@--> b\ne@{ animate: true }", "a b | a>b"},
};

TEST_EACH(statements_make_the_graph_and_writing_keeps_it, structures) {
    ck_assert_str_eq(outline_of(chart(structures[_i][0])), structures[_i][1]);
    json_t *graph = chart(structures[_i][0]), *again = read_text(write_text(FORMAT_MERMAID, graph, NULL));
    ck_assert_str_eq(strchr(outline_of(again), '|'), strchr(structures[_i][1], '|'));
    size_t i;
    const json_t *node;
    json_array_foreach (json_object_get(graph, "nodes"), i, node)
        ck_assert(same_member(node, node_of(again, get_text(node, "id")), "parent"));
}

static const char *const meanings[][3] = {
    {"a", "nodes/0/label", "'a'"},
    {"a[ ]", "nodes/0/label", "''"},
    {"a[one<br/>two\\nthree]", "nodes/0/label", "'one\\ntwo\\nthree'"},
    {"a[\"x] #lt; #9829; &amp; #35;y;\"]", "nodes/0/label", "'x] < ♥ & #y;'"},
    {"a[f(x) of List<T>]", "nodes/0/label", "'f(x) of List<T>'"},
    {"a[/api/users]", "nodes/0/label", "'/api/users'"},
    {"a[\"`**all** *my_text*\n  here`\"]", "nodes/0/label", "'all my_text\\nhere'"},
    {"a[<b>all</b>]", "nodes/0/data/style/bold", "true"},
    {"a[fa:fa-user Me]", "nodes/0/label", "'Me'"},
    {"a[first]\na[second]\na", "nodes/0/label", "'second'"},
    {"a{x}", "nodes/0/shape", "'diamond'"},
    {"a(((x)))", "nodes/0/data/style/peripheries", "2"},
    {"a[(x)]", "nodes/0/data/style/outline", "'cylinder'"},
    {"a[\\x/]", "nodes/0/data/style/outline", "'invtrapezium'"},
    {"a@{\n shape: documents\n label: 'x, y'\n}", "nodes/0/label", "'x, y'"},
    {"a@{ shape: documents }", "nodes/0/data/style/outline", "'documents'"},
    {"a[one two three four five six seven eight nine ten eleven twelve]", "nodes/0/height", "72"},
    {"a -->|one two three four five six seven eight nine ten| b", "edges/0/label_height", "34"},
    {"a -- x - y --> b", "edges/0/label", "'x - y'"},
    {"a -. v1.2 .-> b", "edges/0/label", "'v1.2'"},
    {"a == \"a ==> b\" ==> b", "edges/0/label", "'a ==> b'"},
    {"a ----> b", "edges/0/min_length", "3"},
    {"a ---- b", "edges/0/min_length", "2"},
    {"a -..- b", "edges/0/data/style", "{'dash':'dashed','head':'none'}"},
    {"a <==> b", "edges/0/data/style", "{'stroke_width':3,'tail':'normal'}"},
    {"a o--o b", "edges/0/data/style", "{'head':'dot','tail':'dot'}"},
    {"a --xb", "edges/0/data/style/head", "'cross'"},
    {"a ~~~ b", "edges/0/data/style/hidden", "true"},
    {"a pay@--> b", "edges/0/id", "'pay'"},
    {"subgraph g\ndirection LR\na\nend", "nodes/0/direction", "'LR'"},
    {"subgraph g\ndirection TB\na\nend", "nodes/0/direction", NULL},
    {"a:::c\nclassDef c fill:#f00,color:green;", "nodes/0/data/style/font_color", "'#008000'"},
    {"a\nclassDef default fill:#111\nstyle a fill:rgba(255, 0, 0, 0.5)", "nodes/0/data/style/fill", "'#ff000080'"},
    {"a\nclassDef c stroke:#111; stroke-dasharray: 5, 5\nclass a c", "nodes/0/data/style/dash", "'dashed'"},
    {"a --> b --> c\nlinkStyle default stroke:red\nlinkStyle 1 stroke:blue", "edges/1/data/style/stroke", "'#0000ff'"},
    {"a\nclick a href \"x.html\" \"Tip\" _blank", "nodes/0/data/style/tooltip", "'Tip'"},
    {"a\n%%{init: {\"flowchart\": {\"curve\": \"stepAfter\"}}}%%", "options/routing", "'orthogonal'"},
};

TEST_EACH(syntax_has_its_meaning_and_writing_keeps_it, meanings) {
    assert_json(chart(meanings[_i][0]), meanings[_i][1], meanings[_i][2]);
    assert_json(read_text(write_text(FORMAT_MERMAID, chart(meanings[_i][0]), NULL)), meanings[_i][1], meanings[_i][2]);
}

TEST(front_matter_gives_a_title_and_gaps) {
    json_t *graph = read_text(sample("mermaid/checkout.mmd"));
    ck_assert_str_eq(warnings(), "");
    assert_json(graph, "options/data/file/label", "'Checkout'");
    assert_json(graph, "options/node_spacing", "30");
    assert_json(graph, "options/direction", "'LR'");
}

TEST(markdown_reads_as_its_flowchart) {
    ck_assert_str_eq(outline_of(read_text(sample("mermaid/page.md"))), "a b c | a>b b>c");
}

TEST(a_style_that_was_set_since_is_written_after_the_classes) {
    json_t *graph = chart("a:::c\nclassDef c fill:#111,stroke:#222");
    set_text(get_data(node_of(graph, "a"), "style"), "fill", "#333");
    const char *written = write_text(FORMAT_MERMAID, graph, NULL);
    assert_holds(written, "class a c\n    style a fill:#333\n");
}

TEST(any_id_and_label_is_written_as_text) {
    json_t *graph = read_text("digraph { \"a b\" -> end [label=\"x|\\\"y\\\" --> <b>%%\"]; a_b }");
    json_t *again = read_text(write_text(FORMAT_MERMAID, graph, NULL));
    ck_assert_str_eq(outline_of(again), "a_b_2 _end a_b | a_b_2>_end");
    assert_json(again, "nodes/0/label", "'a b'");
    ck_assert_str_eq(test_json_string(again, "edges/0/label"), "x|\"y\" --> <b>%%");
}

TEST(a_style_for_what_is_not_there_is_a_warning) {
    chart("a --> b\nlinkStyle 7 stroke:red\nclass z c");
    assert_holds(warnings(), "in:3: linkStyle names link 7");
    assert_holds(warnings(), "in:4: class names \"z\"");
}

static const char *const mistakes[][2] = {
    {"flowchart TD\na -->", "in:2: expected a node"},
    {"flowchart TD\n%%{init: {}\na", "in:2: this directive has no closing }%%"},
    {"flowchart TD\na[one\nb[two]", "in:2: the label of \"a\" is not closed"},
    {"flowchart TD\n\na -- text\nb --> c", "in:3: the link that starts here has no end"},
    {"flowchart TD\na -> b", "in:2: expected a link or the end of the statement, but found '-> b'"},
    {"flowchart TD\nsubgraph g\na", "in:2: the subgraph that starts here has no \"end\""},
    {"flowchart TD\na\nend", "in:3: \"end\" without a subgraph"},
    {"%% x\nflowchart sideways", "in:2: expected TB, TD, BT, LR or RL"},
    {"sequenceDiagram\n  A->>B: hi", "in:1: this is a Mermaid sequenceDiagram"},
    {"Text\n```mermaid\nstateDiagram-v2\n```\n", "in:3: this is a Mermaid stateDiagram-v2"},
    {"```mermaid\ngraph TD\na\n```\n```mermaid\ngraph TD\nb\n```", "in:6: a second flowchart"},
    {"x -> y: hello\ny.shape: circle", "this looks like D2"},
};

TEST_EACH(a_mistake_is_named_with_its_line, mistakes) {
    assert_refused(mistakes[_i][0], mistakes[_i][1]);
}

TEST(deep_nesting_is_refused) {
    assert_refused(repeated("graph TD\n", "subgraph g%d\n", 100, ""), "nested deeper than the limit of 64");
}
