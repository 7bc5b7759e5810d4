/* The client's copy of a graph, as the contract's records. Every write is journalled, so it can be taken back. */
#ifndef CLIENT_CLI_BASE_MODEL_H
#define CLIENT_CLI_BASE_MODEL_H

#include <jansson.h>
#include <stdbool.h>

#include "protocol/formats/common/record.h"

/* The options are kept like a record, under the id OPTIONS_ID. */
enum record_kind { NODES, EDGES, CONSTRAINTS, RECORD_KIND_COUNT, OPTIONS = RECORD_KIND_COUNT };
#define OPTIONS_ID ""

extern const char *const kind_names[OPTIONS + 1]; /* "node" */
extern const char *const kind_lists[OPTIONS + 1]; /* "nodes" */

struct model {
    json_int_t version;
    json_t *records[OPTIONS + 1];        /* by id, in the order added; a record is replaced, never changed */
    json_t *attached[RECORD_KIND_COUNT]; /* by node: the set of ids of its members, edges or constraints */
    json_t *journal;                     /* [kind, id, old, new] */
    size_t position;                     /* how much of the journal is in force */
};

void model_init(struct model *model);
void model_free(struct model *model);

const json_t *model_get(const struct model *model, enum record_kind kind, const char *id);

/* An object whose keys are the ids of the records that name the node, or NULL. */
json_t *model_attached(const struct model *model, enum record_kind kind, const char *node);

/* Adds the record, or changes the members given, where null deletes one. */
void model_merge(struct model *model, enum record_kind kind, const char *id, const json_t *members);

/* As the contract's ops do: with a node go its edges and constraints, and its members pass to its parent. */
void model_remove(struct model *model, enum record_kind kind, const char *id);

/* Goes back to an earlier `position`, or forward again where nothing was written since. */
void model_seek(struct model *model, size_t position);

/* A snapshot replaces all, and a delta adds to it. Neither can be taken back. */
void model_load(struct model *model, const json_t *snapshot);
void model_apply(struct model *model, const json_t *delta);

/* {nodes, edges, constraints, options}. */
json_t *model_graph(const struct model *model);

/* The ids of the nodes that a record names, as a new array. */
json_t *nodes_named_by(enum record_kind kind, const json_t *record);

json_int_t get_integer(const json_t *record, const char *name);

#endif
