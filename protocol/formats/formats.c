#include "protocol/formats/formats.h"

#include "protocol/formats/codecs.h"
#include "protocol/formats/common/source.h"

static const struct codec {
    bool (*read)(const char *text, struct graph *graph);
    bool (*write)(const struct drawing *drawing, const char *source, FILE *out);
    bool rewrites_source; /* the others keep what they need in each record's data */
} codecs[] = {
    [FORMAT_JSON] = {contract_read, contract_write, false},
    [FORMAT_DOT] = {dot_read, dot_write, false},
    [FORMAT_BPMN] = {bpmn_read, bpmn_write, true},
    [FORMAT_GRAPHML] = {graphml_read, graphml_write, true},
    [FORMAT_ELK] = {elk_read, elk_write, false},
};

json_t *format_read(enum format format, const char *text, const struct read_options *options,
                    struct format_report *report) {
    const struct codec *codec = &codecs[format];
    struct graph graph;
    graph_begin(&graph, options, report);
    json_t *json = graph_end(&graph, codec->read ? codec->read(text, &graph)
                                                 : report_error(report, 0, "not in a known graph format"));
    if (json && graph.wanted->stored && codec->rewrites_source)
        source_store(json_object_get(json, "nodes"), text, report);
    return json;
}

bool format_write(enum format format, const json_t *snapshot, const char *source, FILE *out,
                  struct format_report *report) {
    const struct codec *codec = &codecs[format];
    if (!codec->write)
        return report_error(report, 0, "this format cannot be written");
    struct drawing drawing;
    struct chars recovered = {0};
    bool ok =
        drawing_begin(&drawing, snapshot, report) && (format != FORMAT_GRAPHML || graphml_can_hold(&drawing, report));
    if (codec->rewrites_source && !(source && format_detect(source) == format)) {
        source_recover(&drawing, &recovered);
        source = format_detect(chars_text(&recovered)) == format ? recovered.bytes : NULL;
    }
    ok = ok && codec->write(&drawing, source, out);
    chars_free(&recovered);
    drawing_end(&drawing);
    return ok && (!ferror(out) || report_error(report, 0, "writing failed"));
}
