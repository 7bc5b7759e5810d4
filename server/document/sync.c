/* `sync`: the smallest edit that makes the document equal to the lists given. What stays is put in place, so that it
 * keeps its handle and its drawing; only then does the rest go. */
#include <stdlib.h>

#include "protocol/base/binary.h"
#include "protocol/wire/json_scan.h"
#include "server/document/geometry.h"
#include "server/document/parts.h"

/* One part's list. Each record's `which` is the document's record that it stands for, if there is one. */
struct wanted {
    struct buffer list;   /* of struct record * */
    struct buffer resets; /* of member_set: what each gave as null */
    struct hashmap ids;
    bool *stays; /* by handle */
    handle handle_count;
};

struct sync {
    struct document *document;
    struct record_reader reader;
    struct wanted wanted[PART_COUNT];
};

static int32_t count_of(const struct wanted *wanted) {
    return (int32_t)(wanted->list.size / sizeof(struct record *));
}

static struct record *record_at(const struct wanted *wanted, int32_t i) {
    return ((struct record **)(void *)wanted->list.bytes)[i];
}

static void claim(struct wanted *wanted, struct record *record, const struct record *old) {
    if (!old)
        return;
    record->which = old->which;
    wanted->stays[old->which] = true;
}

static struct record *append(struct buffer *list, const struct record_type *type, const struct fields *fields,
                             struct buffer *scratch) {
    buffer_clear(scratch);
    fields_encode(type, fields, scratch);
    if (scratch->failed || !buffer_reserve(list, sizeof(struct record *)))
        return NULL;
    struct record *record = record_new(NO_HANDLE, 0, buffer_span(scratch));
    if (record)
        buffer_add(list, (const void *)&record, sizeof(struct record *));
    return record;
}

static void free_wanted(struct wanted *wanted) {
    for (int32_t i = 0; i < count_of(wanted); i++)
        free(record_at(wanted, i));
    buffer_free(&wanted->list);
    buffer_free(&wanted->resets);
    hashmap_free(&wanted->ids);
    free(wanted->stays);
}

static bool read_record(struct sync *sync, enum part part, struct span text, struct error *error) {
    const struct record_type *type = &record_types[part];
    struct wanted *wanted = &sync->wanted[part];
    struct fields fields;
    json_t *object = record_reader_parse(&sync->reader, text, error);
    if (!object || !fields_read(&sync->reader, type, object, text, &fields, error) ||
        (part == PART_NODES && !fields_require(type, &fields, type->required, error)) ||
        !part_check_count(sync->document, part, count_of(wanted) + 1, error))
        return false;
    struct record *record = append(&wanted->list, type, &fields, &sync->document->encoded);
    buffer_add(&wanted->resets, &fields.reset, sizeof fields.reset);
    if (!record || wanted->resets.failed || !hashmap_reserve(&wanted->ids, wanted->ids.count + 1))
        return FAIL_NO_MEMORY(error);
    if (!fields_have(&fields, RECORD_ID))
        return true;
    if (hashmap_put(&wanted->ids, record))
        return FAIL_AT(error, "id", ERROR_ALREADY_EXISTS, "the %s \"%.*s\" is given twice", type->noun,
                       SHOWN(record_key(record)));
    claim(wanted, record, registry_find(&sync->document->registries[part], record_key(record)));
    return true;
}

static bool read_list(struct sync *sync, enum part part, struct span list, struct error *error) {
    struct wanted *wanted = &sync->wanted[part];
    wanted->ids.key_of = record_key;
    wanted->handle_count = sync->document->registries[part].capacity;
    wanted->stays = calloc((size_t)wanted->handle_count + 1, sizeof *wanted->stays);
    if (!wanted->stays)
        return FAIL_NO_MEMORY(error);
    struct scan scan = scan_array(list);
    size_t i = 0;
    for (struct span text; scan_element(&scan, &text); i++)
        if (!part_may_go_on(sync->document, i, error) || !read_record(sync, part, text, error))
            return FAIL_WITHIN_LIST(error, record_types[part].plural, i);
    if (!scan.failed)
        return true;
    error_describe(error, ERROR_PARSE, "not valid JSON: a comma or a value is missing");
    return FAIL_WITHIN_LIST(error, record_types[part].plural, i);
}

/* ---- Records without an id: an edge is known by its ends, a constraint by all that it says ---- */

static void reduce_to_likeness(enum part part, const struct record *record, struct fields *fields) {
    record_open(part, record, fields);
    fields->present &= part == PART_EDGES ? MEMBER(EDGE_SOURCE) | MEMBER(EDGE_TARGET) : ~MEMBER(RECORD_ID);
}

static struct span whole_of(const void *record) {
    return record_bytes(record);
}

struct unclaimed {
    struct wanted likenesses; /* its map gives the oldest of each */
    struct record **next;     /* by handle: the next that is alike */
};

static bool list_unclaimed(struct sync *sync, enum part part, struct unclaimed *unclaimed) {
    const struct registry *registry = &sync->document->registries[part];
    const struct record **records = registry_in_order(registry);
    bool done = records && hashmap_reserve(&unclaimed->likenesses.ids, (size_t)registry->count);
    for (int32_t i = registry->count - 1; done && i >= 0; i--) {
        handle which = records[i]->which;
        if (sync->wanted[part].stays[which])
            continue;
        struct fields fields;
        reduce_to_likeness(part, records[i], &fields);
        struct record *likeness =
            append(&unclaimed->likenesses.list, &record_types[part], &fields, &sync->document->encoded);
        done = likeness != NULL;
        if (done) {
            likeness->which = which;
            unclaimed->next[which] = hashmap_put(&unclaimed->likenesses.ids, likeness);
        }
    }
    free(records);
    return done;
}

static bool claim_alike(struct sync *sync, enum part part, struct unclaimed *unclaimed, struct record *record) {
    struct buffer *key = &sync->document->encoded;
    struct fields fields;
    reduce_to_likeness(part, record, &fields);
    buffer_clear(key);
    fields_encode(&record_types[part], &fields, key);
    if (key->failed)
        return false;
    const struct record *alike = hashmap_find(&unclaimed->likenesses.ids, buffer_span(key));
    claim(&sync->wanted[part], record, alike);
    if (alike && unclaimed->next[alike->which])
        (void)hashmap_put(&unclaimed->likenesses.ids, unclaimed->next[alike->which]);
    else
        hashmap_remove(&unclaimed->likenesses.ids, buffer_span(key));
    return true;
}

static bool match_unnamed(struct sync *sync, enum part part, struct error *error) {
    struct wanted *wanted = &sync->wanted[part];
    if ((size_t)count_of(wanted) == wanted->ids.count || !sync->document->registries[part].count)
        return true;
    struct unclaimed unclaimed = {{.ids.key_of = whole_of},
                                  calloc((size_t)wanted->handle_count, sizeof(struct record *))};
    bool done = unclaimed.next && list_unclaimed(sync, part, &unclaimed);
    for (int32_t i = 0; done && i < count_of(wanted); i++) {
        struct fields fields;
        record_open(part, record_at(wanted, i), &fields);
        done = fields_have(&fields, RECORD_ID) || claim_alike(sync, part, &unclaimed, record_at(wanted, i));
    }
    free_wanted(&unclaimed.likenesses);
    free(unclaimed.next);
    return done || FAIL_NO_MEMORY(error);
}

/* ---- Applying ---- */

/* A node that is about to go is still in the document, but may not be named. */
static bool check_named(const struct sync *sync, struct span id, struct error *error) {
    return hashmap_find(&sync->wanted[PART_NODES].ids, id) ||
           FAIL(error, ERROR_NOT_FOUND, "there is no node \"%.*s\"", SHOWN(id));
}

static bool check_all_named(const struct sync *sync, enum part part, const struct fields *fields, struct error *error) {
    static const member_set naming[PART_COUNT] = {MEMBER(NODE_PARENT), MEMBER(EDGE_SOURCE) | MEMBER(EDGE_TARGET),
                                                  MEMBER(CONSTRAINT_NODE) | MEMBER(CONSTRAINT_BEFORE) |
                                                      MEMBER(CONSTRAINT_AFTER)};
    for (member_set rest = naming[part] & fields->present; rest;) {
        int member = member_take(&rest);
        if (!check_named(sync, fields_bytes(fields, member), error))
            return FAIL_WITHIN(error, record_types[part].members[member].name);
    }
    struct span list = part == PART_CONSTRAINTS ? fields_bytes(fields, CONSTRAINT_NODES) : span_of(""), id;
    for (size_t i = 0; binary_next_item(&list, &id); i++)
        if (!check_named(sync, id, error))
            return FAIL_WITHIN_LIST(error, "nodes", i);
    return true;
}

/* A new parent may come later in the list, or be about to change its kind or its own parent. */
static bool parent_is_ready(const struct sync *sync, const struct record *old, const struct fields *node) {
    const struct registry *nodes = &sync->document->registries[PART_NODES];
    if (!nodes->committed_count)
        return registry_find(nodes, fields_bytes(node, NODE_PARENT)) != NULL;
    struct fields before = {0};
    if (old)
        record_open(PART_NODES, old, &before);
    return span_equal(fields_bytes(&before, NODE_PARENT), fields_bytes(node, NODE_PARENT));
}

/* A client's JSON library may spell the `data` of a snapshot in its own way when it sends it back. */
static bool keep_equal_data(struct sync *sync, enum part part, const struct record *old, struct fields *fields,
                            struct error *error) {
    int data = part == PART_NODES ? NODE_DATA : EDGE_DATA;
    if (!old || part == PART_CONSTRAINTS || !fields_have(fields, data))
        return true;
    struct fields before;
    bool same = false;
    record_open(part, old, &before);
    parser_clear(&sync->reader.parser);
    if (fields_have(&before, data) &&
        !parser_compare(&sync->reader.parser, fields_bytes(&before, data), fields_bytes(fields, data), &same, error))
        return false;
    if (same)
        fields->value[data] = before.value[data];
    return true;
}

static bool put_record(struct sync *sync, enum part part, struct record *record, struct error *error) {
    struct document *document = sync->document;
    const struct record *old = registry_get(&document->registries[part], record->which);
    char new_id[NEW_ID_BYTES];
    struct fields fields;
    record_open(part, record, &fields);
    if (!check_all_named(sync, part, &fields, error) || !keep_equal_data(sync, part, old, &fields, error))
        return false;
    if (!fields_have(&fields, RECORD_ID))
        fields_set_bytes(&fields, RECORD_ID,
                         old ? record_key(old) : part_new_id(document, part, &sync->wanted[part].ids, new_id));
    fields.reset = ((const member_set *)(void *)sync->wanted[part].resets.bytes)[document->origin];
    if (part == PART_NODES && old && !is_free_graph(document))
        fields.present &= ~(MEMBER(NODE_X) | MEMBER(NODE_Y));
    if (part == PART_NODES && !parent_is_ready(sync, old, &fields))
        fields.present &= ~MEMBER(NODE_PARENT);
    return part_actions[part].put(document, old, &fields, error);
}

static bool give_parent(struct sync *sync, enum part part, struct record *record, struct error *error) {
    struct fields wanted, fields;
    record_open(part, record, &wanted);
    if (!fields_have(&wanted, NODE_PARENT))
        return true;
    const struct record *node = registry_find(&sync->document->registries[part], record_key(record));
    record_open(part, node, &fields);
    if (fields_have(&fields, NODE_PARENT))
        return true;
    fields_set_bytes(&fields, NODE_PARENT, fields_bytes(&wanted, NODE_PARENT));
    return part_put_node(sync->document, node, &fields, error);
}

static bool for_each_wanted(struct sync *sync, enum part part,
                            bool (*step)(struct sync *, enum part, struct record *, struct error *),
                            struct error *error) {
    for (int32_t i = 0; i < count_of(&sync->wanted[part]); i++) {
        sync->document->origin = i;
        if (!part_may_go_on(sync->document, (size_t)i, error) ||
            !step(sync, part, record_at(&sync->wanted[part], i), error))
            return FAIL_WITHIN_LIST(error, record_types[part].plural, (size_t)i);
    }
    return true;
}

static bool goes(const struct sync *sync, enum part part, handle which) {
    const struct record *record = registry_get(&sync->document->registries[part], which);
    return record && !sync->wanted[part].stays[which] && record->serial <= sync->document->committed_last_serial;
}

static bool remove_unwanted(struct sync *sync, enum part part, struct error *error) {
    for (handle which = 1; which < sync->wanted[part].handle_count; which++)
        if (goes(sync, part, which) && !part_actions[part].remove(sync->document, which, error))
            return false;
    return true;
}

/* So that a group which goes passes its members to no parent that has meanwhile changed its kind. */
static bool detach_unwanted(struct sync *sync, struct error *error) {
    for (handle which = 1; which < sync->wanted[PART_NODES].handle_count; which++) {
        if (!goes(sync, PART_NODES, which))
            continue;
        struct fields fields;
        const struct record *node = part_open(sync->document, PART_NODES, which, &fields, error);
        if (!fields_have(&fields, NODE_PARENT) || !layout_next_member(sync->document->layout, which, NO_HANDLE))
            continue;
        fields.present &= ~MEMBER(NODE_PARENT);
        if (!part_put_node(sync->document, node, &fields, error))
            return false;
    }
    return true;
}

static bool apply(struct sync *sync, struct error *error) {
    return remove_unwanted(sync, PART_CONSTRAINTS, error) && remove_unwanted(sync, PART_EDGES, error) &&
           for_each_wanted(sync, PART_NODES, put_record, error) && detach_unwanted(sync, error) &&
           for_each_wanted(sync, PART_NODES, give_parent, error) &&
           for_each_wanted(sync, PART_EDGES, put_record, error) &&
           for_each_wanted(sync, PART_CONSTRAINTS, put_record, error) && remove_unwanted(sync, PART_NODES, error);
}

bool document_sync(struct document *document, const struct span lists[PART_COUNT], struct error *error) {
    struct sync sync = {.document = document, .reader = {document->limits, .reads_drawing = is_free_graph(document)}};
    bool done = true;
    for (int part = 0; done && part < PART_COUNT; part++)
        done = !lists[part].bytes || (read_list(&sync, part, lists[part], error) && match_unnamed(&sync, part, error));
    done = done && apply(&sync, error);
    record_reader_free(&sync.reader);
    for (int part = 0; part < PART_COUNT; part++)
        free_wanted(&sync.wanted[part]);
    return done;
}
