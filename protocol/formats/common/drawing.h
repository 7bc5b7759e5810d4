/* A snapshot as the writers need it. */
#ifndef PROTOCOL_FORMATS_COMMON_DRAWING_H
#define PROTOCOL_FORMATS_COMMON_DRAWING_H

#include "protocol/formats/common/places.h"

struct drawing {
    const json_t *snapshot, *nodes, *edges, *options;
    const json_t *whole; /* what a reader noted about its file, or NULL */
    json_t *nodes_by_id, *edges_by_id;
    json_t *members; /* of each node that has any, by its id; under "" those without a parent */
    json_t *outline; /* the nodes, each followed by all that is inside it */
    struct rect bounds;
    const struct write_options *wanted;
    struct format_report *report;
};

/* False where a record has no id or names a node that is not there. */
bool drawing_begin(struct drawing *drawing, const json_t *snapshot, struct format_report *report);

/* The node that a member of a record names, such as "parent" or "source". */
json_t *drawing_node(const struct drawing *drawing, const json_t *record, const char *key);
json_t *drawing_members(const struct drawing *drawing, const json_t *node);
int drawing_depth(const struct drawing *drawing, const json_t *node);
/* The innermost node that is or holds both, or NULL. */
const json_t *drawing_common_ancestor(const struct drawing *drawing, const json_t *a, const json_t *b);
bool drawing_has_splines(const struct drawing *drawing);
bool drawing_is_free(const struct drawing *drawing);
/* The node itself, or if it is hidden, the collapsed group that is drawn in its place. */
json_t *drawing_shown_for(const struct drawing *drawing, const json_t *node);
/* A drawing of only what shows, for formats that cannot collapse a group. Warns if anything is hidden. */
bool drawing_as_shown(const struct drawing *whole, struct drawing *shown);

/* Whether two records have the same text, or none, in a member. */
bool same_member(const json_t *a, const json_t *b, const char *key);

/* An edge's route as corners, for formats without curves. */
struct path drawing_corners(const struct drawing *drawing, const json_t *edge);

struct rect port_rect(const json_t *node, const json_t *port);

#endif
