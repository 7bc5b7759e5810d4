#include "tests/fuzz/files.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/formats/common/drawing.h"
#include "protocol/svg/svg.h"

enum { PITCH = 150, MOST_RECORDS_WRITTEN = 300 };

static void place_label(json_t *record, double x) {
    set_number(record, "label_x", x);
    set_number(record, "label_y", 100);
    set_number(record, "label_width", get_number(record, "label_width", 30));
    set_number(record, "label_height", get_number(record, "label_height", 16));
}

void place_in_a_row(json_t *graph) {
    size_t i;
    json_t *record;
    json_array_foreach (json_object_get(graph, "nodes"), i, record) {
        set_position(record, (double)i * PITCH, 0);
        set_size(record, get_number(record, "width", 80), get_number(record, "height", 40));
        if (get_flag(record, "label_outside"))
            place_label(record, (double)i * PITCH);
    }
    set_size(object_at(graph, "bounds"), (double)i * PITCH, 200);
    json_array_foreach (json_object_get(graph, "edges"), i, record) {
        json_object_set_new(record, "points", json_pack("[[ii][ii][ii][ii]]", 0, 40, 0, 90, PITCH, 90, PITCH, 40));
        if (get_text(record, "label"))
            place_label(record, (double)i * PITCH);
    }
}

char *written_as(enum format format, const json_t *snapshot, const char *source, struct format_report *report) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    bool ok = format_write(format, snapshot, source, out, report);
    fclose(out);
    if (ok)
        return text;
    free(text);
    return NULL;
}

static void require(bool holds, const char *what, const char *detail) {
    if (holds)
        return;
    fprintf(stderr, "%s\n%s\n", what, detail ? detail : "");
    abort();
}

static size_t count_of(const json_t *graph, const char *part) {
    return json_array_size(json_object_get(graph, part));
}

static void check_records(const json_t *graph) {
    struct format_report report = {0};
    struct drawing drawing;
    require(drawing_begin(&drawing, graph, &report), "an unsound graph", report.error);
    size_t i;
    const json_t *record;
    json_array_foreach (drawing.nodes, i, record) {
        const json_t *parent = drawing_node(&drawing, record, "parent");
        require(!parent || is_container(parent), "a plain node as a parent", get_text(record, "id"));
        require(!parent || !same(get_text(record, "kind"), "lane") || same_member(record, parent, "kind"),
                "a lane in a group", get_text(record, "id"));
    }
    json_array_foreach (drawing.edges, i, record) {
        for (int end = 0; end < 2; end++) {
            const char *port = get_text(record, end ? "target_port" : "source_port");
            require(!port || get_port(drawing_node(&drawing, record, end ? "target" : "source"), port),
                    "an unknown port", port);
        }
    }
    drawing_end(&drawing);
}

static void check_round_trip(enum format format, const json_t *snapshot, const char *source, bool counted) {
    struct format_report report = {0};
    char *text = written_as(format, snapshot, source, &report);
    if (!text && strstr(report.error, "GraphML cannot hold")) {
        format_report_free(&report);
        return;
    }
    require(text, "cannot write", report.error);
    json_t *again = format_read(format_detect(text), text, NULL, &report);
    require(again, report.error, text);
    require(!counted || count_of(again, "nodes") == count_of(snapshot, "nodes"), "other nodes", text);
    require(!counted || count_of(again, "edges") == count_of(snapshot, "edges"), "other edges", text);
    json_decref(again);
    free(text);
    format_report_free(&report);
}

/* As a user of the stored graph might: a node goes, and its members pass to its parent. */
static void remove_a_node(json_t *graph, size_t choice) {
    json_t *nodes = json_object_get(graph, "nodes"), *edges = json_object_get(graph, "edges"), *record;
    const json_t *gone = json_array_get(nodes, choice % json_array_size(nodes));
    size_t i;
    for (i = json_array_size(edges); i-- > 0;) {
        record = json_array_get(edges, i);
        if (same(get_text(record, "source"), get_text(gone, "id")) ||
            same(get_text(record, "target"), get_text(gone, "id")))
            json_array_remove(edges, i);
    }
    json_array_foreach (nodes, i, record) {
        if (same(get_text(record, "parent"), get_text(gone, "id"))) {
            json_object_del(record, "parent");
            set_text(record, "parent", get_text(gone, "parent"));
        }
    }
    json_array_remove(nodes, choice % json_array_size(nodes));
}

static void check_writing(enum format own, json_t *graph, const char *text, size_t choice) {
    size_t size;
    place_in_a_row(graph);
    free(svg_render(graph, &size));
    check_round_trip(own, graph, text, true);
    check_round_trip(FORMAT_DOT + choice % 4, graph, NULL, true);
    if (count_of(graph, "nodes") > 0) {
        remove_a_node(graph, choice / 4);
        check_round_trip(own, graph, text, false);
    }
}

/* Our own JSON is passed on unchecked, so here the writers meet any `data`, and may refuse. */
static void write_unchecked(const json_t *graph, size_t choice) {
    struct format_report report = {0};
    size_t size;
    free(svg_render(graph, &size));
    free(written_as(FORMAT_DOT + choice % 4, graph, NULL, &report));
    format_report_free(&report);
}

int check_file(enum format format, const uint8_t *data, size_t size) {
    struct format_report report = {0};
    char *text = format_decode((const char *)data, size, &report);
    const struct read_options options = {.positions = true, .stored = true};
    json_t *graph = text ? format_read(format, text, &options, &report) : NULL;
    require((graph != NULL) != (report.error[0] != '\0'), "a graph and an error, or neither", report.error);
    if (text)
        format_detect(text);
    if (graph && format == FORMAT_JSON) {
        write_unchecked(graph, size);
    } else if (graph) {
        check_records(graph);
        if (count_of(graph, "nodes") + count_of(graph, "edges") <= MOST_RECORDS_WRITTEN)
            check_writing(format, graph, text, size);
    }
    json_decref(graph);
    free(text);
    format_report_free(&report);
    return 0;
}
