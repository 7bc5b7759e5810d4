/* The steps of reading and writing BPMN. */
#include "protocol/formats/bpmn/model.h"
#include "protocol/formats/codecs.h"
#include "protocol/formats/common/source.h"

static bool open_document(struct bpmn *bpmn, const char *text, struct graph *graph) {
    set_text(graph->options, "direction", "LR");
    set_text(graph->options, "routing", "orthogonal");
    set_number(graph->options, "node_spacing", 30);
    set_number(graph->options, "layer_spacing", 50);
    if (!bpmn_parse(bpmn, text, graph))
        return false;
    bool has_pools = xml_child(xml_child(bpmn->document.root, "collaboration"), "participant");
    set_number(graph->options, "pool_spacing", has_pools ? 30 : 0);
    return bpmn_read_nodes(bpmn) && bpmn_read_edges(bpmn);
}

bool bpmn_read(const char *text, struct graph *graph) {
    struct bpmn bpmn;
    return open_document(&bpmn, text, graph);
}

bool bpmn_write(const struct drawing *drawing, const char *source, FILE *out) {
    static const char empty[] =
        XML_DECLARATION "<bpmn:definitions xmlns:bpmn=\"http://www.omg.org/spec/BPMN/20100524/MODEL\" "
                        "id=\"Definitions\" targetNamespace=\"urn:layoutd\"/>\n";
    struct rereading held;
    struct bpmn_writer writer = {.drawing = drawing, .records = json_object(), .fresh = json_object()};
    source_begin_rereading(&held, drawing);
    if (!source_end_rereading(&held, drawing, open_document(&writer.bpmn, source ? source : empty, &held.graph)))
        return false;
    bpmn_reconcile(&writer);
    bpmn_write_pages(&writer);
    bpmn_write_geometry(&writer);
    xml_write(&writer.bpmn.document, out);
    return true;
}
