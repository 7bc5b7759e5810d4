/* Takes the edges at a box's terminals on to its border. */
#ifndef SERVER_LAYOUT_REGIONS_LANDING_H
#define SERVER_LAYOUT_REGIONS_LANDING_H

#include "server/layout/regions/twins.h"

/* Its areas are on screen, from the engine's origin. */
struct border {
    const struct job *job;
    handle owner;
    int flow;             /* the axis */
    int_vector terminals; /* in the engine */
    struct area box;
};

/* The most that rounding puts between two points in line. */
enum { IN_LINE = 2 };

/* Once the box and its ports stand. */
void land_edges(const struct border *border);

#endif
