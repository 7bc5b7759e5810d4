/* The pages of the diagram data, and a shape on one for every element that is drawn. What is inside a collapsed
 * sub-process has a page of its own. */
#include "protocol/formats/bpmn/model.h"

struct pages {
    struct bpmn_writer *writer;
    struct bpmn *bpmn;
    struct xml_document *document;
    struct xml_map planes; /* by the id of a process, collaboration or sub-process that each shows */
};

const char *bpmn_diagram_name(struct bpmn *bpmn, const char *name) {
    if (same(name, "Bounds"))
        return xml_qualify(&bpmn->document, "http://www.omg.org/spec/DD/20100524/DC", "dc", name);
    if (same(name, "waypoint"))
        return xml_qualify(&bpmn->document, "http://www.omg.org/spec/DD/20100524/DI", "di", name);
    return xml_qualify(&bpmn->document, "http://www.omg.org/spec/BPMN/20100524/DI", "bpmndi", name);
}

static struct xml *root_element_of(const struct pages *pages, struct xml *element) {
    while (element->parent && element->parent != pages->document->root)
        element = element->parent;
    return element;
}

static struct xml *add_identified(struct pages *pages, struct xml *parent, const char *type, const struct xml *shown) {
    struct xml *element =
        xml_add(pages->document, parent, bpmn_diagram_name(pages->bpmn, type), bpmn_slot(parent, type));
    struct chars id = {0};
    chars_print(&id, "%s_%s", type, xml_get(shown, "id"));
    bpmn_name(pages->bpmn, element, id.bytes);
    chars_free(&id);
    if (!same(type, "BPMNDiagram"))
        xml_set(pages->document, element, "bpmnElement", xml_get(shown, "id"));
    return element;
}

static struct xml *plane_of(struct pages *pages, const struct xml *shown) {
    struct xml *plane = xml_map_get(&pages->planes, xml_get(shown, "id"));
    if (!plane) {
        plane = add_identified(pages, add_identified(pages, pages->document->root, "BPMNDiagram", shown), "BPMNPlane",
                               shown);
        xml_map_put(&pages->planes, xml_get(shown, "id"), plane);
    }
    return plane;
}

static struct xml *main_plane_for(struct pages *pages, struct xml *element) {
    struct xml *shown = root_element_of(pages, element), *pools = xml_child(pages->document->root, "collaboration");
    const struct xml *holder = xml_map_get(&pages->bpmn->holders, xml_get(shown, "id"));
    if (xml_map_get(&pages->planes, xml_get(shown, "id")))
        return plane_of(pages, shown);
    if (xml_is(holder, "participant") && holder->parent)
        return plane_of(pages, holder->parent);
    if (shown != pages->bpmn->loose || !pools)
        return plane_of(pages, shown);
    /* bpmn-js draws a process that has no pool beside the pools only if it has a lane set. */
    if (!xml_child(shown, "laneSet"))
        xml_add(pages->document, shown, "laneSet", bpmn_slot(shown, "laneSet"));
    return plane_of(pages, pools);
}

static void move_shape(struct pages *pages, struct xml *shape, struct xml *plane) {
    struct xml *old = shape->parent;
    if (old == plane || xml_is_within(plane, shape))
        return;
    xml_remove(shape);
    xml_place(pages->document, plane, shape, NULL);
    if (bpmn_is_inner_page(pages->bpmn, old) && !xml_child(old, "BPMNShape BPMNEdge") &&
        xml_is(old->parent, "BPMNDiagram"))
        xml_remove(old->parent);
}

/* The shape of what has just been hidden goes to the page of the collapsed group. */
static void hide(struct pages *pages, const struct xml *element, const json_t *group) {
    struct xml *shape = bpmn_shape(pages->bpmn, element);
    const struct xml *owner = xml_map_get(&pages->writer->nodes, get_text(group, "id"));
    bool was_collapsed = get_flag(graph_node(pages->bpmn->graph, get_text(group, "id")), "collapsed");
    if (shape && shape->parent && !was_collapsed && xml_is(owner, BPMN_SUB_PROCESSES) &&
        !bpmn_is_inner_page(pages->bpmn, shape->parent))
        move_shape(pages, shape, plane_of(pages, owner));
}

static void show(struct pages *pages, struct xml *element, json_t *entry) {
    const char *id = xml_get(element, "id");
    struct xml *shape = bpmn_shape(pages->bpmn, element);
    json_object_set_new(pages->writer->records, id, entry);
    bool has_page = shape && xml_is_within(shape, pages->document->root);
    if (has_page && !bpmn_is_inner_page(pages->bpmn, shape->parent))
        return;

    set_flag(pages->writer->fresh, id);
    struct xml *plane = main_plane_for(pages, element);
    if (has_page) {
        move_shape(pages, shape, plane);
        return;
    }
    shape = add_identified(pages, plane, json_object_get(entry, "edge") ? "BPMNEdge" : "BPMNShape", element);
    xml_map_put(&pages->bpmn->shapes, id, shape);
    if (xml_is(element, "exclusiveGateway"))
        xml_set(pages->document, shape, "isMarkerVisible", "true");
}

static void settle_node(struct pages *pages, json_t *node) {
    const struct bpmn_writer *writer = pages->writer;
    const json_t *shown = drawing_shown_for(writer->drawing, node);
    struct xml *element = xml_map_get(&writer->nodes, get_text(node, "id"));
    if (shown == node)
        show(pages, element, json_pack("{sO}", "node", node));
    else
        hide(pages, element, shown);
    size_t i;
    json_t *port;
    json_array_foreach (json_object_get(node, "ports"), i, port) {
        struct xml *event = bpmn_boundary_event(writer, node, get_text(port, "id"));
        if (event && shown == node)
            show(pages, event, json_pack("{sOsO}", "node", node, "port", port));
        else if (event)
            hide(pages, event, shown);
    }
}

static void settle_edge(struct pages *pages, json_t *edge) {
    const struct drawing *drawing = pages->writer->drawing;
    struct xml *element = xml_map_get(&pages->writer->edges, get_text(edge, "id"));
    if (get_flag(edge, "hidden"))
        hide(pages, element, drawing_shown_for(drawing, drawing_node(drawing, edge, "source")));
    else
        show(pages, element, json_pack("{sO}", "edge", edge));
}

static void note_first(struct pages *pages, const struct xml *shown, struct xml *plane) {
    if (!xml_map_get(&pages->planes, xml_get(shown, "id")))
        xml_map_put(&pages->planes, xml_get(shown, "id"), plane);
}

static void note_plane(struct pages *pages, struct xml *plane) {
    note_first(pages, bpmn_find(pages->bpmn, xml_get(plane, "bpmnElement")), plane);
    if (bpmn_is_inner_page(pages->bpmn, plane))
        return;
    FOR_EACH_CHILD (shape, plane, "BPMNShape") {
        struct xml *element = bpmn_find(pages->bpmn, xml_get(shape, "bpmnElement"));
        if (element)
            note_first(pages, root_element_of(pages, element), plane);
    }
}

void bpmn_write_pages(struct bpmn_writer *writer) {
    struct pages pages = {writer, &writer->bpmn, &writer->bpmn.document, {0}};
    const struct xml *root = pages.document->root;
    FOR_EACH_CHILD (diagram, root, "BPMNDiagram")
        note_plane(&pages, xml_child(diagram, "BPMNPlane"));
    size_t i;
    json_t *record;
    json_array_foreach (writer->drawing->outline, i, record)
        settle_node(&pages, record);
    json_array_foreach (writer->drawing->edges, i, record)
        settle_edge(&pages, record);
    if (!xml_child(root, "BPMNDiagram"))
        main_plane_for(&pages, xml_child(root, "process collaboration"));
    xml_map_free(&pages.planes);
}
