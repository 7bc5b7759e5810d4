#include "tests/protocol/formats/reading.h"

static json_t *circuit(void) {
    return read_text(sample("elk/circuit.json"));
}

TEST(children_ports_labels_and_options_are_followed) {
    json_t *graph = circuit();
    ck_assert_str_eq(outline_of(graph), "clock chip 7 gate(chip) latch(chip) | clock>gate gate>7 gate>latch");
    ck_assert_str_eq(warnings(), "");
    json_object_del(test_json_at(graph, "options"), "data");
    assert_json(graph, "options",
                "{'direction':'TB','routing':'orthogonal','node_spacing':35,'layer_spacing':20,'edge_spacing':10,"
                "'cycle_breaking':null,'layering':null,'max_layer_nodes':null,'aspect_ratio':null,'placement':null}");
    assert_json(graph, "constraints/0/nodes", "['clock']");
    assert_json(node_of(graph, "chip"), "padding", "20");
    assert_json(node_of(graph, "gate"), "ports/0", "{'id':'out2','side':'bottom','sliding':true}");
    assert_json(node_of(graph, "gate"), "ports/1/id", "'out1'");
    assert_json(edge_of(graph, "tick"), "target_port", "'in'");
    assert_json(edge_of(graph, "tick"), "label_width", "30");
    assert_json(edge_of(graph, "old"), "source_port", "'out2'");
}

TEST(json_as_typed_by_hand_is_read) {
    json_t *graph = read_text(sample("elk/by-hand.json"));
    ck_assert_str_eq(outline_of(graph), "a it's c | a>it's a>c");
    assert_json(graph, "nodes/0/ports/0", "{'id':'p','side':'right','offset':0.3333}");
    assert_holds(warnings(), "in:2: kept but not drawn: elk.layered.thoroughness\nin:5: a hyperedge is split");
}

TEST(values_may_be_padded_in_any_case_and_numbers_may_be_text) {
    json_t *graph = read_text("{layoutOptions: {direction: ' up '}, children: [{id: 'a', width: '12.0', ports: [{id: "
                              "'p', width: '8', height: '8'}]}]}");
    assert_json(graph, "nodes/0/ports/0/width", "8");
    assert_json(graph, "options/direction", "'BT'");
    assert_json(graph, "nodes/0/width", "12");
}

TEST(a_value_that_is_not_understood_is_mentioned) {
    read_text("{layoutOptions: {direction: 'UP.'}}");
    assert_holds(warnings(), "in:1: kept but not drawn: direction");
}

TEST(a_bound_counts_only_with_its_layering) {
    assert_json(read_text("{layoutOptions: {layerBound: 3}}"), "options/max_layer_nodes", "null");
    assert_holds(warnings(), "layerBound");
    assert_json(read_text("{layoutOptions: {layerBound: 3, 'layering.strategy': 'COFFMAN_GRAHAM'}}"),
                "options/max_layer_nodes", "3");
}

static const char NESTED[] =
    "{children: [{id: 'g', layoutOptions: {'elk.direction': 'DOWN', 'elk.padding': "
    "'[top=50,left=10,bottom=10,right=4]',"
    "'nodeSize.constraints': '[MINIMUM_SIZE]', 'nodeSize.minimum': '(300, 90)'}, children: [{id: 'a', ports: [{id: 'p',"
    "labels: [{text: 'in', width: 12, height: 9}]}]}]}, {id: 'h', layoutOptions: {'spacing.nodeNode': 80}, children:"
    "[{id: 'b'}]}], edges: [{id: 'e', sources: ['b'], targets: ['p'], labels: [{text: 'owns'},"
    "{text: '1..*', layoutOptions: {'edgeLabels.placement': 'HEAD'}}]}]}";

TEST(groups_have_their_own_flow_and_frame_and_ends_their_labels_in_and_out) {
    json_t *graph = read_text(NESTED);
    for (int round = 0; round < 2; round++) {
        ck_assert_str_eq(warnings(), "");
        assert_json(node_of(graph, "g"), "direction", "'TB'");
        assert_json(node_of(graph, "g"), "padding_top", "50");
        assert_json(node_of(graph, "g"), "padding_right", "4");
        assert_json(node_of(graph, "g"), "min_width", "300");
        assert_json(node_of(graph, "h"), "direction", "'LR'");
        assert_json(node_of(graph, "h"), "node_spacing", "80");
        assert_json(node_of(graph, "a"), "ports/0",
                    "{'id':'p','side':'top','label':{'text':'in','width':12,'height':9},'sliding':true}");
        assert_json(graph, "edges/0/label", "'owns'");
        assert_json(graph, "edges/0/target_label/text", "'1..*'");
        json_object_del(node_of(graph, "g"), "data");
        json_object_del(edge_of(graph, "e"), "data");
        graph = read_text(write_text(FORMAT_ELK, graph, NULL));
    }
}

TEST(hints_are_absolute) {
    const char *text = sample("elk/circuit.json");
    assert_json(node_of(read_bytes(text, strlen(text), &(struct read_options){.positions = true}), "gate"), "y", "70");
}

TEST(written_coordinates_are_relative_to_the_parent) {
    json_t *root = test_json_parse(span_of(write_text(FORMAT_ELK, circuit(), NULL)));
    assert_json(root, "children/1/x", "162");
    assert_json(root, "children/1/children/0/x", "300");
    assert_json(root, "children/1/children/0/ports/2/x", "36");
    assert_json(root, "children/1/edges/0/container", "'chip'");
    assert_json(root, "children/1/edges/0/sections/0/startPoint", "{'x':-150,'y':40}");
    assert_json(root, "edges/0/sections/0/bendPoints/1", "{'x':162,'y':102}");
}

TEST(writing_keeps_other_members_and_the_graph) {
    const char *written = write_text(FORMAT_ELK, circuit(), NULL);
    json_t *root = test_json_parse(span_of(written));
    assert_json(root, "author", "'tests'");
    assert_json(root, "children/1/children/0/colour", "'red'");
    assert_json(root, "children/2/id", "7");
    ck_assert_str_eq(outline_of(read_text(written)), outline_of(circuit()));
    assert_same_json(test_json_at(read_text(written), "nodes/3/ports"), test_json_at(circuit(), "nodes/3/ports"));
}

TEST(what_is_set_back_to_its_default_loses_its_option) {
    json_t *graph =
        read_text("{id: 'r', layoutOptions: {'layering.strategy': 'LONGEST_PATH', 'nodePlacement.strategy': 'SIMPLE'},"
                  "children: [{id: 'a', layoutOptions: {'layoutd.shape': 'diamond'}}, {id: 'b'}],"
                  "edges: [{id: 'e', sources: ['a'], targets: ['b'], layoutOptions: {'priority.shortness': 5}}]}");
    assert_holds(write_text(FORMAT_ELK, graph, NULL), "LONGEST_PATH");
    json_object_del(node_of(graph, "a"), "shape");
    json_object_del(edge_of(graph, "e"), "weight");
    set_text(json_object_get(graph, "options"), "layering", "auto");
    const char *written = write_text(FORMAT_ELK, graph, NULL);
    assert_lacks(written, "diamond");
    assert_lacks(written, "shortness");
    assert_lacks(written, "LONGEST_PATH");
    assert_holds(written, "SIMPLE");
}

TEST(numbers_are_written_with_the_digits_that_they_need) {
    static const char *const numbers[] = {"0.1", "-0.30000000000000004", "52.520006599999995",
                                          "\"\\\"0.10000000000000001\""};
    for (int i = 0; i < COUNT_OF(numbers); i++) {
        json_t *graph = read_text(repeated("{children: [{id: 'a', own: [", numbers[i], 1, ", 0]}]}"));
        assert_holds(write_text(FORMAT_ELK, graph, NULL), repeated(" ", numbers[i], 1, ","));
        assert_holds(write_text(FORMAT_JSON, graph, NULL), repeated("[", numbers[i], 1, ","));
    }
}

static const char *const mistakes[][2] = {
    {"{children: [\n{id: 'a', width: 'n/a'}]}", "in:2: \"width\" must be a number"},
    {"{\"children\": [\n/* a */\n{\"id\" 1}]}", "in:3: broken JSON"},
};

TEST_EACH(a_mistake_is_named_with_its_line, mistakes) {
    assert_refused(mistakes[_i][0], mistakes[_i][1]);
}

TEST(nesting_past_the_limit_is_refused) {
    assert_refused(repeated(repeated("", "{id: %d, children: [", 70, ""), "]}", 70, ""),
                   "nested deeper than the limit of 64");
    assert_refused(repeated("", "{children: [", 100000, ""), "maximum parsing depth");
}
