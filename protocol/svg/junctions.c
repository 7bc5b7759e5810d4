#include "protocol/svg/junctions.h"

#include <math.h>

#include "protocol/svg/records.h"

static const double DOT_SIZE = 5;

/* Each edge is compared with so many of those before it at its end, which keeps a vast fan linear. */
enum { MOST_COMPARED = 64 };

/* Along a route from one of its ends. */
struct walk {
    const json_t *points;
    bool backward;
    size_t passed; /* points */
};

static bool look_ahead(const struct walk *walk, struct svg_point *next) {
    size_t count = json_array_size(walk->points);
    const json_t *point = json_array_get(walk->points, walk->backward ? count - 1 - walk->passed : walk->passed);
    *next =
        (struct svg_point){json_number_value(json_array_get(point, 0)), json_number_value(json_array_get(point, 1))};
    return walk->passed < count;
}

static int sign(double value) {
    return (value > 0) - (value < 0);
}

/* Passes the points that lie at `at`. */
static bool head_from(struct walk *walk, struct svg_point at, struct svg_point *next) {
    for (; look_ahead(walk, next); walk->passed++)
        if (next->x != at.x || next->y != at.y)
            return true;
    return false;
}

/* How far two routes from one point run together, with *at where they part. 0 if they never do. */
static double shared_length(struct walk a, struct walk b, struct svg_point *at) {
    struct svg_point next[2];
    double length = 0;
    look_ahead(&a, at);
    while (head_from(&a, *at, &next[0]) && head_from(&b, *at, &next[1])) {
        bool is_square = (next[0].x == at->x) != (next[0].y == at->y);
        if (!is_square || sign(next[0].x - at->x) != sign(next[1].x - at->x) ||
            sign(next[0].y - at->y) != sign(next[1].y - at->y))
            return length;
        double steps[] = {hypot(next[0].x - at->x, next[0].y - at->y), hypot(next[1].x - at->x, next[1].y - at->y)};
        length += fmin(steps[0], steps[1]);
        *at = next[steps[1] < steps[0]];
    }
    return 0;
}

static void draw_dot(struct svg *svg, struct svg_point at, const json_t *edge) {
    svg_put(svg, "<circle class=\"junction\" cx=\"%f\" cy=\"%f\" r=\"%f\" fill=\"%s\"/>\n", at.x, at.y, DOT_SIZE / 2,
            svg_edge_paint(edge).stroke);
}

/* An edge leaves the tree of those before it at one point: the farthest that it shares with any. */
static bool find_junction(const json_t *earlier, struct walk own, struct svg_point *junction) {
    double farthest = 0;
    size_t count = json_array_size(earlier);
    for (size_t i = count > MOST_COMPARED ? count - MOST_COMPARED : 0; i < count; i++) {
        struct svg_point at = {0, 0};
        double length = shared_length(own, (struct walk){json_array_get(earlier, i), own.backward, 0}, &at);
        if (length > farthest) {
            farthest = length;
            *junction = at;
        }
    }
    return farthest > 0;
}

/* The list under a point, made if it is missing. NULL without memory. */
static json_t *list_at(struct svg *svg, json_t *lists, struct svg_point point) {
    json_t *list = json_object_getn(lists, (const char *)&point, sizeof point);
    if (!list && json_object_setn_new_nocheck(lists, (const char *)&point, sizeof point, list = json_array()) != 0) {
        svg->failed = true;
        return NULL;
    }
    return list;
}

static void draw_at_ends(struct svg *svg, const json_t *edges, bool backward, json_t *dotted) {
    json_t *routes = json_object(), *edge;
    size_t i;
    json_array_foreach (edges, i, edge) {
        json_t *points = json_object_get(edge, "points");
        struct walk walk = {points, backward, 0};
        struct svg_point end, junction = {0, 0};
        if (get_flag(edge, "hidden") || get_flag(get_data(edge, "style"), "hidden") || !look_ahead(&walk, &end))
            continue;
        json_t *earlier = list_at(svg, routes, end);
        /* BPMN has symbols of its own for where flows part. */
        if (!get_data(edge, "bpmn") && find_junction(earlier, walk, &junction) &&
            !json_object_getn(dotted, (const char *)&junction, sizeof junction) && list_at(svg, dotted, junction))
            draw_dot(svg, junction, edge);
        svg->failed |= json_array_append(earlier, points) != 0;
    }
    json_decref(routes);
}

void svg_junctions(struct svg *svg, const json_t *edges) {
    json_t *dotted = json_object();
    draw_at_ends(svg, edges, false, dotted);
    draw_at_ends(svg, edges, true, dotted);
    json_decref(dotted);
}
