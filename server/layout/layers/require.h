/* Makes one more arc hold, by pushing down or pulling up, whichever moves less.
 *
 * Only arcs that hold now are followed, and they still hold afterwards. So new arcs can be taken one at a time, and
 * the search never leaves the layers between the arc's two ends before it meets a cycle. */
#ifndef SERVER_LAYOUT_LAYERS_REQUIRE_H
#define SERVER_LAYOUT_LAYERS_REQUIRE_H

#include "server/layout/layers/arcs.h"

/* What stood in the way: the arcs of a cycle, or of the paths to locked nodes, whose locks are arcs with a constraint.
 */
struct obstacle {
    arc_vector arcs;
    bool locked;
};

/* Whether `lower` now lies at least `length` below `upper`. If not, nothing has changed. */
bool require_gap(struct layering *layering, int32_t upper, int32_t lower, int32_t length, struct obstacle *obstacle);
/* Leaves the obstacle's newest edge undecided. False if it has none. */
bool obstacle_release_edge(struct layering *layering, const struct obstacle *obstacle);
/* As require_gap for a constraint or containment: edges in the way are left undecided, and all else is a conflict. */
void insist_on_gap(struct layering *layering, int32_t upper, int32_t lower, int32_t gap, handle constraint);
/* Moves a plain node to that layer and holds it there, as insistently. False if constraints forbid it. */
bool insist_on_layer(struct layering *layering, handle node, int32_t layer);
/* Moves a plain node to that layer with all that its arcs push. False, with nothing changed, if that is a locked one.
 */
bool push_to_layer(struct layering *layering, handle node, int32_t layer);

#endif
