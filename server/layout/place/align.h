/* Finds the x of the vertices in a window, with all others where they stand.
 *
 * It minimises the weighted width of segments, plus a charge for each pixel that an old node moves, subject to the
 * gaps. The gaps to vertices outside the window are only dear, not unbreakable, so there is always an answer, and the
 * force on them says where the window should grow. */
#ifndef SERVER_LAYOUT_PLACE_ALIGN_H
#define SERVER_LAYOUT_PLACE_ALIGN_H

#include "server/layout/model/state.h"

/* A vertex outside the window that is pushed harder than it is worth keeping still. */
struct pressure {
    int32_t vertex;
    int hand; /* the way it is pushed */
    bool must_yield;
};

struct alignment {
    int32_t near_count; /* so many of the window's first vertices are close to the edit, and move more readily */
    int32_t heeded[2];  /* segments to rows above or below these are ignored */
    bool merges_bends;  /* keeps long edges upright as one variable each: much quicker, a little wider */
    bool snaps;         /* segments pull the harder the nearer to straight they now are */
    bool is_rough;      /* by solve/relax.h, for a window without a rim. Pins do not hold, and lanes need not touch */
    int64_t budget;     /* in the solver's steps, or 0 for any number. If they reach it, the answer means nothing */
    /* The answer. */
    int64_t steps;
    bool settled; /* no gap and no pin is broken */
    VECTOR(struct pressure) pressures;
    coord shortfall[2]; /* the most by which a gap is broken at the rim on that side */
    int_vector jammed;  /* vertices that are squeezed between pins */
    coord *x;           /* parallel to the window */
};

/* The window holds either all vertices of a container's side, or none. */
void align_window(struct layout *layout, const struct int_set *window, struct alignment *alignment);
/* What a pixel of the segment's width costs, where a plain edge costs SEGMENT_PRICE. */
int64_t segment_price(const struct layout *layout, int32_t segment);
/* The vertex with which that end of a segment lines up. On a container's face it is the node where the flow inside
 * starts or ends, so that the main path runs straight through; or 0 if there is none. */
int32_t aligned_vertex(const struct layout *layout, const struct segment *segment, int end);
enum { SEGMENT_PRICE = 1 << 16 };

#endif
