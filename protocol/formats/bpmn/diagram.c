/* The diagram data. Shapes and edges that the document has get new geometry in place, which keeps their colours,
 * fonts and extensions. Those of things that are not drawn, such as a collapsed sub-process's own page, stay. */
#include <math.h>
#include <stdlib.h>

#include "protocol/formats/bpmn/model.h"

#define BPMN_DI "http://www.omg.org/spec/BPMN/20100524/DI"
#define DD "http://www.omg.org/spec/DD/20100524/"

static const double MARGIN = 60;        /* around the drawing; tools expect positive coordinates */
static const double GROUP_PADDING = 10; /* of a group artifact around its members */

enum { MOST_GROUPS_REFITTED = 256 };

struct diagrams {
    struct bpmn_writer *writer;
    struct bpmn *bpmn;
    struct xml_document *document;
    struct xml_map planes; /* by the id of a process or collaboration that each shows */
    json_t *records;       /* of each drawn element by its id, as {node, port?} or {edge} */
    const char *bounds_name, *waypoint_name;
};

static const char *di_name(const struct diagrams *diagrams, const char *name) {
    return xml_qualify(diagrams->document, BPMN_DI, "bpmndi", name);
}

/* Whole pixels, as some tools read no decimals. */
static struct xy on_page(const struct diagrams *diagrams, double x, double y) {
    struct rect bounds = diagrams->writer->drawing->bounds;
    return (struct xy){round(x - floor(bounds.x) + MARGIN), round(y - floor(bounds.y) + MARGIN)};
}

static void set_bounds(const struct diagrams *diagrams, struct xml *owner, struct rect box) {
    struct xy from = on_page(diagrams, box.x, box.y), to = on_page(diagrams, box.x + box.width, box.y + box.height);
    xml_set_rect(diagrams->document, xml_ensure(diagrams->document, owner, diagrams->bounds_name),
                 (struct rect){from.x, from.y, to.x - from.x, to.y - from.y});
}

static void set_label(const struct diagrams *diagrams, struct xml *shape, const json_t *labelled) {
    struct rect box;
    if (labelled && get_label_rect(labelled, &box))
        set_bounds(diagrams, xml_ensure(diagrams->document, shape, di_name(diagrams, "BPMNLabel")), box);
    else
        xml_remove_all(xml_child(shape, "BPMNLabel"), "Bounds");
}

static void update_shape(const struct diagrams *diagrams, struct xml *shape, const struct xml *element,
                         const json_t *entry) {
    const json_t *node = json_object_get(entry, "node"), *port = json_object_get(entry, "port");
    const char *direction = get_text(diagrams->writer->drawing->options, "direction");
    set_bounds(diagrams, shape, port ? port_rect(node, port) : get_rect(node));
    set_label(diagrams, shape, port ? json_object_get(entry, "label") : node);
    if (xml_is(element, "participant lane"))
        xml_set(diagrams->document, shape, "isHorizontal", among(direction, "LR RL") ? "true" : "false");
    else if (xml_is(element, BPMN_SUB_PROCESSES " callActivity") &&
             (is_container(node) || xml_get(shape, "isExpanded")))
        xml_set(diagrams->document, shape, "isExpanded", is_container(node) ? "true" : "false");
}

static void update_edge(const struct diagrams *diagrams, struct xml *shape, const json_t *edge) {
    struct path path = drawing_corners(diagrams->writer->drawing, edge);
    xml_remove_all(shape, "waypoint");
    struct xml *label = xml_child(shape, "BPMNLabel");
    for (size_t i = 0; i < path.count; i++) {
        struct xml *waypoint = xml_add(diagrams->document, shape, diagrams->waypoint_name, label);
        struct xy point = on_page(diagrams, path.points[i].x, path.points[i].y);
        xml_set_number(diagrams->document, waypoint, "x", point.x);
        xml_set_number(diagrams->document, waypoint, "y", point.y);
    }
    heap_release(path.points);
    set_label(diagrams, shape, get_flag(get_data(edge, "bpmn"), "boundary_label") ? NULL : edge);
}

static struct xml *root_element_of(const struct diagrams *diagrams, struct xml *element) {
    while (element->parent && element->parent != diagrams->document->root)
        element = element->parent;
    return element;
}

static struct xml *add_identified(struct diagrams *diagrams, struct xml *parent, const char *type,
                                  const struct xml *shown, struct xml *before) {
    struct xml *element = xml_add(diagrams->document, parent, di_name(diagrams, type), before);
    struct chars id = {0};
    chars_print(&id, "%s_%s", type, xml_get(shown, "id"));
    bpmn_name(diagrams->bpmn, element, id.bytes);
    chars_free(&id);
    if (!same(type, "BPMNDiagram"))
        xml_set(diagrams->document, element, "bpmnElement", xml_get(shown, "id"));
    return element;
}

static struct xml *plane_for(struct diagrams *diagrams, struct xml *element) {
    struct xml *root = diagrams->document->root, *shown = root_element_of(diagrams, element);
    struct xml *pool = xml_map_get(&diagrams->bpmn->pools, xml_get(shown, "id"));
    if (pool && pool->parent) {
        shown = pool->parent;
    } else if (shown == diagrams->writer->process && xml_child(root, "collaboration") &&
               !xml_map_get(&diagrams->planes, xml_get(shown, "id"))) {
        /* bpmn-js draws a process that has no pool beside the pools only if it has a lane set. */
        if (!xml_child(shown, "laneSet"))
            xml_add(diagrams->document, shown, "laneSet", xml_child(shown, BPMN_FLOW_NODES));
        shown = xml_child(root, "collaboration");
    }
    struct xml *plane = xml_map_get(&diagrams->planes, xml_get(shown, "id"));
    if (!plane) {
        struct xml *diagram = add_identified(diagrams, root, "BPMNDiagram", shown, xml_child(root, "relationship"));
        plane = add_identified(diagrams, diagram, "BPMNPlane", shown, NULL);
        xml_map_put(&diagrams->planes, xml_get(shown, "id"), plane);
    }
    return plane;
}

static void note_record(struct diagrams *diagrams, struct xml *element, json_t *entry) {
    json_object_set_new(diagrams->records, xml_get(element, "id"), entry);
    if (bpmn_shape(diagrams->bpmn, element))
        return;
    const char *type = json_object_get(entry, "edge") ? "BPMNEdge" : "BPMNShape";
    struct xml *shape = add_identified(diagrams, plane_for(diagrams, element), type, element, NULL);
    if (xml_is(element, "exclusiveGateway"))
        xml_set(diagrams->document, shape, "isMarkerVisible", "true");
}

static void note_records(struct diagrams *diagrams) {
    const struct bpmn_writer *writer = diagrams->writer;
    size_t i, k;
    json_t *record, *port;
    json_array_foreach (writer->drawing->outline, i, record) {
        note_record(diagrams, xml_map_get(&writer->nodes, get_text(record, "id")), json_pack("{sO}", "node", record));
        json_array_foreach (json_object_get(record, "ports"), k, port) {
            struct xml *event = bpmn_boundary_event(writer, record, get_text(port, "id"));
            if (event)
                note_record(diagrams, event, json_pack("{sOsO}", "node", record, "port", port));
        }
    }
    json_array_foreach (writer->drawing->edges, i, record) {
        note_record(diagrams, xml_map_get(&writer->edges, get_text(record, "id")), json_pack("{sO}", "edge", record));
        if (get_flag(get_data(record, "bpmn"), "boundary_label"))
            json_object_set(json_object_get(diagrams->records, get_text(record, "source_port")), "label", record);
    }
}

static struct xml *shown_by(const struct diagrams *diagrams, const struct xml *shape) {
    return bpmn_find(diagrams->bpmn, xml_get(shape, "bpmnElement"));
}

static const json_t *entry_of(const struct diagrams *diagrams, const struct xml *shape) {
    return json_object_get(diagrams->records, xml_get(shown_by(diagrams, shape), "id"));
}

/* A group artifact has no members but what it happens to lie around, so it is put around the same things again. */
static void refit_group(const struct diagrams *diagrams, struct xml *group) {
    struct rect old = xml_rect(xml_child(group, "Bounds"));
    struct xy low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    FOR_EACH_CHILD (shape, group->parent, "BPMNShape") {
        const json_t *node = json_object_get(entry_of(diagrams, shape), "node");
        struct xy at = centre_of(xml_rect(xml_child(shape, "Bounds")));
        if (!node || is_container(node) || at.x < old.x || at.x > old.x + old.width || at.y < old.y ||
            at.y > old.y + old.height)
            continue;
        struct rect box = get_rect(node);
        low = (struct xy){fmin(low.x, box.x - GROUP_PADDING), fmin(low.y, box.y - 2 * GROUP_PADDING)};
        high = (struct xy){fmax(high.x, box.x + box.width + GROUP_PADDING),
                           fmax(high.y, box.y + box.height + GROUP_PADDING)};
    }
    if (low.x < high.x) {
        set_bounds(diagrams, group, (struct rect){low.x, low.y, high.x - low.x, high.y - low.y});
        set_label(diagrams, group, NULL);
    }
}

static void note_plane(struct diagrams *diagrams, struct xml *plane) {
    struct xml *shown = shown_by(diagrams, plane);
    if (!xml_is(shown, "process collaboration"))
        return;
    if (!xml_map_get(&diagrams->planes, xml_get(shown, "id")))
        xml_map_put(&diagrams->planes, xml_get(shown, "id"), plane);
    FOR_EACH_CHILD (shape, plane, "BPMNShape") {
        struct xml *element = shown_by(diagrams, shape);
        const char *root = element ? xml_get(root_element_of(diagrams, element), "id") : NULL;
        if (!xml_map_get(&diagrams->planes, root))
            xml_map_put(&diagrams->planes, root, plane);
    }
}

static void update_plane(const struct diagrams *diagrams, struct xml *plane) {
    int groups = 0;
    FOR_EACH_CHILD (shape, plane, "BPMNShape")
        if (xml_is(shown_by(diagrams, shape), "group") && groups++ < MOST_GROUPS_REFITTED)
            refit_group(diagrams, shape);
    FOR_EACH_CHILD (shape, plane, "BPMNShape BPMNEdge") {
        const json_t *entry = entry_of(diagrams, shape);
        if (json_object_get(entry, "edge"))
            update_edge(diagrams, shape, json_object_get(entry, "edge"));
        else if (entry)
            update_shape(diagrams, shape, shown_by(diagrams, shape), entry);
    }
}

void bpmn_write_diagrams(struct bpmn_writer *writer) {
    struct xml_document *document = &writer->bpmn.document;
    struct diagrams diagrams = {writer, &writer->bpmn, document, .records = json_object()};
    diagrams.bounds_name = xml_qualify(document, DD "DC", "dc", "Bounds");
    diagrams.waypoint_name = xml_qualify(document, DD "DI", "di", "waypoint");
    FOR_EACH_CHILD (diagram, document->root, "BPMNDiagram")
        note_plane(&diagrams, xml_child(diagram, "BPMNPlane"));
    note_records(&diagrams);
    if (!xml_child(document->root, "BPMNDiagram"))
        plane_for(&diagrams, xml_child(document->root, "process collaboration"));
    FOR_EACH_CHILD (diagram, document->root, "BPMNDiagram")
        update_plane(&diagrams, xml_child(diagram, "BPMNPlane"));
    xml_map_free(&diagrams.planes);
    json_decref(diagrams.records);
}
