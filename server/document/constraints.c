/* Constraints: which members each type has, and which nodes it may name. */
#include <stdlib.h>

#include "protocol/base/binary.h"
#include "protocol/wire/json_write.h"
#include "server/document/parts.h"

static const struct {
    member_set required, optional;
} shapes[] = {
    [CONSTRAINT_MOVEMENT] = {MEMBER(CONSTRAINT_NODE) | MEMBER(CONSTRAINT_K), 0},
    [CONSTRAINT_PIN] = {MEMBER(CONSTRAINT_NODE), MEMBER(CONSTRAINT_X) | MEMBER(CONSTRAINT_Y)},
    [CONSTRAINT_ORDER] = {MEMBER(CONSTRAINT_BEFORE) | MEMBER(CONSTRAINT_AFTER), MEMBER(CONSTRAINT_STRENGTH)},
    [CONSTRAINT_SAME_LAYER] = {MEMBER(CONSTRAINT_NODES), 0},
    [CONSTRAINT_FIRST_LAYER] = {MEMBER(CONSTRAINT_NODES), MEMBER(CONSTRAINT_ALONE)},
    [CONSTRAINT_LAST_LAYER] = {MEMBER(CONSTRAINT_NODES), MEMBER(CONSTRAINT_ALONE)},
};

static const struct record_type *const type = &record_types[PART_CONSTRAINTS];

static enum constraint_type type_of(const struct fields *fields) {
    return (enum constraint_type)fields_number(fields, CONSTRAINT_TYPE, 0);
}

static const char *type_name(const struct fields *fields) {
    return type->members[CONSTRAINT_TYPE].words[type_of(fields)];
}

static bool check_members(const struct fields *fields, struct error *error) {
    member_set required = shapes[type_of(fields)].required;
    member_set foreign = fields->present & ~(type->required | required | shapes[type_of(fields)].optional);
    if (!foreign)
        return fields_require(type, fields, required, error);
    const char *name = type->members[member_take(&foreign)].name;
    return FAIL_AT(error, name, ERROR_INVALID_PARAMS, "a constraint of type %s has no \"%s\"", type_name(fields), name);
}

/* Adds the node's handle to the document's scratch list. */
static bool name_node(struct document *document, struct span id, struct fields *node, struct error *error) {
    const struct record *record = part_find(document, PART_NODES, id, NULL, error);
    if (!record)
        return false;
    record_open(PART_NODES, record, node);
    buffer_add(&document->specs, &record->which, sizeof record->which);
    return true;
}

static bool name_plain_node(struct document *document, const struct fields *fields, struct span id,
                            struct error *error) {
    struct fields node;
    if (!name_node(document, id, &node, error))
        return false;
    if (node_kind_of(&node) != KIND_NODE)
        return FAIL(error, ERROR_INVALID_PARAMS, "the %s constraint \"%.*s\" cannot name the group or lane \"%.*s\"",
                    type_name(fields), SHOWN(fields_bytes(fields, RECORD_ID)), SHOWN(id));
    return true;
}

static bool name_pair(struct document *document, const struct fields *fields, struct error *error) {
    struct span id = fields_bytes(fields, RECORD_ID), first = fields_bytes(fields, CONSTRAINT_BEFORE),
                second = fields_bytes(fields, CONSTRAINT_AFTER);
    struct fields before, after;
    if (!name_node(document, first, &before, error))
        return FAIL_WITHIN(error, "before");
    if (!name_node(document, second, &after, error))
        return FAIL_WITHIN(error, "after");
    if (span_equal(first, second)) {
        write_json_string(&error->constraints, id);
        return FAIL_AT(error, "after", ERROR_CONSTRAINT_CONFLICT, "\"%.*s\" cannot stand before itself", SHOWN(first));
    }
    enum node_kind kind = node_kind_of(&before);
    bool siblings = span_equal(fields_bytes(&before, NODE_PARENT), fields_bytes(&after, NODE_PARENT));
    if (kind == node_kind_of(&after) && (kind == KIND_NODE || (kind == KIND_GROUP && siblings)))
        return true;
    return FAIL_AT(error, kind == KIND_LANE ? "before" : "after", ERROR_INVALID_PARAMS,
                   "the order constraint \"%.*s\" must name two plain nodes, or two groups with the same parent, not "
                   "\"%.*s\" and \"%.*s\"",
                   SHOWN(id), SHOWN(first), SHOWN(second));
}

static int compare_handles(const void *a, const void *b) {
    return *(const handle *)a - *(const handle *)b;
}

static int32_t drop_repeats(handle *nodes, int32_t count) {
    qsort(nodes, (size_t)count, sizeof *nodes, compare_handles);
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++)
        if (!kept || nodes[kept - 1] != nodes[i])
            nodes[kept++] = nodes[i];
    return kept;
}

/* Even after a failure, the scratch list holds the nodes up to the one at fault. */
static bool name_nodes(struct document *document, const struct fields *fields, struct error *error) {
    buffer_clear(&document->specs);
    if (type_of(fields) == CONSTRAINT_ORDER)
        return name_pair(document, fields, error);
    if (!fields_have(fields, CONSTRAINT_NODES))
        return name_plain_node(document, fields, fields_bytes(fields, CONSTRAINT_NODE), error) ||
               FAIL_WITHIN(error, "node");
    struct span list = fields_bytes(fields, CONSTRAINT_NODES), id;
    for (size_t i = 0; binary_next_item(&list, &id); i++)
        if (!name_plain_node(document, fields, id, error))
            return FAIL_WITHIN_LIST(error, "nodes", i);
    return true;
}

static bool tell_engine(struct document *document, handle *constraint, const struct fields *fields,
                        struct error *error) {
    if (!fields_require(type, fields, type->required, error) || !check_members(fields, error) ||
        !fields_check(type, fields, document->limits, error) || !name_nodes(document, fields, error))
        return false;
    if (document->specs.failed)
        return FAIL_NO_MEMORY(error);
    handle *nodes = (void *)document->specs.bytes;
    int32_t count = (int32_t)(document->specs.size / sizeof *nodes);
    struct constraint_spec spec = {
        .type = type_of(fields),
        .nodes = nodes,
        .node_count = fields_have(fields, CONSTRAINT_NODES) ? drop_repeats(nodes, count) : count,
        .value = fields_number(fields, CONSTRAINT_K, fields_number(fields, CONSTRAINT_STRENGTH, 1)),
        .has_place = fields_have(fields, CONSTRAINT_X),
        .place = {fields_coord(fields, CONSTRAINT_X), fields_coord(fields, CONSTRAINT_Y)},
    };
    if (fields_number(fields, CONSTRAINT_ALONE, 0) != 0)
        spec.value = LAYER_ALONE;
    return part_engine_ok(document, layout_put_constraint(document->layout, constraint, &spec), error);
}

bool part_put_constraint(struct document *document, const struct record *old, struct fields *fields,
                         struct error *error) {
    handle constraint = old ? old->which : NO_HANDLE;
    return tell_engine(document, &constraint, fields, error) &&
           part_store(document, PART_CONSTRAINTS, old, constraint, fields, error);
}

bool part_restate_constraint(struct document *document, const struct fields *fields, struct error *error) {
    return tell_engine(document, &(handle){NO_HANDLE}, fields, error);
}

bool part_remove_constraint(struct document *document, handle constraint, struct error *error) {
    return part_forget(document, PART_CONSTRAINTS, constraint, layout_remove_constraint(document->layout, constraint),
                       error);
}

static bool release(struct document *document, handle constraint, struct span node, struct buffer *rest,
                    struct error *error) {
    struct fields fields;
    const struct record *record = part_open(document, PART_CONSTRAINTS, constraint, &fields, error);
    if (!record)
        return false;
    buffer_clear(rest);
    struct span list = fields_bytes(&fields, CONSTRAINT_NODES);
    for (struct span id; binary_next_item(&list, &id);)
        if (!span_equal(id, node))
            binary_write_bytes(rest, id);
    if (rest->failed)
        return FAIL_NO_MEMORY(error);
    if (!rest->size)
        return part_remove_constraint(document, constraint, error);
    fields_set_bytes(&fields, CONSTRAINT_NODES, buffer_span(rest));
    return part_put_constraint(document, record, &fields, error);
}

bool part_release_constraints(struct document *document, handle node, struct error *error) {
    struct span id = record_key(registry_get(&document->registries[PART_NODES], node));
    struct buffer rest = {0};
    bool done = true;
    for (handle constraint; done && (constraint = layout_any_constraint(document->layout, node)) != NO_HANDLE;)
        done = release(document, constraint, id, &rest, error);
    buffer_free(&rest);
    return done;
}

static void blame_named_node(const struct document *document, struct error *error) {
    const handle *nodes = (void *)document->specs.bytes;
    for (size_t i = document->specs.size / sizeof *nodes; i-- > 0;) {
        const struct touch *touch = registry_touch(&document->registries[PART_NODES], nodes[i]);
        if (touch && touch->unsettled) {
            part_blame(document, touch, touch->unsettled & MEMBER(NODE_KIND) ? NODE_KIND : NODE_PARENT, error);
            return;
        }
    }
}

/* A pass over all constraints, made only when one names a node that changed its kind, or a group that changed. */
bool part_settle_constraints(struct document *document, struct error *error) {
    const struct registry *registry = &document->registries[PART_CONSTRAINTS];
    for (handle which = 1; which < registry->capacity; which++) {
        if (!registry_get(registry, which))
            continue;
        struct fields fields;
        record_open(PART_CONSTRAINTS, registry_get(registry, which), &fields);
        if (!name_nodes(document, &fields, error)) {
            blame_named_node(document, error);
            return false;
        }
    }
    return true;
}
