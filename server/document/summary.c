/* A change in words, for the history. */
#include "protocol/wire/json_write.h"
#include "server/document/parts.h"

/* Enough to recognise a change by, on one line. */
enum { MOST_NAMED = 3, MOST_TEXT_BYTES = 40 };

enum deed { DEED_ADDED, DEED_RENAMED, DEED_MOVED, DEED_CHANGED, DEED_REMOVED, DEED_COUNT, DEED_NONE = DEED_COUNT };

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

/* What was done to a record that is there both before and after. */
static enum deed deed_between(enum part part, const struct touch *touch, const struct record *record) {
    if (record_same(touch->committed, record))
        return touch->has_hint || touch->is_placed ? DEED_MOVED : DEED_NONE;
    if (part != PART_NODES)
        return DEED_CHANGED;
    struct fields before, after;
    record_open(part, touch->committed, &before);
    record_open(part, record, &after);
    member_set changed = fields_difference(&record_types[part], &before, &after);
    if (changed & MEMBER(NODE_LABEL))
        return DEED_RENAMED;
    return changed & ~(MEMBER(NODE_PARENT) | MEMBER(NODE_INDEX)) ? DEED_CHANGED : DEED_MOVED;
}

struct tally {
    int32_t count;
    const struct record *named[MOST_NAMED];
};

static void tally_add(struct tally *tally, const struct record *record) {
    if (record && tally->count++ < MOST_NAMED)
        tally->named[tally->count - 1] = record;
}

static void tally_deeds(const struct registry *registry, enum part part, struct tally tallies[DEED_COUNT]) {
    for (int32_t i = 0; i < registry->touch_count; i++) {
        const struct touch *touch = &registry->touches[i];
        const struct record *old = touch->committed, *record = registry_get(registry, touch->which);
        if (!old || !record || old->serial != record->serial) {
            tally_add(&tallies[DEED_ADDED], record);
            tally_add(&tallies[DEED_REMOVED], old);
            continue;
        }
        enum deed deed = deed_between(part, touch, record);
        if (deed != DEED_NONE)
            tally_add(&tallies[deed], record);
    }
}

static void describe_tally(enum part part, const struct tally *tally, struct buffer *out) {
    write_json_integer(out, tally->count);
    buffer_add_byte(out, ' ');
    buffer_add_text(out, tally->count == 1 ? record_types[part].noun : record_types[part].plural);
    for (int32_t i = 0; i < tally->count && i < MOST_NAMED; i++) {
        buffer_add_text(out, i ? ", " : " (");
        name_record(part, tally->named[i], out);
    }
    buffer_add_text(out, tally->count > MOST_NAMED ? ", ...)" : ")");
}

void change_describe(const struct document *document, const struct change_counts *counts, struct buffer *out) {
    static const char *const verbs[DEED_COUNT] = {"added ", "renamed ", "moved ", "changed ", "removed "};
    struct tally tallies[PART_COUNT][DEED_COUNT] = {0};
    for (int part = 0; part < PART_COUNT; part++)
        tally_deeds(&document->registries[part], part, tallies[part]);

    for (int deed = 0; deed < DEED_COUNT; deed++) {
        const char *verb = verbs[deed];
        for (int part = 0; part < PART_COUNT; part++) {
            if (!tallies[part][deed].count)
                continue;
            buffer_add_text(out, out->size ? ", " : "");
            buffer_add_text(out, verb);
            describe_tally(part, &tallies[part][deed], out);
            verb = "";
        }
    }
    if (counts->options)
        buffer_add_text(out, out->size ? ", set options" : "set options");
    if (!out->size)
        buffer_add_text(out, "changed the drawing");
}
