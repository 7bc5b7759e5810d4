/* Shapes and edges get their geometry in place, which keeps their colours, fonts and extensions. In a drawing that was
 * kept, only what has been edited since is touched. */
#include <math.h>

#include "protocol/formats/bpmn/model.h"

static const double MARGIN = 60;        /* around a layered drawing; tools expect positive coordinates */
static const double GROUP_PADDING = 10; /* of a group artifact around its members */

enum { MOST_GROUPS_REFITTED = 256 };

struct page {
    const struct bpmn_writer *writer;
    struct bpmn *bpmn;
    struct xml_document *document;
    struct xy shift; /* from the drawing to the page */
    bool is_kept;    /* the records as they were read have its geometry */
    bool rounds;     /* to whole pixels, as some tools read no decimals; a person's own are never rounded */
};

static struct xy on_page(const struct page *page, double x, double y) {
    struct xy point = {x + page->shift.x, y + page->shift.y};
    return page->rounds ? (struct xy){round(point.x), round(point.y)} : point;
}

static struct xml *ensure(const struct page *page, struct xml *parent, const char *name) {
    struct xml *child = xml_child(parent, name);
    return child ? child
                 : xml_add(page->document, parent, bpmn_diagram_name(page->bpmn, name), bpmn_slot(parent, name));
}

static void set_bounds(const struct page *page, struct xml *owner, struct rect box) {
    struct xy from = on_page(page, box.x, box.y), to = on_page(page, box.x + box.width, box.y + box.height);
    xml_set_rect(page->document, ensure(page, owner, "Bounds"),
                 (struct rect){from.x, from.y, to.x - from.x, to.y - from.y});
}

static void move_bounds(const struct page *page, const struct xml *owner, struct xy by) {
    struct xml *bounds = xml_child(owner, "Bounds");
    if (bounds)
        xml_set_rect(page->document, bounds, rect_moved(xml_rect(bounds), by));
}

/* NULL leaves the label's place to the tool that draws it. */
static void set_label(const struct page *page, struct xml *shape, const struct rect *box) {
    if (box)
        set_bounds(page, ensure(page, shape, "BPMNLabel"), *box);
    else
        xml_remove_all(xml_child(shape, "BPMNLabel"), "Bounds");
}

/* Where a node or a boundary event is, and its label if that stands apart from it. */
struct figure {
    struct rect box, label;
    bool is_placed, has_label, is_title;
};

static struct figure figure_of(const json_t *node, const json_t *port) {
    struct figure figure = {get_rect(node), .is_placed = json_object_get(node, "x") != NULL};
    if (get_flag(node, "collapsed") && !json_object_get(node, "width")) {
        figure.box.width = get_number(node, "collapsed_width", 0);
        figure.box.height = get_number(node, "collapsed_height", 0);
    }
    if (!port) {
        figure.has_label = get_label_rect(node, &figure.label) && figure.label.width > 0;
        figure.is_title = is_container(node);
        return figure;
    }
    json_t *sized = json_copy((json_t *)node);
    set_number(sized, "width", figure.box.width);
    set_number(sized, "height", figure.box.height);
    figure.box = port_rect(sized, port);
    figure.has_label = get_caption_rect(json_object_get(port, "label"), &figure.label);
    json_decref(sized);
    return figure;
}

/* Of a shape's element. */
static const char *id_of(const struct page *page, const struct xml *shape) {
    return xml_get(bpmn_find(page->bpmn, xml_get(shape, "bpmnElement")), "id");
}

static const json_t *entry_of(const struct page *page, const struct xml *shape) {
    return json_object_get(page->writer->records, id_of(page, shape));
}

static bool was_read(const struct page *page, const struct xml *shape) {
    return page->is_kept && !json_object_get(page->writer->fresh, id_of(page, shape));
}

static struct figure figure_as_read(const struct page *page, const struct xml *shape) {
    const json_t *entry = entry_of(page, shape);
    const json_t *held = graph_node(page->bpmn->graph, get_text(json_object_get(entry, "node"), "id"));
    const json_t *port = get_port(held, get_text(json_object_get(entry, "port"), "id"));
    bool is_known = was_read(page, shape) && xml_child(shape, "Bounds") && !port == !json_object_get(entry, "port");
    return is_known ? figure_of(held, port) : (struct figure){0};
}

/* A shape that has only moved is moved as it is, since a boundary event need not sit exactly where a port can. */
static void update_bounds(const struct page *page, struct xml *shape, struct figure now, struct figure was) {
    struct xy moved = {now.box.x - was.box.x, now.box.y - was.box.y};
    bool has_only_moved = was.is_placed && same_rect(rect_moved(was.box, moved), now.box);
    if (has_only_moved)
        move_bounds(page, shape, moved);
    else
        set_bounds(page, shape, now.box);

    /* A title that the file gave no place gets none, as long as its shape is the same. */
    if (has_only_moved && now.is_title && !was.has_label)
        now.has_label = false;
    bool label_follows =
        now.has_label == was.has_label && (!now.has_label || same_rect(rect_moved(was.label, moved), now.label));
    if (has_only_moved && label_follows)
        move_bounds(page, xml_child(shape, "BPMNLabel"), moved);
    else
        set_label(page, shape, now.has_label ? &now.label : NULL);
}

static void update_shape(const struct page *page, struct xml *shape, const json_t *entry) {
    const json_t *node = json_object_get(entry, "node"), *port = json_object_get(entry, "port");
    const struct xml *element = bpmn_find(page->bpmn, id_of(page, shape));
    const json_t *held = was_read(page, shape) ? bpmn_node(page->bpmn, element) : NULL;
    update_bounds(page, shape, figure_of(node, port), figure_as_read(page, shape));

    bool sideways = among(get_text(page->writer->drawing->options, "direction"), "LR RL");
    if (xml_is(element, "participant lane") && !held)
        xml_set(page->document, shape, "isHorizontal", sideways ? "true" : "false");
    bool expands =
        xml_is(element, BPMN_SUB_PROCESSES " callActivity") && (is_container(node) || xml_get(shape, "isExpanded"));
    if (expands && (!held || is_open_container(held) != is_open_container(node)))
        xml_set(page->document, shape, "isExpanded", is_open_container(node) ? "true" : "false");
}

/* Waypoints are used again, so that those that stay are not touched. */
static void set_waypoints(const struct page *page, struct xml *shape, const json_t *edge) {
    struct path path = drawing_corners(page->writer->drawing, edge);
    struct xml *waypoint = xml_child(shape, "waypoint");
    for (size_t i = 0; i < path.count; i++, waypoint = xml_sibling(waypoint, "waypoint")) {
        if (!waypoint)
            waypoint =
                xml_add(page->document, shape, bpmn_diagram_name(page->bpmn, "waypoint"), bpmn_slot(shape, "waypoint"));
        struct xy point = on_page(page, path.points[i].x, path.points[i].y);
        xml_set_number(page->document, waypoint, "x", point.x);
        xml_set_number(page->document, waypoint, "y", point.y);
    }
    for (struct xml *next; waypoint; waypoint = next) {
        next = xml_sibling(waypoint, "waypoint");
        xml_remove(waypoint);
    }
    heap_release(path.points);
}

static void update_edge(const struct page *page, struct xml *shape, const json_t *edge) {
    const json_t *held = was_read(page, shape) ? graph_edge(page->bpmn->graph, get_text(edge, "id")) : NULL;
    bool has_stayed = same_route(edge, held);
    if (!has_stayed)
        set_waypoints(page, shape, edge);

    struct rect label;
    bool has_label = get_label_rect(edge, &label);
    if (has_label ? same_label_place(edge, held) : has_stayed)
        return;
    /* Before ports had labels, the flow that leaves a boundary event carried its name. */
    struct xml *event = xml_map_get(&page->bpmn->shapes, get_text(edge, "source_port"));
    bool is_lent = event && get_flag(get_data(edge, "bpmn"), "boundary_label");
    if (is_lent)
        set_label(page, shape, NULL);
    set_label(page, is_lent ? event : shape, has_label ? &label : NULL);
}

/* A group artifact has no members but what it happens to lie around, so it is put around the same things again. */
static void refit_group(const struct page *page, struct xml *group) {
    struct rect old = xml_rect(xml_child(group, "Bounds"));
    struct xy low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    bool any_has_left = !page->is_kept;
    FOR_EACH_CHILD (shape, group->parent, "BPMNShape") {
        const json_t *node = json_object_get(entry_of(page, shape), "node");
        if (!node || is_open_container(node) || !rect_covers(old, centre_of(xml_rect(xml_child(shape, "Bounds")))) ||
            json_object_get(entry_of(page, shape), "port"))
            continue;
        struct rect box = get_rect(node);
        any_has_left |= !rect_covers(old, centre_of(rect_moved(box, page->shift)));
        low = (struct xy){fmin(low.x, box.x - GROUP_PADDING), fmin(low.y, box.y - 2 * GROUP_PADDING)};
        high = (struct xy){fmax(high.x, box.x + box.width + GROUP_PADDING),
                           fmax(high.y, box.y + box.height + GROUP_PADDING)};
    }
    if (any_has_left && low.x < high.x) {
        set_bounds(page, group, (struct rect){low.x, low.y, high.x - low.x, high.y - low.y});
        set_label(page, group, NULL);
    }
}

static void update_page(const struct page *page, const struct xml *plane) {
    int groups = 0;
    FOR_EACH_CHILD (shape, plane, "BPMNShape")
        if (xml_is(bpmn_find(page->bpmn, id_of(page, shape)), "group") && groups++ < MOST_GROUPS_REFITTED)
            refit_group(page, shape);

    for (int edges = 0; edges <= 1; edges++) {
        FOR_EACH_CHILD (shape, plane, "BPMNShape BPMNEdge") {
            const json_t *entry = entry_of(page, shape);
            bool is_second_view = page->is_kept && xml_map_get(&page->bpmn->shapes, id_of(page, shape)) != shape;
            if (is_second_view || !json_object_get(entry, edges ? "edge" : "node"))
                continue;
            if (edges)
                update_edge(page, shape, json_object_get(entry, "edge"));
            else
                update_shape(page, shape, entry);
        }
    }
}

void bpmn_write_geometry(struct bpmn_writer *writer) {
    const struct drawing *drawing = writer->drawing;
    struct page page = {writer, &writer->bpmn, &writer->bpmn.document, .rounds = !drawing_is_free(drawing),
                        .is_kept = writer->bpmn.keeps_drawing && drawing_is_free(drawing)};
    if (page.rounds)
        page.shift = (struct xy){MARGIN - floor(drawing->bounds.x), MARGIN - floor(drawing->bounds.y)};
    FOR_EACH_CHILD (diagram, page.document->root, "BPMNDiagram") {
        const struct xml *plane = xml_child(diagram, "BPMNPlane");
        if (page.is_kept) {
            struct xy shift = bpmn_page_shift(page.bpmn, plane);
            page.shift = (struct xy){-shift.x, -shift.y};
        }
        update_page(&page, plane);
    }
}
