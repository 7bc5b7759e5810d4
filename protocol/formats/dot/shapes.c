#include "protocol/formats/dot/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SIDES = 120, MAX_PERIPHERIES = 10 };

static const struct dot_shape shapes[] = {
    {"ellipse oval egg", .shape = "ellipse"},
    {"box rect rectangle record Mrecord", .growth = {1, 1}},
    {"circle", .shape = "ellipse", .regular = true},
    {"Mcircle", .shape = "ellipse", .regular = true},
    {"doublecircle", .shape = "ellipse", .regular = true, .peripheries = 1},
    {"point", .shape = "ellipse", .regular = true},
    {"diamond", .shape = "diamond", .growth = {1.8, 2}},
    {"Mdiamond", .shape = "diamond", .growth = {1.8, 2}},
    {"square", .growth = {1, 1}, .regular = true},
    {"Msquare", .growth = {1, 1}, .regular = true},
    {"none plaintext plain", .growth = {1, 1}},
    {"underline", .growth = {1, 1}},
    {"note", .growth = {1, 1}},
    {"tab", .growth = {1, 1}},
    {"folder", .growth = {1, 1}},
    {"box3d", .growth = {1, 1}},
    {"component", .growth = {1, 1}},
    {"cylinder", .growth = {1, 1.7}},
    {"polygon", .sides = 4},
    {"triangle", .sides = 3},
    {"invtriangle", .sides = 3, .orientation = 180},
    {"pentagon", .sides = 5},
    {"hexagon", .sides = 6},
    {"septagon", .sides = 7},
    {"octagon", .sides = 8},
    {"doubleoctagon", .sides = 8, .peripheries = 1},
    {"tripleoctagon", .sides = 8, .peripheries = 2},
    {"trapezium", .growth = {1.5, 1.2}, .corners = "20 0 80 0 100 100 0 100"},
    {"invtrapezium", .growth = {1.5, 1.2}, .corners = "0 0 100 0 80 100 20 100"},
    {"parallelogram", .growth = {1.5, 1.2}, .corners = "20 0 100 0 80 100 0 100"},
    {"house", .growth = {1.2, 1.8}, .corners = "50 0 100 35 100 100 0 100 0 35"},
    {"invhouse", .growth = {1.2, 1.8}, .corners = "0 0 100 0 100 65 50 100 0 65"},
    {"star", .growth = {2.4, 3}, .regular = true,
     .corners = "50 0 62 38 100 38 69 62 81 100 50 76 19 100 31 62 0 38 38 38"},
    {"cds", .growth = {1.2, 1}, .corners = "0 0 85 0 100 50 85 100 0 100"},
    {"rarrow rpromoter", .growth = {1.2, 1.5}, .corners = "0 18 78 18 78 0 100 50 78 100 78 82 0 82"},
    {"larrow lpromoter", .growth = {1.2, 1.5}, .corners = "100 18 22 18 22 0 0 50 22 100 22 82 100 82"},
};

static double setting(const struct dot_owner *owner, const char *name, double fallback, double low, double high) {
    return clamp(number_in(dot_get(owner->attributes, name), fallback), low, high);
}

const struct dot_shape *dot_shape_named(const char *name) {
    for (size_t i = 0; i < LENGTH_OF(shapes); i++)
        if (among_letters(name, shapes[i].names))
            return &shapes[i];
    return NULL;
}

struct dot_shape dot_shape_of(const struct dot_owner *owner) {
    const char *name = dot_get(owner->attributes, "shape");
    const struct dot_shape *known = dot_shape_named(name ? name : "ellipse");
    if (!known || among_letters(name, "egg rpromoter lpromoter"))
        report_warning(owner->reader->graph->report, owner->line, "the shape \"%s\" is drawn as a simpler one", name);
    struct dot_shape shape = *(known ? known : dot_shape_named("box"));
    if (same(shape.names, "polygon")) {
        shape.sides = (int)setting(owner, "sides", 4, 0, MAX_SIDES);
        shape.distortion = setting(owner, "distortion", 0, -10, 10);
        shape.skew = setting(owner, "skew", 0, -10, 10);
        if (shape.sides < 3)
            shape = shapes[0];
    }
    shape.orientation += setting(owner, "orientation", 0, -360, 360);
    shape.regular |= dot_is_true(owner->attributes, "regular", false);
    shape.peripheries = (int)setting(owner, "peripheries", shape.peripheries + 1, 0, MAX_PERIPHERIES) - 1;
    return shape;
}

/* It stands on a side, is deformed and turned, and is then stretched to fill its box. */
static json_t *polygon_corners(const struct dot_shape *shape) {
    struct xy corners[MAX_SIDES], low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    double turn = shape->orientation * M_PI / 180;
    for (int i = 0; i < shape->sides; i++) {
        double angle = (2 * i + 1) * M_PI / shape->sides, y = cos(angle);
        double x = sin(angle) * (hypot(fabs(shape->distortion) + fabs(shape->skew), 1) - y * shape->distortion) -
                   y * shape->skew;
        corners[i] = (struct xy){x * cos(turn) + y * sin(turn), y * cos(turn) - x * sin(turn)};
        low = (struct xy){fmin(low.x, corners[i].x), fmin(low.y, corners[i].y)};
        high = (struct xy){fmax(high.x, corners[i].x), fmax(high.y, corners[i].y)};
    }
    json_t *list = json_array();
    for (int i = 0; i < shape->sides; i++) {
        json_array_append_new(list, json_integer(lround(100 * (corners[i].x - low.x) / (high.x - low.x))));
        json_array_append_new(list, json_integer(lround(100 * (corners[i].y - low.y) / (high.y - low.y))));
    }
    return list;
}

void dot_shape_style(const struct dot_shape *shape, json_t *style) {
    if (!shape->shape || among(shape->names, "point Mcircle Mdiamond"))
        json_object_set_new(style, "outline", json_stringn(shape->names, strcspn(shape->names, " ")));
    if (shape->sides > 0)
        json_object_set_new(style, "corners", polygon_corners(shape));
    for (char *at = (char *)shape->corners; at && *at;)
        json_array_append_new(array_at(style, "corners"), json_integer(strtol(at, &at, 10)));
    if (shape->peripheries != 0)
        set_number(style, "peripheries", shape->peripheries + 1);
}

struct xy dot_shape_around(const struct dot_shape *shape, struct xy label, double least_height) {
    if (shape->growth.x > 0)
        return (struct xy){label.x * shape->growth.x, label.y * shape->growth.y};
    if (shape->regular && shape->sides == 0)
        return (struct xy){hypot(label.x, label.y), hypot(label.x, label.y)};
    /* An ellipse that is higher than it must be can be narrower. */
    double height = fmax(label.y * M_SQRT2, least_height), share = height > 0 ? label.y / height : 0;
    struct xy size = {label.x / sqrt(1 - share * share), label.y * M_SQRT2};
    double growth = shape->sides > 0 ? 1 / cos(M_PI / shape->sides) : 1;
    if (shape->sides == 4 && fmod(shape->orientation, 90) == 0)
        growth = M_SQRT1_2;
    return (struct xy){size.x * growth * hypot(fabs(shape->distortion) + fabs(shape->skew), 1), size.y * growth};
}
