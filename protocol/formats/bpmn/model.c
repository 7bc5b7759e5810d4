#include "protocol/formats/bpmn/model.h"

#include <ctype.h>
#include <string.h>

/* The schema lets these go without an id, but diagram data cannot. */
#define NEED_AN_ID                                                                                                     \
    "process collaboration participant lane boundaryEvent sequenceFlow messageFlow association textAnnotation "        \
    "dataObjectReference dataStoreReference " BPMN_DATA_ASSOCIATIONS " " BPMN_FLOW_NODES

struct xml *bpmn_find(const struct bpmn *bpmn, const char *reference) {
    struct xml *element = xml_map_get(&bpmn->elements, reference);
    const char *colon = reference && !element ? strchr(reference, ':') : NULL;
    return colon ? xml_map_get(&bpmn->elements, colon + 1) : element;
}

void bpmn_name(struct bpmn *bpmn, struct xml *element, const char *wanted) {
    struct chars name = {0};
    if (!isalpha((unsigned char)*wanted) && *wanted != '_')
        chars_put(&name, "id_");
    for (; *wanted; wanted++)
        chars_add(&name, isalnum((unsigned char)*wanted) || strchr("-.", *wanted) ? wanted : "_", 1);
    json_t *id = claim_id(bpmn->ids, name.bytes);
    xml_set(&bpmn->document, element, "id", json_string_value(id));
    xml_map_put(&bpmn->elements, json_string_value(id), element);
    json_decref(id);
    chars_free(&name);
}

struct xml *bpmn_following(const struct xml *element, const struct xml *top, bool enter) {
    struct xml *next = xml_following(element, top, enter);
    while (next && (next->kind != XML_ELEMENT || xml_is(next, "extensionElements extension documentation")))
        next = xml_following(next, top, false);
    return next;
}

struct xml *bpmn_shape(const struct bpmn *bpmn, const struct xml *element) {
    return xml_map_get(&bpmn->shapes, xml_get(element, "id"));
}

json_t *bpmn_node(const struct bpmn *bpmn, const struct xml *element) {
    if (xml_is(element, "boundaryEvent"))
        element = bpmn_find(bpmn, xml_get(element, "attachedToRef"));
    return graph_node(bpmn->graph, xml_get(element, "id"));
}

bool bpmn_is_open(const struct bpmn *bpmn, const struct xml *element) {
    if (xml_is(element, "process collaboration"))
        return element->parent == bpmn->document.root && !xml_map_get(&bpmn->undrawn, xml_get(element, "id"));
    return xml_is(element, BPMN_SUB_PROCESSES) && is_container(bpmn_node(bpmn, element));
}

bool bpmn_is_left_out(const struct bpmn *bpmn, const struct xml *element) {
    return bpmn->keeps_drawing && !bpmn_shape(bpmn, element);
}

static void index_id(struct bpmn *bpmn, struct xml *element) {
    xml_map_put(&bpmn->elements, xml_get(element, "id"), element);
    if (xml_get(element, "id"))
        set_number(bpmn->ids, xml_get(element, "id"), 1);
}

/* Of two things that are drawn, the second is a slip of copying. Else both stay, and one that is not drawn yields. */
static void settle_repeat(struct bpmn *bpmn, struct xml *first, struct xml *second, struct xml_map *to_rename) {
    const char *id = xml_get(second, "id");
    bool drawn[] = {xml_is(first, NEED_AN_ID), xml_is(second, NEED_AN_ID)};
    if (drawn[0] && drawn[1] && !xml_is(first, "process collaboration") && !xml_is(second, "process collaboration")) {
        report_flaw(bpmn->graph->report, second->line, "a second \"%s\" is left out; the first is on line %d", id,
                    first->line);
        xml_remove(second);
        return;
    }
    struct xml *yielding = drawn[1] && !drawn[0] ? first : second;
    report_flaw(bpmn->graph->report, yielding->line, "the id \"%s\" is used twice, so this %s gets another", id,
                xml_name(yielding));
    xml_map_put(to_rename, id, yielding);
    if (yielding == first)
        index_id(bpmn, second);
}

static void index_ids(struct bpmn *bpmn) {
    const struct xml *root = bpmn->document.root;
    struct xml_map to_rename = {0};
    for (struct xml *element = bpmn->document.root, *past; element;) {
        struct xml *first =
            is_blank(xml_get(element, "id")) ? NULL : xml_map_get(&bpmn->elements, xml_get(element, "id"));
        past = first ? bpmn_following(element, root, false) : NULL;
        if (first)
            settle_repeat(bpmn, first, element, &to_rename);
        else
            index_id(bpmn, element);
        element = element->parent ? bpmn_following(element, root, true) : past;
    }
    for (size_t i = 0; i < to_rename.count; i++)
        bpmn_name(bpmn, to_rename.elements[i], xml_get(to_rename.elements[i], "id"));
    xml_map_free(&to_rename);
}

static void index_first(struct xml_map *map, const struct xml *named, struct xml *element) {
    if (!xml_map_get(map, xml_get(named, "id")))
        xml_map_put(map, xml_get(named, "id"), element);
}

static void index_references(struct bpmn *bpmn) {
    const struct xml *root = bpmn->document.root;
    for (struct xml *element = bpmn->document.root; element; element = bpmn_following(element, root, true)) {
        if (is_blank(xml_get(element, "id")) && xml_is(element, NEED_AN_ID))
            bpmn_name(bpmn, element, xml_name(element));
        if (xml_is(element, "participant"))
            index_first(&bpmn->holders, bpmn_find(bpmn, xml_get(element, "processRef")), element);
        else if (xml_is(element, "BPMNShape BPMNEdge"))
            index_first(&bpmn->shapes, bpmn_find(bpmn, xml_get(element, "bpmnElement")), element);
    }
}

/* A call activity that is drawn expanded holds the process that it calls, where that is on the same page. */
static void index_calls(struct bpmn *bpmn) {
    const struct xml *root = bpmn->document.root;
    for (struct xml *call = bpmn->document.root; call; call = bpmn_following(call, root, true)) {
        const struct xml *shape = xml_is(call, "callActivity") ? bpmn_shape(bpmn, call) : NULL;
        if (!shape || !among(xml_get(shape, "isExpanded"), "true 1"))
            continue;
        const struct xml *process = bpmn_find(bpmn, xml_get(call, "calledElement"));
        const struct xml *inner = bpmn_shape(bpmn, xml_child(process, BPMN_FLOW_NODES));
        if (xml_is(process, "process") && inner && inner->parent == shape->parent && !xml_is_within(call, process))
            index_first(&bpmn->holders, process, call);
    }
}

bool bpmn_parse(struct bpmn *bpmn, const char *text, struct graph *graph) {
    *bpmn = (struct bpmn){.ids = json_object(), .shifts = json_object(), .graph = graph};
    if (!xml_parse(&bpmn->document, text, graph->report))
        return false;
    const struct xml *root = bpmn->document.root, *other = xml_child(root, "choreography decision portType");
    if (!xml_is(root, "definitions") || (other && !xml_child(root, "process collaboration")))
        return report_error(graph->report, root->line, "the document holds no BPMN process or collaboration");
    index_ids(bpmn);
    index_references(bpmn);
    if (!graph->wanted->without_collapsing)
        index_calls(bpmn);
    bpmn->keeps_drawing = graph->wanted->keep_drawing && bpmn->shapes.count > 0;
    return true;
}
