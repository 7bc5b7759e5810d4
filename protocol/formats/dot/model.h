/* A DOT file as Graphviz understands it, before any attribute is given a meaning. Attributes are JSON objects of the
 * lexer's values, with the defaults filled in. Nodes and subgraphs are named by their indices. */
#ifndef PROTOCOL_FORMATS_DOT_MODEL_H
#define PROTOCOL_FORMATS_DOT_MODEL_H

#include "protocol/formats/dot/lexer.h"

enum { DOT_ROOT = 0 };

struct dot_node {
    json_t *name, *attributes;
    int line;
    int cluster;        /* this and the rest are the reader's */
    int first_port_use; /* twice an edge's index, plus 1 at its head, plus 1; or 0 for none */
    json_t *id, *ordering;
};

struct dot_edge {
    int tail, head, line;
    json_t *attributes;   /* NULL while there are none */
    int next_port_use[2]; /* this and the rest are the reader's, for the tail and the head */
    json_t *ports[2];
};

struct dot_subgraph {
    json_t *name; /* or NULL */
    json_t *attributes, *node_defaults, *edge_defaults;
    json_t *children, *members; /* names to indices; those of inner subgraphs are members too */
    int parent, line;
    int cluster; /* the reader's: itself, or else the nearest cluster around it */
    json_t *record;
};

struct dot_model {
    bool directed, strict;
    struct dot_node *nodes;
    struct dot_edge *edges;
    struct dot_subgraph *subgraphs;
    size_t node_count, edge_count, subgraph_count;
    size_t node_capacity, edge_capacity, subgraph_capacity;
    json_t *nodes_by_name, *edges_by_key;
    json_t *attribute_lines; /* where each name is first set */
    size_t expansion;        /* about the bytes that the file takes with its defaults and edge sets written out */
    struct format_report *report;
};

/* One end of an edge statement. */
struct dot_end {
    int node;
    json_t *port; /* or NULL */
};

bool dot_parse(struct dot_model *model, const char *text, const struct read_options *options,
               struct format_report *report);

void dot_model_begin(struct dot_model *model, struct format_report *report);

/* These find or make their thing within a subgraph. They give -1 or false past a limit. */
int dot_subgraph_in(struct dot_model *model, int parent, json_t *name, int line);
int dot_node_in(struct dot_model *model, int subgraph, const char *name, int line);
bool dot_connect(struct dot_model *model, struct dot_end tail, struct dot_end head, json_t *defaults, json_t *given,
                 int line);
bool dot_assign(struct dot_model *model, json_t *attributes, json_t *given, int line);

/* A new object of the node or edge defaults that hold in a subgraph. */
json_t *dot_defaults_in(const struct dot_model *model, int subgraph, int kind);

/* NULL where it is missing or empty, which DOT takes as its default. */
const char *dot_get(const json_t *attributes, const char *name);
bool dot_is_true(const json_t *attributes, const char *name, bool fallback);

#endif
