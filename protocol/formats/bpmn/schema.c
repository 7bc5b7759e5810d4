/* What BPMN's schema demands of an edited document: children in their order, and no reference to what is gone. */
#include <string.h>

#include "protocol/formats/bpmn/model.h"

#define COMMON "documentation extensionElements "
#define ARTIFACTS "textAnnotation association group"
#define BEFORE_LANES (COMMON "supportedInterfaceRef ioSpecification ioBinding auditing monitoring property")
#define AFTER_ARTIFACTS "resourceRole performer humanPerformer potentialOwner correlationSubscription supports"
#define OF_FLOW_ELEMENTS (COMMON "auditing monitoring categoryValueRef")
/* Attributes without which their element is not valid. */
#define REQUIRED_REFERENCES                                                                                            \
    "sourceRef targetRef attachedToRef bpmnElement innerParticipantRef outerParticipantRef innerMessageFlowRef "       \
    "outerMessageFlowRef"

/* A removal can leave another reference dangling, as from an association to the shape that draws it. */
enum { MOST_STAGES = 7, MOST_SWEEPS = 8 };

/* The children of some parents, in stages. "*" stands for all that are not named. */
static const struct order {
    const char *parents, *stages[MOST_STAGES + 1];
} orders[] = {
    {"definitions", {"import extension", "*", "BPMNDiagram", "relationship"}},
    {"collaboration", {COMMON, "participant", "messageFlow", ARTIFACTS, "*"}},
    {"process", {BEFORE_LANES, "laneSet", "*", ARTIFACTS, AFTER_ARTIFACTS}},
    {BPMN_FLOW_NODES " boundaryEvent",
     {OF_FLOW_ELEMENTS, "incoming", "outgoing", "*", ARTIFACTS, "completionCondition"}},
    {"lane", {"*", "childLaneSet"}},
    {"BPMNShape BPMNEdge", {"*", "BPMNLabel"}},
    {NULL, {"*"}},
};

static int stage_of(const struct order *order, const char *type) {
    int others = 0;
    for (int stage = 0; order->stages[stage]; stage++) {
        if (among(type, order->stages[stage]))
            return stage;
        others = same(order->stages[stage], "*") ? stage : others;
    }
    return others;
}

/* From the end, where most new children go. */
struct xml *bpmn_slot(const struct xml *parent, const char *type) {
    const struct order *order = orders;
    while (!xml_is(parent, order->parents))
        order++;
    int stage = stage_of(order, type);
    struct xml *slot = NULL;
    for (struct xml *child = parent->last; child; child = child->previous) {
        if (child->kind != XML_ELEMENT)
            continue;
        if (stage_of(order, xml_name(child)) <= stage)
            break;
        slot = child;
    }
    return slot;
}

static bool names_removed(const struct bpmn *bpmn, const char *reference) {
    const struct xml *element = bpmn_find(bpmn, reference);
    return element && !xml_is_within(element, bpmn->document.root);
}

/* Of an attribute or an element. */
static bool is_reference(const char *name) {
    const char *ending = strstr(name, "Ref");
    return among(ending, "Ref Refs") ||
           among(name, "incoming outgoing source target supports default bpmnElement sourceElement targetElement");
}

static bool holds_dangling(struct bpmn *bpmn, const struct xml *element) {
    return is_reference(xml_name(element)) && names_removed(bpmn, xml_content(&bpmn->document, element));
}

static bool cannot_stay(struct bpmn *bpmn, const struct xml *element) {
    if (xml_is(element, BPMN_DATA_ASSOCIATIONS))
        return holds_dangling(bpmn, xml_child(element, "targetRef")) ||
               (!xml_sibling(xml_child(element, "sourceRef"), "sourceRef") &&
                holds_dangling(bpmn, xml_child(element, "sourceRef")));
    if (xml_is(element, "BPMNDiagram"))
        return names_removed(bpmn, xml_get(xml_child(element, "BPMNPlane"), "bpmnElement"));
    for (const struct xml_attribute *at = element->attributes; at; at = at->next)
        if (among(at->name, REQUIRED_REFERENCES) && names_removed(bpmn, at->value))
            return true;
    return holds_dangling(bpmn, element);
}

static bool sweep(struct bpmn *bpmn) {
    const struct xml *root = bpmn->document.root;
    bool any = false;
    for (struct xml *element = bpmn_following(root, root, true), *next; element; element = next) {
        bool goes = cannot_stay(bpmn, element);
        next = bpmn_following(element, root, !goes);
        if (goes)
            xml_remove(element);
        for (const struct xml_attribute *at = element->attributes; at && !goes; at = at->next)
            if (is_reference(at->name) && names_removed(bpmn, at->value))
                xml_set(&bpmn->document, element, at->name, NULL);
        any |= goes;
    }
    return any;
}

void bpmn_remove_dangling(struct bpmn *bpmn) {
    for (int i = 0; i < MOST_SWEEPS && sweep(bpmn); i++)
        continue;
}
