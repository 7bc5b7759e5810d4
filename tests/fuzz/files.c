#include "tests/fuzz/files.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/formats/common/drawing.h"
#include "protocol/formats/common/dump.h"
#include "protocol/svg/svg.h"
#include "protocol/wire/json_parse.h"

enum { PITCH = 150, MOST_RECORDS_WRITTEN = 300, OTHER_FORMATS = FORMAT_SVG - FORMAT_DOT };

__attribute__((constructor)) static void set_up(void) {
    parser_set_up();
}

static void put_label(json_t *record, double x) {
    set_number(record, "label_x", x);
    set_number(record, "label_y", 100);
    set_number(record, "label_width", get_number(record, "label_width", 30));
    set_number(record, "label_height", get_number(record, "label_height", 16));
}

static json_t *find_node(const json_t *graph, const char *id) {
    size_t i;
    json_t *node;
    json_array_foreach (json_object_get(graph, "nodes"), i, node)
        if (same(get_text(node, "id"), id))
            return node;
    return NULL;
}

/* Readers put parents first. */
static void mark_hidden(json_t *graph) {
    size_t i;
    json_t *record;
    json_array_foreach (json_object_get(graph, "nodes"), i, record) {
        const json_t *parent = get_text(record, "parent") ? find_node(graph, get_text(record, "parent")) : NULL;
        json_object_del(record, "hidden");
        if (get_flag(parent, "collapsed") || get_flag(parent, "hidden"))
            set_flag(record, "hidden");
    }
    json_array_foreach (json_object_get(graph, "edges"), i, record) {
        json_object_del(record, "hidden");
        if (get_flag(find_node(graph, get_text(record, "source")), "hidden") &&
            get_flag(find_node(graph, get_text(record, "target")), "hidden"))
            set_flag(record, "hidden");
    }
}

static bool has_hidden(const json_t *graph) {
    size_t i;
    const json_t *node;
    json_array_foreach (json_object_get(graph, "nodes"), i, node)
        if (get_flag(node, "hidden"))
            return true;
    return false;
}

void place_in_a_row(json_t *graph) {
    bool is_free = has_text(json_object_get(graph, "options"), "arrangement", "free");
    size_t i;
    json_t *record;
    mark_hidden(graph);
    json_array_foreach (json_object_get(graph, "nodes"), i, record) {
        bool collapsed = get_flag(record, "collapsed");
        if (!is_free || !json_object_get(record, "x"))
            set_position(record, (double)i * PITCH, 0);
        set_size(record, get_number(record, collapsed ? "collapsed_width" : "width", 80),
                 get_number(record, collapsed ? "collapsed_height" : "height", 40));
        if (get_flag(record, "label_outside") && !json_object_get(record, "label_x"))
            put_label(record, (double)i * PITCH);
    }
    set_size(object_at(graph, "bounds"), (double)i * PITCH, 200);
    json_array_foreach (json_object_get(graph, "edges"), i, record) {
        if (is_free && json_object_get(record, "points"))
            continue;
        json_object_set_new(record, "points", json_pack("[[ii][ii][ii][ii]]", 0, 40, 0, 90, PITCH, 90, PITCH, 40));
        if (get_text(record, "label"))
            put_label(record, (double)i * PITCH);
    }
}

static json_t *parsed(const struct buffer *text) {
    return json_loadb(text->bytes, text->size, 0, NULL);
}

json_t *read_as(enum format format, const char *text, const struct read_options *options,
                struct format_report *report) {
    struct graph_text read = {0};
    json_t *graph =
        format_read(format, text, options, &read, report) ? json_pack("{so}", "options", parsed(&read.options)) : NULL;
    for (int part = 0; graph && part < PART_COUNT; part++)
        if (json_object_set_new(graph, record_types[part].plural, parsed(&read.lists[part])) != 0)
            abort();
    graph_text_free(&read);
    return graph;
}

char *written_as(enum format format, const json_t *snapshot, const char *source, struct format_report *report) {
    struct buffer file = {0};
    char *text = dump_text(snapshot, JSON_COMPACT);
    bool written = format_write(format, span_of(text), &(struct write_options){.source = source}, &file, report);
    free(text);
    buffer_add_byte(&file, '\0');
    if (!written)
        buffer_free(&file);
    return file.bytes;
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

/* A job, whose end frees the drawing. */
static void check_records(void *text) {
    const json_t *graph = json_loads(text, 0, NULL);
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
}

static void check_round_trip(enum format format, const json_t *snapshot, const char *source, bool counted) {
    struct format_report report = {0};
    char *text = written_as(format, snapshot, source, &report);
    if (!text && strstr(report.error, "GraphML cannot hold"))
        return;
    require(text, "cannot write", report.error);
    json_t *again = read_as(format_detect(text), text, NULL, &report);
    counted &= format != FORMAT_DOT || !has_hidden(snapshot);
    require(again, report.error, text);
    require(!counted || count_of(again, "nodes") == count_of(snapshot, "nodes"), "other nodes", text);
    require(!counted || count_of(again, "edges") == count_of(snapshot, "edges"), "other edges", text);
    json_decref(again);
    free(text);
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
    free(written_as(FORMAT_PLAIN + choice % 2, graph, NULL, &(struct format_report){0}));
    /* A BPMN drawing that is kept may leave elements out. */
    check_round_trip(own, graph, text,
                     own != FORMAT_BPMN || !has_text(json_object_get(graph, "options"), "arrangement", "free"));
    check_round_trip(FORMAT_DOT + choice % OTHER_FORMATS, graph, NULL, true);
    if (count_of(graph, "nodes") > 0) {
        remove_a_node(graph, choice / OTHER_FORMATS);
        check_round_trip(own, graph, text, false);
    }
}

/* Our own JSON is passed on unchecked, so here the writers meet any `data`, and may refuse. */
static void write_unchecked(const json_t *graph, size_t choice) {
    struct format_report report = {0};
    size_t size;
    free(svg_render(graph, &size));
    free(written_as(FORMAT_DOT + choice % OTHER_FORMATS, graph, NULL, &report));
}

int check_file(enum format format, const uint8_t *data, size_t size) {
    struct format_report report = {0};
    char *text = format_decode((const char *)data, size, &report);
    const struct read_options options = {.positions = true, .keep_drawing = size % 2, .stored = true};
    json_t *graph = text ? read_as(format, text, &options, &report) : NULL;
    require((graph != NULL) != (report.error[0] != '\0'), "a graph and an error, or neither", report.error);
    if (text)
        format_detect(text);
    if (graph && format == FORMAT_JSON) {
        write_unchecked(graph, size);
    } else if (graph) {
        char *records = dump_text(graph, JSON_COMPACT);
        heap_run(&(struct heap_bounds){0}, check_records, records);
        free(records);
        if (count_of(graph, "nodes") + count_of(graph, "edges") <= MOST_RECORDS_WRITTEN)
            check_writing(format, graph, text, size);
    }
    json_decref(graph);
    free(text);

    return 0;
}
