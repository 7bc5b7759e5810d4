/* A BPMN 2.0 document and the graph that stands for it. Pools and lanes are lanes, open sub-processes are groups,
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
    struct xml_map pools;    /* the participant of each process, by the process's id */
    json_t *ids;             /* all that are taken */
    struct graph *graph;
};

/* Parses the text and indexes its elements. The graph stays empty. */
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

bool bpmn_read_nodes(struct bpmn *bpmn);
bool bpmn_read_edges(struct bpmn *bpmn);

/* Sets what decides how an element is drawn: shape, size, label, `data.bpmn` and `data.style`. */
void bpmn_describe_node(struct bpmn *bpmn, const struct xml *element, json_t *node);
void bpmn_describe_edge(struct bpmn *bpmn, const struct xml *element, json_t *edge);
void bpmn_describe_boundary(struct bpmn *bpmn, const struct xml *event, json_t *node, json_t *port);
/* A label beside its owner, wrapped as modelling tools wrap it. */
void bpmn_set_outside_label(struct bpmn *bpmn, json_t *record, const char *text, int line);

/* The way out. The graph of `bpmn` is what the document held, and the drawing is what it is to hold. */
struct bpmn_writer {
    struct bpmn bpmn;
    const struct drawing *drawing;
    struct xml_map nodes, edges; /* the element of each record, by its id */
    struct xml *process;         /* for nodes outside every pool */
};

/* Adds, changes and removes elements until the document has the drawing's graph. */
void bpmn_reconcile(struct bpmn_writer *writer);
/* Gives every drawn element its shape or edge. */
void bpmn_write_diagrams(struct bpmn_writer *writer);
/* The boundary event that a port stands for, or NULL. */
struct xml *bpmn_boundary_event(const struct bpmn_writer *writer, const json_t *node, const char *port);

#endif
