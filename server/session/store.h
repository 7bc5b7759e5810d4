/* Where a session keeps its versions: the daemon's database, or memory. A write that fails leaves nothing behind. */
#ifndef SERVER_SESSION_STORE_H
#define SERVER_SESSION_STORE_H

#include "server/document/document.h"
#include "storage/history.h"

struct store_methods {
    /* Leaves the id at 0 if no graph has the name. */
    bool (*find)(void *store, const char *name, struct stored_graph *graph, struct error *error);
    /* Gives a new graph its id. It cannot be found until it is published, and is discarded if it never will be. A store
     * may limit the graphs of a creator that is not empty. */
    bool (*create)(void *store, struct stored_graph *graph, struct span creator, struct error *error);
    bool (*publish)(void *store, int64_t graph, const char *name, const struct document *newest, struct error *error);
    void (*discard)(void *store, int64_t graph);

    /* The version is the document's open change. Updates *graph. */
    bool (*add_version)(void *store, struct stored_graph *graph, const struct stored_version *version,
                        const struct document *document, struct error *error);

    /* Appends it. */
    bool (*read_blob)(void *store, int64_t graph, int64_t version, enum blob_kind kind, struct buffer *out,
                      struct error *error);
    /* The newest that is not after `version`, or -1. */
    bool (*find_snapshot)(void *store, int64_t graph, int64_t version, int64_t *snapshot, struct error *error);
    /* Sets *version to -1 if no version has the key. */
    bool (*find_key)(void *store, int64_t graph, struct span key, int64_t *version, uint64_t *digest,
                     struct error *error);
    /* Newest first; their blobs may be left out. */
    bool (*history)(void *store, int64_t graph, int64_t oldest, int64_t newest, version_visitor *visit, void *context,
                    struct error *error);
};

#endif
