/* A route in the making: its corners, and the gates through which it must pass. */
#ifndef SERVER_LAYOUT_GEOMETRY_PATH_H
#define SERVER_LAYOUT_GEOMETRY_PATH_H

#include "server/layout/model/frame.h"

/* A level stretch that the route crosses. A curve may cut beyond either end by that end's `leeway`. */
struct gate {
    coord y;
    coord x[2], leeway[2];
};
typedef VECTOR(struct gate) gate_vector;

/* For the open end of a gate. */
#define FAR_AWAY (INT64_MAX / 1024)

struct corner {
    struct point at;
    coord radius; /* a curve may begin this far before it */
    /* The gates of its leg, by rising y, which bound that curve; none on a stub or a loop. */
    const struct gate *gates;
    int32_t gate_count;
};
typedef VECTOR(struct corner) corner_vector;
typedef VECTOR(struct point) point_vector;

/* For corners close to a node, where nothing says how much room there is. */
#define TIGHT_RADIUS (8 * PIXEL)

static inline void add_corner(struct arena *arena, corner_vector *corners, struct point at) {
    PUSH(arena, *corners, (struct corner){at, TIGHT_RADIUS, NULL, 0});
}

/* The shortest way between two points through the gates. */
point_vector path_pull_taut(struct arena *arena, struct point from, struct point to, gate_vector gates);
/* Drops corners that turn by nothing, and those within `tolerance` of the one before. */
void path_simplify(corner_vector *corners, coord tolerance);
/* Cubic Beziers that follow the corners, each rounded as widely as its gates allow. */
point_vector path_round(struct arena *arena, corner_vector corners);

/* The parts of that, for other ways to fit curves. A finder says where the curve around one corner begins and ends. */
typedef void (*curve_end_finder)(const corner_vector *corners, int32_t at, struct point ends[2]);
void path_curve_ends(const corner_vector *corners, int32_t at, struct point ends[2]);
point_vector path_round_by(struct arena *arena, corner_vector corners, curve_end_finder find_curve_ends);
/* The first gate below that y, or their number. */
int32_t gate_below(const struct gate *gates, int32_t count, coord y);
bool path_clears_gates(const struct corner *corner, struct point before, struct point after);
void path_add_line(struct arena *arena, point_vector *points, struct point to);
void path_add_curve(struct arena *arena, point_vector *points, struct point corner, const struct point ends[2]);
double point_distance(struct point a, struct point b);
struct point point_between(struct point from, struct point to, double share);
struct point point_nearest_on(struct point from, struct point to, struct point at);
struct point bezier_point(const struct point control[4], double t);

#endif
