/* One graph as its clients know it (ids, labels, data, options) and the engine that draws it. No I/O, no threads.
 *
 * A change is: document_edit, document_sync or document_set_options, and then document_lay_out; or else
 * document_relayout or document_assign. It ends with document_commit or document_rollback; after a failure only the
 * rollback may follow. */
#ifndef SERVER_DOCUMENT_DOCUMENT_H
#define SERVER_DOCUMENT_DOCUMENT_H

#include "protocol/wire/error.h"
#include "server/document/registry.h"

struct document {
    struct layout *layout;
    const struct limits *limits;
    struct layout_environment environment;
    struct registry registries[PART_COUNT];
    struct fields options, committed_options;
    struct buffer new_data, committed_data; /* hold the bytes of their `data` */
    int64_t last_serial, committed_last_serial;
    int64_t loaded_bytes;
    bool adopted; /* the engine's state is not what the stored changes add up to, so the next is saved whole */

    /* Of the open change. */
    bool from_ops;          /* rather than from the lists of `sync`: this decides the paths in errors */
    int32_t origin;         /* the op or list element being applied */
    int32_t options_origin; /* the last op that set options, or -1 */
    bool has_hints;
    bool laid_out; /* else the engine has nothing to say about it */
    int64_t layout_us;

    struct buffer encoded, specs, captions, caption_places; /* scratch */
};

/* Empty, with the default options; or NULL without memory. The limits must outlast it, and `now_us` is needed. */
struct document *document_new(const struct layout_environment *environment, const struct limits *limits);
void document_free(struct document *document);

/* ---- Changing it. Texts are JSON. ---- */

bool document_edit(struct document *document, struct span ops, struct error *error);
/* `bytes` is NULL for constraints that are left out. */
bool document_sync(struct document *document, const struct span lists[PART_COUNT], struct error *error);
bool document_set_options(struct document *document, struct span options, struct error *error);

/* Checks what depends on the change as a whole, then brings the drawing up to date, if anything is new. */
bool document_lay_out(struct document *document, struct error *error);
bool document_relayout(struct document *document, double stability, struct error *error);
/* Only the nodes in that JSON list of ids, and their members. */
bool document_relayout_nodes(struct document *document, struct span ids, struct error *error);
/* Makes graph and drawing equal to another's. */
bool document_assign(struct document *document, const struct document *other, struct error *error);

void document_commit(struct document *document);
void document_rollback(struct document *document);

/* ---- Reading it ---- */

struct change_counts {
    int32_t added[PART_COUNT], changed[PART_COUNT], removed[PART_COUNT];
    int32_t redrawn; /* records of which only the drawing changed */
    bool options;
};

/* These write members into an object that the caller has opened: all but graph, epoch, version, work and key. */
void document_write_snapshot(const struct document *document, struct buffer *out);
/* Of the open change. */
struct change_counts document_write_delta(const struct document *document, struct buffer *out);

bool document_options_changed(const struct document *document);
bool change_is_empty(const struct change_counts *counts);
/* In words, such as "added 2 nodes (a, b), 1 edge (a -> b)". Of the open change. */
void change_describe(const struct document *document, const struct change_counts *counts, struct buffer *out);

/* ---- Storing it ---- */

/* The first is called before the commit, and costs in step with the change. */
void document_save_change(const struct document *document, struct buffer *out);
void document_save_state(const struct document *document, struct buffer *out);

/* Into a new document, load an optional state, then each later change, then finish. After a failure, free it. Any
 * bytes are safe that have passed through document_without_cache. */
bool document_load(struct document *document, struct span saved, struct error *error);
bool document_finish_loading(struct document *document, struct error *error);
/* The start of a state or change, which loads by itself. The engine's cache follows, and is trusted. */
struct span document_without_cache(struct span saved);
/* For a state or change from elsewhere: whether its ids and labels are UTF-8, and its `data` JSON. Loading takes that
 * on trust, since parsing is dear. */
bool document_check_texts(struct span saved, struct error *error);

#endif
