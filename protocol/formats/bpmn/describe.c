/* How each BPMN element looks. The sizes are those that modelling tools use. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/bpmn/model.h"
#include "protocol/wire/text_size.h"

static const double EVENT_SIZE = 36, GATEWAY_SIZE = 50, TASK_WIDTH = 100, TASK_HEIGHT = 80, WIDEST_TASK = 200;
static const double LABEL_WIDTH = 90, ANNOTATION_WIDTH = 140, LANE_HEADER = 30, PADDING = 20;
static const double BOUNDARY_PITCH = 44; /* from one boundary event to the next */

static struct xy wrapped_size(const char *text, double room) {
    double font = (double)TEXT_LABEL_FONT / PIXEL;
    char *lines = wrap_text(text ? text : "", room, font);
    struct xy size = styled_text_size(lines, NULL, font);
    heap_release(lines);
    return (struct xy){ceil(size.x), size.y};
}

static void set_label(struct bpmn *bpmn, json_t *record, const char *text, int line) {
    json_t *label = tidy_label(text);
    graph_set_label(bpmn->graph, record, json_string_value(label), line);
    json_decref(label);
}

/* Of a label beside its owner, wrapped as modelling tools wrap it. */
static struct xy outside_size(const char *text) {
    struct xy size = wrapped_size(text, LABEL_WIDTH);
    return (struct xy){fmin(size.x + 4, MAX_SIZE), fmin(size.y, MAX_SIZE)};
}

static void set_outside_label(struct bpmn *bpmn, json_t *record, const char *text, int line) {
    set_label(bpmn, record, text, line);
    if (!get_text(record, "label"))
        return;
    struct xy size = outside_size(get_text(record, "label"));
    set_number(record, "label_width", size.x);
    set_number(record, "label_height", size.y);
}

static void add_marker(json_t *looks, const char *marker, bool present) {
    if (present)
        json_array_append_new(array_at(looks, "markers"), json_string(marker));
}

static bool says(const struct xml *element, const char *attribute, bool value) {
    return among(xml_get(element, attribute), value ? "true 1" : "false 0");
}

static void describe_trigger(struct bpmn *bpmn, const struct xml *event, json_t *looks) {
    FOR_EACH_CHILD (child, event, NULL) {
        const char *name = xml_name(
            xml_is(child, "eventDefinitionRef") ? bpmn_find(bpmn, xml_content(&bpmn->document, child)) : child);
        const char *ending = strstr(name, "EventDefinition");
        if (ending && get_text(looks, "event"))
            set_text(looks, "event", says(event, "parallelMultiple", true) ? "parallelMultiple" : "multiple");
        else if (ending)
            json_object_set_new(looks, "event", json_stringn(name, ending - name));
    }
    add_marker(looks, "non_interrupting", says(event, "isInterrupting", false) || says(event, "cancelActivity", false));
}

static void describe_markers(const struct bpmn *bpmn, const struct xml *element, json_t *looks, bool open) {
    const struct xml *instances = xml_child(element, "multiInstanceLoopCharacteristics");
    add_marker(looks, "loop", xml_child(element, "standardLoopCharacteristics"));
    add_marker(looks, says(instances, "isSequential", true) ? "sequential" : "parallel", instances);
    add_marker(looks, "collapsed", !open && xml_is(element, BPMN_SUB_PROCESSES " callActivity"));
    add_marker(looks, "compensation", says(element, "isForCompensation", true));
    add_marker(looks, "ad_hoc", xml_is(element, "adHocSubProcess"));
    add_marker(looks, "event_triggered", says(element, "triggeredByEvent", true));
    add_marker(looks, "collection",
               says(element, "isCollection", true) ||
                   says(bpmn_find(bpmn, xml_get(element, "dataObjectRef")), "isCollection", true));
}

/* Colours are an extension that tools agree on, under either of two names. */
static void describe_colours(const struct xml *shape, json_t *record) {
    json_t *style = json_object();
    for (const struct xml_attribute *at = shape ? shape->attributes : NULL; at; at = at->next) {
        const char *name = strchr(at->name, ':');
        if (among(name, ":fill :background-color"))
            set_hex_colour(style, "fill", at->value);
        else if (among(name, ":stroke :border-color"))
            set_hex_colour(style, "stroke", at->value);
    }
    set_data(record, "style", style);
}

static void fit_activity(json_t *node) {
    double width = TASK_WIDTH;
    struct xy text = wrapped_size(get_text(node, "label"), width - 10);
    while (width < WIDEST_TASK && (text.y > TASK_HEIGHT - 28 || text.x > width - 10)) {
        width += 20;
        text = wrapped_size(get_text(node, "label"), width - 10);
    }
    set_number(node, is_container(node) ? "collapsed_width" : "width", clamp(text.x + 10, width, MAX_SIZE));
    set_number(node, is_container(node) ? "collapsed_height" : "height", clamp(text.y + 28, TASK_HEIGHT, MAX_SIZE));
}

static void describe_symbol(struct bpmn *bpmn, const struct xml *element, json_t *node, const char *name) {
    bool event = xml_is(element, BPMN_EVENTS), gateway = xml_is(element, BPMN_GATEWAYS);
    if (event || gateway)
        set_text(node, "shape", event ? "ellipse" : "diamond");
    set_size(node, gateway || xml_is(element, "dataStoreReference") ? GATEWAY_SIZE : EVENT_SIZE,
             event ? EVENT_SIZE : GATEWAY_SIZE);
    set_outside_label(bpmn, node, name, element->line);
    if (get_text(node, "label"))
        set_flag(node, "label_outside");
}

void bpmn_describe_node(struct bpmn *bpmn, const struct xml *element, json_t *node) {
    const char *name = xml_get(element, "name");
    json_t *looks = json_pack("{ss}", "type", xml_name(element));
    if (is_container(node)) {
        set_label(bpmn, node, name, element->line);
        set_number(node, "padding", PADDING);
        if (xml_is(element, "participant lane"))
            set_number(node, "header", LANE_HEADER);
        else
            fit_activity(node);
    } else if (xml_is(element, BPMN_TASKS " " BPMN_SUB_PROCESSES)) {
        set_label(bpmn, node, name, element->line);
        fit_activity(node);
    } else if (xml_is(element, "textAnnotation")) {
        set_label(bpmn, node, xml_content(&bpmn->document, xml_child(element, "text")), element->line);
        struct xy text = wrapped_size(get_text(node, "label"), ANNOTATION_WIDTH);
        set_size(node, text.x + 16, text.y + 14);
    } else {
        const struct xml *data =
            bpmn_find(bpmn, xml_get(element, xml_is(element, "dataStoreReference") ? "dataStoreRef" : "dataObjectRef"));
        describe_symbol(bpmn, element, node, name ? name : xml_get(data, "name"));
        describe_trigger(bpmn, element, looks);
    }
    describe_markers(bpmn, element, looks, is_container(node));
    set_data(node, "bpmn", looks);
    const struct xml *shape = bpmn_shape(bpmn, element), *bounds = xml_child(shape, "Bounds");
    describe_colours(shape, node);
    if (bpmn->keeps_drawing) {
        bpmn_place_node(bpmn, element, node);
    } else if (bounds && bpmn->graph->wanted->positions && !is_container(node)) {
        struct xy centre = centre_of(xml_rect(bounds));
        set_position(node, centre.x - get_rect(node).width / 2, centre.y - get_rect(node).height / 2);
    }
}

void bpmn_describe_boundary(struct bpmn *bpmn, const struct xml *event, json_t *node, json_t *port) {
    json_t *looks = object_at(object_at(get_data(node, "bpmn"), "boundary"), get_text(port, "id"));
    set_text(looks, "type", "boundaryEvent");
    describe_trigger(bpmn, event, looks);
    set_size(port, EVENT_SIZE, EVENT_SIZE);

    json_t *name = tidy_label(xml_get(event, "name"));
    json_t *caption = graph_add_caption(bpmn->graph, port, "label", json_string_value(name), event->line);
    struct xy size = outside_size(get_text(caption, "text"));
    set_size(caption, size.x, size.y);
    json_decref(name);
    if (bpmn->keeps_drawing) {
        bpmn_place_boundary(bpmn, event, node, port);
        return;
    }

    const char *along = same(get_text(port, "side"), "bottom") ? "width" : "height";
    double needed = BOUNDARY_PITCH * (double)(json_array_size(json_object_get(node, "ports")) + 1);
    if (!is_container(node) && needed > get_number(node, along, 0))
        set_number(node, along, needed);
}

void bpmn_describe_edge(struct bpmn *bpmn, const struct xml *element, json_t *edge) {
    const struct xml *source = bpmn_find(bpmn, xml_get(element, "sourceRef"));
    const char *direction = xml_get(element, "associationDirection");
    json_t *looks = json_pack("{ss}", "type", xml_name(element));
    set_outside_label(bpmn, edge, xml_get(element, "name"), element->line);
    if (!xml_is(element, "sequenceFlow"))
        set_flag(edge, "weak");
    add_marker(looks, "default", same(xml_get(source, "default"), xml_get(element, "id")));
    add_marker(looks, "conditional",
               xml_child(element, "conditionExpression") && xml_is(source, BPMN_TASKS " " BPMN_SUB_PROCESSES));
    add_marker(looks, "forward", among_letters(direction, "One Both"));
    add_marker(looks, "backward", same_letters(direction, "Both"));
    set_data(edge, "bpmn", looks);
    describe_colours(bpmn_shape(bpmn, element), edge);
    if (bpmn->keeps_drawing)
        bpmn_place_edge(bpmn, element, edge);
}
