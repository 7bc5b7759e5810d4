/* Pools, lanes and what stands in them. */
#include "protocol/formats/bpmn/model.h"

#define UNDRAWN                                                                                                        \
    "group choreography conversation subConversation callConversation conversationLink implicitThrowEvent laneSet"
#define ARTIFACTS "textAnnotation dataObjectReference dataStoreReference"
/* These have a shape only if the file gives them one. */
#define OPTIONAL_DATA "dataObject dataInput dataOutput"
/* What else the schema allows in a process or sub-process. */
#define WITHOUT_SHAPE                                                                                                  \
    "sequenceFlow association boundaryEvent dataObject ioSpecification ioBinding property auditing monitoring "        \
    "supportedInterfaceRef supports correlationSubscription resourceRole performer humanPerformer potentialOwner "     \
    "incoming outgoing categoryValueRef standardLoopCharacteristics multiInstanceLoopCharacteristics "                 \
    "completionCondition " BPMN_DATA_ASSOCIATIONS

enum { MOST_LANES_SEARCHED = 256, MOST_NESTED_CALLS = 8 };

enum form { PLAIN, GROUP, COLLAPSED_GROUP, LANE };

static json_t *add_node(struct bpmn *bpmn, const struct xml *element, const json_t *parent, enum form form) {
    json_t *node = graph_add_node(bpmn->graph, xml_get(element, "id"), parent, element->line);
    if (!node)
        return NULL;
    if (form != PLAIN)
        set_text(node, "kind", form == LANE ? "lane" : "group");
    if (form == COLLAPSED_GROUP)
        set_flag(node, "collapsed");
    bpmn_describe_node(bpmn, element, node);
    return node;
}

/* Tools hide pools, lanes and data by giving them no shape, while a step without one is just new. */
static bool passes_over(const struct bpmn *bpmn, const struct xml *element) {
    if (!xml_is(element, "participant lane " ARTIFACTS) || !bpmn_is_left_out(bpmn, element))
        return false;
    report_undrawn(bpmn->graph->report, element->line, "what the diagram leaves out");
    return true;
}

/* The node of the innermost lane that is drawn, from this one outward. */
static const json_t *drawn_lane(const struct bpmn *bpmn, const struct xml *lane, const json_t *pool) {
    while (xml_is(lane, "lane") && !bpmn_node(bpmn, lane))
        lane = lane->parent->parent;
    return xml_is(lane, "lane") ? bpmn_node(bpmn, lane) : pool;
}

static bool add_lane(struct bpmn *bpmn, const struct xml *element, const json_t *parent) {
    if (passes_over(bpmn, element))
        return true;
    json_t *lane = add_node(bpmn, element, parent, LANE);
    const struct xml *shape = bpmn_shape(bpmn, element), *bounds = xml_child(shape, "Bounds");
    /* Tools write isHorizontal carelessly, so the shape must agree. */
    bool upright = same(xml_get(shape, "isHorizontal"), "false") && xml_rect(bounds).height > xml_rect(bounds).width;
    if (upright)
        set_text(bpmn->graph->options, "direction", "TB");
    /* Authors order their lanes in the diagram, not in the document. */
    if (lane)
        set_number(lane, "index",
                   clamp(xml_number(bounds, upright ? "x" : "y", MAX_POSITION), -MAX_POSITION, MAX_POSITION));
    return lane != NULL;
}

static bool read_lanes(struct bpmn *bpmn, const struct xml *set, const json_t *pool, struct xml_map *lanes) {
    for (struct xml *element = (struct xml *)set; element; element = bpmn_following(element, set, true)) {
        if (!xml_is(element, "lane"))
            continue;
        if (!add_lane(bpmn, element, drawn_lane(bpmn, element->parent->parent, pool)))
            return false;
        FOR_EACH_CHILD (member, element, "flowNodeRef")
            xml_map_put(lanes, xml_content(&bpmn->document, member), element);
    }
    return true;
}

static bool covers(const struct xml *shape, struct xy point) {
    return rect_covers(xml_rect(xml_child(shape, "Bounds")), point);
}

/* The innermost lane that the element's shape lies in, or else the first. */
static const struct xml *lane_under(const struct bpmn *bpmn, const struct xml *set, const struct xml *element) {
    struct xy centre = centre_of(xml_rect(xml_child(bpmn_shape(bpmn, element), "Bounds")));
    const struct xml *found = NULL;
    for (int searched = 0; xml_child(set, "lane"); set = xml_last(found, "childLaneSet")) {
        found = xml_child(set, "lane");
        for (const struct xml *lane = found; lane && searched++ < MOST_LANES_SEARCHED; lane = xml_sibling(lane, "lane"))
            found = covers(bpmn_shape(bpmn, lane), centre) ? lane : found;
    }
    return found;
}

static enum form form_of(const struct bpmn *bpmn, const struct xml *element) {
    if (xml_is(element, "callActivity")) {
        const struct xml *called = bpmn_find(bpmn, xml_get(element, "calledElement"));
        return xml_map_get(&bpmn->holders, xml_get(called, "id")) == element ? GROUP : PLAIN;
    }
    if (!xml_is(element, BPMN_SUB_PROCESSES))
        return PLAIN;
    const struct xml *member = xml_child(element, BPMN_FLOW_NODES);
    const struct xml *shape = bpmn_shape(bpmn, element), *inner = bpmn_shape(bpmn, member);
    const char *said = xml_get(shape, "isExpanded");
    bool expanded = said ? among(said, "true 1") : !shape || (inner && inner->parent == shape->parent);
    if (!member)
        return bpmn->keeps_drawing && said && expanded ? GROUP : PLAIN;
    if (expanded)
        return GROUP;
    return bpmn->graph->wanted->without_collapsing ? PLAIN : COLLAPSED_GROUP;
}

struct process {
    const struct xml *element, *lane_set;
    const json_t *holder;
    struct xml_map lanes; /* of its flow nodes */
};

static const json_t *parent_of(struct bpmn *bpmn, const struct process *process, const struct xml *element) {
    const struct xml *owner = xml_is(element->parent, "ioSpecification") ? element->parent->parent : element->parent;
    if (owner != process->element)
        return bpmn_node(bpmn, owner);
    const struct xml *lane = xml_map_get(&process->lanes, xml_get(element, "id"));
    const struct xml *inner = lane_under(bpmn, lane ? xml_last(lane, "childLaneSet") : process->lane_set, element);
    const json_t *parent = drawn_lane(bpmn, inner ? inner : lane, process->holder);

    /* People put notes and data beside a pool too, which should not grow to take them in. */
    struct rect box;
    bool may_stand_apart = bpmn->keeps_drawing && !xml_is(element, BPMN_FLOW_NODES) && bpmn_box(bpmn, element, &box);
    return may_stand_apart && !rect_covers(get_rect(parent), centre_of(box)) ? NULL : parent;
}

static bool read_member(struct bpmn *bpmn, const struct process *process, const struct xml *element, bool *enter) {
    enum form form = form_of(bpmn, element);
    *enter = xml_is(element, "ioSpecification") || (form != PLAIN && xml_is(element, BPMN_SUB_PROCESSES));
    if (xml_is(element, BPMN_FLOW_NODES " " ARTIFACTS) || (xml_is(element, OPTIONAL_DATA) && bpmn_shape(bpmn, element)))
        return passes_over(bpmn, element) || add_node(bpmn, element, parent_of(bpmn, process, element), form);
    bool harmless = xml_is(element, "laneSet") && (element == process->lane_set || !xml_child(element, "lane"));
    if (!harmless && !xml_is(element, WITHOUT_SHAPE) && !xml_is(element->parent, "ioSpecification"))
        report_undrawn(bpmn->graph->report, element->line, xml_name(element));
    return true;
}

static struct xml *holder_of(const struct bpmn *bpmn, const struct xml *process) {
    return xml_map_get(&bpmn->holders, xml_get(process, "id"));
}

/* Such as one that is only called. */
static bool is_off_the_pages(const struct bpmn *bpmn, const struct xml *process) {
    FOR_EACH_CHILD (member, process, NULL)
        if (!bpmn_is_left_out(bpmn, member))
            return false;
    return xml_child(process, BPMN_FLOW_NODES) != NULL;
}

static bool read_process(struct bpmn *bpmn, struct xml *element) {
    if (is_off_the_pages(bpmn, element)) {
        report_undrawn(bpmn->graph->report, element->line, "what the diagram leaves out");
        xml_map_put(&bpmn->undrawn, xml_get(element, "id"), element);
        return true;
    }
    struct process process = {element, .holder = bpmn_node(bpmn, holder_of(bpmn, element))};
    if (!same(get_text(process.holder, "kind"), "group"))
        process.lane_set = xml_child(element, "laneSet");
    if (!process.holder && !bpmn->loose)
        bpmn->loose = element;

    bool ok = read_lanes(bpmn, process.lane_set, process.holder, &process.lanes), enter = true;
    for (const struct xml *member = element; ok && (member = bpmn_following(member, element, enter));)
        ok = read_member(bpmn, &process, member, &enter);
    xml_map_free(&process.lanes);
    return ok;
}

/* A called process comes after the one that shows it. Those that show each other stand apart in the last round. */
static bool read_processes(struct bpmn *bpmn) {
    json_t *done = json_object();
    bool ok = true;
    for (int round = 0; round <= MOST_NESTED_CALLS; round++) {
        FOR_EACH_CHILD (process, bpmn->document.root, "process") {
            const struct xml *holder = holder_of(bpmn, process);
            bool waits = xml_is(holder, "callActivity") && !bpmn_node(bpmn, holder) && round < MOST_NESTED_CALLS;
            if (waits || json_object_get(done, xml_get(process, "id")))
                continue;
            set_flag(done, xml_get(process, "id"));
            ok = ok && read_process(bpmn, process);
        }
    }
    json_decref(done);
    return ok;
}

static bool read_collaboration(struct bpmn *bpmn, const struct xml *collaboration) {
    FOR_EACH_CHILD (element, collaboration, NULL) {
        if (xml_is(element, "participant") && !add_lane(bpmn, element, NULL))
            return false;
        if (xml_is(element, "textAnnotation") && !passes_over(bpmn, element) && !add_node(bpmn, element, NULL, PLAIN))
            return false;
        if (xml_is(element, UNDRAWN))
            report_undrawn(bpmn->graph->report, element->line, xml_name(element));
    }
    return true;
}

static bool read_boundary_events(struct bpmn *bpmn, const struct xml *container) {
    const char *side = same(get_text(bpmn->graph->options, "direction"), "LR") ? "bottom" : "right";
    for (struct xml *event = xml_child(container, "boundaryEvent"), *next; event; event = next) {
        next = xml_sibling(event, "boundaryEvent");
        json_t *node = bpmn_node(bpmn, event);
        if (!node || same(get_text(node, "kind"), "lane")) {
            report_flaw(bpmn->graph->report, event->line, "\"%s\" is left out: it is attached to no activity",
                        xml_get(event, "id"));
            xml_remove(event);
            continue;
        }
        json_t *port = graph_add_port(bpmn->graph, node, xml_get(event, "id"), side, event->line);
        if (!port)
            return false;
        bpmn_describe_boundary(bpmn, event, node, port);
    }
    return true;
}

bool bpmn_read_nodes(struct bpmn *bpmn) {
    const struct xml *root = bpmn->document.root;
    bool ok = true;
    FOR_EACH_CHILD (element, root, "collaboration")
        ok = ok && read_collaboration(bpmn, element);
    ok = ok && read_processes(bpmn);
    FOR_EACH_CHILD (element, root, UNDRAWN)
        report_undrawn(bpmn->graph->report, element->line, xml_name(element));
    for (const struct xml *element = root; ok && element; element = bpmn_following(element, root, true))
        if (bpmn_is_open(bpmn, element))
            ok = read_boundary_events(bpmn, element);
    return ok;
}
