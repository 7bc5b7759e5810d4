/* What one change asks of each region. All of it is in the change's arena. */
#ifndef SERVER_LAYOUT_REGIONS_PLAN_H
#define SERVER_LAYOUT_REGIONS_PLAN_H

#include "server/layout/model/frame.h"
#include "server/layout/model/records.h"

enum { RECORD_POOLS = TABLE_CONSTRAINTS + 1 };

struct demand {
    bool restarts; /* nothing of the old drawing counts, not even pins */
    enum scope scope;
    double stability;
};

struct task {
    int32_t region;
    int_vector gone[RECORD_POOLS]; /* twins */
    int_vector put[RECORD_POOLS];  /* records */
    bool is_respaced;              /* its options may have changed */
    bool afresh;                   /* its old drawing is not worth keeping */
    bool anchored;                 /* a hint or a pin says where it lies */
    bool is_drawn;                 /* its engine has run */
    bool is_located;               /* and it is meant to lie where that has put it */
    struct area area;              /* then the owner's box on screen, or a part's room in the frame */
};

/* The edges across the borders of boxes that the change has concerned. */
struct bridges {
    struct int_set to_route;
    struct int_set drawn; /* by an engine, from end to end */
};

struct plan {
    struct layout *layout;
    struct demand demand;
    bool is_sequel;         /* an earlier plan of this change has been carried out */
    bool restores;          /* the drawing comes from a memento, and no task runs */
    bool regroups;          /* all regions are found anew */
    struct int_set strays;  /* the nodes whose region may be another now */
    struct int_set regions; /* parallel to `tasks` */
    VECTOR(struct task *) tasks;
    int32_t edited[RECORD_POOLS]; /* so many of the dirty come from the change itself */
    struct int_set dirty[RECORD_POOLS];
    struct int_set hinted; /* parallel to `hints` */
    VECTOR(struct hint) hints;
    struct int_set new_constraints;
    int_vector new_parts; /* in the order added */
    int_vector clashes;   /* pairs of nodes whose parts must become one */
    struct bridges *bridges;
};

struct plan *plan_new(struct layout *layout, struct demand demand, struct bridges *bridges);
/* Unless it has a hint already. */
void plan_hint_at(struct plan *plan, handle node, struct hint hint);
/* Makes one if there is none. */
struct task *plan_task(struct plan *plan, int32_t region);
/* NULL if there is none. */
struct task *plan_find_task(const struct plan *plan, int32_t region);
const struct hint *plan_hint(const struct plan *plan, handle node);
/* Whether the change says where the node goes, and then where on screen. */
bool plan_place_of(const struct plan *plan, handle node, struct point *corner);
/* Where a pin must be told to hold its node, once that has come to other rows. False if anywhere will do. */
bool plan_pinned_place(const struct plan *plan, handle pin, struct point *corner);
/* Marks the edges and constraints of the node, and of all that lies in it. */
void plan_touch_within(struct plan *plan, handle node);

static inline const struct node *committed_node(const struct layout *layout, handle id) {
    return table_committed(&layout->tables[TABLE_NODES], id);
}

static inline const struct edge *committed_edge(const struct layout *layout, handle id) {
    return table_committed(&layout->tables[TABLE_EDGES], id);
}

static inline bool plan_edits(const struct plan *plan, enum table_id pool, int32_t id) {
    int32_t place = int_set_find(&plan->dirty[pool], id);
    return place >= 0 && place < plan->edited[pool];
}

/* Whether it is alive and not hidden. */
static inline bool shows(const struct layout *layout, enum table_id pool, int32_t id) {
    return head_at(layout, pool, id)->serial > 0 && head_at(layout, pool, id)->region != HIDDEN;
}

#endif
