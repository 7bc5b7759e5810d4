/* Brings a document's processes in line with a graph that was edited since it was read, or that never was BPMN.
 * What the graph still has as it was read is not touched. */
#include "protocol/formats/bpmn/model.h"

#define NODE_TYPES BPMN_FLOW_NODES " textAnnotation dataObjectReference dataStoreReference"

static const char *type_of(const json_t *record) {
    return get_text(get_data(record, "bpmn"), "type");
}

static struct xml *element_of(const struct bpmn_writer *writer, const json_t *record, const char *key) {
    return xml_map_get(&writer->nodes, get_text(record, key));
}

static struct xml *add_child(struct bpmn_writer *writer, struct xml *parent, const char *type) {
    return xml_add(&writer->bpmn.document, parent, type, bpmn_slot(parent, type));
}

static struct xml *add_to(struct bpmn_writer *writer, struct xml *parent, const char *type, const char *id) {
    struct xml *element = add_child(writer, parent, type);
    bpmn_name(&writer->bpmn, element, id);
    return element;
}

static struct xml *add_root(struct bpmn_writer *writer, const char *type, const char *id) {
    return add_to(writer, writer->bpmn.document.root, type, id);
}

static struct xml *collaboration(struct bpmn_writer *writer) {
    struct xml *found = xml_child(writer->bpmn.document.root, "collaboration");
    return found ? found : add_root(writer, "collaboration", "Collaboration");
}

static struct xml *loose_process(struct bpmn_writer *writer) {
    if (!writer->bpmn.loose)
        writer->bpmn.loose = add_root(writer, "process", "Process");
    return writer->bpmn.loose;
}

/* The process or sub-process that holds what stands in a pool, lane, sub-process or expanded call, or in none. */
static struct xml *content_of(struct bpmn_writer *writer, struct xml *container) {
    while (xml_is(container, "lane laneSet childLaneSet"))
        container = container->parent;
    if (!xml_is(container, "participant callActivity"))
        return container ? container : loose_process(writer);
    const char *reference = xml_is(container, "participant") ? "processRef" : "calledElement";
    struct xml *process = bpmn_find(&writer->bpmn, xml_get(container, reference));
    if (!xml_is(process, "process")) {
        process = add_root(writer, "process", "Process");
        xml_set(&writer->bpmn.document, container, reference, xml_get(process, "id"));
        xml_map_put(&writer->bpmn.holders, xml_get(process, "id"), container);
    }
    return process;
}

static struct xml *lane_set_of(struct bpmn_writer *writer, struct xml *container) {
    bool nested = xml_is(container, "lane");
    struct xml *owner = nested ? container : content_of(writer, container);
    const char *type = nested ? "childLaneSet" : "laneSet";
    struct xml *set = xml_child(owner, type);
    return set ? set : add_to(writer, owner, type, "LaneSet");
}

static void move(struct bpmn_writer *writer, struct xml *element, struct xml *home) {
    if (!element || element->parent == home || xml_is_within(home, element))
        return;
    xml_remove(element);
    xml_place(&writer->bpmn.document, home, element, bpmn_slot(home, xml_name(element)));
}

struct survey {
    json_t *sources, *targets; /* the nodes that edges leave and enter */
    json_t *moved;             /* the elements whose lane is new, by id */
    json_t *rewired;           /* the flows whose ends may be new, by id */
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
        element = add_to(writer, collaboration(writer), type, id);
    else
        element =
            add_to(writer, same(type, "lane") ? lane_set_of(writer, parent) : content_of(writer, parent), type, id);
    set_name(writer, element, !label && same(type, "task") && !type_of(node) ? id : label);
    return element;
}

static void list_in_lanes(struct bpmn_writer *writer, const struct xml *element, struct xml *lane) {
    for (; xml_is(lane, "lane") && xml_is(element, BPMN_FLOW_NODES " boundaryEvent"); lane = lane->parent->parent) {
        xml_set_content(&writer->bpmn.document, add_child(writer, lane, "flowNodeRef"), xml_get(element, "id"));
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
    return !is_container(node) || is_container(held) || among(type_of(held), BPMN_SUB_PROCESSES) ? held : NULL;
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

static void rename_boundary_events(struct bpmn_writer *writer, const json_t *held, const json_t *node) {
    size_t i;
    const json_t *port;
    json_array_foreach (json_object_get(node, "ports"), i, port) {
        struct xml *event = bpmn_boundary_event(writer, node, get_text(port, "id"));
        const json_t *caption = json_object_get(port, "label");
        if (event && !same_member(caption, json_object_get(get_port(held, get_text(port, "id")), "label"), "text"))
            set_name(writer, event, get_text(caption, "text"));
    }
}

static void reconcile_node(struct bpmn_writer *writer, struct survey *survey, const json_t *node) {
    const json_t *held = held_node(writer, node);
    struct xml *element = held ? bpmn_find(&writer->bpmn, get_text(node, "id")) : create_node(writer, survey, node);
    xml_map_put(&writer->nodes, get_text(node, "id"), element);
    if (held && !same_member(held, node, "label"))
        set_name(writer, element, get_text(node, "label"));
    if (held && !writer->bpmn.graph->wanted->without_collapsing)
        rename_boundary_events(writer, held, node);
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
        if (xml_is(flow, "sequenceFlow"))
            xml_set_content(document, add_child(writer, ends[i], i ? "incoming" : "outgoing"), xml_get(flow, "id"));
    }
}

static struct xml *container_of(const struct xml *element) {
    struct xml *home = element->parent;
    while (!xml_is(home, "process collaboration " BPMN_SUB_PROCESSES))
        home = home->parent;
    return home;
}

static struct xml *rewire(struct bpmn_writer *writer, const json_t *edge, struct xml *flow) {
    struct xml *ends[] = {end_of(writer, edge, "source", "source_port"), end_of(writer, edge, "target", "target_port")};
    const char *type = choose_edge_type(ends[0], ends[1]);
    struct xml *home = same(type, "messageFlow") ? collaboration(writer) : container_of(ends[0]);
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
    else if (moved && xml_is(flow, "association"))
        move(writer, flow, container_of(element_of(writer, edge, "source")));
    if (!same_ends)
        set_flag(survey->rewired, xml_get(flow, "id"));
    xml_map_put(&writer->edges, get_text(edge, "id"), flow);

    /* Before ports had labels, the flow that leaves a boundary event carried its name. */
    const json_t *port =
        get_port(graph_node(writer->bpmn.graph, get_text(held, "source")), get_text(held, "source_port"));
    if (!same_ends || !port || !get_flag(get_data(edge, "bpmn"), "boundary_label")) {
        if (held && !same_member(held, edge, "label"))
            set_name(writer, flow, get_text(edge, "label"));
    } else if (!same(get_text(json_object_get(port, "label"), "text"), get_text(edge, "label"))) {
        set_name(writer, end_of(writer, edge, "source", "source_port"), get_text(edge, "label"));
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

/* Whether a lane lists a node that has left it, or a node a flow that ends elsewhere. */
static bool is_stale(struct bpmn *bpmn, const struct survey *survey, const struct xml *element) {
    /* A shape of nothing would only be left lying in a new drawing. */
    if (xml_is(element, "BPMNShape BPMNEdge"))
        return !xml_get(element, "bpmnElement") && !bpmn->keeps_drawing;
    if (!xml_is(element, "incoming outgoing flowNodeRef"))
        return false;
    const char *id = xml_content(&bpmn->document, element);
    if (xml_is(element, "flowNodeRef"))
        return json_object_get(survey->moved, id);
    const char *end = xml_get(bpmn_find(bpmn, id), xml_is(element, "incoming") ? "targetRef" : "sourceRef");
    return json_object_get(survey->rewired, id) && bpmn_find(bpmn, end) != element->parent;
}

static void remove_stale_listings(struct bpmn *bpmn, const struct survey *survey) {
    const struct xml *root = bpmn->document.root;
    for (struct xml *element = bpmn_following(root, root, true), *next; element; element = next) {
        bool stale = is_stale(bpmn, survey, element);
        next = bpmn_following(element, root, !stale);
        if (stale)
            xml_remove(element);
        const char *preferred = xml_get(element, "default");
        if (json_object_get(survey->rewired, preferred) &&
            bpmn_find(bpmn, xml_get(bpmn_find(bpmn, preferred), "sourceRef")) != element)
            xml_set(&bpmn->document, element, "default", NULL);
    }
}

static struct survey take_survey(const struct drawing *drawing) {
    struct survey survey = {json_object(), json_object(), json_object(), json_object(), false};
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
    remove_stale_listings(&writer->bpmn, &survey);
    bpmn_remove_dangling(&writer->bpmn);
    json_array_foreach (drawing->nodes, i, record)
        if (json_object_get(survey.moved, xml_get(element_of(writer, record, "id"), "id")))
            list_in_lanes(writer, element_of(writer, record, "id"), element_of(writer, record, "parent"));
    if (!xml_child(writer->bpmn.document.root, "process collaboration"))
        loose_process(writer);
    json_decref(survey.sources);
    json_decref(survey.targets);
    json_decref(survey.moved);
    json_decref(survey.rewired);
}
