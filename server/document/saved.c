/* A saved change and a saved state have one form, made of the pieces in protocol/base/binary.h:
 *   integer  the last serial given out
 *   bytes    the encoded options, or nothing if they stay
 *   for nodes, edges and constraints in turn, any number of these and then the integer 0:
 *     integer  a handle
 *     integer  its record's serial, or 0 where it has none any more
 *     bytes    the encoded record, unless it has none
 *   the rest is the engine's, if it had anything to say */
#include <stdlib.h>

#include "protocol/base/binary.h"
#include "protocol/wire/text_size.h"
#include "server/document/parts.h"

/* One change can at most double a graph that is at the greatest limit. */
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
            if (registry_has_changed(registry, touch))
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

#define FAIL_UNREADABLE(error) FAIL_DAMAGED(error, "its records cannot be read")

struct head {
    uint64_t last_serial;
    struct span options;
};

struct slot {
    uint64_t which, serial;
    struct span bytes;
};

static struct head read_head(struct binary_reader *reader) {
    struct head head = {binary_read_integer(reader), {0}};
    head.options = binary_read_bytes(reader);
    reader->failed |=
        head.last_serial > MAX_SERIAL || (head.options.size && !record_is_sound(&options_type, head.options));
    return head;
}

/* False at the end of the part, and on a fault, which sets `failed`. */
static bool read_slot(struct binary_reader *reader, enum part part, struct slot *slot) {
    slot->which = binary_read_integer(reader);
    if (slot->which == NO_HANDLE)
        return false;
    slot->serial = binary_read_integer(reader);
    slot->bytes = slot->serial ? binary_read_bytes(reader) : span_of("");
    reader->failed |= slot->which > MAX_HANDLE || slot->serial > MAX_SERIAL ||
                      (slot->serial && !record_is_sound(&record_types[part], slot->bytes));
    return !reader->failed;
}

static bool load_registry(struct document *document, enum part part, struct binary_reader *reader,
                          struct error *error) {
    struct registry *registry = &document->registries[part];
    for (struct slot slot; read_slot(reader, part, &slot);) {
        /* The engine has written something for each lower handle, so memory stays in step with the bytes read. */
        if (slot.which > (uint64_t)document->loaded_bytes)
            return FAIL_UNREADABLE(error);
        if (!(slot.serial ? registry_put(registry, (handle)slot.which, (int64_t)slot.serial, slot.bytes)
                          : registry_remove(registry, (handle)slot.which)))
            return FAIL_NO_MEMORY(error);
        registry_commit(registry);
    }
    return !reader->failed || FAIL_UNREADABLE(error);
}

bool document_load(struct document *document, struct span saved, struct error *error) {
    struct binary_reader reader = {.rest = saved};
    struct head head = read_head(&reader);
    if (reader.failed)
        return FAIL_UNREADABLE(error);
    document->loaded_bytes += (int64_t)saved.size;
    document->last_serial = document->committed_last_serial = (int64_t)head.last_serial;
    if (head.options.size) {
        (void)fields_decode(&options_type, head.options, &document->options);
        /* Releases without the option drew all parts in one row. */
        if (!fields_have(&document->options, OPTION_PACKING))
            fields_set_number(&document->options, OPTION_PACKING, PACKING_ROW);
        document->committed_options = document->options;
    }
    for (int part = 0; part < PART_COUNT; part++)
        if (!load_registry(document, part, &reader, error))
            return false;
    return !reader.rest.size ||
           part_engine_ok(document, layout_load(document->layout, (const uint8_t *)reader.rest.bytes, reader.rest.size),
                          error);
}

static bool has_engines_handles(const struct document *document, enum part part) {
    const struct registry *registry = &document->registries[part];
    int32_t count = 0;
    for (handle which = NO_HANDLE; (which = layout_next_record(document->layout, part_actions[part].in_engine, which));
         count++)
        if (!registry_get(registry, which))
            return false;
    return count == registry->count && registry->ids.count == (size_t)count;
}

static bool engine_agrees(struct document *document, struct error *error) {
    for (int part = 0; part < PART_COUNT; part++) {
        const struct registry *registry = &document->registries[part];
        if (!has_engines_handles(document, part))
            return false;
        for (handle which = 1; which < registry->capacity; which++) {
            const struct record *record = registry_get(registry, which);
            struct fields fields;
            if (!record)
                continue;
            record_open(part, record, &fields);
            if (!part_actions[part].restate(document, record, &fields, error) || !layout_is_unchanged(document->layout))
                return false;
        }
    }
    return part_restate_options(document, error) && layout_is_unchanged(document->layout);
}

bool document_finish_loading(struct document *document, struct error *error) {
    if (!part_engine_ok(document, layout_finish_loading(document->layout), error))
        return false;
    struct error fault = {0};
    bool agrees = engine_agrees(document, &fault), lacks_memory = fault.kind == ERROR_BUSY;
    error_clear(&fault);
    document_rollback(document);
    return agrees || (lacks_memory ? FAIL_NO_MEMORY(error) : FAIL_MISFIT(error));
}

static bool check_ports_and_ids(enum member_type type, struct span list) {
    for (struct span item; binary_next_item(&list, &item);)
        if (!text_is_utf8(type == MEMBER_PORTS ? record_id(item) : item))
            return false;
    return true;
}

static bool check_record_texts(const struct record_type *type, struct span bytes, struct error *error) {
    struct fields fields;
    (void)fields_decode(type, bytes, &fields);
    for (member_set rest = fields.present; rest;) {
        int i = member_take(&rest);
        enum member_type held = type->members[i].type;
        if (held == MEMBER_DATA && !parser_check_line(fields.value[i].bytes, error))
            return false;
        if (held == MEMBER_ID || held == MEMBER_LABEL
                ? !text_is_utf8(fields.value[i].bytes)
                : held > MEMBER_DATA && !check_ports_and_ids(held, fields.value[i].bytes))
            return FAIL_DAMAGED(error, "an id or a label is not UTF-8");
    }
    return true;
}

bool document_check_texts(struct span saved, struct error *error) {
    struct binary_reader reader = {.rest = saved};
    (void)read_head(&reader);
    for (int part = 0; part < PART_COUNT; part++)
        for (struct slot slot; read_slot(&reader, part, &slot);)
            if (slot.serial && !check_record_texts(&record_types[part], slot.bytes, error))
                return false;
    return !reader.failed || FAIL_UNREADABLE(error);
}
