/* Coffman-Graham layering, and its form for edits (Mai 2009, tables 6 and 16).
 * Gives: layers filled from the last upwards, each with the ready nodes that have the greatest labels. */
#ifndef SERVER_LAYOUT_NAMED_COFFMAN_GRAHAM_H
#define SERVER_LAYOUT_NAMED_COFFMAN_GRAHAM_H

#include "server/layout/layers/dag.h"

/* The items by falling label, for filling layers that way. Labels are given from the other end. */
int_vector coffman_graham_order(const struct dag *dag, int way);
/* Reruns on the nodes that the edit affects. Locked ones stay, and so do those that resist more than they would gain;
 * a node resists more after each move. What it leaves overfull is for bound.h. */
void coffman_graham_amend(struct layering *layering);

#endif
