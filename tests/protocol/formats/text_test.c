/* Files as people save them. */
#include <iconv.h>
#include <stdlib.h>

#include "protocol/formats/json/loose.h"
#include "tests/protocol/formats/reading.h"

static const char *const samples[] = {"dot/services.gv", "bpmn/orders.bpmn", "graphml/yed.graphml", "elk/circuit.json",
                                      "json/graph.json"};

static const struct {
    const char *encoding, *start, *line_end;
} savings[] = {
    {"UTF-8", "\uFEFF", "\n"},     {"UTF-8", "", "\r\n"},          {"UTF-8", "", "\r"},
    {"UTF-8", "\n \n", " \r\r\n"}, {"UTF-16LE", "\uFEFF", "\r\n"}, {"UTF-16BE", "\uFEFF", "\n"},
    {"UTF-16LE", "", "\n"},        {"UTF-16BE", "", "\n"},         {"UTF-32LE", "\uFEFF", "\n"},
    {"ISO-8859-1", "", "\n"},      {"WINDOWS-1252", "", "\r\n"},
};

static json_t *read_encoded(const char *text, const char *encoding) {
    size_t left = strlen(text), room = 4 * left;
    char *bytes = malloc(room), *out = bytes, *in = (char *)text;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    json_t *graph = read_bytes(bytes, out - bytes, NULL);
    free(bytes);
    return graph;
}

TEST_LOOP(every_way_of_saving_gives_the_same_graph, 0, COUNT_OF(samples) * COUNT_OF(savings)) {
    const char *clean = sample(samples[_i % COUNT_OF(samples)]);
    int way = _i / COUNT_OF(samples);
    struct chars text = {0};
    chars_put(&text, savings[way].start);
    for (const char *at = clean; *at; at++)
        chars_put(&text, *at == '\n' ? savings[way].line_end : (char[]){*at, '\0'});
    assert_same_json(read_encoded(text.bytes, savings[way].encoding), read_text(clean));
    chars_free(&text);
}

TEST(a_guessed_code_page_is_mentioned) {
    ck_assert_str_eq(outline_of(read_text("graph {\n\"\x80 5\"}")), "€ 5 |");
    assert_holds(warnings(), "in:2: not UTF-8, so read as Windows-1252");
}

TEST(a_declared_encoding_is_followed) {
    ck_assert_str_eq(outline_of(read_encoded("graph { charset=\"big-5\"; 中文 }", "BIG5")), "中文 |");
    ck_assert_str_eq(
        outline_of(read_encoded(
            "<?xml version='1.0' encoding='KOI8-R'?><graphml><graph><node id='да'/></graph></graphml>", "KOI8-R")),
        "да |");
    ck_assert_str_eq(outline_of(read_encoded("graph { charset=latin1; é }", "ISO-8859-1")), "é |");
    ck_assert_str_eq(warnings(), "");
}

TEST(a_stale_declaration_does_not_garble_utf8) {
    ck_assert_str_eq(outline_of(read_text("graph { charset=latin1; é }")), "é |");
}

TEST(fences_of_markdown_are_passed_over) {
    ck_assert_str_eq(outline_of(read_text("```dot\ngraph { a }\n```\n")), "a |");
    assert_refused("```json\n{\"nodes\": NaN}\n```", "in:2: broken JSON");
}

TEST(bytes_that_are_no_text_are_refused_with_their_line) {
    assert_refused("graph {\n\"é\"\n\"\xE9\" }", "in:3: bytes that are not UTF-8");
    assert_refused("graph { charset=klingon; \xE9 }", "unknown text encoding \"klingon\"");
    assert_refused("graph {\n\xCC\xEE\xF1\xEA\xE2\xE0 }", "in:2: bytes that are not UTF-8");
    assert_refused("\x1F\x8B\x08", "compressed");
    assert_refused("{\"nodes\": [\"\\u0000\"]}", "in:1: text may not hold \\u0000");
    assert_holds(refusal_of("graph {\n\0}", 10), "in:2: a zero byte");
    assert_holds(refusal_of("\xFF\xFEg\0r", 5), "not UTF-16LE");
}

static const struct {
    const char *text;
    enum format format;
} detections[] = {
    {"", FORMAT_SCRIPT},
    {"a -> b", FORMAT_SCRIPT},
    {"graph -> digraph", FORMAT_SCRIPT},
    {"# digraph {}\ndigraph -> b", FORMAT_SCRIPT},
    {"// note\n/* { */ GRAPH \"a b\" {", FORMAT_DOT},
    {"strict digraph", FORMAT_DOT},
    {"{\"id\": 1, \"data\": {\"children\": []}, \"nodes\": []}", FORMAT_JSON},
    {"{\"edges\": [{\"nodes\": 1}], \"children\": [", FORMAT_ELK},
    {"[1]", FORMAT_JSON},
    {"<?xml version='1.0'?><!-- <graphml> --><?a <b?><x:definitions>", FORMAT_BPMN},
    {"<!DOCTYPE graphml SYSTEM '<definitions '><graphml>", FORMAT_GRAPHML},
};

TEST_EACH(the_format_is_found_by_content, detections) {
    ck_assert_int_eq(format_detect(detections[_i].text), detections[_i].format);
}

TEST_EACH(a_half_written_file_is_never_taken_for_a_smaller_graph, samples) {
    const char *whole = sample(samples[_i]);
    for (size_t size = 80; size + 2 < strlen(whole); size += 37)
        assert_holds(refusal_of(whole, size), "in:");
}

TEST(messages_pass_no_control_characters_on) {
    assert_refused("{\"\\u001b[2J\": 1}", "unknown member \" [2J\"");
}

TEST(a_json_pointer_gives_its_line) {
    const char *text = "{\"nodes\": [\n{\"id\": \"]\"},\n{\"id\": \"b\",\n\"width\": -1}]}";
    ck_assert_int_eq(format_json_line(text, "/nodes/0"), 2);
    ck_assert_int_eq(format_json_line(text, "/nodes/1/width"), 4);
    ck_assert_int_eq(format_json_line(text, "/nodes/1/height"), 3);
}

TEST(a_snapshots_positions_are_hints_only_on_request) {
    const char *text = sample("json/snapshot.json");
    assert_json(read_text(text), "nodes/1/y", NULL);
    assert_json(read_bytes(text, strlen(text), &(struct read_options){.positions = true}), "nodes/1/y", "90");
    assert_json(read_text("{\"nodes\": [{\"id\": 1, \"x\": 2, \"y\": 3}]}"), "nodes/0/y", "3");
}

static const char *const awkward_labels[] = {
    "<script>alert(1)</script>", "\"]; x -> y; //", "ends in \\", "\\N &amp; \\n", "]]>&#0;", "two\nlines", "{a|<b>}"};

TEST_LOOP(text_stays_text_in_every_format, 0, 4 * COUNT_OF(awkward_labels)) {
    const char *text = awkward_labels[_i / 4];
    json_t *graph = test_json_keep(json_pack("{s[{ssss}]s[{ssssssss}]}", "nodes", "id", text, "label", text, "edges",
                                             "id", text, "source", text, "target", text, "label", text));
    json_t *again = read_text(write_text(FORMAT_DOT + _i % 4, graph, NULL));
    ck_assert_uint_eq(json_array_size(json_object_get(again, "nodes")), 1);
    ck_assert_uint_eq(json_array_size(json_object_get(again, "edges")), 1);
    ck_assert_str_eq(test_json_string(again, "nodes/0/label"), text);
    ck_assert_str_eq(test_json_string(again, "edges/0/label"), text);
}
