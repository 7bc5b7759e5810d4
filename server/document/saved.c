/* A saved change and a saved state have one form, made of the pieces in protocol/binary.h:
 *   integer  the last serial given out
 *   bytes    the encoded options, or nothing if they stay
 *   for nodes, edges and constraints in turn, any number of these and then the integer 0:
 *     integer  a handle
 *     integer  its record's serial, or 0 where it has none any more
 *     bytes    the encoded record, unless it has none
 *   the rest is the engine's, if it had anything to say */
#include <stdlib.h>

#include "protocol/binary.h"
#include "server/document/parts.h"

/* Handles are dense, and one change can at most double a graph that is at the greatest limit. */
#define MAX_HANDLE (1 << 24)
#define MAX_SERIAL ((uint64_t)1 << 62)

static void save_head(const struct document *document, bool with_options, struct buffer *out) {
    struct buffer options = {0};
    if (with_options)
        fields_encode(&options_type, &document->options, &options);
    binary_write_integer(out, (uint64_t)document->last_serial);
    binary_write_bytes(out, buffer_span(&options));
    out->failed |= options.failed;
    buffer_free(&options);
}

static void save_slot(handle which, const struct record *record, struct buffer *out) {
    binary_write_integer(out, (uint64_t)which);
    binary_write_integer(out, record ? (uint64_t)record->serial : 0);
    if (record)
        binary_write_bytes(out, record_bytes(record));
}

static void save_engine(const struct document *document, uint8_t *(*save)(const struct layout *, size_t *),
                        struct buffer *out) {
    size_t size = 0;
    uint8_t *bytes = save(document->layout, &size);
    if (bytes)
        buffer_add(out, bytes, size);
    out->failed |= !bytes;
    free(bytes);
}

void document_save_change(const struct document *document, struct buffer *out) {
    save_head(document, document_options_changed(document), out);
    for (int part = 0; part < PART_COUNT; part++) {
        const struct registry *registry = &document->registries[part];
        for (int32_t i = 0; i < registry->touch_count; i++) {
            const struct touch *touch = &registry->touches[i];
            if (!record_same(touch->committed, registry_get(registry, touch->which)))
                save_slot(touch->which, registry_get(registry, touch->which), out);
        }
        binary_write_integer(out, NO_HANDLE);
    }
    if (document->laid_out)
        save_engine(document, layout_save_change, out);
}

void document_save_state(const struct document *document, struct buffer *out) {
    save_head(document, true, out);
    for (int part = 0; part < PART_COUNT; part++) {
        const struct registry *registry = &document->registries[part];
        for (handle which = 1; which < registry->capacity; which++)
            if (registry_get(registry, which))
                save_slot(which, registry_get(registry, which), out);
        binary_write_integer(out, NO_HANDLE);
    }
    save_engine(document, layout_save_state, out);
}

static enum layout_status load_registry(struct registry *registry, enum part part, struct binary_reader *reader) {
    for (uint64_t which; (which = binary_read_integer(reader)) != NO_HANDLE;) {
        uint64_t serial = binary_read_integer(reader);
        struct span bytes = serial ? binary_read_bytes(reader) : span_of("");
        if (which > MAX_HANDLE || serial > MAX_SERIAL || (serial && !record_is_sound(&record_types[part], bytes)))
            return LAYOUT_DAMAGED;
        if (!(serial ? registry_put(registry, (handle)which, (int64_t)serial, bytes)
                     : registry_remove(registry, (handle)which)))
            return LAYOUT_NO_MEMORY;
        registry_commit(registry);
    }
    return reader->failed ? LAYOUT_DAMAGED : LAYOUT_OK;
}

static enum layout_status load(struct document *document, struct binary_reader *reader) {
    uint64_t last_serial = binary_read_integer(reader);
    struct span options = binary_read_bytes(reader);
    if (last_serial > MAX_SERIAL || (options.size && !record_is_sound(&options_type, options)))
        return LAYOUT_DAMAGED;
    document->last_serial = document->committed_last_serial = (int64_t)last_serial;
    if (options.size) {
        (void)fields_decode(&options_type, options, &document->options);
        document->committed_options = document->options;
    }
    for (int part = 0; part < PART_COUNT; part++) {
        enum layout_status status = load_registry(&document->registries[part], part, reader);
        if (status != LAYOUT_OK)
            return status;
    }
    if (!reader->rest.size)
        return LAYOUT_OK;
    return layout_load(document->layout, (const uint8_t *)reader->rest.bytes, reader->rest.size);
}

bool document_load(struct document *document, struct span saved, struct error *error) {
    return part_engine_ok(document, load(document, &(struct binary_reader){.rest = saved}), error);
}

static bool all_are_drawn(const struct document *document) {
    const struct registry *nodes = &document->registries[PART_NODES], *edges = &document->registries[PART_EDGES];
    struct node_drawing node;
    struct edge_drawing edge;
    for (handle which = 1; which < nodes->capacity; which++)
        if (registry_get(nodes, which) && !layout_node(document->layout, which, AS_NOW, &node))
            return false;
    for (handle which = 1; which < edges->capacity; which++)
        if (registry_get(edges, which) && !layout_edge(document->layout, which, AS_NOW, &edge))
            return false;
    return true;
}

bool document_finish_loading(struct document *document, struct error *error) {
    if (!part_engine_ok(document, layout_finish_loading(document->layout), error))
        return false;
    bool sound = all_are_drawn(document);
    for (int part = 0; part < PART_COUNT; part++)
        sound = sound && document->registries[part].ids.count == (size_t)document->registries[part].count;
    return sound || part_engine_ok(document, LAYOUT_DAMAGED, error);
}
