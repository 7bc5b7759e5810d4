/* Which parts a change joins. Nodes are connected by edges, by constraints and by lying in one group; and all are where
 * lanes, a constraint or an option speak of the drawing's layers as a whole. A node that is dropped on a part joins it.
 */
#ifndef SERVER_LAYOUT_REGIONS_PARTS_H
#define SERVER_LAYOUT_REGIONS_PARTS_H

#include "server/layout/regions/plan.h"

/* What is one part after the change. */
struct union_of_parts {
    int32_t leader; /* in the union-find; the rest counts only where that is itself */
    int32_t part;   /* the one that the others join */
    int32_t size, joined;
    int32_t first_serial;
    bool anchored, pinned;
};

struct parts {
    struct plan *plan;
    int32_t home_size; /* before any node moves */
    bool anchored;
    struct int_set keys; /* nodes that had no part, and -1 minus each part that is concerned */
    VECTOR(struct union_of_parts) unions;
};

bool is_one_part(const struct layout *layout);
/* Makes parts for the new ones. The nodes of those that join another become strays. */
struct parts parts_join(struct plan *plan);
/* For a node that is still in its old region. */
int32_t parts_find(struct parts *parts, handle node);

#endif
