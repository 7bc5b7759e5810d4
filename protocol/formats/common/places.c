#include "protocol/formats/common/places.h"

#include <math.h>

void path_add(struct path *path, struct xy point) {
    path->points = make_room(path->points, &path->capacity, path->count, sizeof point);
    path->points[path->count++] = point;
}

void path_add_straight(struct path *spline, struct xy to) {
    struct xy from = spline->points[spline->count - 1];
    for (int third = 1; third <= 3; third++)
        path_add(spline, (struct xy){from.x + (to.x - from.x) * third / 3, from.y + (to.y - from.y) * third / 3});
}

struct path path_as_spline(struct path corners) {
    struct path spline = {0};
    for (size_t i = 0; i < corners.count; i++)
        (i == 0 ? path_add : path_add_straight)(&spline, corners.points[i]);
    heap_release(corners.points);
    return spline;
}

static double distance(struct xy a, struct xy b) {
    return hypot(a.x - b.x, a.y - b.y);
}

struct xy path_middle(struct path path) {
    double left = 0;
    for (size_t i = 1; i < path.count; i++)
        left += distance(path.points[i - 1], path.points[i]) / 2;
    for (size_t i = 1; i < path.count; i++) {
        struct xy from = path.points[i - 1], to = path.points[i];
        double length = distance(from, to);
        if (left < length)
            return (struct xy){from.x + (to.x - from.x) * left / length, from.y + (to.y - from.y) * left / length};
        left -= length;
    }
    return path.count > 0 ? path.points[0] : (struct xy){0, 0};
}

static double within_reach(double position) {
    return clamp(position, -MAX_POSITION, MAX_POSITION);
}

void place_node(struct graph *graph, json_t *node, struct rect box) {
    bool collapsed = get_flag(node, "collapsed");
    double most = is_open_container(node) ? MAX_POSITION : MAX_SIZE;
    set_position(node, box.x, box.y);
    set_number(node, collapsed ? "collapsed_width" : "width", clamp(box.width, 0, most));
    set_number(node, collapsed ? "collapsed_height" : "height", clamp(box.height, 0, most));
    graph->has_places = true;
}

void place_label(json_t *record, struct rect box) {
    set_number(record, "label_x", within_reach(box.x));
    set_number(record, "label_y", within_reach(box.y));
    set_number(record, "label_width", clamp(box.width, 1, MAX_SIZE));
    set_number(record, "label_height", clamp(box.height, 1, MAX_SIZE));
}

void place_caption(json_t *caption, struct rect box) {
    set_position(caption, box.x, box.y);
    set_size(caption, fmax(box.width, 1), fmax(box.height, 1));
}

void place_port(json_t *port, struct rect node, struct xy centre) {
    struct xy at = {centre.x - node.x, centre.y - node.y};
    bool upright = fmin(at.x, node.width - at.x) <= fmin(at.y, node.height - at.y);
    if (upright)
        set_text(port, "side", at.x < node.width / 2 ? "left" : "right");
    else
        set_text(port, "side", at.y < node.height / 2 ? "top" : "bottom");
    set_offset(port, upright ? at.y / fmax(node.height, 1) : at.x / fmax(node.width, 1));
}

void place_route(json_t *edge, struct path path) {
    for (size_t i = 0; path.count >= 2 && i < path.count; i++)
        json_array_append_new(array_at(edge, "points"),
                              json_pack("[ff]", round(within_reach(path.points[i].x) * 100) / 100,
                                        round(within_reach(path.points[i].y) * 100) / 100));
    heap_release(path.points);
}

bool same_route(const json_t *edge, const json_t *as_read) {
    size_t count = json_array_size(json_object_get(as_read, "points"));
    bool alike = count > 0 && count == json_array_size(json_object_get(edge, "points"));
    for (size_t i = 0; alike && i < count; i++)
        alike = distance(get_point(edge, i), get_point(as_read, i)) < SAME_PLACE;
    return alike;
}

bool same_label_place(const json_t *record, const json_t *as_read) {
    struct rect now, was;
    return get_label_rect(record, &now) && get_label_rect(as_read, &was) && same_rect(now, was);
}
