/* Flows and associations. */
#include "protocol/formats/bpmn/model.h"

/* What an edge may end on and the drawing shows in its place. */
static const struct xml *stand_in(const struct bpmn *bpmn, const struct xml *end) {
    if (xml_is(end, "sequenceFlow messageFlow"))
        end = bpmn_find(bpmn, xml_get(end, "sourceRef"));
    while (end && !bpmn_node(bpmn, end) && xml_is(end->parent, BPMN_SUB_PROCESSES))
        end = end->parent;
    return end;
}

/* A note or a data object belongs to no lane, so it joins the first thing that it is tied to. */
static void draw_near(struct bpmn *bpmn, json_t *artifact, const json_t *partner, json_t *settled) {
    const json_t *home = graph_node(bpmn->graph, get_text(artifact, "parent"));
    if (among(get_text(get_data(artifact, "bpmn"), "type"), BPMN_FLOW_NODES " participant lane") ||
        same(get_text(home, "kind"), "group") || json_object_get(settled, get_text(artifact, "id")))
        return;
    while (partner && !same(get_text(partner, "kind"), "lane"))
        partner = graph_node(bpmn->graph, get_text(partner, "parent"));
    if (bpmn->keeps_drawing && !rect_covers(get_rect(partner), centre_of(get_rect(artifact))))
        return;
    if (partner && !xml_child(xml_last(bpmn_find(bpmn, get_text(partner, "id")), "childLaneSet"), "lane")) {
        set_text(artifact, "parent", get_text(partner, "id"));
        set_flag(settled, get_text(artifact, "id"));
    }
}

static bool add_edge(struct bpmn *bpmn, const struct xml *element, const struct xml *ends[2], json_t *settled) {
    json_t *nodes[] = {bpmn_node(bpmn, ends[0]), bpmn_node(bpmn, ends[1])};
    json_t *edge = graph_add_edge(bpmn->graph, xml_get(element, "id"), get_text(nodes[0], "id"),
                                  get_text(nodes[1], "id"), element->line);
    if (!edge)
        return false;
    bpmn_describe_edge(bpmn, element, edge);
    for (int i = 0; i < 2; i++) {
        if (xml_is(ends[i], "boundaryEvent") && get_port(nodes[i], xml_get(ends[i], "id")))
            set_text(edge, i ? "target_port" : "source_port", xml_get(ends[i], "id"));
        draw_near(bpmn, nodes[i], nodes[!i], settled);
    }
    return true;
}

/* A message flow or an association may end in another document; a sequence flow cannot. */
static bool drop_if_endless(struct bpmn *bpmn, struct xml *flow) {
    for (int i = 0; i < 2; i++) {
        const char *attribute = i ? "targetRef" : "sourceRef", *reference = xml_get(flow, attribute);
        const struct xml *named = bpmn_find(bpmn, reference);
        if (is_blank(reference))
            report_flaw(bpmn->graph->report, flow->line, "\"%s\" is left out: it has no %s", xml_get(flow, "id"),
                        attribute);
        else if (named ? !xml_is_within(named, bpmn->document.root) : xml_is(flow, "sequenceFlow"))
            report_flaw(bpmn->graph->report, flow->line, "\"%s\" is left out: its %s \"%s\" names no element",
                        xml_get(flow, "id"), attribute, reference);
        else
            continue;
        xml_remove(flow);
        return true;
    }
    return false;
}

static bool read_flow(struct bpmn *bpmn, struct xml *flow, json_t *settled) {
    struct format_report *report = bpmn->graph->report;
    if (drop_if_endless(bpmn, flow))
        return true;
    if (xml_is(flow, "association") && bpmn_is_left_out(bpmn, flow)) {
        report_undrawn(report, flow->line, "what the diagram leaves out");
        return true;
    }
    const struct xml *ends[2];
    for (int i = 0; i < 2; i++) {
        const char *reference = xml_get(flow, i ? "targetRef" : "sourceRef");
        const struct xml *named = bpmn_find(bpmn, reference);
        ends[i] = stand_in(bpmn, named);
        if (!bpmn_node(bpmn, ends[i])) {
            report_warning(report, flow->line, "\"%s\" is kept but not drawn, like its end \"%s\"", xml_get(flow, "id"),
                           reference);
            return true;
        }
        if (ends[i] != named)
            report_warning(report, flow->line, "\"%s\" is drawn to \"%s\" in place of \"%s\"", xml_get(flow, "id"),
                           xml_get(ends[i], "id"), reference);
    }
    return add_edge(bpmn, flow, ends, settled);
}

/* One end is the activity that holds it. The other may be a variable, which has no shape and so needs no line. */
static bool read_data_association(struct bpmn *bpmn, const struct xml *association, json_t *settled) {
    bool input = xml_is(association, "dataInputAssociation");
    const struct xml *ends[2];
    ends[input] = association->parent;
    ends[!input] =
        bpmn_find(bpmn, xml_content(&bpmn->document, xml_child(association, input ? "sourceRef" : "targetRef")));
    if (!bpmn_node(bpmn, ends[0]) || !bpmn_node(bpmn, ends[1]))
        return true;
    bool are_ends_drawn = bpmn_shape(bpmn, ends[0]) && bpmn_shape(bpmn, ends[1]);
    if (bpmn_shape(bpmn, association) || !are_ends_drawn)
        return add_edge(bpmn, association, ends, settled);
    report_undrawn(bpmn->graph->report, association->line, "data associations that the diagram leaves out");
    return true;
}

bool bpmn_read_edges(struct bpmn *bpmn) {
    const struct xml *root = bpmn->document.root;
    json_t *settled = json_object();
    bool ok = true;
    for (struct xml *element = bpmn->document.root, *next; ok && element; element = next) {
        bool is_flow = xml_is(element, "sequenceFlow messageFlow association");
        next = bpmn_following(element, root, !is_flow);
        if (is_flow && bpmn_is_open(bpmn, element->parent))
            ok = read_flow(bpmn, element, settled);
        else if (xml_is(element, BPMN_DATA_ASSOCIATIONS))
            ok = read_data_association(bpmn, element, settled);
    }
    json_decref(settled);
    return ok;
}
