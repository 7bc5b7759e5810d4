/* What placement wants beyond short edges: a parent over the middle of its children, and an edge that keeps its slant
 * past its label. Each asks that one distance be a share of another. That is no cost on a difference, so the solver is
 * given the distance that the last solution calls for, a few times over. */
#ifndef SERVER_LAYOUT_PLACE_PROPORTIONS_H
#define SERVER_LAYOUT_PLACE_PROPORTIONS_H

#include "server/layout/model/state.h"

/* The x of to less that of from should be `share` of the x of span[1] less that of span[0]. All are vertices. */
struct proportion {
    int32_t from, to, span[2];
    double share, tolerance; /* the share may be off by so much, which spares old nodes a move */
    coord longest;           /* no more is asked for */
    double price;            /* against 1 for a plain edge */
    double lean;             /* a share of the span's length, whichever way it runs, which is added */
    coord least;             /* if above 0, this is added too, and any greater distance will do */
};
typedef VECTOR(struct proportion) proportion_vector;

/* Those in which a vertex of the window has a part. Segments to rows outside `heeded` do not count. */
proportion_vector proportions_find(struct layout *layout, const struct int_set *window, const int32_t heeded[2]);

#endif
