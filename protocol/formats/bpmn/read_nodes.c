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

enum { MOST_LANES_SEARCHED = 256 };

static json_t *add_node(struct bpmn *bpmn, const struct xml *element, const json_t *parent, const char *kind) {
    json_t *node = graph_add_node(bpmn->graph, xml_get(element, "id"), parent, element->line);
    if (node) {
        set_text(node, "kind", kind);
        bpmn_describe_node(bpmn, element, node);
    }
    return node;
}

static bool add_lane(struct bpmn *bpmn, const struct xml *element, const json_t *parent) {
    json_t *lane = add_node(bpmn, element, parent, "lane");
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
        if (!add_lane(bpmn, element, element->parent == set ? pool : bpmn_node(bpmn, element->parent->parent)))
            return false;
        FOR_EACH_CHILD (member, element, "flowNodeRef")
            xml_map_put(lanes, xml_content(&bpmn->document, member), element);
    }
    return true;
}

static bool covers(const struct xml *shape, struct xy point) {
    struct rect box = xml_rect(xml_child(shape, "Bounds"));
    return point.x > box.x && point.x < box.x + box.width && point.y > box.y && point.y < box.y + box.height;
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

static bool is_open(const struct bpmn *bpmn, const struct xml *element) {
    const struct xml *member = xml_is(element, BPMN_SUB_PROCESSES) ? xml_child(element, BPMN_FLOW_NODES) : NULL;
    const struct xml *shape = bpmn_shape(bpmn, element), *inner = bpmn_shape(bpmn, member);
    if (!member || !shape)
        return member != NULL;
    if (xml_get(shape, "isExpanded"))
        return among(xml_get(shape, "isExpanded"), "true 1");
    return inner && inner->parent == shape->parent;
}

struct process {
    const struct xml *element, *lane_set;
    const json_t *pool;
    struct xml_map lanes; /* of its flow nodes */
};

static const json_t *parent_of(struct bpmn *bpmn, const struct process *process, const struct xml *element) {
    const struct xml *owner = xml_is(element->parent, "ioSpecification") ? element->parent->parent : element->parent;
    if (owner != process->element)
        return bpmn_node(bpmn, owner);
    const struct xml *lane = xml_map_get(&process->lanes, xml_get(element, "id"));
    const struct xml *inner = lane_under(bpmn, lane ? xml_last(lane, "childLaneSet") : process->lane_set, element);
    return inner || lane ? bpmn_node(bpmn, inner ? inner : lane) : process->pool;
}

static bool read_member(struct bpmn *bpmn, const struct process *process, const struct xml *element, bool *enter) {
    struct format_report *report = bpmn->graph->report;
    bool open = is_open(bpmn, element);
    *enter = open || xml_is(element, "ioSpecification");
    if (xml_is(element, BPMN_FLOW_NODES " " ARTIFACTS) ||
        (xml_is(element, OPTIONAL_DATA) && bpmn_shape(bpmn, element))) {
        if (!open && xml_is(element, BPMN_SUB_PROCESSES) && xml_child(element, BPMN_FLOW_NODES))
            report_undrawn(report, element->line, "what is inside collapsed sub-processes");
        return add_node(bpmn, element, parent_of(bpmn, process, element), open ? "group" : NULL) != NULL;
    }
    bool harmless = xml_is(element, "laneSet") && (element == process->lane_set || !xml_child(element, "lane"));
    if (!harmless && !xml_is(element, WITHOUT_SHAPE) && !xml_is(element->parent, "ioSpecification"))
        report_undrawn(report, element->line, xml_name(element));
    return true;
}

static bool read_process(struct bpmn *bpmn, const struct xml *element) {
    struct process process = {element, xml_child(element, "laneSet"),
                              .pool = bpmn_node(bpmn, xml_map_get(&bpmn->pools, xml_get(element, "id")))};
    bool ok = read_lanes(bpmn, process.lane_set, process.pool, &process.lanes), enter = true;
    for (const struct xml *member = element; ok && (member = bpmn_following(member, element, enter));)
        ok = read_member(bpmn, &process, member, &enter);
    xml_map_free(&process.lanes);
    return ok;
}

static bool read_collaboration(struct bpmn *bpmn, const struct xml *collaboration) {
    FOR_EACH_CHILD (element, collaboration, NULL) {
        if (xml_is(element, "participant") && !add_lane(bpmn, element, NULL))
            return false;
        if (xml_is(element, "textAnnotation") && !add_node(bpmn, element, NULL, NULL))
            return false;
        if (xml_is(element, UNDRAWN))
            report_undrawn(bpmn->graph->report, element->line, xml_name(element));
    }
    return true;
}

static bool read_boundary_events(struct bpmn *bpmn, const struct xml *container) {
    const char *side = same(get_text(bpmn->graph->options, "direction"), "LR") ? "bottom" : "right";
    FOR_EACH_CHILD (event, container, "boundaryEvent") {
        json_t *node = bpmn_node(bpmn, event);
        if (!node || same(get_text(node, "kind"), "lane"))
            return report_error(bpmn->graph->report, event->line,
                                "the boundary event \"%s\" is attached to no activity", xml_get(event, "id"));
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
    FOR_EACH_CHILD (element, root, "process")
        ok = ok && read_process(bpmn, element);
    FOR_EACH_CHILD (element, root, UNDRAWN)
        report_undrawn(bpmn->graph->report, element->line, xml_name(element));
    for (const struct xml *element = root; ok && element; element = bpmn_following(element, root, true))
        if (bpmn_is_open(bpmn, element))
            ok = read_boundary_events(bpmn, element);
    return ok;
}
