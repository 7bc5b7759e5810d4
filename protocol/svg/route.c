#include "protocol/svg/route.h"

#include <math.h>

#include "protocol/base/heap.h"

static const double CORNER_RADIUS = 7;

enum { BISECTIONS = 12 };

static double distance(struct svg_point a, struct svg_point b) {
    return hypot(b.x - a.x, b.y - a.y);
}

static struct svg_point between(struct svg_point a, struct svg_point b, double share) {
    return (struct svg_point){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

bool svg_route_read(struct svg *svg, const json_t *edge, struct svg_route *route) {
    const json_t *points = json_object_get(edge, "points");
    route->count = json_array_size(points);
    if (route->count < 2)
        return false;
    route->curved = svg->routing == ROUTING_SPLINE && route->count % 3 == 1;
    route->points = heap_allocate(route->count * sizeof *route->points);
    if (!route->points) {
        svg->failed = true;
        return false;
    }
    for (size_t i = 0; i < route->count; i++) {
        const json_t *point = json_array_get(points, i);
        route->points[i].x = json_number_value(json_array_get(point, 0));
        route->points[i].y = json_number_value(json_array_get(point, 1));
    }
    return true;
}

/* De Casteljau: leaves in `piece` its own first part, up to `share`. */
static void keep_start(struct svg_point *piece, size_t degree, double share) {
    for (size_t level = 1; level <= degree; level++)
        for (size_t i = degree; i >= level; i--)
            piece[i] = between(piece[i - 1], piece[i], share);
}

static struct svg_point point_at(const struct svg_point *piece, size_t degree, double share) {
    struct svg_point copy[4] = {{0, 0}};
    for (size_t i = 0; i <= degree; i++)
        copy[i] = piece[i];
    keep_start(copy, degree, share);
    return copy[degree];
}

struct svg_point svg_route_cut(struct svg_route *route, double length) {
    size_t degree = route->curved ? 3 : 1;
    struct svg_point tip = route->points[route->count - 1];
    /* A curve's short last pieces go whole. Between corners the arrowhead shrinks instead, so as to stay square on. */
    double negligible = route->curved ? length / 2 : 0;
    while (route->count > degree + 1 && distance(route->points[route->count - 1 - degree], tip) <= negligible)
        route->count -= degree;
    struct svg_point *piece = &route->points[route->count - 1 - degree];
    double far = 0;
    double near = 1;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (far + near) / 2;
        *(distance(point_at(piece, degree, middle), tip) > length ? &far : &near) = middle;
    }
    keep_start(piece, degree, far);
    return piece[degree];
}

void svg_route_reverse(struct svg_route *route) {
    for (size_t i = 0, j = route->count - 1; i < j; i++, j--) {
        struct svg_point point = route->points[i];
        route->points[i] = route->points[j];
        route->points[j] = point;
    }
}

static void put_rounded_corner(struct svg *svg, const struct svg_point *corner) {
    double before = distance(corner[-1], *corner);
    double after = distance(*corner, corner[1]);
    double radius = fmin(CORNER_RADIUS, fmin(before, after) / 2);
    if (radius <= 0) {
        svg_put(svg, "L%f %f", corner->x, corner->y);
        return;
    }
    struct svg_point from = between(*corner, corner[-1], radius / before);
    struct svg_point to = between(*corner, corner[1], radius / after);
    svg_put(svg, "L%f %fQ%f %f %f %f", from.x, from.y, corner->x, corner->y, to.x, to.y);
}

void svg_route_draw(struct svg *svg, const struct svg_route *route, const struct svg_paint *paint) {
    const struct svg_point *points = route->points;
    svg_put(svg, "<path d=\"M%f %f", points[0].x, points[0].y);
    for (size_t i = 1; i < route->count; i++) {
        if (route->curved)
            svg_put(svg, "%s%f %f", i % 3 == 1 ? "C" : " ", points[i].x, points[i].y);
        else if (svg->routing == ROUTING_ORTHOGONAL && i + 1 < route->count)
            put_rounded_corner(svg, &points[i]);
        else
            svg_put(svg, "L%f %f", points[i].x, points[i].y);
    }
    svg_put(svg, "\"");
    svg_end_shape(svg, paint);
}
