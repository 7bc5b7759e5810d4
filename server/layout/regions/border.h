/* The border of a box, around what its engine has drawn.
 * Gives: the members keep the padding and header; sliding ports lie where their terminals do; and the edges of such a
 * port run on to it. */
#ifndef SERVER_LAYOUT_REGIONS_BORDER_H
#define SERVER_LAYOUT_REGIONS_BORDER_H

#include "server/layout/regions/twins.h"

/* Once the twins have been read. Gives the box on screen. */
struct area border_fit(const struct job *job);

#endif
