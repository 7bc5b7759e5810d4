/* A change in words, for the history. */
#include "protocol/wire/json_write.h"
#include "server/document/parts.h"

/* Enough to recognise a change by, on one line. */
enum { MOST_NAMED = 3, MOST_TEXT_BYTES = 40 };

enum deed { DEED_ADDED, DEED_CHANGED, DEED_REMOVED };

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static void add_clipped(struct span text, struct buffer *out) {
    size_t size = text.size < MOST_TEXT_BYTES ? text.size : MOST_TEXT_BYTES;
    while (size && size < text.size && continues_character(text.bytes[size]))
        size--;
    for (size_t i = 0; i < size; i++)
        buffer_add(out, (unsigned char)text.bytes[i] < ' ' ? " " : text.bytes + i, 1);
    buffer_add_text(out, size < text.size ? "..." : "");
}

/* An edge goes by its ends, since its id is often the server's. */
static void name_record(enum part part, const struct record *record, struct buffer *out) {
    struct fields fields;
    record_open(part, record, &fields);
    add_clipped(fields_bytes(&fields, part == PART_EDGES ? EDGE_SOURCE : RECORD_ID), out);
    if (part == PART_EDGES) {
        buffer_add_text(out, " -> ");
        add_clipped(fields_bytes(&fields, EDGE_TARGET), out);
    }
    struct span label = part == PART_NODES ? fields_bytes(&fields, NODE_LABEL) : span_of("");
    if (label.size && !span_equal(label, record_key(record))) {
        buffer_add_text(out, " \"");
        add_clipped(label, out);
        buffer_add_byte(out, '"');
    }
}

/* The record that had the deed done to it by this touch, or NULL. */
static const struct record *object_of(const struct registry *registry, const struct touch *touch, enum deed deed) {
    const struct record *old = touch->committed, *record = registry_get(registry, touch->which);
    if (old && record && old->serial == record->serial)
        return deed == DEED_CHANGED && (touch->has_hint || !record_same(old, record)) ? record : NULL;
    if (deed == DEED_CHANGED)
        return NULL;
    return deed == DEED_ADDED ? record : old;
}

static void name_some(const struct registry *registry, enum part part, enum deed deed, int32_t count,
                      struct buffer *out) {
    int32_t named = 0;
    for (int32_t i = 0; i < registry->touch_count && named < MOST_NAMED && named < count; i++) {
        const struct record *record = object_of(registry, &registry->touches[i], deed);
        if (!record)
            continue;
        buffer_add_text(out, named++ ? ", " : " (");
        name_record(part, record, out);
    }
    if (named)
        buffer_add_text(out, named < count ? ", ...)" : ")");
}

static void describe_deed(const struct document *document, enum deed deed, const int32_t counts[PART_COUNT],
                          struct buffer *out) {
    static const char *const verbs[] = {"added ", "changed ", "removed "};
    const char *verb = verbs[deed];
    for (int part = 0; part < PART_COUNT; part++) {
        if (!counts[part])
            continue;
        buffer_add_text(out, out->size ? ", " : "");
        buffer_add_text(out, verb);
        write_json_integer(out, counts[part]);
        buffer_add_byte(out, ' ');
        buffer_add_text(out, counts[part] == 1 ? record_types[part].noun : record_types[part].plural);
        name_some(&document->registries[part], part, deed, counts[part], out);
        verb = "";
    }
}

void change_describe(const struct document *document, const struct change_counts *counts, struct buffer *out) {
    describe_deed(document, DEED_ADDED, counts->added, out);
    describe_deed(document, DEED_CHANGED, counts->changed, out);
    describe_deed(document, DEED_REMOVED, counts->removed, out);
    if (counts->options)
        buffer_add_text(out, out->size ? ", set options" : "set options");
}
