/* The layout engine: one graph and its drawing, kept up to date change by change.
 *
 * It knows no ids, text, JSON, files or threads. Records are named by handles, which are small dense integers (one
 * range each for nodes, edges and constraints) and part of the stored state. All geometry here is as seen on screen.
 *
 * A change is: any number of put and remove calls, one layout_update, then layout_commit or layout_rollback. After
 * any status but LAYOUT_OK only layout_failure and layout_rollback may be called. Rollback cannot fail and restores
 * the state exactly. The caller has checked its input: handles exist, values are in range, parents form a forest of
 * allowed kinds, and constraints name what they may. */
#ifndef SERVER_LAYOUT_LAYOUT_H
#define SERVER_LAYOUT_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>

#include "protocol/base/buffer.h"
#include "protocol/wire/vocabulary.h"

struct layout;

/* Handles start at 1, and one that is removed is not given out again within the same change. */
typedef int32_t handle;
#define NO_HANDLE 0

enum layout_record { LAYOUT_NODE, LAYOUT_EDGE, LAYOUT_CONSTRAINT };

enum layout_status {
    LAYOUT_OK,
    LAYOUT_NO_MEMORY,
    LAYOUT_CONFLICT,    /* hard constraints contradict each other or containment */
    LAYOUT_LIMIT,       /* too many bend points, or too large for a named method */
    LAYOUT_UNSUPPORTED, /* a combination of options that cannot work */
    LAYOUT_DAMAGED,     /* stored state that this engine cannot have written */
    LAYOUT_STOPPED      /* should_stop said so */
};

struct layout_failure {
    char message[200];
    const char *option;        /* the option at fault, or NULL */
    const handle *constraints; /* for LAYOUT_CONFLICT; valid until the rollback */
    int32_t constraint_count;
};

struct layout_environment {
    int64_t max_bend_points;
    /* Optional. Only reported in layout_work; never decides anything. */
    int64_t (*now_us)(void);
    /* Optional. Calls task(argument, i) for each i below count, in any order and on any threads, and returns when all
     * have. It cannot fail: without threads it runs them itself. */
    void (*run_tasks)(void *context, void (*task)(void *argument, int index), void *argument, int count);
    void *context; /* of both */
    /* Optional. Asked often during layout_update and layout_redo, also on the threads of run_tasks. It can only end
     * the change, never alter its drawing. */
    bool (*should_stop)(void *context);
};

/* An empty graph with the default options, or NULL without memory. */
struct layout *layout_new(const struct layout_environment *environment);
/* The same, in another's environment. */
struct layout *layout_new_like(const struct layout *other);
void layout_free(struct layout *layout);

/* ---- Changing the graph ---- */

struct port_spec {
    enum side side;
    double offset; /* 0 to 1; the caller fills in the default */
    coord width, height;
    struct point label; /* its size; it has a label if both are above 0 */
    bool sliding;       /* the offset is only where it starts */
};

/* What a group or lane may ask of its box, and a group of its inside. All zero asks nothing. */
struct frame_spec {
    coord min_width, min_height;
    coord more_padding[4]; /* by side: what it has beyond `padding`, or less than 0 */
    int32_t has_direction, direction;
    int32_t has_node_spacing, has_layer_spacing;
    coord node_spacing, layer_spacing;
};

struct node_spec {
    enum node_kind kind;
    enum shape shape;
    handle parent;
    coord width, height;             /* a plain node's size; ignored for groups and lanes */
    coord label_width, label_height; /* a plain node's outside label, or a group's or lane's title; else 0 */
    coord padding, header;           /* groups and lanes */
    double index;                    /* lanes */
    struct frame_spec frame;
    bool collapsed; /* a group that is drawn as a box of `width` by `height`, with all inside it hidden */
    const struct port_spec *ports;
    int32_t port_count;
    bool has_hint; /* acts once, in this change */
    struct point hint;
};

struct edge_spec {
    handle source, target;
    int32_t source_port, target_port; /* an index into the node's ports, or -1 */
    double weight;
    int32_t min_length;
    bool weak;
    coord label_width, label_height; /* it has a label if both are above 0 */
    struct point end_labels[2];      /* the sizes of those at its source and its target, likewise */
};

/* As the value of first_layer or last_layer: no other node shares that layer. */
#define LAYER_ALONE (-1.0)

struct constraint_spec {
    enum constraint_type type;
    const handle *nodes; /* movement and pin: the node; order: before, after; else the list */
    int32_t node_count;
    double value;   /* k, strength, or LAYER_ALONE */
    bool has_place; /* a pin's x and y */
    struct point place;
};

/* With *which == NO_HANDLE these add a record and set *which; else they replace that record. Putting what is already
 * there changes nothing. Ties are broken by the order of adding. */
enum layout_status layout_put_node(struct layout *layout, handle *which, const struct node_spec *spec);
enum layout_status layout_put_edge(struct layout *layout, handle *which, const struct edge_spec *spec);
enum layout_status layout_put_constraint(struct layout *layout, handle *which, const struct constraint_spec *spec);
enum layout_status layout_set_options(struct layout *layout, const struct options *options);

/* What a change says of a part of a free graph's drawing. */
enum giving { NOT_GIVEN, GIVEN, HANDED_BACK };

struct node_geometry {
    enum giving place, size[2], label; /* the width and the height count for a group or lane */
    struct box box;
    struct point label_corner;
    bool keeps_centre; /* rather than its corner, if its size has changed */
};

struct edge_geometry {
    enum giving route, label;
    struct span points; /* at least two of struct point, in any alignment */
    struct point label_corner;
};

/* For a record that has been put. They act once, in this change, and only if the graph is free at its end. */
enum layout_status layout_give_node(struct layout *layout, handle node, const struct node_geometry *geometry);
enum layout_status layout_give_edge(struct layout *layout, handle edge, const struct edge_geometry *geometry);
/* Likewise the top-left corner of a label at a port or an end; see layout_caption. */
enum layout_status layout_give_caption(struct layout *layout, enum layout_record kind, handle record, int32_t which,
                                       struct point corner);

/* A node must first be rid of its edges, members and constraints. */
enum layout_status layout_remove_node(struct layout *layout, handle node);
enum layout_status layout_remove_edge(struct layout *layout, handle edge);
enum layout_status layout_remove_constraint(struct layout *layout, handle constraint);

/* What hangs on a node, each in constant time: pass NO_HANDLE for the first; NO_HANDLE comes after the last. */
handle layout_next_edge(const struct layout *layout, handle node, handle edge);
/* The same by the ends that were given, which a collapsed group may stand in for. */
handle layout_next_given_edge(const struct layout *layout, handle node, handle edge);
handle layout_next_member(const struct layout *layout, handle node, handle member);
/* Any one constraint that names the node, or NO_HANDLE. */
handle layout_any_constraint(const struct layout *layout, handle node);

/* Brings the drawing up to date: from scratch where the contract says so, else incrementally. */
enum layout_status layout_update(struct layout *layout);
/* Instead of layout_update: lays everything out again, staying as close to the drawing as stability (0 to 1) says. */
enum layout_status layout_redo(struct layout *layout, double stability);
/* Likewise: lays out those nodes and their members afresh, and the rest at most make room. */
enum layout_status layout_redo_nodes(struct layout *layout, const handle *nodes, int32_t count);
/* Instead of all the above: makes the whole state, handles included, equal to another's. For revert. */
enum layout_status layout_assign(struct layout *layout, const struct layout *other);

const struct layout_failure *layout_failure(const struct layout *layout);
void layout_commit(struct layout *layout);
void layout_rollback(struct layout *layout);

/* ---- Reading the drawing ---- */

/* AS_COMMITTED reads what was there before the open change. */
enum layout_moment { AS_NOW, AS_COMMITTED };

struct node_drawing {
    struct box box;
    int32_t layer;      /* plain nodes */
    struct point label; /* top-left corner of an outside label, or of a group's title */
    bool hidden;
    bool has_layer;     /* not in a free graph */
    struct point title; /* the size of that title, or 0 by 0 if it has no place */
};

struct edge_drawing {
    const struct point *points; /* valid until the next call that changes the layout */
    int32_t point_count;
    struct point label;
    bool reversed, hidden;
};

/* False where the handle names nothing at that moment. */
bool layout_node(const struct layout *layout, handle node, enum layout_moment moment, struct node_drawing *drawing);
bool layout_edge(const struct layout *layout, handle edge, enum layout_moment moment, struct edge_drawing *drawing);
/* The top-left corner of the label of a node's port, or of that at an edge's source (0) or target (1). False if there
 * is none. */
bool layout_caption(const struct layout *layout, enum layout_record kind, handle record, int32_t which,
                    enum layout_moment moment, struct point *corner);
double layout_port_offset(const struct layout *layout, handle node, int32_t port, enum layout_moment moment);
struct options layout_options(const struct layout *layout);
struct box layout_bounds(const struct layout *layout);
int64_t layout_crossings(const struct layout *layout);

/* The records that the open change wrote to, each once. Their drawing may be the same as before, or gone. */
const handle *layout_changed_nodes(const struct layout *layout, int32_t *count);
const handle *layout_changed_edges(const struct layout *layout, int32_t *count);

enum layout_phase { PHASE_CYCLES, PHASE_LAYERS, PHASE_ORDER, PHASE_PLACE, PHASE_ROUTE, PHASE_COUNT };

struct layout_work {
    int64_t visited; /* distinct nodes and bend points looked at */
    int64_t phase_us[PHASE_COUNT];
};

/* Of the open change. */
struct layout_work layout_work(const struct layout *layout);

/* ---- Storing ---- */

/* Each appends the whole state as it is now; or else, before the commit, the open change, at a cost in step with it.
 * The drawing is all that must be kept beside the records. The cache is the rest of the engine's state, and may be
 * thrown away. */
void layout_save_drawing(const struct layout *layout, bool whole, struct buffer *out);
void layout_save_cache(const struct layout *layout, bool whole, struct buffer *out);

struct layout_saved {
    struct span drawing; /* any bytes are safe */
    struct span cache;   /* trusted; may be empty */
    bool whole;
    bool is_old;    /* `drawing` is all that formats 1 and 2 stored for the engine */
    handle highest; /* no record has a higher handle */
};

/* Into a new layout, load an optional whole state, then each later change in order. No phase runs. Then, unless it
 * lacks its cache, call layout_finish_loading. After a failure, free the layout. */
enum layout_status layout_load(struct layout *layout, const struct layout_saved *saved);
bool layout_lacks_cache(const struct layout *layout);
enum layout_status layout_finish_loading(struct layout *layout);

/* One that lacks it only serves to be adopted by another new layout: set its options, add each record in the order of
 * its age, just after reserving its old handle, and call layout_adopt. That moves nothing, and commits. */
enum layout_status layout_reserve_handle(struct layout *layout, enum layout_record kind, handle which);
enum layout_status layout_adopt(struct layout *layout, const struct layout *loaded);
/* That was ever given out. */
handle layout_highest_handle(const struct layout *layout, enum layout_record kind);

#endif
