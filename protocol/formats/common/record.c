#include "protocol/formats/common/record.h"

#include <math.h>

#include "protocol/formats/common/chars.h"

double get_number(const json_t *record, const char *key, double fallback) {
    const json_t *value = json_object_get(record, key);
    return json_is_number(value) ? json_number_value(value) : fallback;
}

struct rect get_rect(const json_t *record) {
    return (struct rect){get_number(record, "x", 0), get_number(record, "y", 0), get_number(record, "width", 0),
                         get_number(record, "height", 0)};
}

bool get_label_rect(const json_t *record, struct rect *rect) {
    *rect = (struct rect){get_number(record, "label_x", NAN), get_number(record, "label_y", 0),
                          get_number(record, "label_width", 0), get_number(record, "label_height", 0)};
    return !isnan(rect->x);
}

bool get_caption_rect(const json_t *caption, struct rect *rect) {
    *rect = get_rect(caption);
    return json_is_number(json_object_get(caption, "x"));
}

struct xy get_point(const json_t *edge, size_t index) {
    const json_t *point = json_array_get(json_object_get(edge, "points"), index);
    return (struct xy){json_number_value(json_array_get(point, 0)), json_number_value(json_array_get(point, 1))};
}

json_t *get_port(const json_t *node, const char *id) {
    size_t i;
    json_t *port;
    json_array_foreach (json_object_get(node, "ports"), i, port)
        if (same(get_text(port, "id"), id))
            return port;
    return NULL;
}

bool is_container(const json_t *node) {
    return among(get_text(node, "kind"), "group lane");
}

bool is_open_container(const json_t *node) {
    return is_container(node) && !get_flag(node, "collapsed");
}

bool rect_covers(struct rect rect, struct xy point) {
    return point.x > rect.x && point.x < rect.x + rect.width && point.y > rect.y && point.y < rect.y + rect.height;
}

struct rect rect_moved(struct rect rect, struct xy by) {
    return (struct rect){rect.x + by.x, rect.y + by.y, rect.width, rect.height};
}

bool same_rect(struct rect a, struct rect b) {
    return fmax(fmax(fabs(a.x - b.x), fabs(a.y - b.y)), fmax(fabs(a.width - b.width), fabs(a.height - b.height))) <
           SAME_PLACE;
}

struct xy centre_of(struct rect rect) {
    return (struct xy){rect.x + rect.width / 2, rect.y + rect.height / 2};
}

void set_text(json_t *record, const char *key, const char *text) {
    if (text)
        json_object_set_new_nocheck(record, key, json_string(text));
}

void set_number(json_t *record, const char *key, double value) {
    double rounded = round(clamp(value, -1e12, 1e12) * 100) / 100;
    json_object_set_new_nocheck(record, key,
                                rounded == floor(rounded) ? json_integer((json_int_t)rounded) : json_real(rounded));
}

void set_flag(json_t *record, const char *key) {
    json_object_set_new_nocheck(record, key, json_true());
}

void set_size(json_t *record, double width, double height) {
    set_number(record, "width", clamp(width, 0, MAX_SIZE));
    set_number(record, "height", clamp(height, 0, MAX_SIZE));
}

void set_position(json_t *record, double x, double y) {
    set_number(record, "x", clamp(x, -MAX_POSITION, MAX_POSITION));
    set_number(record, "y", clamp(y, -MAX_POSITION, MAX_POSITION));
}

void set_data(json_t *record, const char *key, json_t *value) {
    if (json_object_size(value) || json_array_size(value) || json_is_string(value))
        json_object_set(object_at(record, "data"), key, value);
    json_decref(value);
}

json_t *object_at(json_t *record, const char *key) {
    if (!json_is_object(json_object_get(record, key)))
        json_object_set_new_nocheck(record, key, json_object());
    return json_object_get(record, key);
}

json_t *array_at(json_t *record, const char *key) {
    if (!json_is_array(json_object_get(record, key)))
        json_object_set_new_nocheck(record, key, json_array());
    return json_object_get(record, key);
}

void set_offset(json_t *port, double share) {
    json_object_set_new(port, "offset", json_real(round(clamp(share, 0, 1) * 10000) / 10000));
}
