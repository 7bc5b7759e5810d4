/* Gives DOT's attributes their meaning. A point of Graphviz is a pixel here. */
#ifndef PROTOCOL_FORMATS_DOT_READER_H
#define PROTOCOL_FORMATS_DOT_READER_H

#include "protocol/formats/common/html.h"
#include "protocol/formats/dot/model.h"

#define POINTS_AN_INCH 72.0

/* What Graphviz writes about an earlier layout. */
#define LAYOUT_OUTPUT                                                                                                  \
    "pos bb lp xlp head_lp tail_lp lwidth lheight rects vertices xdotversion _draw_ _ldraw_ _hdraw_ _tdraw_ _hldraw_ " \
    "_tldraw_"

struct dot_reader {
    struct dot_model model;
    struct graph *graph;
    const json_t *settings; /* the graph's own attributes */
    json_t *clusters_by_name;
    bool has_drawing;  /* Graphviz has laid it out, so its sizes are final; and that drawing is to be kept */
    size_t cell_count; /* in all labels so far */
};

/* What a label belongs to, for its escapes and for messages. */
struct dot_owner {
    struct dot_reader *reader;
    const json_t *attributes;
    const char *name, *tail, *head; /* a node or cluster has a name, and an edge has ends */
    bool is_graph;
    int line;
};

/* Gives a new object with the box of each port in the node's label, by name; or NULL. */
json_t *dot_read_node(struct dot_reader *reader, const struct dot_node *node, json_t *record);
/* The record of the cluster that lhead or ltail puts in the place of that end's node, or NULL. */
const json_t *dot_end_cluster(struct dot_reader *reader, const struct dot_edge *edge, bool head);
/* Lists at each node the ends of edges that ask for a port there. Needs the clusters. */
void dot_list_port_uses(struct dot_reader *reader);
/* Adds those ports, so that the node is complete before any edge is read. */
bool dot_read_ports(struct dot_reader *reader, const struct dot_node *node, json_t *record, const json_t *fields);
bool dot_read_edge(struct dot_reader *reader, const struct dot_edge *edge);
void dot_read_constraints(struct dot_reader *reader);

/* Each gives the record the place that Graphviz has written into its attributes, if any. */
void dot_place_node(struct dot_reader *reader, const json_t *attributes, json_t *node);
void dot_place_cluster(struct dot_reader *reader, const json_t *attributes, json_t *cluster);
void dot_place_edge(const struct dot_reader *reader, const json_t *attributes, json_t *edge);

/* Keeps the attributes in `data.dot`, without those that the record says as well. */
void dot_keep(json_t *record, const json_t *attributes, const char *label_attribute);

/* Each gives a new `data.style`. */
json_t *dot_font_style(const struct dot_owner *owner);
json_t *dot_node_style(const struct dot_owner *owner);
json_t *dot_cluster_style(const struct dot_owner *owner);
json_t *dot_edge_style(const struct dot_owner *owner);

void dot_set_link(const struct dot_owner *owner, json_t *style);
void dot_set_font(json_t *style, const char *name, const char *size);
/* Sets a member to the colour, if there is one; the first of a list. */
void dot_set_colour(const struct dot_owner *owner, json_t *style, const char *key, const char *colour);
/* As 0xRRGGBB, or -1. The name is in lower case; the scheme may be empty. */
long dot_named_colour(const char *scheme, const char *name);

/* Appends text with its escapes and entities resolved. Lines that are set left or right set the style's `align`. */
void dot_unescape(const struct dot_owner *owner, const char *raw, struct chars *text, json_t *style);
/* Appends text with only its names put in, as for a link. */
void dot_substitute_names(const struct dot_owner *owner, const char *raw, struct chars *named);
/* An attribute as a new string of plain text, or NULL. HTML loses its markup. */
json_t *dot_plain_text(const struct dot_owner *owner, const char *attribute, json_t *style);

#endif
