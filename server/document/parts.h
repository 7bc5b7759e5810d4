/* How the files of this folder change records. Each function checks, tells the engine, and writes the registry. An
 * error's path starts at the record's members. */
#ifndef SERVER_DOCUMENT_PARTS_H
#define SERVER_DOCUMENT_PARTS_H

#include "protocol/wire/record_json.h"
#include "server/document/document.h"

struct part_actions {
    /* Makes `fields`, which it may change, the whole record: in place of `old`, or as a new one if that is NULL. */
    bool (*put)(struct document *document, const struct record *old, struct fields *fields, struct error *error);
    bool (*remove)(struct document *document, handle which, struct error *error);
    /* Adds a loaded record to the engine as it stands; a node without its parent. */
    bool (*restate)(struct document *document, const struct fields *fields, struct error *error);
    enum layout_record in_engine;
};

extern const struct part_actions part_actions[PART_COUNT];

bool part_put_node(struct document *document, const struct record *old, struct fields *fields, struct error *error);
bool part_put_edge(struct document *document, const struct record *old, struct fields *fields, struct error *error);
bool part_put_constraint(struct document *document, const struct record *old, struct fields *fields,
                         struct error *error);
bool part_remove_node(struct document *document, handle node, struct error *error);
bool part_remove_edge(struct document *document, handle edge, struct error *error);
bool part_remove_constraint(struct document *document, handle constraint, struct error *error);
bool part_restate_node(struct document *document, const struct fields *fields, struct error *error);
bool part_restate_edge(struct document *document, const struct fields *fields, struct error *error);
bool part_restate_constraint(struct document *document, const struct fields *fields, struct error *error);
bool part_restate_parent(struct document *document, const struct record *node, struct error *error);
bool part_restate_options(struct document *document, struct error *error);
bool part_set_options(struct document *document, const struct fields *change, struct error *error);

/* Ends the loading of a document whose cache is missing. */
bool part_adopt(struct document *document, struct error *error);

/* Takes the node out of every constraint; those that cannot do without it go. */
bool part_release_constraints(struct document *document, handle node, struct error *error);

/* A node's kind, parent and ports may contradict other records in the middle of a change. These check at its end, and
 * give whole paths. */
bool part_settle_nodes(struct document *document, struct error *error);
bool part_settle_constraints(struct document *document, struct error *error);
/* Ends the path of an error that the touched node's member caused. */
void part_blame(const struct document *document, const struct touch *touch, int member, struct error *error);

/* ---- Shared by those ---- */

#define FAIL_DAMAGED(error, fault) FAIL(error, ERROR_STORAGE_FAILED, "the stored graph is damaged: %s", fault)
#define FAIL_MISFIT(error) FAIL_DAMAGED(error, "its records and drawing do not fit")

/* The record that the engine names, taken apart; or NULL with an error, where stored state was damaged. */
const struct record *part_open(const struct document *document, enum part part, handle which, struct fields *fields,
                               struct error *error);
/* The record that an id names, or NULL with not_found at `member`, if that is not NULL. */
const struct record *part_find(const struct document *document, enum part part, struct span id, const char *member,
                               struct error *error);
/* Writes the registry, after the engine has given `which`. */
bool part_store(struct document *document, enum part part, const struct record *old, handle which,
                const struct fields *fields, struct error *error);
/* Takes a record out of the registry, after the engine has answered its removal with `status`. */
bool part_forget(struct document *document, enum part part, handle which, enum layout_status status,
                 struct error *error);
bool part_check_count(const struct document *document, enum part part, int64_t count, struct error *error);
/* For each step of a long list: fails if the request should stop. */
bool part_may_go_on(const struct document *document, size_t step, struct error *error);
/* Turns a status of the engine into an error. */
bool part_engine_ok(const struct document *document, enum layout_status status, struct error *error);

enum { NEW_ID_BYTES = 32 };
/* An id that the document does not have, nor `taken`, if that is not NULL. */
struct span part_new_id(const struct document *document, enum part part, const struct hashmap *taken,
                        char id[NEW_ID_BYTES]);

/* Takes out of a record the sizes that it lists as the server's, and that list. */
void part_unfit(enum part part, struct fields *fields);
/* Chooses the sizes that a node or edge lacks, and lists them. */
bool part_fit(struct document *document, enum part part, struct fields *fields, struct error *error);
/* The size of a group's or lane's title. */
bool part_measure_title(struct document *document, const struct fields *fields, struct node_spec *spec,
                        struct error *error);

static inline void record_open(enum part part, const struct record *record, struct fields *fields) {
    (void)fields_decode(&record_types[part], record_bytes(record), fields);
}

static inline enum node_kind node_kind_of(const struct fields *node) {
    return (enum node_kind)fields_number(node, NODE_KIND, KIND_NODE);
}

/* The members that mean something on a node of that kind, but not on every node. */
member_set node_members_for(enum node_kind kind);

/* A member in pixels, or 0 where it is absent. */
static inline coord fields_coord(const struct fields *fields, int member) {
    double pixels = fields_number(fields, member, 0);
    return (coord)(pixels * PIXEL + (pixels < 0 ? -0.5 : 0.5));
}

static inline void fields_set_coord(struct fields *fields, int member, coord value) {
    fields_set_number(fields, member, (double)value / PIXEL);
}
/* Takes a copy of the option `data`, whose bytes were borrowed. */
bool part_keep_data(struct document *document, struct error *error);
void part_commit_options(struct document *document);

#endif
