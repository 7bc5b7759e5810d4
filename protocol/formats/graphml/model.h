/* A GraphML document and the graph that stands for it. A node that holds a graph is a group. */
#ifndef PROTOCOL_FORMATS_GRAPHML_MODEL_H
#define PROTOCOL_FORMATS_GRAPHML_MODEL_H

#include "protocol/formats/common/drawing.h"
#include "protocol/formats/xml/xml.h"

enum { GRAPHML_NODE, GRAPHML_EDGE };

/* What a key's name can mean to us. */
enum graphml_field { FIELD_LABEL, FIELD_NAME, FIELD_WIDTH, FIELD_HEIGHT, FIELD_X, FIELD_Y, FIELD_WEIGHT, FIELD_COUNT };

enum { YED_SQUARE, YED_SLANTED };

struct graphml {
    struct xml_document document;
    struct xml *top;                    /* the graph that is read */
    struct xml_map keys;                /* by id */
    struct xml *fields[2][FIELD_COUNT]; /* the key for each, of nodes and of edges */
    const char *defaults[2][FIELD_COUNT];
    struct xml_map elements[2]; /* nodes and edges, by their records' ids */
    size_t corners[2];          /* the segments of kept routes, by whether they slant */
    struct graph *graph;
};

/* Parses the text and fills the graph.  */
bool graphml_open(struct graphml *graphml, const char *text, struct graph *graph);

/* The <data> of a node or edge for a field, or NULL. */
struct xml *graphml_data(const struct graphml *graphml, const struct xml *element, enum graphml_field field);

/* ---- yed.c: what yEd's reader and writer share ---- */

/* yEd's word and ours. Each list ends with an empty one. */
struct yed_twin {
    const char *yed, *ours;
};

extern const struct yed_twin yed_arrows[], yed_outlines[];

/* NULL for a word that is not in the list. */
const char *yed_translate(const struct yed_twin *twins, const char *word, bool to_yed);
struct xml *yed_find_in_data(const struct xml *element, const char *names);
/* yEd's description of a node or edge, such as <y:ShapeNode>; of a group, the open form. Or NULL. */
struct xml *yed_realizer(const struct xml *element);
/* A group's other form, or NULL. */
struct xml *yed_closed_realizer(const struct xml *element);

/* ---- yed_read.c, yed_write.c ---- */

void yed_read_node(struct graphml *graphml, const struct xml *element, json_t *node);
void yed_read_edge(struct graphml *graphml, const struct xml *element, json_t *edge, json_t *style);

/* Both make the realizer, under that key, if there is none. `held` is the record as it was read, if it was. */
void yed_write_node(struct xml_document *document, struct xml *element, const char *key, const json_t *node,
                    const json_t *held);
void yed_write_edge(struct xml_document *document, struct xml *element, const char *key, const struct drawing *drawing,
                    const json_t *edge, const json_t *held);

#endif
