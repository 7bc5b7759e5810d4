#include "protocol/formats/formats.h"

#include "protocol/formats/codecs.h"
#include "protocol/formats/common/source.h"
#include "protocol/svg/svg.h"

/* The most memory for a job, over the largest file that is taken. A short DOT file can multiply its defaults. */
enum { BUDGET_FACTOR = 32, LEAST_BUDGET = 256 << 20 };

static bool svg_write(const struct drawing *drawing, const char *source, FILE *out) {
    (void)source;
    return svg_draw(drawing->snapshot, drawing->wanted->in_points, out) || report_no_memory(drawing->report);
}

static const struct codec {
    const char *names, *media_type;
    bool (*read)(const char *text, struct graph *graph);
    bool (*write)(const struct drawing *drawing, const char *source, FILE *out);
    bool rewrites_source; /* the others keep what they need in each record's data */
} codecs[FORMAT_COUNT] = {
    [FORMAT_SCRIPT] = {.names = ""},
    [FORMAT_JSON] = {"json", "application/json", contract_read, contract_write, false},
    [FORMAT_DOT] = {"dot gv", "text/vnd.graphviz; charset=utf-8", dot_read, dot_write, false},
    [FORMAT_BPMN] = {"bpmn bpmn2", "application/xml", bpmn_read, bpmn_write, true},
    [FORMAT_GRAPHML] = {"graphml", "application/xml", graphml_read, graphml_write, true},
    [FORMAT_ELK] = {"elk elkj", "application/json", elk_read, elk_write, false},
    [FORMAT_MERMAID] = {"mermaid mmd", "text/plain; charset=utf-8", mermaid_read, mermaid_write, false},
    [FORMAT_SVG] = {"svg", "image/svg+xml", NULL, svg_write, false},
    [FORMAT_PLAIN] = {"plain", "text/plain; charset=utf-8", NULL, plain_write, false},
    [FORMAT_MAP] = {"cmapx", "text/plain; charset=utf-8", NULL, map_write, false},
};

bool format_named(const char *name, enum format *format) {
    for (enum format candidate = 0; candidate < FORMAT_COUNT; candidate++) {
        if (among_letters(name, codecs[candidate].names)) {
            *format = candidate;
            return true;
        }
    }
    return false;
}

const char *format_media_type(enum format format) {
    return codecs[format].media_type;
}

static bool run_job(void (*job)(void *context), void *context, struct format_report *report) {
    struct heap_bounds bounds = report->bounds;
    if (!bounds.budget)
        bounds.budget = LEAST_BUDGET + BUDGET_FACTOR * report_limit(report, LIMIT_MESSAGE_BYTES);
    enum heap_outcome outcome = heap_run(&bounds, job, context);
    report->find_line = NULL;
    if (outcome == HEAP_NO_MEMORY)
        return report_no_memory(report);
    if (outcome == HEAP_PAST_BUDGET)
        return report_excess(report, 0, "this takes more memory than the limit of %zu MiB", bounds.budget >> 20);
    if (outcome == HEAP_STOPPED) {
        report_error(report, 0, "stopped");
        report->kind = ERROR_NONE;
    }
    return !report->error[0];
}

struct reading {
    const struct codec *codec;
    const char *text;
    const struct read_options *options;
    struct graph_text *out;
    struct format_report *report;
};

static void read_job(void *context) {
    const struct reading *reading = context;
    struct graph graph;
    graph_begin(&graph, reading->options, reading->out, reading->report);
    if (!reading->codec->read(reading->text, &graph) || reading->report->error[0])
        return;
    if (reading->codec->rewrites_source)
        source_note_reading(&graph);
    if (reading->codec->rewrites_source && graph.wanted->stored)
        set_text(graph.whole, "source", reading->text);
    graph_finish(&graph);
}

bool format_read(enum format format, const char *text, const struct read_options *options, struct graph_text *graph,
                 struct format_report *report) {
    /* An editor empties a file before it writes it, and that must not empty a graph. */
    if (is_blank(text))
        return report_error(report, 0, "there is nothing in it");
    if (!codecs[format].read)
        return !format_refuse_foreign(text, report) &&
               report_error(report, 1, "not in a known graph format; those are " FORMATS_READ);
    return run_job(read_job, &(struct reading){&codecs[format], text, options, graph, report}, report);
}

struct writing {
    enum format format;
    struct span snapshot;
    const struct write_options *options;
    FILE *out;
    struct format_report *report;
};

static void write_job(void *context) {
    const struct writing *writing = context;
    const struct codec *codec = &codecs[writing->format];
    /* Users' data may hold NULs, and integers of any size. */
    json_t *snapshot = json_loadb(writing->snapshot.bytes, writing->snapshot.size, JSON_ALLOW_NUL, NULL);
    if (!snapshot)
        snapshot =
            json_loadb(writing->snapshot.bytes, writing->snapshot.size, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, NULL);
    struct drawing drawing;
    if (!drawing_begin(&drawing, snapshot, writing->report))
        return;

    drawing.wanted = writing->options;
    const char *source = codec->rewrites_source ? writing->options->source : NULL;
    if (codec->rewrites_source && !(source && format_detect(source) == writing->format))
        source = source_recover(&drawing);
    codec->write(&drawing, source && format_detect(source) == writing->format ? source : NULL, writing->out);
}

static ssize_t append(void *cookie, const char *bytes, size_t size) {
    buffer_add(cookie, bytes, size);
    return (ssize_t)size;
}

bool format_write(enum format format, struct span snapshot, const struct write_options *options, struct buffer *out,
                  struct format_report *report) {
    if (!codecs[format].write)
        return report_error(report, 0, "this format cannot be written");
    FILE *stream = fopencookie(out, "w", (cookie_io_functions_t){.write = append});
    if (!stream)
        return report_no_memory(report);
    bool done = run_job(write_job, &(struct writing){format, snapshot, options, stream, report}, report);
    bool flushed = fclose(stream) == 0 && !out->failed;
    return done && (flushed || report_no_memory(report));
}
