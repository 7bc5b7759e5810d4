#include "protocol/formats/common/drawing.h"

#include <math.h>

#include "protocol/svg/ports.h"
#include "protocol/svg/svg.h"

static void push_members(const struct drawing *drawing, const json_t *node, json_t *waiting) {
    const json_t *members = drawing_members(drawing, node);
    for (size_t i = json_array_size(members); i-- > 0;)
        json_array_append(waiting, json_array_get(members, i));
}

static void list_outline(struct drawing *drawing) {
    json_t *waiting = json_array();
    push_members(drawing, NULL, waiting);
    for (size_t count; (count = json_array_size(waiting)) > 0;) {
        json_t *node = json_array_get(waiting, count - 1);
        json_array_append(drawing->outline, node);
        json_array_remove(waiting, count - 1);
        push_members(drawing, node, waiting);
    }
    json_decref(waiting);
}

static bool index_records(const json_t *records, json_t *by_id) {
    size_t i;
    json_t *record;
    json_array_foreach (records, i, record) {
        const char *id = get_text(record, "id");
        if (!id || !*id || json_object_get(by_id, id))
            return false;
        json_object_set_nocheck(by_id, id, record);
    }
    return true;
}

bool drawing_begin(struct drawing *drawing, const json_t *snapshot, struct format_report *report) {
    *drawing = (struct drawing){.snapshot = snapshot,
                                .nodes = json_object_get(snapshot, "nodes"),
                                .edges = json_object_get(snapshot, "edges"),
                                .options = json_object_get(snapshot, "options"),
                                .nodes_by_id = json_object(),
                                .edges_by_id = json_object(),
                                .members = json_object(),
                                .outline = json_array(),
                                .bounds = get_rect(json_object_get(snapshot, "bounds")),
                                .whole = svg_file_notes(snapshot),
                                .report = report};
    if (!index_records(drawing->nodes, drawing->nodes_by_id) || !index_records(drawing->edges, drawing->edges_by_id))
        return report_error(report, 0, "a record of the drawing has no id of its own");
    size_t i;
    json_t *record;
    json_array_foreach (drawing->nodes, i, record) {
        const char *parent = get_text(record, "parent");
        json_array_append(array_at(drawing->members, parent ? parent : ""), record);
    }
    list_outline(drawing);
    bool whole = json_array_size(drawing->outline) == json_array_size(drawing->nodes);
    json_array_foreach (drawing->edges, i, record)
        whole = whole && drawing_node(drawing, record, "source") && drawing_node(drawing, record, "target");
    return whole || report_error(report, 0, "the drawing names a node that it does not have");
}

json_t *drawing_node(const struct drawing *drawing, const json_t *record, const char *key) {
    return json_object_get(drawing->nodes_by_id, get_text(record, key));
}

json_t *drawing_members(const struct drawing *drawing, const json_t *node) {
    return json_object_get(drawing->members, node ? get_text(node, "id") : "");
}

int drawing_depth(const struct drawing *drawing, const json_t *node) {
    int depth = 0;
    while ((node = drawing_node(drawing, node, "parent")))
        depth++;
    return depth;
}

const json_t *drawing_common_ancestor(const struct drawing *drawing, const json_t *a, const json_t *b) {
    for (int lead = drawing_depth(drawing, a) - drawing_depth(drawing, b); a != b;) {
        if (lead >= 0)
            a = drawing_node(drawing, a, "parent");
        if (lead <= 0)
            b = drawing_node(drawing, b, "parent");
        lead -= (lead > 0) - (lead < 0);
    }
    return a;
}

bool drawing_has_splines(const struct drawing *drawing) {
    return same(get_text(drawing->options, "routing"), "spline");
}

bool drawing_is_free(const struct drawing *drawing) {
    return same(get_text(drawing->options, "arrangement"), "free");
}

json_t *drawing_shown_for(const struct drawing *drawing, const json_t *node) {
    const json_t *shown = node;
    while ((node = drawing_node(drawing, node, "parent")))
        shown = get_flag(node, "collapsed") ? node : shown;
    return (json_t *)shown;
}

/* NULL for an edge within a collapsed group. */
static json_t *lifted(const struct drawing *drawing, json_t *edge) {
    const json_t *ends[] = {drawing_node(drawing, edge, "source"), drawing_node(drawing, edge, "target")};
    const json_t *shown[] = {drawing_shown_for(drawing, ends[0]), drawing_shown_for(drawing, ends[1])};
    if (get_flag(edge, "hidden"))
        return NULL;
    json_t *copy = json_copy(edge);
    for (int i = 0; i < 2; i++) {
        if (shown[i] == ends[i])
            continue;
        set_text(copy, i ? "target" : "source", get_text(shown[i], "id"));
        json_object_del(copy, i ? "target_port" : "source_port");
    }
    return copy;
}

bool drawing_as_shown(const struct drawing *whole, struct drawing *shown) {
    json_t *nodes = json_array(), *edges = json_array(), *record;
    size_t i;
    json_array_foreach (whole->nodes, i, record)
        if (drawing_shown_for(whole, record) == record)
            json_array_append(nodes, record);
    *shown = *whole;
    if (json_array_size(nodes) == json_array_size(whole->nodes))
        return true;

    report_warning(whole->report, 0, "what is inside collapsed groups is left out");
    json_array_foreach (whole->edges, i, record)
        json_array_append_new(edges, lifted(whole, record));
    json_t *snapshot = json_copy((json_t *)whole->snapshot);
    json_object_set_new(snapshot, "nodes", nodes);
    json_object_set_new(snapshot, "edges", edges);
    return drawing_begin(shown, snapshot, whole->report);
}

bool same_member(const json_t *a, const json_t *b, const char *key) {
    return get_text(a, key) == get_text(b, key) || same(get_text(a, key), get_text(b, key));
}

static struct xy on_curve(const struct xy curve[4], double t) {
    double u = 1 - t, shares[] = {u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t};
    struct xy point = {0, 0};
    for (int i = 0; i < 4; i++)
        point = (struct xy){point.x + shares[i] * curve[i].x, point.y + shares[i] * curve[i].y};
    return point;
}

static bool is_straight(const struct xy curve[4]) {
    double dx = curve[3].x - curve[0].x, dy = curve[3].y - curve[0].y, off = 0;
    for (int i = 1; i <= 2; i++)
        off += fabs((curve[i].x - curve[0].x) * dy - (curve[i].y - curve[0].y) * dx);
    return off < 2 * hypot(dx, dy);
}

struct path drawing_corners(const struct drawing *drawing, const json_t *edge) {
    enum { PIECES_A_CURVE = 6 };
    size_t count = json_array_size(json_object_get(edge, "points"));
    bool curved = drawing_has_splines(drawing) && count % 3 == 1;
    struct path path = {0};
    for (size_t i = 0; i < count; i += curved ? 3 : 1) {
        path_add(&path, get_point(edge, i));
        if (!curved || i + 1 == count)
            continue;
        struct xy curve[4] = {get_point(edge, i), get_point(edge, i + 1), get_point(edge, i + 2),
                              get_point(edge, i + 3)};
        for (int piece = 1; piece < PIECES_A_CURVE && !is_straight(curve); piece++)
            path_add(&path, on_curve(curve, (double)piece / PIECES_A_CURVE));
    }
    return path;
}

struct rect port_rect(const json_t *node, const json_t *port) {
    const json_t *ports = json_object_get(node, "ports");
    size_t index = 0;
    while (index < json_array_size(ports) && json_array_get(ports, index) != port)
        index++;
    struct svg_box box = svg_port_box(node, index);
    return (struct rect){box.x, box.y, box.width, box.height};
}
