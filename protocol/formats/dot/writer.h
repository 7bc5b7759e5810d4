/* DOT out: each record's attributes, which are those kept from the file, or else made from its style, brought in line
 * with what the record now says and with the geometry that `neato -n2` takes as given. */
#ifndef PROTOCOL_FORMATS_DOT_WRITER_H
#define PROTOCOL_FORMATS_DOT_WRITER_H

#include <stdio.h>

#include "protocol/formats/common/drawing.h"
#include "protocol/formats/dot/reader.h"

struct dot_writer {
    const struct drawing *drawing; /* points to the next */
    struct drawing shown;
    bool directed;
    json_t *names; /* in the file, by node id */
    FILE *out;
};

/* ---- write.c ---- */

/* Names the nodes that show. */
bool dot_writer_begin(struct dot_writer *writer, const struct drawing *drawing, FILE *out);
/* In quotes only where dot would put them. */
void dot_put_id(const char *text, FILE *out);
/* An edge to a cluster is written to a node in it: the one that the file named, if it is still there. */
const char *dot_end_name(const struct dot_writer *writer, const json_t *edge, bool at_head);

/* ---- write_attributes.c ---- */

struct xy dot_point(const struct dot_writer *writer, double x, double y);
/* The control points of an edge with those attributes, short of its arrowheads. */
struct path dot_spline(const struct dot_writer *writer, const json_t *attributes, const json_t *edge);

/* A group or lane that has members. An empty one is written as a node, since Graphviz would leave it out. */
bool dot_is_cluster(const struct dot_writer *writer, const json_t *node);

/* Each gives a new object. */
json_t *dot_graph_attributes(const struct dot_writer *writer);
json_t *dot_cluster_attributes(const struct dot_writer *writer, const json_t *cluster);
json_t *dot_node_attributes(const struct dot_writer *writer, const json_t *node);
json_t *dot_edge_attributes(const struct dot_writer *writer, const json_t *edge);

#endif
