/* One flawed element costs only itself. */
#include "tests/protocol/formats/reading.h"

#define PROCESS(more)                                                                                                  \
    "<definitions><process><task id='a'/><task id='b'/><sequenceFlow id='f' sourceRef='a' targetRef='b'/>\n" more      \
    "</process></definitions>"
#define GRAPHML(more)                                                                                                  \
    "<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='b'/>\n" more "</graph></graphml>"
#define ELK(node, edge)                                                                                                \
    "{children: [{id: 'a'}, {id: 'b'},\n" node "], edges: [{sources: ['a'], targets: ['b']}," edge "]}"

static const struct {
    const char *text, *warning;
} flaws[] = {
    {PROCESS("<sequenceFlow id='bad' sourceRef='gone' targetRef='b'/>"), "\"bad\" is left out: its sourceRef \"gone\""},
    {PROCESS("<sequenceFlow id='bad'/>"), "\"bad\" is left out: it has no sourceRef"},
    {PROCESS("<association id='bad' sourceRef='a'/>"), "\"bad\" is left out: it has no targetRef"},
    {PROCESS("<task id='a' name='bad'/>"), "a second \"a\" is left out; the first is on line 1"},
    {PROCESS("<boundaryEvent id='bad'/><sequenceFlow sourceRef='bad' targetRef='b'/>"),
     "\"bad\" is left out: it is attached to no activity"},
    {PROCESS("<property id='a'/>"), "the id \"a\" is used twice, so this property gets another"},
    {GRAPHML("<edge id='bad' source='a' target='c'/>"), "the edge bad is left out: its target \"c\" is not a node"},
    {GRAPHML("<node id='a'><graph><node id='bad'/></graph></node>"), "a second \"a\" is left out"},
    {GRAPHML("<node/>"), "a node without an id is left out"},
    {ELK("{id: 'a', children: [{id: 'bad'}]}", ""), "a second \"a\" is left out"},
    {ELK("{}", ""), "a node without an id is left out"},
    {ELK("", "{id: 'bad', sources: ['a'], targets: ['c']}"), "the edge \"bad\" is left out: its target \"c\""},
    {ELK("", "{id: 'bad'}"), "the edge \"bad\" is left out: it needs"},
};

TEST_EACH(it_is_left_out_with_a_warning_and_the_written_file_is_sound, flaws) {
    const char *text = flaws[_i].text;
    json_t *graph = read_text(text);
    ck_assert_str_eq(outline_of(graph), "a b | a>b");
    assert_holds(warnings(), repeated("in:2: ", flaws[_i].warning, 1, ""));

    const char *written = write_text(format_detect(text), graph, text);
    assert_lacks(written, "bad");
    if (*text == '<')
        assert_holds(warnings(), flaws[_i].warning);
    read_text(written);
    ck_assert_str_eq(warnings(), "");
}

TEST(an_edge_to_a_missing_port_ends_on_the_node) {
    json_t *graph = read_text(GRAPHML("<edge source='b' target='a' targetport='p'/>"));
    assert_json(graph, "edges/1/target_port", NULL);
    assert_holds(warnings(), "in:2: \"a\" has no port \"p\"");
}

TEST(a_flood_of_flaws_ends_in_one_line) {
    read_text(repeated("<graphml><graph>", "<edge id='%d'/>", 500, "</graph></graphml>"));
    assert_holds(warnings(), "more elements with flaws follow");
}
