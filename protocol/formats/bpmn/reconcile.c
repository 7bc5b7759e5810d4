/* Brings a document's processes in line with a graph that was edited since it was read, or that never was BPMN.
 * What the graph still has as it was read is not touched. */
#include "protocol/formats/bpmn/model.h"

#define NODE_TYPES BPMN_FLOW_NODES " textAnnotation dataObjectReference dataStoreReference"
/* The schema fixes the order of an element's children. */
#define AFTER_FLOW_ELEMENTS                                                                                            \
    "textAnnotation association group resourceRole performer humanPerformer potentialOwner supports "                  \
    "correlationSubscription completionCondition"
#define FIRST_CHILDREN "documentation extensionElements auditing monitoring categoryValueRef"

static const char *type_of(const json_t *record) {
    return get_text(get_data(record, "bpmn"), "type");
}

static struct xml *element_of(const struct bpmn_writer *writer, const json_t *record, const char *key) {
    return xml_map_get(&writer->nodes, get_text(record, key));
}

/* The first of the children at the end that have one of the names. */
static struct xml *tail_of(const struct xml *parent, const char *names) {
    struct xml *found = NULL;
    for (struct xml *at = parent->last; at && (at->kind != XML_ELEMENT || xml_is(at, names)); at = at->previous)
        found = at->kind == XML_ELEMENT ? at : found;
    return found;
}

/* The first child after those at the start that have one of the names. */
static struct xml *past_head(const struct xml *parent, const char *names) {
    struct xml *child = xml_child(parent, NULL);
    while (xml_is(child, names))
        child = xml_sibling(child, NULL);
    return child;
}

static struct xml *add_named(struct bpmn_writer *writer, struct xml *parent, const char *type, const char *id,
                             struct xml *before) {
    struct xml *element = xml_add(&writer->bpmn.document, parent, type, before);
    bpmn_name(&writer->bpmn, element, id);
    return element;
}

static struct xml *add_root(struct bpmn_writer *writer, const char *type, const char *id) {
    struct xml *root = writer->bpmn.document.root;
    return add_named(writer, root, type, id, tail_of(root, "BPMNDiagram relationship"));
}

static struct xml *collaboration(struct bpmn_writer *writer) {
    struct xml *found = xml_child(writer->bpmn.document.root, "collaboration");
    return found ? found : add_root(writer, "collaboration", "Collaboration");
}

static struct xml *free_process(struct bpmn_writer *writer) {
    if (writer->process)
        return writer->process;
    FOR_EACH_CHILD (process, writer->bpmn.document.root, "process")
        if (!xml_map_get(&writer->bpmn.pools, xml_get(process, "id")))
            return writer->process = process;
    return writer->process = add_root(writer, "process", "Process");
}

/* The process or sub-process that holds what stands in a pool, lane or sub-process, or in none. */
static struct xml *content_of(struct bpmn_writer *writer, struct xml *container) {
    while (xml_is(container, "lane laneSet childLaneSet"))
        container = container->parent;
    if (!xml_is(container, "participant"))
        return container ? container : free_process(writer);
    struct xml *process = bpmn_find(&writer->bpmn, xml_get(container, "processRef"));
    if (!process) {
        process = add_root(writer, "process", "Process");
        xml_set(&writer->bpmn.document, container, "processRef", xml_get(process, "id"));
        xml_map_put(&writer->bpmn.pools, xml_get(process, "id"), container);
    }
    return process;
}

static struct xml *lane_set_of(struct bpmn_writer *writer, struct xml *container) {
    bool nested = xml_is(container, "lane");
    struct xml *owner = nested ? container : content_of(writer, container);
    const char *type = nested ? "childLaneSet" : "laneSet";
    struct xml *set = xml_child(owner, type);
    return set ? set
               : add_named(writer, owner, type, "LaneSet",
                           nested ? NULL : past_head(owner, FIRST_CHILDREN " ioSpecification property"));
}

static void move(struct bpmn_writer *writer, struct xml *element, struct xml *home) {
    if (!element || element->parent == home || xml_is_within(home, element))
        return;
    xml_remove(element);
    xml_place(&writer->bpmn.document, home, element,
              xml_is(element, AFTER_FLOW_ELEMENTS) ? NULL : tail_of(home, AFTER_FLOW_ELEMENTS));
}

static struct xml *add_to(struct bpmn_writer *writer, struct xml *home, const char *type, const char *id) {
    return add_named(writer, home, type, id,
                     among(type, AFTER_FLOW_ELEMENTS) ? NULL : tail_of(home, AFTER_FLOW_ELEMENTS));
}

struct survey {
    json_t *sources, *targets; /* the nodes that edges leave and enter */
    json_t *moved;             /* the elements whose lane is new, by id */
    bool pooled;               /* outermost lanes are pools, not the lanes of one process */
};

static const char *choose_type(const struct survey *survey, const json_t *node) {
    const char *id = get_text(node, "id"), *shape = get_text(node, "shape");
    if (same(get_text(node, "kind"), "lane"))
        return survey->pooled && !get_text(node, "parent") ? "participant" : "lane";
    if (is_container(node))
        return among(type_of(node), BPMN_SUB_PROCESSES) ? type_of(node) : "subProcess";
    if (among(type_of(node), NODE_TYPES))
        return type_of(node);
    if (same(shape, "diamond"))
        return "exclusiveGateway";
    /* An ellipse that was sized for its label would make a poor event. */
    if (!same(shape, "ellipse") || (get_rect(node).width != get_rect(node).height && !get_flag(node, "label_outside")))
        return "task";
    if (!json_object_get(survey->targets, id))
        return "startEvent";
    return json_object_get(survey->sources, id) ? "intermediateThrowEvent" : "endEvent";
}

static void set_name(struct bpmn_writer *writer, struct xml *element, const char *name) {
    struct xml_document *document = &writer->bpmn.document;
    if (xml_is(element, "textAnnotation"))
        xml_set_content(document, xml_ensure(document, element, "text"), name ? name : "");
    else if (!xml_is(element, "association " BPMN_DATA_ASSOCIATIONS))
        xml_set(document, element, "name", is_blank(name) ? NULL : name);
}

static struct xml *create_node(struct bpmn_writer *writer, const struct survey *survey, const json_t *node) {
    const char *type = choose_type(survey, node), *id = get_text(node, "id"), *label = get_text(node, "label");
    struct xml *parent = element_of(writer, node, "parent"), *element;
    if (same(type, "participant"))
        element = add_named(writer, collaboration(writer), type, id,
                            past_head(collaboration(writer), FIRST_CHILDREN " participant"));
    else
        element =
            add_to(writer, same(type, "lane") ? lane_set_of(writer, parent) : content_of(writer, parent), type, id);
    set_name(writer, element, !label && same(type, "task") && !type_of(node) ? id : label);
    return element;
}

static void list_in_lanes(struct bpmn_writer *writer, const struct xml *element, struct xml *lane) {
    for (; xml_is(lane, "lane") && xml_is(element, BPMN_FLOW_NODES " boundaryEvent"); lane = lane->parent->parent) {
        struct xml *reference = xml_add(&writer->bpmn.document, lane, "flowNodeRef", tail_of(lane, "childLaneSet"));
        xml_set_content(&writer->bpmn.document, reference, xml_get(element, "id"));
    }
}

struct xml *bpmn_boundary_event(const struct bpmn_writer *writer, const json_t *node, const char *port) {
    struct xml *event = xml_map_get(&writer->bpmn.elements, port);
    const struct xml *activity = bpmn_find(&writer->bpmn, xml_get(event, "attachedToRef"));
    return xml_is(event, "boundaryEvent") && activity == element_of(writer, node, "id") && get_port(node, port) ? event
                                                                                                                : NULL;
}

/* The record that the document's element had, if this record is still the same kind of thing. */
static const json_t *held_node(const struct bpmn_writer *writer, const json_t *node) {
    const json_t *held = graph_node(writer->bpmn.graph, get_text(node, "id"));
    bool lane = same(get_text(node, "kind"), "lane"), pool = same(type_of(held), "participant");
    if (!held || lane != same(get_text(held, "kind"), "lane") || (pool && get_text(node, "parent")))
        return NULL;
    return lane || !is_container(node) || among(type_of(held), BPMN_SUB_PROCESSES) ? held : NULL;
}

static void rehome(struct bpmn_writer *writer, struct survey *survey, const json_t *node, struct xml *element) {
    struct xml *parent = element_of(writer, node, "parent");
    if (xml_is(element, "dataInput dataOutput participant"))
        return;
    move(writer, element, xml_is(element, "lane") ? lane_set_of(writer, parent) : content_of(writer, parent));
    set_flag(survey->moved, xml_get(element, "id"));
    size_t i;
    const json_t *port;
    json_array_foreach (json_object_get(node, "ports"), i, port) {
        struct xml *event = bpmn_boundary_event(writer, node, get_text(port, "id"));
        move(writer, event, element->parent);
    }
}

static void reconcile_node(struct bpmn_writer *writer, struct survey *survey, const json_t *node) {
    const json_t *held = held_node(writer, node);
    struct xml *element = held ? bpmn_find(&writer->bpmn, get_text(node, "id")) : create_node(writer, survey, node);
    xml_map_put(&writer->nodes, get_text(node, "id"), element);
    if (held && !same_member(held, node, "label"))
        set_name(writer, element, get_text(node, "label"));
    if (!held || !same_member(held, node, "parent") || json_object_get(survey->moved, get_text(node, "parent")))
        rehome(writer, survey, node, element);
}

static struct xml *end_of(const struct bpmn_writer *writer, const json_t *edge, const char *end, const char *port) {
    struct xml *event = bpmn_boundary_event(writer, drawing_node(writer->drawing, edge, end), get_text(edge, port));
    return event ? event : element_of(writer, edge, end);
}

static const struct xml *process_of(const struct xml *element) {
    while (element->parent && !xml_is(element, "process participant collaboration"))
        element = element->parent;
    return element;
}

/* A sequence flow cannot leave its process or sub-process. */
static const char *choose_edge_type(const struct xml *source, const struct xml *target) {
    const char *joinable = BPMN_FLOW_NODES " boundaryEvent participant";
    if (!xml_is(source, joinable) || !xml_is(target, joinable))
        return "association";
    if (process_of(source) != process_of(target))
        return "messageFlow";
    return source->parent == target->parent && !xml_is(source, "participant") ? "sequenceFlow" : "association";
}

static void connect(struct bpmn_writer *writer, struct xml *flow, struct xml *ends[2]) {
    struct xml_document *document = &writer->bpmn.document;
    for (int i = 0; i < 2; i++) {
        const char *attribute = i ? "targetRef" : "sourceRef";
        if (bpmn_find(&writer->bpmn, xml_get(flow, attribute)) == ends[i])
            continue;
        xml_set(document, flow, attribute, xml_get(ends[i], "id"));
        if (xml_is(flow, "sequenceFlow")) {
            struct xml *before = past_head(ends[i], i ? FIRST_CHILDREN : FIRST_CHILDREN " incoming");
            xml_set_content(document, xml_add(document, ends[i], i ? "incoming" : "outgoing", before),
                            xml_get(flow, "id"));
        }
    }
}

static struct xml *rewire(struct bpmn_writer *writer, const json_t *edge, struct xml *flow) {
    struct xml *ends[] = {end_of(writer, edge, "source", "source_port"), end_of(writer, edge, "target", "target_port")};
    const char *type = choose_edge_type(ends[0], ends[1]);
    struct xml *home = same(type, "messageFlow") ? collaboration(writer) : ends[0]->parent;
    while (!xml_is(home, "process collaboration " BPMN_SUB_PROCESSES))
        home = home->parent;
    if (xml_is(flow, type)) {
        move(writer, flow, home);
    } else {
        flow = add_to(writer, home, type, get_text(edge, "id"));
        set_name(writer, flow, get_text(edge, "label"));
        if (same(type, "association") && !xml_is(ends[0], "textAnnotation") && !xml_is(ends[1], "textAnnotation"))
            xml_set(&writer->bpmn.document, flow, "associationDirection", "One");
    }
    connect(writer, flow, ends);
    return flow;
}

static void reconcile_edge(struct bpmn_writer *writer, const struct survey *survey, const json_t *edge) {
    const json_t *held = graph_edge(writer->bpmn.graph, get_text(edge, "id"));
    struct xml *flow = held ? bpmn_find(&writer->bpmn, get_text(edge, "id")) : NULL;
    bool same_ends = flow && same_member(held, edge, "source") && same_member(held, edge, "target") &&
                     same_member(held, edge, "source_port") && same_member(held, edge, "target_port") &&
                     held_node(writer, drawing_node(writer->drawing, edge, "source")) &&
                     held_node(writer, drawing_node(writer->drawing, edge, "target"));
    bool moved = json_object_get(survey->moved, get_text(edge, "source")) ||
                 json_object_get(survey->moved, get_text(edge, "target"));
    if (!same_ends || (moved && xml_is(flow, "sequenceFlow messageFlow")))
        flow = rewire(writer, edge, flow);
    xml_map_put(&writer->edges, get_text(edge, "id"), flow);
    if (held && !same_member(held, edge, "label")) {
        bool lent = get_flag(get_data(held, "bpmn"), "boundary_label") && same_ends;
        set_name(writer, lent ? end_of(writer, edge, "source", "source_port") : flow, get_text(edge, "label"));
    }
}

static void remove_missing(struct bpmn_writer *writer, const json_t *held, const struct xml_map *present) {
    size_t i, k;
    const json_t *record, *port;
    json_array_foreach (held, i, record) {
        const char *id = get_text(record, "id");
        struct xml *element = bpmn_find(&writer->bpmn, id);
        if (xml_map_get(present, id) != element)
            xml_remove(element);
        json_array_foreach (json_object_get(record, "ports"), k, port)
            if (!bpmn_boundary_event(writer, json_object_get(writer->drawing->nodes_by_id, id), get_text(port, "id")))
                xml_remove(bpmn_find(&writer->bpmn, get_text(port, "id")));
    }
}

static bool names_removed(const struct bpmn *bpmn, const char *reference) {
    const struct xml *element = bpmn_find(bpmn, reference);
    return element && !xml_is_within(element, bpmn->document.root);
}

static bool is_stale(struct bpmn *bpmn, const struct survey *survey, const struct xml *element) {
    if (xml_is(element, "incoming outgoing flowNodeRef")) {
        const char *id = xml_content(&bpmn->document, element);
        const char *end = xml_get(bpmn_find(bpmn, id), xml_is(element, "incoming") ? "targetRef" : "sourceRef");
        return names_removed(bpmn, id) || json_object_get(survey->moved, id) ||
               (end && bpmn_find(bpmn, end) != element->parent);
    }
    /* A shape of nothing would only be left lying in the new drawing. */
    if (xml_is(element, "BPMNShape BPMNEdge") && !xml_get(element, "bpmnElement"))
        return true;
    if (xml_is(element, "BPMNDiagram"))
        element = xml_child(element, "BPMNPlane");
    return names_removed(bpmn, xml_get(element, "bpmnElement")) || names_removed(bpmn, xml_get(element, "sourceRef")) ||
           names_removed(bpmn, xml_get(element, "targetRef"));
}

static void remove_stale_references(struct bpmn *bpmn, const struct survey *survey) {
    static const char *const optional[] = {"default", "sourceElement", "targetElement"};
    const struct xml *root = bpmn->document.root;
    for (struct xml *element = bpmn_following(root, root, true), *next; element; element = next) {
        bool stale = is_stale(bpmn, survey, element);
        next = bpmn_following(element, root, !stale);
        if (stale)
            xml_remove(element);
        for (size_t i = 0; i < LENGTH_OF(optional); i++)
            if (names_removed(bpmn, xml_get(element, optional[i])))
                xml_set(&bpmn->document, element, optional[i], NULL);
    }
}

static struct survey take_survey(const struct drawing *drawing) {
    struct survey survey = {json_object(), json_object(), json_object(), false};
    size_t i;
    const json_t *record;
    json_array_foreach (drawing->edges, i, record) {
        set_flag(survey.sources, get_text(record, "source"));
        set_flag(survey.targets, get_text(record, "target"));
    }
    json_array_foreach (drawing->nodes, i, record)
        survey.pooled |= same(type_of(record), "participant") ||
                         (same(get_text(record, "kind"), "lane") && get_text(record, "parent"));
    return survey;
}

void bpmn_reconcile(struct bpmn_writer *writer) {
    const struct drawing *drawing = writer->drawing;
    struct survey survey = take_survey(drawing);
    size_t i;
    const json_t *record;
    json_array_foreach (drawing->outline, i, record)
        reconcile_node(writer, &survey, record);
    json_array_foreach (drawing->edges, i, record)
        reconcile_edge(writer, &survey, record);
    remove_missing(writer, writer->bpmn.graph->edges, &writer->edges);
    remove_missing(writer, writer->bpmn.graph->nodes, &writer->nodes);
    remove_stale_references(&writer->bpmn, &survey);
    json_array_foreach (drawing->nodes, i, record)
        if (json_object_get(survey.moved, xml_get(element_of(writer, record, "id"), "id")))
            list_in_lanes(writer, element_of(writer, record, "id"), element_of(writer, record, "parent"));
    if (!xml_child(writer->bpmn.document.root, "process collaboration"))
        free_process(writer);
    json_decref(survey.sources);
    json_decref(survey.targets);
    json_decref(survey.moved);
}
