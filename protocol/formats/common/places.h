/* A file's own drawing, as the members that a free graph is given. */
#ifndef PROTOCOL_FORMATS_COMMON_PLACES_H
#define PROTOCOL_FORMATS_COMMON_PLACES_H

#include "protocol/formats/common/graph.h"

/* Start with {0}. */
struct path {
    struct xy *points; /* for heap_release */
    size_t count, capacity;
};

void path_add(struct path *path, struct xy point);
/* Takes the corners over, and gives the same line as the control points of straight curves. */
struct path path_as_spline(struct path corners);
/* Adds a straight curve from the last point. */
void path_add_straight(struct path *spline, struct xy to);
/* Half way along its corners. */
struct xy path_middle(struct path path);

/* Of a node, which must have its kind and `collapsed` by now. */
void place_node(struct graph *graph, json_t *node, struct rect box);
void place_label(json_t *record, struct rect box);
void place_caption(json_t *caption, struct rect box);
/* On the side of the node's box that is nearest to `centre`. */
void place_port(json_t *port, struct rect node, struct xy centre);
/* Takes the path over. One of fewer than two points is left to the server. */
void place_route(json_t *edge, struct path path);

/* Whether the second edge has a route, and the first the same one. */
bool same_route(const json_t *edge, const json_t *as_read);
/* The same for the places of their labels. */
bool same_label_place(const json_t *record, const json_t *as_read);

#endif
