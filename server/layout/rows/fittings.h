/* The parts of a node's envelope, in the frame. */
#ifndef SERVER_LAYOUT_ROWS_FITTINGS_H
#define SERVER_LAYOUT_ROWS_FITTINGS_H

#include "server/layout/geometry/solid.h"

#define LABEL_GAP (4 * PIXEL)
/* Stubs and loops closer together than this would merge to the eye. */
#define LEAST_RING (6 * PIXEL)
/* Edges that arrive at a port which others leave keep this far aside, so that neither hides the other. */
#define TWO_WAY_SHIFT (3 * PIXEL / 2)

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
    struct area captions;           /* the node with the room for its ports' labels */
    bool has_label;
    struct area label;
    bool side_taken[4]; /* by enum side: something is in the way of an edge that would leave there */
    struct port_use *ports;
    int32_t port_count;
    struct loop *loops;
    int32_t loop_count;
};

static inline coord ring_pitch(const struct layout *layout) {
    return most(options_at(layout)->edge_spacing, LEAST_RING);
}

/* Where that end of an edge meets the port. */
static inline struct point port_rim(const struct envelope *envelope, const struct port_use *port, int end) {
    struct point at = area_centre(port->area), middle = area_centre(envelope->core);
    /* Away from the middle, where a round or pointed outline falls back. */
    int away = sign_of(is_face(port->side) ? at.x >= middle.x : at.y >= middle.y);
    coord shift = end == TARGET && port->by_end[SOURCE] ? away * TWO_WAY_SHIFT : 0;
    if (is_face(port->side))
        return (struct point){at.x + shift, port->area.y[way_of(port->side)]};
    return (struct point){port->area.x[way_of(port->side)], at.y + shift};
}

#endif
