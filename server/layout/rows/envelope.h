/* What a node needs around itself: its sized ports, its outside label, its loops, and the stubs that lead from a port
 * on any side to the top or bottom face. All of that stays inside the node's envelope, so the other phases see only a
 * box whose edges leave at the top and bottom. */
#ifndef SERVER_LAYOUT_ROWS_ENVELOPE_H
#define SERVER_LAYOUT_ROWS_ENVELOPE_H

#include "server/layout/rows/fittings.h"

/* False where the envelope is just the node. */
bool node_has_fittings(const struct layout *layout, handle node);
/* The node's edges must have their chains. Takes memory from the pass's arena. */
struct envelope envelope_around(struct layout *layout, handle node, struct area core);
/* The corners from the edge's port to where the stub runs upright to the face. Gives their number. */
int32_t envelope_stub(const struct layout *layout, const struct envelope *envelope, handle edge, int end,
                      struct point stub[LONGEST_STUB]);

/* The side along which the stub of that end runs to reach that face: LEFT, RIGHT, or -1 if there is no such stub. */
int stub_flank(const struct layout *layout, handle edge, int end, int face);

#endif
