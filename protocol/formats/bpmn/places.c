/* The document's own drawing. The first page keeps its coordinates, further ones stand beneath it, and that of a
 * sub-process lies where the sub-process does. */
#include <math.h>

#include "protocol/formats/bpmn/model.h"

static const double PAGE_GAP = 80;
static const struct xy INNER_PAGE_INSET = {20, 40};
static const double LABEL_GAP = 6; /* from a shape or a line to a label that the file gives no place */

bool bpmn_is_inner_page(const struct bpmn *bpmn, const struct xml *plane) {
    return xml_is(bpmn_find(bpmn, xml_get(plane, "bpmnElement")), BPMN_SUB_PROCESSES);
}

static struct rect bounds_of(const struct xml *owner) {
    struct rect box = xml_rect(xml_child(owner, "Bounds"));
    return (struct rect){clamp(box.x, -MAX_POSITION, MAX_POSITION), clamp(box.y, -MAX_POSITION, MAX_POSITION),
                         clamp(box.width, 0, MAX_POSITION), clamp(box.height, 0, MAX_POSITION)};
}

static struct rect extent_of(const struct xml *plane) {
    struct xy low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    FOR_EACH_CHILD (shape, plane, "BPMNShape") {
        struct rect box = bounds_of(shape);
        low = (struct xy){fmin(low.x, box.x), fmin(low.y, box.y)};
        high = (struct xy){fmax(high.x, box.x + box.width), fmax(high.y, box.y + box.height)};
    }
    return low.x <= high.x ? (struct rect){low.x, low.y, high.x - low.x, high.y - low.y} : (struct rect){0};
}

static const json_t *noted_shift(const struct bpmn *bpmn, const struct xml *plane) {
    return json_object_getn(bpmn->shifts, (const char *)&plane, sizeof(void *));
}

/* In whole pixels, which change no decimals. */
static void note_shift(struct bpmn *bpmn, const struct xml *plane, struct xy shift) {
    json_t *noted = json_object();
    set_position(noted, round(shift.x), round(shift.y));
    json_object_setn_new_nocheck(bpmn->shifts, (const char *)&plane, sizeof(void *), noted);
}

static void stack_page(struct bpmn *bpmn, const struct xml *plane) {
    struct rect extent = extent_of(plane);
    double down = json_object_size(bpmn->shifts) > 0 ? bpmn->bottom + PAGE_GAP - extent.y : 0;
    note_shift(bpmn, plane, (struct xy){0, down});
    bpmn->bottom = extent.y + extent.height + down;
}

static void stack_pages(struct bpmn *bpmn) {
    FOR_EACH_CHILD (diagram, bpmn->document.root, "BPMNDiagram") {
        const struct xml *plane = xml_child(diagram, "BPMNPlane");
        if (xml_child(plane, "BPMNShape") && !bpmn_is_inner_page(bpmn, plane))
            stack_page(bpmn, plane);
    }
}

struct xy bpmn_page_shift(struct bpmn *bpmn, const struct xml *plane) {
    if (json_object_size(bpmn->shifts) == 0)
        stack_pages(bpmn);
    if (!noted_shift(bpmn, plane))
        stack_page(bpmn, plane);
    struct rect shift = get_rect(noted_shift(bpmn, plane));
    return (struct xy){shift.x, shift.y};
}

bool bpmn_box(struct bpmn *bpmn, const struct xml *element, struct rect *box) {
    const struct xml *shape = bpmn_shape(bpmn, element);
    if (!xml_child(shape, "Bounds"))
        return false;
    *box = rect_moved(bounds_of(shape), bpmn_page_shift(bpmn, shape->parent));
    return true;
}

/* The file's place for a label, or else one of that size whose top has its middle at `anchor`. */
static struct rect label_box(struct bpmn *bpmn, const struct xml *element, struct xy size, struct xy anchor) {
    const struct xml *shape = bpmn_shape(bpmn, element);
    struct rect box = bounds_of(xml_child(shape, "BPMNLabel"));
    if (box.width >= 1 && box.height >= 1)
        return rect_moved(box, bpmn_page_shift(bpmn, shape->parent));
    return (struct rect){anchor.x - size.x / 2, anchor.y, size.x, size.y};
}

static struct xy label_size(const json_t *record) {
    return (struct xy){get_number(record, "label_width", 0), get_number(record, "label_height", 0)};
}

static struct xy beneath(struct rect box) {
    return (struct xy){centre_of(box).x, box.y + box.height + LABEL_GAP};
}

static void warn_of_missing_shape(const struct bpmn *bpmn, const struct xml *element, const json_t *node) {
    while (node && !get_flag(node = graph_node(bpmn->graph, get_text(node, "parent")), "collapsed"))
        continue;
    if (!node)
        report_warning(bpmn->graph->report, element->line, "the diagram lacks \"%s\"; what it lacks is drawn anew",
                       xml_get(element, "id"));
}

void bpmn_place_node(struct bpmn *bpmn, const struct xml *element, json_t *node) {
    struct rect box;
    if (!bpmn_box(bpmn, element, &box)) {
        warn_of_missing_shape(bpmn, element, node);
        return;
    }
    place_node(bpmn->graph, node, box);
    if (get_flag(node, "label_outside"))
        place_label(node, label_box(bpmn, element, label_size(node), beneath(box)));
    struct rect title = label_box(bpmn, element, (struct xy){0, 0}, (struct xy){0, 0});
    if (same(get_text(node, "kind"), "group") && is_open_container(node) && get_text(node, "label") && title.width > 0)
        place_label(node, title);

    const struct xml *inner = is_container(node) ? bpmn_shape(bpmn, xml_child(element, BPMN_FLOW_NODES)) : NULL;
    if (inner && !noted_shift(bpmn, inner->parent)) {
        struct rect page = extent_of(inner->parent);
        note_shift(bpmn, inner->parent,
                   (struct xy){box.x + INNER_PAGE_INSET.x - page.x, box.y + INNER_PAGE_INSET.y - page.y});
    }
}

void bpmn_place_boundary(struct bpmn *bpmn, const struct xml *event, const json_t *node, json_t *port) {
    struct rect box, activity;
    if (!bpmn_box(bpmn, event, &box) || !bpmn_box(bpmn, bpmn_find(bpmn, get_text(node, "id")), &activity)) {
        warn_of_missing_shape(bpmn, event, node);
        return;
    }
    place_port(port, activity, centre_of(box));
    set_size(port, box.width, box.height);
    json_t *caption = json_object_get(port, "label");
    struct xy size = {get_rect(caption).width, get_rect(caption).height};
    if (caption)
        place_caption(caption, label_box(bpmn, event, size, beneath(box)));
}

void bpmn_place_edge(struct bpmn *bpmn, const struct xml *element, json_t *edge) {
    const struct xml *shape = bpmn_shape(bpmn, element);
    if (!xml_sibling(xml_child(shape, "waypoint"), "waypoint")) {
        warn_of_missing_shape(bpmn, element, graph_node(bpmn->graph, get_text(edge, "source")));
        return;
    }
    struct xy shift = bpmn_page_shift(bpmn, shape->parent), size = label_size(edge);
    struct path path = {0};
    FOR_EACH_CHILD (waypoint, shape, "waypoint")
        path_add(&path, (struct xy){xml_number(waypoint, "x", 0) + shift.x, xml_number(waypoint, "y", 0) + shift.y});
    struct xy middle = path_middle(path);
    if (get_text(edge, "label"))
        place_label(edge, label_box(bpmn, element, size, (struct xy){middle.x, middle.y - LABEL_GAP - size.y}));
    place_route(edge, path);
}
