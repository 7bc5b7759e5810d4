/* A BPMN 2.0 document and the graph that stands for it. Pools and lanes are lanes, sub-processes are groups,
 * boundary events are ports with a size, and records have their elements' ids. */
#ifndef PROTOCOL_FORMATS_BPMN_MODEL_H
#define PROTOCOL_FORMATS_BPMN_MODEL_H

#include "protocol/formats/common/drawing.h"
#include "protocol/formats/xml/xml.h"

#define BPMN_EVENTS "startEvent endEvent intermediateCatchEvent intermediateThrowEvent"
#define BPMN_GATEWAYS "exclusiveGateway inclusiveGateway parallelGateway eventBasedGateway complexGateway"
#define BPMN_SUB_PROCESSES "subProcess transaction adHocSubProcess"
#define BPMN_TASKS "task userTask serviceTask scriptTask manualTask sendTask receiveTask businessRuleTask callActivity"
#define BPMN_FLOW_NODES BPMN_TASKS " " BPMN_EVENTS " " BPMN_GATEWAYS " " BPMN_SUB_PROCESSES
#define BPMN_DATA_ASSOCIATIONS "dataInputAssociation dataOutputAssociation"

struct bpmn {
    struct xml_document document;
    struct xml_map elements; /* by id */
    struct xml_map shapes;   /* by the id of the element that each draws; edges too */
    struct xml_map holders;  /* the participant or expanded call activity of each process, by the process's id */
    struct xml_map undrawn;  /* the processes that a kept drawing leaves out, by id */
    struct xml *loose;       /* the first process that is drawn outside every pool */
    json_t *ids;             /* all that are taken */
    struct graph *graph;

    bool keeps_drawing; /* that was asked for, and there is one */
    json_t *shifts;     /* of each page that has been met, by its plane's address */
    double bottom;      /* of the pages that stand beneath each other */
};

/* Parses the text and indexes its elements. The graph stays empty. Here and in reading, an element with a flaw is taken
 * out of the document, with a warning. */
bool bpmn_parse(struct bpmn *bpmn, const char *text, struct graph *graph);

/* The element that a reference names, with or without a prefix. */
struct xml *bpmn_find(const struct bpmn *bpmn, const char *reference);
/* Gives the element a new id like the wanted one. */
void bpmn_name(struct bpmn *bpmn, struct xml *element, const char *wanted);
/* The next element in the document, passing over vendors' extensions. */
struct xml *bpmn_following(const struct xml *element, const struct xml *top, bool enter);
struct xml *bpmn_shape(const struct bpmn *bpmn, const struct xml *element);
/* The element's node, or for a boundary event that of its activity; NULL if it is not drawn. */
json_t *bpmn_node(const struct bpmn *bpmn, const struct xml *element);

/* Whether it is a process, a collaboration or a sub-process whose content is drawn. */
bool bpmn_is_open(const struct bpmn *bpmn, const struct xml *element);

/* Whether the drawing that is kept has no shape for it. */
bool bpmn_is_left_out(const struct bpmn *bpmn, const struct xml *element);

/* ---- places.c: the document's own drawing. Its pages become one picture. ---- */

/* What is added to the coordinates on a plane. */
struct xy bpmn_page_shift(struct bpmn *bpmn, const struct xml *plane);
/* Whether the plane is the page of a sub-process. */
bool bpmn_is_inner_page(const struct bpmn *bpmn, const struct xml *plane);
/* Where the element's shape lies in the picture; false if it has none. */
bool bpmn_box(struct bpmn *bpmn, const struct xml *element, struct rect *box);
/* These need the record described. */
void bpmn_place_node(struct bpmn *bpmn, const struct xml *element, json_t *node);
void bpmn_place_boundary(struct bpmn *bpmn, const struct xml *event, const json_t *node, json_t *port);
void bpmn_place_edge(struct bpmn *bpmn, const struct xml *element, json_t *edge);

/* ---- schema.c: what keeps a document valid ---- */

/* The child before which a new one of that type belongs, or NULL for the end. */
struct xml *bpmn_slot(const struct xml *parent, const char *type);
/* Takes away all that refers to an element that was taken out. */
void bpmn_remove_dangling(struct bpmn *bpmn);

/* ---- Reading ---- */

bool bpmn_read_nodes(struct bpmn *bpmn);
bool bpmn_read_edges(struct bpmn *bpmn);

/* Sets what decides how an element is drawn: shape, size, label, `data.bpmn` and `data.style`. */
void bpmn_describe_node(struct bpmn *bpmn, const struct xml *element, json_t *node);
void bpmn_describe_edge(struct bpmn *bpmn, const struct xml *element, json_t *edge);
void bpmn_describe_boundary(struct bpmn *bpmn, const struct xml *event, json_t *node, json_t *port);

/* ---- Writing ---- */

/* The graph of `bpmn` is what the document held, and the drawing is what it is to hold. */
struct bpmn_writer {
    struct bpmn bpmn;
    const struct drawing *drawing;
    struct xml_map nodes, edges; /* the element of each record, by its id */
    json_t *records;             /* of each drawn element by its id, as {node, port?} or {edge} */
    json_t *fresh;               /* the elements whose shapes are new to their page, by id */
};

/* Adds, changes and removes elements until the document has the drawing's graph. */
void bpmn_reconcile(struct bpmn_writer *writer);
/* Gives every drawn element its shape or edge, on the page where it belongs. */
void bpmn_write_pages(struct bpmn_writer *writer);
/* Gives those their geometry. */
void bpmn_write_geometry(struct bpmn_writer *writer);
/* The name of an element of the diagram data, with the prefix that the document has for it. */
const char *bpmn_diagram_name(struct bpmn *bpmn, const char *name);
/* The boundary event that a port stands for, or NULL. */
struct xml *bpmn_boundary_event(const struct bpmn_writer *writer, const json_t *node, const char *port);

#endif
