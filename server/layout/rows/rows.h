/* Vertices in their rows, and the segments between them. Each call marks what later phases must look at. */
#ifndef SERVER_LAYOUT_ROWS_ROWS_H
#define SERVER_LAYOUT_ROWS_ROWS_H

#include "server/layout/model/state.h"

/* A vertex with more segments is a hub. An edit beside one leaves it alone unless it must move, so that the edit does
 * not cost the hub's degree. */
enum { HUB_SEGMENTS = 48 };

static inline bool is_layer_row(int32_t row) {
    return row % 2 == 0;
}

/* The next layer's row, or the open row before it. */
static inline int32_t row_beyond(const struct layout *layout, int32_t row, int way) {
    int32_t next = row + sign_of(way);
    return is_layer_row(next) || row_at(layout, next)->open ? next : next + sign_of(way);
}

static inline bool has_vertices(const struct layout *layout) {
    return totals_at(layout)->pools[TABLE_VERTICES].alive > 0;
}

/* Whether they are so full of bend points that only a rough drawing is worth its time. */
static inline bool rows_are_dense(const struct layout *layout) {
    enum { FEWEST_BENDS = 100000, BENDS_A_NODE = 16 };
    return totals_at(layout)->bend_points > most(FEWEST_BENDS, (int64_t)BENDS_A_NODE * home_count(layout, TABLE_NODES));
}

/* Whether it has another x than before the change. */
static inline bool vertex_shifted(const struct layout *layout, int32_t id) {
    return vertex_at(layout, id)->x != ((const struct vertex *)table_committed(&layout->tables[TABLE_VERTICES], id))->x;
}

/* The next segment down a leg, or 0 at its end. */
static inline int32_t segment_below(const struct layout *layout, int32_t segment) {
    const struct vertex *lower = vertex_at(layout, segment_at(layout, segment)->end[DOWN]);
    return is_passage(lower) ? lower->segments[DOWN].first : 0;
}

#define FOR_EACH_IN_LEG(id, layout, top) for (int32_t id = (top); id; (id) = segment_below(layout, id))

/* The vertex after which one at x belongs, or 0 for the front. `near`, if any, is in this row or one next to it. */
int32_t row_spot(const struct layout *layout, int32_t row, coord x, int32_t near);
/* A fresh vertex at x, which the ordering will look at. */
int32_t vertex_insert(struct layout *layout, enum vertex_kind kind, handle owner, int32_t row, coord x, int32_t near);
void vertex_move(struct layout *layout, int32_t vertex, coord x);
/* Removes it with the pieces of sides and the whole edges that end at it. */
void vertex_remove(struct layout *layout, int32_t vertex);
void vertex_unlink(struct layout *layout, int32_t vertex);
void vertex_link(struct layout *layout, int32_t vertex, int32_t after);
/* Links the row anew in that order, which holds all its vertices. */
void row_relink(struct layout *layout, int32_t row, const int32_t *vertices, int32_t count);
void vertex_resize(struct layout *layout, int32_t vertex, const coord reach[2], const coord extent[2]);
/* Whether it has more segments than that, in as many steps. */
bool vertex_busier_than(const struct layout *layout, int32_t vertex, int32_t count);
/* The vertex of the same side in the next row, or 0. */
int32_t side_beyond(const struct layout *layout, int32_t vertex, int way);

int32_t segment_make(struct layout *layout, handle edge, int32_t upper, int32_t lower);
/* The segment by which the edge meets that end's node. The edge must have its chain. */
int32_t edge_end_segment(const struct layout *layout, handle edge, int end);
/* The face of that end's node at which the edge arrives: UP or DOWN. */
int edge_face(const struct edge *edge, int end);
/* The first flat edge that leads from this vertex towards that hand, or NO_HANDLE. */
handle first_flat_edge(const struct layout *layout, int32_t vertex, int hand);
void edge_unchain(struct layout *layout, handle edge);
/* Takes the edge out of the layering too, and leaves it to be decided again. */
void edge_withdraw(struct layout *layout, handle edge);
/* Removes the node's vertices. */
void node_remove_vertices(struct layout *layout, handle node);
void node_count_as_resident(struct layout *layout, const struct node *node, int change);

/* Gives each segment that passes an odd row a vertex in it, or takes them out again. */
void row_open(struct layout *layout, int32_t row);
void row_close(struct layout *layout, int32_t row);
/* Draws first_row and last_row in to the rows that have vertices. */
void rows_trim(struct layout *layout);
/* Forgets every vertex, segment and row, but for the y of rows that pins hold. */
void rows_clear(struct layout *layout);

#endif
