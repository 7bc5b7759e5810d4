/* The steps of reading and writing BPMN. */
#include "protocol/formats/bpmn/model.h"
#include "protocol/formats/codecs.h"

static bool open_document(struct bpmn *bpmn, const char *text, struct graph *graph) {
    set_text(graph->options, "direction", "LR");
    set_text(graph->options, "routing", "orthogonal");
    set_number(graph->options, "node_spacing", 30);
    set_number(graph->options, "layer_spacing", 50);
    return bpmn_parse(bpmn, text, graph) && bpmn_read_nodes(bpmn) && bpmn_read_edges(bpmn);
}

bool bpmn_read(const char *text, struct graph *graph) {
    struct bpmn bpmn;
    return open_document(&bpmn, text, graph);
}

bool bpmn_write(const struct drawing *drawing, const char *source, FILE *out) {
    static const char empty[] = "<bpmn:definitions xmlns:bpmn=\"http://www.omg.org/spec/BPMN/20100524/MODEL\" "
                                "id=\"Definitions\" targetNamespace=\"urn:layoutd\"/>";
    struct format_report reading = {.file = drawing->report->file, .limits = drawing->report->limits};
    struct graph held;
    struct bpmn_writer writer = {.drawing = drawing};
    graph_begin(&held, NULL, NULL, &reading);
    if (!open_document(&writer.bpmn, source ? source : empty, &held))
        return report_error(drawing->report, 0, "the source document is damaged: %s", reading.error);
    bpmn_reconcile(&writer);
    bpmn_write_diagrams(&writer);
    xml_write(&writer.bpmn.document, out);
    return true;
}
