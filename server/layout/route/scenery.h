/* What is drawn in and around an area, read from the rows there. It costs their whole width. */
#ifndef SERVER_LAYOUT_ROUTE_SCENERY_H
#define SERVER_LAYOUT_ROUTE_SCENERY_H

#include "server/layout/geometry/solid.h"
#include "server/layout/route/draft.h"

/* No route strays further than this above or below the rows of its chain and of the containers at its ends. */
#define FARTHEST_STRAY (48 * PIXEL)
/* Lines closer than this are one to the eye. */
#define ONE_LINE (3 * PIXEL / 2)

typedef VECTOR(struct area) area_vector;

struct scenery {
    VECTOR(struct solid) solids;
    area_vector lines;    /* the pieces of orthogonal routes on which an edge may not lie */
    area_vector joinable; /* those on which it may: they leave its source, or arrive at its target */
    area_vector borders;  /* of boxes, on which it had better not */
    area_vector titles;   /* of groups, through which it had better not */
    bool is_crowded;      /* too much to be read, and so empty */
};

/* Whether the rows keep no room for some of its route: it was mended, or it runs along a container's side. */
bool edge_is_unguarded(const struct layout *layout, const struct edge *edge);
/* The edge's written route, in the frame. */
point_vector written_route(struct layout *layout, handle edge);
struct area written_label(const struct layout *layout, const struct edge *edge);
/* Where pictures write a group's title, at the left of its header; or false if it has none. */
bool group_title(const struct layout *layout, const struct node *node, struct area *title);
/* Where a route may go instead of its draft. */
struct area room_to_stray(struct draft draft);
/* The first or last row that can have anything drawn at that y. */
int32_t row_reaching(const struct layout *layout, coord y, int way);
/* Whether the rows around the area have no more vertices than that. */
bool scenery_is_within(const struct layout *layout, struct area area, int32_t vertices);
/* The room that a port of a container keeps to itself, or false if it has no size. */
bool port_solid(struct area port, struct solid *solid);

struct nearby {
    struct int_set nodes, edges;
};

/* The nodes and edges that may lie in the area, and some more; or false once the edges pass the limit. */
bool scenery_find(struct layout *layout, struct area area, int32_t limit, struct nearby *found);
/* What that edge must keep clear of there, but for its own label. */
struct scenery scenery_around(struct layout *layout, handle edge, struct area area);
/* The same at its own two nodes alone, which costs no row. */
struct scenery scenery_at_ends(struct layout *layout, handle edge);
/* Whether the route passes through any of its solids. */
bool scenery_blocks(struct scenery scenery, point_vector route, bool curved);

#endif
