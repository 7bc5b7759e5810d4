#include "server/layout/geometry/outline.h"

void outline_start(struct outline *outline, struct solid solid, int face) {
    static const struct vector box[] = {{0, 1}, {1, 1}, {1, 0}}, diamond[] = {{0, 1}, {1, 0}};
    static const struct vector circle[MOST_OUTLINE_CORNERS] = {
        {0, 1}, {0.2588, 0.9659}, {0.5, 0.866}, {0.7071, 0.7071}, {0.866, 0.5}, {0.9659, 0.2588}, {1, 0}};
    const struct vector *unit = solid.shape == SHAPE_BOX ? box : solid.shape == SHAPE_DIAMOND ? diamond : circle;
    outline->solid = solid;
    outline->face = face;
    outline->half = (struct vector){greater(1, (double)(solid.area.x[RIGHT] - solid.area.x[LEFT]) / 2),
                                    greater(1, (double)(solid.area.y[DOWN] - solid.area.y[UP]) / 2)};
    outline->count = unit == box ? 3 : unit == diamond ? 2 : MOST_OUTLINE_CORNERS;
    struct vector *corners = outline->corners;
    outline->places[0] = 0;
    for (int32_t i = 0; i < outline->count; i++)
        corners[i] = (struct vector){unit[i].x * outline->half.x, unit[i].y * outline->half.y};
    for (int32_t i = 1; i < outline->count; i++)
        outline->places[i] =
            outline->places[i - 1] + vector_length(vector_sum(corners[i], vector_scaled(corners[i - 1], -1)));
}

/* Where a measure that is linear in the plane falls to `level`. */
static double place_where(const struct outline *outline, struct vector measure, double level) {
    double before = vector_dot(measure, outline->corners[0]) - level;
    for (int32_t i = 1; i < outline->count && before >= 0; i++) {
        double after = vector_dot(measure, outline->corners[i]) - level;
        if (after < 0)
            return outline->places[i - 1] + (outline->places[i] - outline->places[i - 1]) * before / (before - after);
        before = after;
    }
    return before < 0 ? 0 : outline->places[outline->count - 1];
}

double outline_place_towards(const struct outline *outline, struct vector ray) {
    return copysign(place_where(outline, (struct vector){-ray.y, fabs(ray.x)}, 0), ray.x);
}

double outline_place_at_height(const struct outline *outline, double height) {
    return place_where(outline, (struct vector){0, 1}, height);
}

struct point outline_point(const struct outline *outline, double place, struct vector *normal) {
    int32_t i = 1;
    while (i + 1 < outline->count && outline->places[i] < fabs(place))
        i++;
    struct vector from = outline->corners[i - 1], to = outline->corners[i], half = outline->half;
    double share = lesser(1, (fabs(place) - outline->places[i - 1]) / (outline->places[i] - outline->places[i - 1]));
    struct vector at = vector_sum(vector_scaled(from, 1 - share), vector_scaled(to, share));
    *normal = (struct vector){from.y - to.y, to.x - from.x};
    if (outline->solid.shape == SHAPE_ELLIPSE) {
        at = vector_scaled(at, 1 / vector_length((struct vector){at.x / half.x, at.y / half.y}));
        *normal = (struct vector){at.x * half.y / half.x, at.y * half.x / half.y};
    }
    *normal = fabs(place) < 1 ? (struct vector){0, 1} : vector_unit(*normal);

    struct vector mirror = {place < 0 ? -1 : 1, sign_of(outline->face)};
    *normal = (struct vector){normal->x * mirror.x, normal->y * mirror.y};
    return point_along(area_centre(outline->solid.area), (struct vector){at.x * mirror.x, at.y * mirror.y}, 1);
}
