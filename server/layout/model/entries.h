/* What the engine's tables hold. These structs may change freely, up to TABLE_LARGEST_ENTRY bytes; a member that cannot
 * be worked out from the records and the rest of the drawing needs its line in saved/drawing.c. They are compared as
 * bytes, and so have no padding.
 *
 * The engine works top to bottom: x runs across the flow and y along it. Only given sizes and drawn results are as
 * seen on screen. Layer n is row 2n. The odd row between two layers is open only while it holds a label or the apex
 * of a flat edge. Every segment joins two rows that follow each other, across the channel between them. */
#ifndef SERVER_LAYOUT_MODEL_ENTRIES_H
#define SERVER_LAYOUT_MODEL_ENTRIES_H

#include "server/layout/layout.h"

/* Indices of the two-element arrays below. */
enum { UP, DOWN };
enum { LEFT, RIGHT };
enum { SOURCE, TARGET };

struct link {
    int32_t next, previous;
};

struct list {
    int32_t first, last;
};

/* A record's region is one of these, or else an entry of TABLE_REGIONS. See regions/regions.h. */
enum { HIDDEN = -1, HOME };

/* Each pooled entry starts with its serial: above 0 while alive, else minus the next free entry. A record goes on with
 * its region, and the handle of its twin in that region's engine; there, that is the handle in the whole graph. */
struct record_head {
    int32_t serial, region;
    handle twin;
};

struct node {
    int32_t serial, region;
    handle twin;
    int32_t kind, shape;
    handle parent;
    struct list members;
    struct link sibling;
    struct list edges[2]; /* those of which it is the SOURCE, or TARGET */
    struct list mentions;
    int32_t loop_count, lane_count, member_count;
    int32_t has_layer;       /* it has been given a layer by an earlier pass */
    int32_t layer[2];        /* first and last; they differ only for a group or lane */
    int32_t vertex_layer[2]; /* the layers in which its vertices stand */
    int32_t vertex[2][2];    /* by UP or DOWN, then LEFT or RIGHT; a plain node has one vertex */
    int32_t resistance;      /* learned, in thousandths, as of moved_at */
    int32_t moved_at;        /* a revision */
    int32_t collapsed;       /* it is a group to the user, and a plain node to the phases */
    int32_t recalled;        /* in the open change it comes back with a drawing, but without vertices */
    struct list lifted[2];   /* the edges that it was given as that end, but that are drawn elsewhere */
    struct list resting;     /* its mentions that do not count while something is collapsed */
    int32_t inside;          /* the region of its members, if they have one of their own */
    int32_t titled;          /* it is a container whose title has a place */
    struct link in_region;
    coord width, height, label_width, label_height, padding, header;
    struct frame_spec frame;
    double index;
    coord inset[2]; /* from its first row's centre line up to a container's border, and from its last row's down */
    struct box drawn;
    struct point drawn_label;
};

/* What an edge asks of the layering. */
enum sense {
    SENSE_NONE,    /* nothing: it is undecided, weak, a loop, or held back by constraints */
    SENSE_FORWARD, /* its target below its source */
    SENSE_BACKWARD /* its source below its target */
};

/* Beyond the largest drawing that the limits allow, and small enough for sums. */
#define FARTHEST_POSITION ((coord)1 << 52U)
enum { FARTHEST_LAYER = (1 << 26) - 1 };

enum { PLAIN_WEIGHT = 1000 };

struct edge {
    int32_t serial, region;
    handle twin;
    handle end[2];
    int32_t port[2];
    handle lifted_from[2]; /* the end that was given, where it is not the one that is drawn */
    int32_t lifted_port[2];
    struct link lift[2];
    int32_t weight; /* a weight of 1 is PLAIN_WEIGHT */
    int32_t min_length, weak;
    struct link link[2];
    int32_t sense;
    int32_t turned;   /* it wants to run forward and cannot; such edges form a list */
    int32_t blocked;  /* turned by a constraint or a container, not by a plain cycle */
    int32_t on_cycle; /* it may lie on the path that keeps another edge turned */
    struct link turn;
    int32_t leg[2];       /* top segments: one leg, or for a flat edge one from its apex to each end */
    int32_t label_vertex; /* its label's or apex's vertex */
    int32_t reversed;     /* its single leg starts at the target */
    int32_t flank[2];     /* that end meets a container's side rather than its top or bottom */
    coord label_width, label_height;
    struct point drawn_label;
    int32_t stretch; /* what the layering method adds to min_length, for as long as the sense stands */
    int32_t linked;  /* of a flat chain: in one layer, its target is the next node to the right of its source */
    int32_t mended;  /* its route has left the room that its chain keeps for it */
    int32_t by_hand; /* in a free graph, its route was given, and has at most been repaired since */
};

struct constraint {
    int32_t serial, region;
    handle twin;
    int32_t type;
    struct list mentions, resting;
    struct link peer; /* among the constraints of its type in the home region */
    int32_t has_place, node_count;
    double value;
    struct point place;
};

/* One node named by one constraint. */
struct mention {
    int32_t serial;
    handle constraint, node;
    int32_t place; /* among the nodes as they were given */
    struct link in_constraint, in_node;
};

enum vertex_kind { VERTEX_NODE, VERTEX_BEND, VERTEX_LABEL, VERTEX_APEX, VERTEX_LEFT_SIDE, VERTEX_RIGHT_SIDE };

struct vertex {
    int32_t serial, kind;
    handle owner; /* a node, or an edge */
    int32_t row;
    struct link beside;
    struct list segments[2];
    int64_t key; /* rises along the row, with room between neighbours */
    coord x;
    coord reach[2];  /* the room that it takes to the LEFT and RIGHT of x */
    coord extent[2]; /* and UP and DOWN from its row's centre line */
};

struct segment {
    int32_t serial;
    handle edge; /* none for a piece of a container's side */
    int32_t end[2];
    struct link link[2]; /* link[DOWN] is in the upper vertex's segments[DOWN] */
    int32_t offset[2];   /* where a port puts each end, from the vertex's x */
    /* The rest is for orthogonal routes. */
    int32_t sideways[2]; /* that end leaves its vertex to the side, at the centre line */
    int32_t track[2];    /* 1-based, or 0 if straight; the second is set where it steps aside at `dogleg` */
    int32_t track_count, unused;
    coord terminal[2], dogleg;
};

struct row {
    struct list vertices;
    int32_t vertex_count;
    int32_t residents; /* nodes and ends of groups; in an odd row, label vertices and apexes */
    int32_t apexes;
    int32_t open;   /* odd rows */
    int32_t placed; /* y is set */
    int32_t tracks; /* in the channel below */
    coord y;
    coord extent[2];
    coord core;        /* half the height of its tallest node */
    int64_t crossings; /* in the channel below */
    coord depth;       /* the room that slanting edges want between this layer's band and the next one's */
    coord widest_fan;  /* for orthogonal routes: no vertex's wires into that channel take more room */
    coord busiest_x;   /* and where it has all its tracks */
    coord slant;       /* no segment in the channel below is wider */
};

/* The box around the records of one block of handles. */
struct hull {
    coord low[2], high[2];
    int64_t filled;
};

/* A connected part, or the inside of a group, that an engine of its own draws. Entry 0 has the home region's room. */
struct region {
    int32_t serial;
    handle owner;  /* the group whose inside it is, or none for a part */
    int32_t outer; /* the region in which that group stands */
    int32_t node_count;
    struct list nodes;
    struct link link;     /* among the parts */
    handle pin;           /* one of those that hold it in place, if any does */
    int32_t newest_page;  /* of its engine's saved state; without one it has no engine yet */
    int32_t direction;    /* in which it is drawn */
    int32_t takes_aspect; /* it is so much of the graph that its own shape must meet the aspect ratio */
    int32_t is_new;       /* it has not been drawn yet */
    int32_t first_layer, unused;
    int32_t edition; /* of a part: the revision that collapsed something in it, unless another has changed it since */
    int64_t state_bytes, change_bytes;
    int64_t bend_points;
    struct point origin; /* where its engine's 0, 0 lies on screen */
    struct hull room;    /* around a part, in the graph's frame */
};

/* One saved state of a region's engine, or one change after it. The bytes are in TABLE_PAGE_BYTES. */
struct page {
    int32_t serial, previous;
    int64_t drawing_size, cache_size;
};

enum table_id {
    TABLE_NODES,
    TABLE_EDGES,
    TABLE_CONSTRAINTS,
    TABLE_MENTIONS,
    TABLE_VERTICES,
    TABLE_SEGMENTS,
    TABLE_REGIONS,
    TABLE_PAGES,
    POOL_COUNT,
    TABLE_ROWS = POOL_COUNT,
    TABLE_HULLS,
    TABLE_ROOMS, /* the hull of the parts in each block of regions */
    TABLE_HEAD,
    TABLE_PORTS,  /* by node: an array of struct port */
    TABLE_ROUTES, /* by edge: an array of struct point */
    TABLE_PAGE_BYTES,
    TABLE_PORT_LABELS,   /* by node: an array of struct caption, one for each port, if any has a label */
    TABLE_END_LABELS,    /* by edge: likewise, for its SOURCE and its TARGET */
    TABLE_OPEN_BOXES,    /* by collapsed group: see regions/stow.c */
    TABLE_STOWED_ROUTES, /* by hidden or lifted edge: likewise */
    TABLE_MEMENTOS,      /* by collapsed group: see regions/memento.c */
    TABLE_SLIDES,        /* by node: the number and the offset of each sliding port */
    TABLE_COUNT
};

enum { WHOLE_SIDE = 1000000000 };

struct port {
    int64_t side;
    int64_t offset; /* up to WHOLE_SIDE */
    coord width, height;
    int64_t sliding;
};

struct pool {
    int32_t highest, first_free, alive;
    int32_t apart; /* of the living records, those that are not in the home region */
};

/* The entries of TABLE_HEAD. */
enum { HEAD_TOTALS, HEAD_OPTIONS };

/* What clients are told of the drawing as a whole. It is stored, since a later engine might measure otherwise. */
struct shown {
    struct point low, high;
    int64_t crossings;
};

/* The first and the last layer that has a pin. */
struct pinned {
    int32_t layer[2];
    int64_t count;
};

/* See geometry/crossing_count.h. */
enum counting { COUNTING_NOT_YET, COUNTING_BY_PICTURE, COUNTING_BY_ROWS };

struct totals {
    struct pool pools[POOL_COUNT];
    int32_t serial, revision;
    int32_t first_row, last_row; /* meaningful while there are vertices */
    int32_t containers, mended;  /* how many nodes and edges are that */
    struct list turned;
    struct list lanes; /* those without a parent, linked as siblings */
    struct list constraints[CONSTRAINT_LAST_LAYER + 1];
    int64_t crossings; /* by the order of the rows */
    int64_t counting, pictured_crossings;
    int64_t bend_points;
    coord wear;        /* see change/wear.h */
    coord lane_margin; /* room for what runs along the outside of a lane */
    struct hull hull;
    struct shown shown;
    struct pinned pinned;
    int64_t captioned;             /* how many nodes and edges have captions */
    struct list parts;             /* but for the home region */
    int32_t boxes;                 /* how many groups have an inside */
    int32_t outermost_constraints; /* how many name the first or the last layer */
    int64_t bend_points_apart;     /* in the other regions */
    struct hull last_packed;       /* the room of the part that was added last */
    int64_t packs_downwards;       /* the next goes below that one, and not beside it */
    coord layer_room;              /* the width of a layer that met the aspect ratio, or 0 */
    int64_t layer_room_nodes;      /* and how many nodes there were then */
};

#endif
