#include "server/session/memory_store.h"

#include <stdlib.h>

struct kept_version {
    struct stored_version version;
    char *texts; /* what its spans point into */
};

static size_t count_of(const struct memory_store *store) {
    return store->versions.size / sizeof(struct kept_version);
}

static struct kept_version *kept_at(const struct memory_store *store, int64_t version) {
    return (struct kept_version *)store->versions.bytes + (version - store->graph.oldest);
}

static void forget_oldest(struct memory_store *store, size_t count) {
    for (size_t i = 0; i < count; i++)
        free(kept_at(store, store->graph.oldest + (int64_t)i)->texts);
    store->versions.size -= count * sizeof(struct kept_version);
    if (store->versions.size)
        memmove(store->versions.bytes, kept_at(store, store->graph.oldest + (int64_t)count), store->versions.size);
    store->graph.oldest += (int64_t)count;
}

void memory_store_turn_over(struct memory_store *store, const struct document *newest, struct stored_graph *graph) {
    struct kept_snapshot snapshot = {.version = graph->version};
    document_save_state(newest, &snapshot.state);
    if (snapshot.state.failed) {
        buffer_free(&snapshot.state);
        return;
    }
    buffer_free(&store->older.state);
    store->older = store->newer;
    store->newer = snapshot;
    forget_oldest(store, (size_t)(store->older.version - store->graph.oldest));
    graph->oldest = store->graph.oldest;
}

void memory_store_clear(struct memory_store *store) {
    forget_oldest(store, count_of(store));
    buffer_free(&store->versions);
    buffer_free(&store->older.state);
    buffer_free(&store->newer.state);
    *store = (struct memory_store){0};
}

static const struct kept_snapshot *snapshot_for(const struct memory_store *store, int64_t version) {
    const struct kept_snapshot *snapshot = store->newer.version <= version ? &store->newer : &store->older;
    return snapshot->state.size ? snapshot : NULL;
}

static bool find(void *context, const char *name, struct stored_graph *graph, struct error *error) {
    (void)name, (void)error;
    const struct memory_store *store = context;
    *graph = store->is_published ? store->graph : (struct stored_graph){0};
    return true;
}

static bool create(void *context, struct stored_graph *graph, struct span creator, struct error *error) {
    (void)context, (void)creator, (void)error;
    graph->id = 1;
    return true;
}

static bool publish(void *context, int64_t graph, const char *name, const struct document *newest,
                    struct error *error) {
    (void)graph, (void)name, (void)newest, (void)error;
    ((struct memory_store *)context)->is_published = true;
    return true;
}

static void discard(void *store, int64_t graph) {
    (void)graph;
    memory_store_clear(store);
}

static bool copy_texts(struct kept_version *kept) {
    struct stored_version *version = &kept->version;
    struct span *spans[] = {&version->summary, &version->author, &version->key,
                            &version->change,  &version->delta,  NULL};
    size_t size = 1;
    for (struct span **span = spans; *span; span++)
        size += (*span)->size;
    char *room = kept->texts = malloc(size);
    for (struct span **span = spans; room && *span; span++) {
        if ((*span)->size)
            memcpy(room, (*span)->bytes, (*span)->size);
        (*span)->bytes = room;
        room += (*span)->size;
    }
    return room != NULL;
}

static bool add_version(void *context, struct stored_graph *graph, const struct stored_version *version,
                        const struct document *document, struct error *error) {
    (void)document;
    struct memory_store *store = context;
    struct kept_version kept = {*version, NULL};
    store->versions.failed = false;
    if (!buffer_reserve(&store->versions, sizeof kept) || !copy_texts(&kept))
        return FAIL_NO_MEMORY(error);
    buffer_add(&store->versions, &kept, sizeof kept);
    graph->version = version->version;
    graph->nodes = version->nodes;
    graph->edges = version->edges;
    graph->time_ms = version->time_ms;
    store->graph = *graph;
    return true;
}

static bool read_blob(void *store, int64_t graph, int64_t version, enum blob_kind kind, struct buffer *out,
                      struct error *error) {
    (void)graph;
    const struct stored_version *kept = &kept_at(store, version)->version;
    struct span blob = kind == BLOB_DELTA ? kept->delta : kept->change;
    if (kind == BLOB_SNAPSHOT)
        blob = buffer_span(&snapshot_for(store, version)->state);
    buffer_add(out, blob.bytes, blob.size);
    return !out->failed || FAIL_NO_MEMORY(error);
}

static bool find_snapshot(void *store, int64_t graph, int64_t version, int64_t *snapshot, struct error *error) {
    (void)graph, (void)error;
    const struct kept_snapshot *kept = snapshot_for(store, version);
    *snapshot = kept ? kept->version : -1;
    return true;
}

static bool find_key(void *store, int64_t graph, struct span key, int64_t *version, uint64_t *digest,
                     struct error *error) {
    (void)graph, (void)error;
    const struct stored_graph *kept = &((const struct memory_store *)store)->graph;
    *version = kept->version;
    while (*version >= kept->oldest && !span_equal(kept_at(store, *version)->version.key, key))
        --*version;
    if (*version < kept->oldest)
        *version = -1;
    *digest = *version >= 0 ? kept_at(store, *version)->version.digest : 0;
    return true;
}

static bool history(void *store, int64_t graph, int64_t oldest, int64_t newest, version_visitor *visit, void *context,
                    struct error *error) {
    (void)graph, (void)error;
    for (int64_t version = newest; version >= oldest; version--)
        visit(context, &kept_at(store, version)->version);
    return true;
}

const struct store_methods memory_store_methods = {find,      create,        publish,  discard, add_version,
                                                   read_blob, find_snapshot, find_key, history};
