/* What one edge finds in its way in a window of the drawing, read from the index. All of it is on screen. */
#ifndef SERVER_LAYOUT_ROUTE_OBSTACLES_H
#define SERVER_LAYOUT_ROUTE_OBSTACLES_H

#include "server/layout/geometry/drawn.h"

/* An edge may cut this far into a node or a label, since it ends on some. */
#define GRAZE (PIXEL / 2)
/* Lines closer than this are one to the eye. */
#define ONE_LINE (3 * PIXEL / 2)

enum blocker_kind {
    BLOCKER_BODY, /* a plain node */
    BLOCKER_PORT,
    BLOCKER_TEXT,
    BLOCKER_TWIN /* the middle of an edge between the same two nodes: going round it tells the two apart */
};

struct blocker {
    struct solid solid;
    enum blocker_kind kind;
    handle node;     /* of a body or a port */
    coord clearance; /* that a route keeps where there is room */
};
typedef VECTOR(struct blocker) blocker_vector;

enum line_kind {
    LINE_ROUTE,
    LINE_FORK,   /* of a route with which the edge may leave its source */
    LINE_MERGE,  /* of one with which it may arrive at its target */
    LINE_BORDER, /* of a container that it has to cross, or of a lane */
    LINE_FENCE   /* of a container that it has no reason to enter or leave */
};

struct line {
    struct point from, to;
    enum line_kind kind;
    bool is_far_end; /* it is the piece of a bent route that lies furthest from the end which the two share */
};
typedef VECTOR(struct line) line_vector;

struct obstacles {
    struct layout *layout;
    handle edge;
    struct area window;
    blocker_vector blockers;
    line_vector lines;
    VECTOR(point_vector) twins; /* their whole routes, flattened */
    coord clearance;            /* from a node */
    coord spacing;              /* from another edge or a border */
    bool has_routes;            /* among its lines */
};

/* Gives false, and reads nothing, if the window holds more than `limit` pieces of the index. */
bool obstacles_read(struct layout *layout, handle edge, struct area window, int32_t limit, struct obstacles *obstacles);
/* Only what can make a route in the window faulty. In a thicket of edges that is the nodes alone. */
struct obstacles obstacles_touching(struct layout *layout, handle edge, struct area window);

/* Whether the line passes through anything solid. */
bool obstacles_block(const struct obstacles *obstacles, struct point from, struct point to);
/* Whether straight pieces pass through nothing solid, and lie on no other edge. */
bool obstacles_pass(const struct obstacles *obstacles, point_vector way);
/* Whether they and the route of a parallel edge look like one. */
bool obstacles_hide_twin(const struct obstacles *obstacles, point_vector way);

static inline bool obstacles_allow(const struct obstacles *obstacles, point_vector way) {
    return obstacles_pass(obstacles, way) && !obstacles_hide_twin(obstacles, way);
}

static inline bool is_border(const struct line *line) {
    return line->kind >= LINE_BORDER;
}

static inline bool is_trunk(const struct line *line) {
    return line->kind == LINE_FORK || line->kind == LINE_MERGE;
}

#endif
