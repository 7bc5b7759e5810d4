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
        return element->parent == bpmn->document.root;
    return xml_is(element, BPMN_SUB_PROCESSES) && is_container(bpmn_node(bpmn, element));
}

static bool index_ids(struct bpmn *bpmn) {
    const struct xml *root = bpmn->document.root;
    for (struct xml *element = bpmn->document.root; element; element = bpmn_following(element, root, true)) {
        const char *id = xml_get(element, "id");
        const struct xml *first = xml_map_get(&bpmn->elements, id);
        if (first && (xml_is(element, NEED_AN_ID) || xml_is(first, NEED_AN_ID)))
            return report_error(bpmn->graph->report, element->line, "the id \"%s\" is already used on line %d", id,
                                first->line);
        if (id && !first) {
            xml_map_put(&bpmn->elements, id, element);
            set_number(bpmn->ids, id, 1);
        }
    }
    return true;
}

static void index_references(struct bpmn *bpmn) {
    const struct xml *root = bpmn->document.root;
    for (struct xml *element = bpmn->document.root; element; element = bpmn_following(element, root, true)) {
        if (is_blank(xml_get(element, "id")) && xml_is(element, NEED_AN_ID))
            bpmn_name(bpmn, element, xml_name(element));
        bool pool = xml_is(element, "participant");
        if (!pool && !xml_is(element, "BPMNShape BPMNEdge"))
            continue;
        struct xml_map *map = pool ? &bpmn->pools : &bpmn->shapes;
        const char *id = xml_get(bpmn_find(bpmn, xml_get(element, pool ? "processRef" : "bpmnElement")), "id");
        if (!xml_map_get(map, id))
            xml_map_put(map, id, element);
    }
}

bool bpmn_parse(struct bpmn *bpmn, const char *text, struct graph *graph) {
    *bpmn = (struct bpmn){.ids = json_object(), .graph = graph};
    if (!xml_parse(&bpmn->document, text, graph->report))
        return false;
    const struct xml *root = bpmn->document.root, *other = xml_child(root, "choreography decision portType");
    if (!xml_is(root, "definitions") || (other && !xml_child(root, "process collaboration")))
        return report_error(graph->report, root->line, "the document holds no BPMN process or collaboration");
    if (!index_ids(bpmn))
        return false;
    index_references(bpmn);
    return true;
}
