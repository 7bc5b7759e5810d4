/* A GraphML document and the graph that stands for it. A node that holds a graph is a group. */
#ifndef PROTOCOL_FORMATS_GRAPHML_MODEL_H
#define PROTOCOL_FORMATS_GRAPHML_MODEL_H

#include "protocol/formats/common/drawing.h"
#include "protocol/formats/xml/xml.h"

enum { GRAPHML_NODE, GRAPHML_EDGE };

/* What a key's name can mean to us. */
enum graphml_field { FIELD_LABEL, FIELD_NAME, FIELD_WIDTH, FIELD_HEIGHT, FIELD_X, FIELD_Y, FIELD_WEIGHT, FIELD_COUNT };

struct graphml {
    struct xml_document document;
    struct xml *top;                    /* the graph that is read */
    struct xml_map keys;                /* by id */
    struct xml *fields[2][FIELD_COUNT]; /* the key for each, of nodes and of edges */
    const char *defaults[2][FIELD_COUNT];
    struct xml_map elements[2]; /* nodes and edges, by their records' ids */
    struct graph *graph;
};

/* Parses the text and fills the graph.  */
bool graphml_open(struct graphml *graphml, const char *text, struct graph *graph);

/* The <data> of a node or edge for a field, or NULL. */
struct xml *graphml_data(const struct graphml *graphml, const struct xml *element, enum graphml_field field);

void yed_read_node(struct graphml *graphml, const struct xml *element, json_t *node);
void yed_read_edge(struct graphml *graphml, const struct xml *element, json_t *edge, json_t *style);

/* Both make the realizer, under that key, if there is none. `relabel` replaces its label's text. */
void yed_write_node(struct xml_document *document, struct xml *element, const char *key, const json_t *node,
                    bool relabel);
void yed_write_edge(struct xml_document *document, struct xml *element, const char *key, const struct drawing *drawing,
                    const json_t *edge, bool relabel);

#endif
