/* Places on the half of a shape's outline around its top or bottom. A place is a distance along the outline from the
 * middle of that face, below 0 to the left. */
#ifndef SERVER_LAYOUT_GEOMETRY_OUTLINE_H
#define SERVER_LAYOUT_GEOMETRY_OUTLINE_H

#include "server/layout/geometry/solid.h"
#include "server/layout/geometry/vector.h"

enum { MOST_OUTLINE_CORNERS = 7 };

/* One quarter as a polygon about the centre, with x and y both outwards. */
struct outline {
    struct solid solid;
    int face;
    struct vector half, corners[MOST_OUTLINE_CORNERS];
    double places[MOST_OUTLINE_CORNERS];
    int32_t count;
};

void outline_start(struct outline *outline, struct solid solid, int face);
/* Where the ray from the centre leaves. Its y is towards the face. */
double outline_place_towards(const struct outline *outline, struct vector ray);
/* On the right, where the outline has come down to that distance from the centre line. */
double outline_place_at_height(const struct outline *outline, double height);
/* Also gives the normal there, which points outwards. */
struct point outline_point(const struct outline *outline, double place, struct vector *normal);

#endif
