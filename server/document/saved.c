/* A saved change and a saved state have one form, made of the pieces in protocol/base/binary.h:
 *   2 bytes  0x80 and 0x00, with which no integer starts
 *   integer  1 for a state, which replaces all before it; 0 for a change
 *   integer  the last serial given out
 *   bytes    the encoded options, or nothing if they stay
 *   for nodes, edges and constraints in turn, any number of these and then the integer 0:
 *     integer  a handle
 *     integer  its record's serial, or 0 where it has none
 *     bytes    the encoded record, unless it has none
 *   bytes    the drawing
 *   the rest is the engine's cache, which may be left out
 *
 * Formats 1 and 2 start at the last serial. The rest after their records is the engine's, if it had anything to say. */
#include "protocol/base/binary.h"
#include "protocol/wire/text_size.h"
#include "server/document/parts.h"

/* One change can at most double a graph that is at the greatest limit. */
#define MAX_HANDLE (1 << 24)
#define MAX_SERIAL ((uint64_t)1 << 62)

static const struct span MARK = {"\x80\x00", 2};

/* ---- Saving ---- */

static void save_head(const struct document *document, bool whole, struct buffer *out) {
    struct buffer options = {0};
    if (whole || document_options_changed(document))
        fields_encode(&options_type, &document->options, &options);
    buffer_add(out, MARK.bytes, MARK.size);
    binary_write_integer(out, whole);
    binary_write_integer(out, (uint64_t)document->last_serial);
    binary_write_bytes(out, buffer_span(&options));
    out->failed |= options.failed;
    buffer_free(&options);
}

static void save_slot(const struct registry *registry, handle which, struct buffer *out) {
    const struct record *record = registry_get(registry, which);
    binary_write_integer(out, (uint64_t)which);
    binary_write_integer(out, record ? (uint64_t)record->serial : 0);
    if (record)
        binary_write_bytes(out, record_bytes(record));
}

/* Each handle that was given out is written, even with no record, so that a loader can refuse those beyond the bytes
 * that it has read. */
static void save_records(const struct document *document, enum part part, bool whole, struct buffer *out) {
    const struct registry *registry = &document->registries[part];
    handle highest = whole ? layout_highest_handle(document->layout, part_actions[part].in_engine) : NO_HANDLE;
    for (handle which = 1; which <= highest; which++)
        save_slot(registry, which, out);
    for (int32_t i = 0; !whole && i < registry->touch_count; i++)
        if (!registry->touches[i].committed || registry_has_changed(registry, &registry->touches[i]))
            save_slot(registry, registry->touches[i].which, out);
    binary_write_integer(out, NO_HANDLE);
}

static void save(const struct document *document, bool whole, struct buffer *out) {
    struct buffer drawing = {0};
    save_head(document, whole, out);
    for (int part = 0; part < PART_COUNT; part++)
        save_records(document, part, whole, out);
    layout_save_drawing(document->layout, whole, &drawing);
    binary_write_bytes(out, buffer_span(&drawing));
    out->failed |= drawing.failed;
    buffer_free(&drawing);
    layout_save_cache(document->layout, whole, out);
}

void document_save_change(const struct document *document, struct buffer *out) {
    save(document, document->adopted, out);
}

void document_save_state(const struct document *document, struct buffer *out) {
    save(document, true, out);
}

/* ---- Loading ---- */

#define FAIL_UNREADABLE(error) FAIL_DAMAGED(error, "its records cannot be read")

struct head {
    bool is_old, whole;
    uint64_t last_serial;
    struct span options;
};

struct slot {
    uint64_t which, serial;
    struct span bytes;
};

static struct head read_head(struct binary_reader *reader) {
    struct span rest = reader->rest;
    struct head head = {.is_old = rest.size < MARK.size || !span_equal((struct span){rest.bytes, MARK.size}, MARK)};
    if (!head.is_old) {
        reader->rest = (struct span){rest.bytes + MARK.size, rest.size - MARK.size};
        head.whole = binary_read_integer(reader) != 0;
    }
    head.last_serial = binary_read_integer(reader);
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

static int32_t highest_likely_handle(const struct document *document) {
    return document->loaded_bytes < MAX_HANDLE ? (int32_t)document->loaded_bytes : MAX_HANDLE;
}

static bool load_registry(struct document *document, enum part part, struct binary_reader *reader,
                          struct error *error) {
    struct registry *registry = &document->registries[part];
    for (struct slot slot; read_slot(reader, part, &slot);) {
        if (slot.which > (uint64_t)highest_likely_handle(document))
            return FAIL_UNREADABLE(error);
        if (!(slot.serial ? registry_put(registry, (handle)slot.which, (int64_t)slot.serial, slot.bytes)
                          : registry_remove(registry, (handle)slot.which)))
            return FAIL_NO_MEMORY(error);
        registry_commit(registry);
    }
    return !reader->failed || FAIL_UNREADABLE(error);
}

static bool start_afresh(struct document *document) {
    struct layout *layout = layout_new_like(document->layout);
    if (!layout)
        return false;
    layout_free(document->layout);
    document->layout = layout;
    for (int part = 0; part < PART_COUNT; part++) {
        registry_free(&document->registries[part]);
        registry_init(&document->registries[part]);
    }
    return true;
}

static bool load_drawing(struct document *document, struct head head, struct binary_reader *reader,
                         struct error *error) {
    struct layout_saved saved = {.drawing = reader->rest,
                                 .whole = head.whole,
                                 .is_old = head.is_old,
                                 .highest = highest_likely_handle(document)};
    if (!head.is_old) {
        saved.drawing = binary_read_bytes(reader);
        saved.cache = reader->rest;
    }
    return part_engine_ok(document, layout_load(document->layout, &saved), error);
}

bool document_load(struct document *document, struct span saved, struct error *error) {
    struct binary_reader reader = {.rest = saved};
    struct head head = read_head(&reader);
    if (reader.failed)
        return FAIL_UNREADABLE(error);
    if (head.whole && document->loaded_bytes && !start_afresh(document))
        return FAIL_NO_MEMORY(error);
    document->loaded_bytes += (int64_t)saved.size;
    document->last_serial = document->committed_last_serial = (int64_t)head.last_serial;
    if (head.options.size) {
        (void)fields_decode(&options_type, head.options, &document->options);
        /* Releases without the option drew all parts in one row. */
        if (!fields_have(&document->options, OPTION_PACKING))
            fields_set_number(&document->options, OPTION_PACKING, PACKING_ROW);
        if (!part_keep_data(document, error))
            return false;
        part_commit_options(document);
    }
    for (int part = 0; part < PART_COUNT; part++)
        if (!load_registry(document, part, &reader, error))
            return false;
    return load_drawing(document, head, &reader, error);
}

bool document_finish_loading(struct document *document, struct error *error) {
    if (layout_lacks_cache(document->layout))
        return part_adopt(document, error);
    return part_engine_ok(document, layout_finish_loading(document->layout), error);
}

/* ---- Between daemons ---- */

struct span document_without_cache(struct span saved) {
    struct binary_reader reader = {.rest = saved};
    if (read_head(&reader).is_old)
        return saved;
    for (int part = 0; part < PART_COUNT; part++)
        for (struct slot slot; read_slot(&reader, part, &slot);)
            continue;
    (void)binary_read_bytes(&reader);
    return (struct span){saved.bytes, saved.size - reader.rest.size};
}

static bool caption_is_utf8(struct span bytes) {
    struct fields caption;
    return !fields_decode(&caption_type, bytes, &caption) || text_is_utf8(fields_bytes(&caption, CAPTION_TEXT));
}

static bool port_is_utf8(struct span bytes) {
    struct fields port;
    (void)fields_decode(&port_type, bytes, &port);
    return text_is_utf8(record_id(bytes)) && caption_is_utf8(fields_bytes(&port, PORT_LABEL));
}

static bool check_inner_texts(enum member_type type, struct span list) {
    if (type == MEMBER_CAPTION)
        return caption_is_utf8(list);
    for (struct span item; binary_next_item(&list, &item);)
        if (!(type == MEMBER_PORTS ? port_is_utf8(item) : text_is_utf8(item)))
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
                : held > MEMBER_DATA && !check_inner_texts(held, fields.value[i].bytes))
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
