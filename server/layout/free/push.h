/* Pushing one way, as a person does with a space tool.
 *
 * What moves pushes what is in its way, its parent's border, and what follows it by an edge, each once the gap between
 * them has shrunk to the spacing. Those are separation constraints between neighbours from the index, and a push is
 * their least solution: a longest-path search that reaches only what must move.
 * Gives: no new overlap and no pair that changes sides; containers hold what they held, and lanes fill their pools. */
#ifndef SERVER_LAYOUT_FREE_PUSH_H
#define SERVER_LAYOUT_FREE_PUSH_H

#include "server/layout/free/arranger.h"

/* Prices are lengths: so much more edge, or so much more travel of one node, is as bad. */
typedef int64_t price;
#define ANY_PRICE (INT64_MAX / 8)

struct shove {
    handle node;
    bool grows; /* only the container's border moves */
    coord length;
};
typedef VECTOR(struct shove) shove_vector;

/* One way to get the room. */
struct demand {
    struct heading heading;
    shove_vector shoves;
    handle cause;       /* what the room is for, if it is drawn; it stays, and its members are in nobody's way */
    bool passes_cause;  /* nor is it in the way itself */
    bool overruns;      /* only containers and their lanes give way; room among the neighbours is made afterwards */
    int_vector anchors; /* nodes that must stay */
    double surcharge;   /* the share by which this way is worse than its travel says */
};

struct push {
    const struct demand *demand;
    shove_vector shoves;
    price price;
};

/* The cheapest way to meet one of the demands. False if none is possible within the limit. Changes nothing. */
bool push_find(struct arranger *arranger, const struct demand *demands, int count, price limit, struct push *found);
void push_apply(struct arranger *arranger, const struct push *push);
/* Both of those, at any price. */
bool push_try(struct arranger *arranger, const struct demand *demands, int count);

struct demand single_demand(struct layout *layout, struct heading heading, struct shove shove, handle cause);

/* The least room along the flow between the ends of an edge. */
coord edge_gap(const struct layout *layout, handle edge, int axis, coord spacing);

#endif
