/* What a node needs around itself: its sized ports, its outside label, its loops, and the stubs that lead from a port
 * on any side to the top or bottom face. All of that stays inside the node's envelope, so the other phases see only a
 * box whose edges leave at the top and bottom. */
#ifndef SERVER_LAYOUT_ROWS_ENVELOPE_H
#define SERVER_LAYOUT_ROWS_ENVELOPE_H

#include "server/layout/geometry/solid.h"

enum { LONGEST_STUB = 4, LONGEST_LOOP = 16 };

struct port_use {
    enum side side;   /* in the frame */
    struct area area; /* a point, unless it has a size */
    bool used[2][2];  /* by face, then by SOURCE or TARGET */
    int ring[2][2];   /* how many edge spacings out the stub runs; 0 if it goes straight */
    bool by_end[2];   /* loops too */
};

struct loop {
    handle edge;
    struct point points[LONGEST_LOOP];
    int32_t point_count;
    struct point label_centre;
};

struct envelope {
    handle node;
    struct area core, inner, outer; /* the node; with its ports and label; with everything */
    bool has_label;
    struct area label;
    bool side_taken[4]; /* by enum side: something is in the way of an edge that would leave there */
    struct port_use *ports;
    int32_t port_count;
    struct loop *loops;
    int32_t loop_count;
};

/* False where the envelope is just the node. */
bool node_has_fittings(const struct layout *layout, handle node);
/* The node's edges must have their chains. Takes memory from the pass's arena. */
struct envelope envelope_around(struct layout *layout, handle node, struct area core);
/* The corners from the edge's port to where the stub runs upright to the face. Gives their number. */
int32_t envelope_stub(const struct layout *layout, const struct envelope *envelope, handle edge, int end,
                      struct point stub[LONGEST_STUB]);

/* A lane's loops lie in the next lane. They start this far from its end, so that no label covers a port there. */
coord lane_loop_lift(const struct layout *layout, handle node);

/* A group's loops start between its ports, which spread as it grows. So their labels may reach this much further
 * along the flow than they do on the smallest group. */
coord group_loop_drift(const struct layout *layout, handle node);

/* The side along which the stub of that end runs to reach that face: LEFT, RIGHT, or -1 if there is no such stub. */
int stub_flank(const struct layout *layout, handle edge, int end, int face);

#endif
