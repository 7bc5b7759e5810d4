/* The obstacle router. It knows only what is drawn, on screen, and finds that through the index.
 *
 * Needs: the index is up to date (geometry/index.h), and the edge's ends are drawn.
 * Gives: the cheapest way that it finds in the graph's routing, by the prices of route/prices.h, within the innermost
 * group that holds both ends. Where there is no clear way, it gives the least faulty one and says so. No other route
 * moves. Memory comes from the pass's arena. */
#ifndef SERVER_LAYOUT_ROUTE_ROUTER_H
#define SERVER_LAYOUT_ROUTE_ROUTER_H

#include "server/layout/geometry/path.h"

/* Routes the edges afresh, loops too, each in view of the others, and places their labels. Their old routes are
 * ignored. Writes the drawing and the index. Gives how many found no clear way. */
int32_t router_route_edges(struct layout *layout, int_vector edges);

/* One end of a stretch. All zero is the edge's own end: its port, or any side of its node. */
struct stretch_end {
    bool is_point;
    struct point at;
    /* The way in which the kept part of the route points into the stretch, as (-1, 0), (0, 1) and so on, or zero. An
     * orthogonal stretch goes straight on from there, or pays for a bend; it never doubles back. */
    struct point heading;
};

struct way {
    point_vector corners; /* from the source's side to the target's, both ends too; corners even for a spline */
    int64_t price;
    bool is_clear;
};

/* Finds a stretch of the edge between ends[SOURCE] and ends[TARGET], and writes nothing. The edge's own route and
 * labels are not in its way. */
struct way router_find(struct layout *layout, handle edge, const struct stretch_end ends[2]);
enum { ANY_BENDS = 1 << 14 };
/* A way for the whole edge, orthogonal ones with at most so many bends, that is cheaper than its written route by more
 * than `gain`. It has no corners if there is none, or in a crowd, where none is looked for. */
struct way router_find_better(struct layout *layout, handle edge, int64_t gain, int32_t most_bends);
/* The points of a route along the corners: those that turn, or for a spline the widest curves that stay clear. */
point_vector router_shape(struct layout *layout, handle edge, point_vector corners);
/* Writes the points as they are, and puts the edge in the index. No points take its route away. */
void router_write(struct layout *layout, handle edge, point_vector points);

/* Whether points in the graph's routing, which may be only a stretch of the edge, pass through no node, port, title or
 * label of another edge, and hide no other edge. */
bool router_is_clear(struct layout *layout, handle edge, point_vector points);

#endif
