#include "protocol/formats/common/source.h"

enum { MAX_PIECES = 256 };

/* FNV-1a. It keeps pieces of two documents apart, as after pasting nodes from one graph into another. */
static json_int_t fingerprint(const char *text) {
    uint32_t hash = 2166136261U;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 16777619U;
    return hash;
}

/* Before graphs had data of their own, a document was cut into pieces that rode on nodes as `data.source`. */
static const char *join_pieces(const struct drawing *drawing) {
    const char *pieces[MAX_PIECES] = {0};
    const json_t *document = NULL, *node;
    size_t i;
    json_array_foreach (drawing->nodes, i, node) {
        const json_t *piece = get_data(node, "source"), *of = json_object_get(piece, "document");
        double index = get_number(piece, "piece", -1);
        document = document ? document : of;
        if (json_equal(of, document) && index >= 0 && index < MAX_PIECES)
            pieces[(int)index] = get_text(piece, "text");
    }
    struct chars text = {0};
    for (i = 0; i < MAX_PIECES && pieces[i]; i++)
        chars_put(&text, pieces[i]);
    if (!document || (double)fingerprint(chars_text(&text)) == json_number_value(document))
        return text.bytes;
    report_warning(drawing->report, 0, "the nodes that carried the imported document are gone; writing what is drawn");
    return NULL;
}

const char *source_recover(const struct drawing *drawing) {
    const char *whole = get_text(drawing->whole, "source");
    return whole ? whole : join_pieces(drawing);
}

void source_note_reading(struct graph *graph) {
    set_text(graph->whole, "drawing", graph->wanted->keep_drawing ? "kept" : "new");
}

void source_begin_rereading(struct rereading *rereading, const struct drawing *drawing) {
    const char *noted = get_text(drawing->whole, "drawing");
    rereading->options = (struct read_options){.keep_drawing = same(noted, "kept"), .without_collapsing = !noted};
    rereading->report = (struct format_report){.file = "source", .limits = drawing->report->limits};
    graph_begin(&rereading->graph, &rereading->options, NULL, &rereading->report);
}

bool source_end_rereading(const struct rereading *rereading, const struct drawing *drawing, bool succeeded) {
    report_pass_flaws(drawing->report, &rereading->report);
    return succeeded || report_error(drawing->report, 0, "the source document is damaged: %s", rereading->report.error);
}
