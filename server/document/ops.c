/* The ops of `edit`, each parsed and applied before the next is looked at. */
#include "protocol/base/binary.h"
#include "protocol/wire/json_scan.h"
#include "server/document/geometry.h"
#include "server/document/parts.h"

typedef bool op_action(struct document *document, enum part part, struct fields *given, struct error *error);

static bool add(struct document *document, enum part part, struct fields *given, struct error *error) {
    char new_id[NEW_ID_BYTES];
    if (part != PART_NODES && !fields_have(given, RECORD_ID))
        fields_set_bytes(given, RECORD_ID, part_new_id(document, part, NULL, new_id));
    struct span id = fields_bytes(given, RECORD_ID);
    if (registry_find(&document->registries[part], id))
        return FAIL_AT(error, "id", ERROR_ALREADY_EXISTS, "the %s \"%.*s\" already exists", record_types[part].noun,
                       SHOWN(id));
    return part_check_count(document, part, document->registries[part].count + 1, error) &&
           part_actions[part].put(document, NULL, given, error);
}

static const struct record *find_named(const struct document *document, enum part part, const struct fields *given,
                                       struct error *error) {
    if (!fields_require(&record_types[part], given, MEMBER(RECORD_ID), error))
        return NULL;
    return part_find(document, part, fields_bytes(given, RECORD_ID), "id", error);
}

static bool update(struct document *document, enum part part, struct fields *given, struct error *error) {
    const struct record *old = find_named(document, part, given, error);
    if (!old)
        return false;
    struct fields fields;
    record_open(part, old, &fields);
    part_unfit(part, &fields);
    member_set suited = part == PART_NODES ? node_members_for(node_kind_of(&fields)) : 0;
    bool was_plain = part == PART_NODES && node_kind_of(&fields) == KIND_NODE;
    fields_merge(&fields, given);
    fields.reset = given->reset;
    if (was_plain && node_kind_of(&fields) != KIND_NODE)
        fields.present &= given->present | ~(MEMBER(NODE_WIDTH) | MEMBER(NODE_HEIGHT));
    /* A node of another kind sheds what only its old kind had. */
    if (part == PART_NODES)
        fields.present &= given->present | ~suited | node_members_for(node_kind_of(&fields));
    return part_actions[part].put(document, old, &fields, error);
}

static bool remove_named(struct document *document, enum part part, struct fields *given, struct error *error) {
    const struct record *old = find_named(document, part, given, error);
    return old && part_actions[part].remove(document, old->which, error);
}

static bool set_options(struct document *document, enum part part, struct fields *given, struct error *error) {
    (void)part;
    return part_set_options(document, given, error);
}

static const struct op {
    const char *name;
    op_action *action;
    enum part part; /* PART_COUNT for the options */
} known_ops[] = {
    {"add_node", add, PART_NODES},
    {"add_edge", add, PART_EDGES},
    {"add_constraint", add, PART_CONSTRAINTS},
    {"update_node", update, PART_NODES},
    {"update_edge", update, PART_EDGES},
    {"update_constraint", update, PART_CONSTRAINTS},
    {"remove_node", remove_named, PART_NODES},
    {"remove_edge", remove_named, PART_EDGES},
    {"remove_constraint", remove_named, PART_CONSTRAINTS},
    {"set_options", set_options, PART_COUNT},
};

static const struct op *find_op(const json_t *name, struct error *error) {
    for (size_t i = 0; i < sizeof known_ops / sizeof known_ops[0]; i++)
        if (span_equal(parsed_text(name), span_of(known_ops[i].name)))
            return &known_ops[i];
    if (name)
        parsed_mismatch(error, "op", "add_, update_ or remove_ with node, edge or constraint, or set_options", name);
    else
        error_describe(error, ERROR_INVALID_PARAMS, "an op needs \"op\", such as \"add_node\"");
    error_prepend(error, "op");
    return NULL;
}

/* Within a run of add_node ops a member may come before its group. It waits, as its op's number, its id and its
 * parent's, until the run ends. */
static void await_parent(const struct document *document, struct fields *node, struct buffer *waiting) {
    struct span parent = fields_bytes(node, NODE_PARENT);
    if (!parent.size || registry_find(&document->registries[PART_NODES], parent))
        return;
    binary_write_integer(waiting, (uint64_t)document->origin);
    binary_write_bytes(waiting, fields_bytes(node, RECORD_ID));
    binary_write_bytes(waiting, parent);
    node->present &= ~MEMBER(NODE_PARENT);
}

static bool give_parents(struct document *document, struct buffer *waiting, struct error *error) {
    __typeof__(document->origin) origin = document->origin;
    if (waiting->failed)
        return FAIL_NO_MEMORY(error);
    for (struct binary_reader reader = {.rest = buffer_span(waiting)}; reader.rest.size;) {
        struct fields given = {0};
        document->origin = (__typeof__(origin))binary_read_integer(&reader);
        fields_set_bytes(&given, RECORD_ID, binary_read_bytes(&reader));
        fields_set_bytes(&given, NODE_PARENT, binary_read_bytes(&reader));
        if (!update(document, PART_NODES, &given, error))
            return false;
    }
    buffer_clear(waiting);
    document->origin = origin;
    return true;
}

static bool apply(struct document *document, struct record_reader *reader, struct span text, struct buffer *waiting,
                  struct error *error) {
    json_t *object = record_reader_parse(reader, text, error);
    const struct op *op = object ? find_op(json_object_get(object, "op"), error) : NULL;
    if (!op)
        return false;
    const struct record_type *type = op->part == PART_COUNT ? &options_type : &record_types[op->part];
    struct fields given;
    reader->reads_drawing = is_free_graph(document);
    bool adds_node = op->action == add && op->part == PART_NODES;
    if ((!adds_node && !give_parents(document, waiting, error)) ||
        !fields_read(reader, type, object, text, &given, error))
        return false;
    if (adds_node)
        await_parent(document, &given, waiting);
    return op->action(document, op->part, &given, error);
}

bool document_edit(struct document *document, struct span ops, struct error *error) {
    struct record_reader reader = {.limits = document->limits, .reads_ops = true};
    struct scan scan = scan_array(ops);
    struct buffer waiting = {0};
    bool done = true;
    document->from_ops = true;
    document->origin = 0;
    for (struct span text; done && scan_element(&scan, &text); document->origin += done)
        done = part_may_go_on(document, (size_t)document->origin, error) &&
               apply(document, &reader, text, &waiting, error);
    done = done && (scan.failed || give_parents(document, &waiting, error));
    buffer_free(&waiting);
    record_reader_free(&reader);
    if (scan.failed)
        done = FAIL(error, ERROR_PARSE, "not valid JSON: a comma or a value is missing");
    return done || FAIL_WITHIN_LIST(error, "ops", (size_t)document->origin);
}
