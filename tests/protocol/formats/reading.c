#include "tests/protocol/formats/reading.h"

#include <stdlib.h>

#include "tests/support/scratch.h"

static const char *last_warnings;

static const char *kept(struct chars *text) {
    return json_string_value(test_json_keep(chars_to_json(text)));
}

const char *sample(const char *name) {
    struct chars path = {0}, text = {0};
    chars_print(&path, "tests/fuzz/seeds/%s", name);
    struct buffer file = test_read_file(kept(&path));
    ck_assert_uint_gt(file.size, 0);
    chars_add(&text, file.bytes, file.size);
    buffer_free(&file);
    return kept(&text);
}

static void keep_warnings(struct format_report *report) {
    struct chars text = {0};
    for (int i = 0; i < report->warning_count; i++)
        chars_print(&text, "%s\n", report->warnings[i].text);
    last_warnings = kept(&text);
}

const char *warnings(void) {
    return last_warnings;
}

static json_t *try_reading(const char *bytes, size_t size, const struct read_options *options,
                           struct format_report *report) {
    char *text = format_decode(bytes, size, report);
    json_t *graph = text ? read_as(format_detect(text), text, options, report) : NULL;
    free(text);
    keep_warnings(report);
    return graph;
}

/* Numbers become reals, as the assertions on JSON expect. */
json_t *read_bytes(const char *bytes, size_t size, const struct read_options *options) {
    struct format_report report = {.file = "in"};
    json_t *graph = try_reading(bytes, size, options, &report);
    ck_assert_msg(graph, "%s", report.error);
    char *text = json_dumps(graph, 0);
    json_decref(graph);
    graph = test_json_parse(span_of(text));
    free(text);
    return graph;
}

json_t *read_text(const char *text) {
    return read_bytes(text, strlen(text), NULL);
}

const char *refusal_of(const char *bytes, size_t size) {
    struct format_report report = {.file = "in"};
    ck_assert_msg(!try_reading(bytes, size, NULL, &report), "accepted: %.200s", bytes);
    return json_string_value(test_json_keep(json_string(report.error)));
}

const char *write_text(enum format format, json_t *graph, const char *source) {
    struct format_report report = {.file = "out"};
    place_in_a_row(graph);
    struct chars text = {.bytes = written_as(format, graph, source, &report)};
    ck_assert_msg(text.bytes, "%s", report.error);
    text.length = strlen(text.bytes);
    keep_warnings(&report);
    return kept(&text);
}

static size_t index_of(const json_t *graph, const char *part, const char *id) {
    size_t i;
    const json_t *record;
    json_array_foreach (json_object_get(graph, part), i, record)
        if (same(get_text(record, "id"), id))
            return i;
    ck_abort_msg("no \"%s\" among the %s", id, part);
    return 0;
}

json_t *node_of(const json_t *graph, const char *id) {
    return json_array_get(json_object_get(graph, "nodes"), index_of(graph, "nodes", id));
}

json_t *edge_of(const json_t *graph, const char *id) {
    return json_array_get(json_object_get(graph, "edges"), index_of(graph, "edges", id));
}

void remove_record(json_t *graph, const char *part, const char *id) {
    json_array_remove(json_object_get(graph, part), index_of(graph, part, id));
}

void add_record(json_t *graph, const char *part, const char *quoted_json) {
    struct buffer text = test_json_text("%s", quoted_json);
    json_array_append(json_object_get(graph, part), test_json_parse(buffer_span(&text)));
    buffer_free(&text);
}

const char *outline_of(const json_t *graph) {
    struct chars text = {0};
    size_t i;
    const json_t *record;
    json_array_foreach (json_object_get(graph, "nodes"), i, record)
        chars_print(&text, get_text(record, "parent") ? "%s(%s) " : "%s ", get_text(record, "id"),
                    get_text(record, "parent"));
    chars_put(&text, "|");
    json_array_foreach (json_object_get(graph, "edges"), i, record)
        chars_print(&text, " %s>%s", get_text(record, "source"), get_text(record, "target"));
    return kept(&text);
}

const char *repeated(const char *start, const char *middle, int count, const char *end) {
    struct chars text = {0};
    chars_put(&text, start);
    for (int i = 0; i < count; i++)
        chars_print(&text, middle, i);
    chars_put(&text, end);
    return kept(&text);
}
