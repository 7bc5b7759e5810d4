/* Groups and lanes whose boxes follow from their members. */
#ifndef SERVER_LAYOUT_FREE_CONTAINERS_H
#define SERVER_LAYOUT_FREE_CONTAINERS_H

#include "server/layout/free/arranger.h"

/* Draws each waiting container round its members that have a place, or at the place that it was given. */
void containers_fit(struct arranger *arranger);

#endif
