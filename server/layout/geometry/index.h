/* The spatial index: which records are drawn in a rectangle on screen, in time that follows the answer.
 *
 * It is under the journal, so a rollback restores it. It holds what it was last told: whoever writes a record's drawing
 * and then asks must put that record first. Every change ends with index_update, so between changes it is true. */
#ifndef SERVER_LAYOUT_GEOMETRY_INDEX_H
#define SERVER_LAYOUT_GEOMETRY_INDEX_H

#include "server/layout/model/frame.h"

/* Reads the record's drawing again: a node's box, ports and labels, or an edge's route and labels. A record that was
 * removed, or an edge without a route, leaves the index. */
void index_put_node(struct layout *layout, handle node);
void index_put_edge(struct layout *layout, handle edge);
/* Puts every record that the open change has written. */
void index_update(struct layout *layout);
/* Forgets everything, and puts all records. */
void index_rebuild(struct layout *layout);

/* The nodes, groups and lanes, or the edges, of which something may touch the area: all that do, and some that are only
 * near. They are in the order of adding, in the pass's arena. A container counts with its whole inside. */
int_vector index_nodes_in(struct layout *layout, struct area area);
int_vector index_edges_in(struct layout *layout, struct area area);

/* A node, a label of an edge, or the stretch of its route from one point to a later one. */
struct piece {
    handle record;
    int32_t first, last; /* 0 and 0 unless it is a stretch */
};
typedef VECTOR(struct piece) piece_vector;

/* The same piece by piece, so that a long edge costs only what lies in the area. They come in no particular order.
 * Gives false, with some of them, if there are more than `limit`. */
bool index_pieces_in(struct layout *layout, enum layout_record kind, enum layout_moment moment, struct area area,
                     int32_t limit, piece_vector *pieces);
/* By the order in which their records were added, and then along the route. */
void index_sort_pieces(struct layout *layout, enum layout_record kind, piece_vector pieces);
/* The last point of the stretch that starts at `first`. */
int32_t index_stretch_end(const struct point *points, int32_t count, int32_t first, struct area *hull);

#endif
