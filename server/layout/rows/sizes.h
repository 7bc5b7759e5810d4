/* How much room each vertex takes, and how far apart neighbours must stand. */
#ifndef SERVER_LAYOUT_ROWS_SIZES_H
#define SERVER_LAYOUT_ROWS_SIZES_H

#include "server/layout/model/frame.h"

/* A container is so much wider than its title. */
#define TITLE_MARGIN (16 * PIXEL)

/* Between an edge and its label. */
#define LABEL_CLEARANCE (4 * PIXEL)

/* A label at an end of an edge takes so much more than its size. */
#define END_LABEL_ROOM (12 * PIXEL)

/* To either side of the label of a flat edge that is one line. */
#define FLAT_LABEL_MARGIN (10 * PIXEL)

/* Nodes and labels, with the offsets of ports. Needs chains; ordering needs this. */
void sizes_measure_nodes(struct layout *layout);
/* Groups and lanes. Needs the order, since a container is as tall as what stands between its sides. Gives those that
 * it measured. */
int_vector sizes_measure_containers(struct layout *layout);

/* The least distance between the x of two neighbours in a row. */
coord least_distance(const struct layout *layout, const struct vertex *left, const struct vertex *right);
/* Whether they are sides of lanes that must lie on one line. */
bool sides_touch(const struct layout *layout, const struct vertex *left, const struct vertex *right);
/* On screen: that of a container whose title has room between its ports. */
coord width_for_title(const struct layout *layout, handle container);
coord least_breadth(const struct layout *layout, handle container);
/* The row from which its top is measured. */
int32_t node_top_row(const struct layout *layout, const struct node *node);
/* A node's own box, where it now stands. */
struct area node_core(const struct layout *layout, handle node);

#endif
