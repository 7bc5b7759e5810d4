#include "server/document/parts.h"

#include <inttypes.h>
#include <stdio.h>

#include "protocol/wire/json_write.h"

const struct record *part_open(const struct document *document, enum part part, handle which, struct fields *fields,
                               struct error *error) {
    const struct record *record = registry_get(&document->registries[part], which);
    if (record)
        record_open(part, record, fields);
    else
        (void)FAIL_MISFIT(error);
    return record;
}

const struct record *part_find(const struct document *document, enum part part, struct span id, const char *member,
                               struct error *error) {
    const struct record *record = registry_find(&document->registries[part], id);
    if (record)
        return record;
    error_describe(error, ERROR_NOT_FOUND, "there is no %s \"%.*s\"", record_types[part].noun, SHOWN(id));
    if (member)
        error_prepend(error, member);
    return NULL;
}

bool part_forget(struct document *document, enum part part, handle which, enum layout_status status,
                 struct error *error) {
    return part_engine_ok(document, status, error) &&
           (registry_remove(&document->registries[part], which) || FAIL_NO_MEMORY(error));
}

bool part_store(struct document *document, enum part part, const struct record *old, handle which,
                const struct fields *fields, struct error *error) {
    struct buffer *encoded = &document->encoded;
    buffer_clear(encoded);
    fields_encode(&record_types[part], fields, encoded);
    if (encoded->failed)
        return FAIL_NO_MEMORY(error);
    if (old && span_equal(record_bytes(old), buffer_span(encoded)))
        return true;
    int64_t serial = old ? old->serial : ++document->last_serial;
    return registry_put(&document->registries[part], which, serial, buffer_span(encoded)) || FAIL_NO_MEMORY(error);
}

bool part_check_count(const struct document *document, enum part part, int64_t count, struct error *error) {
    static const enum limit limits[PART_COUNT] = {LIMIT_NODES, LIMIT_EDGES, LIMIT_CONSTRAINTS};
    int64_t limit = document->limits->max[limits[part]];
    if (count > limit)
        return FAIL(error, ERROR_LIMIT_EXCEEDED, "a graph may have at most %" PRId64 " %s", limit,
                    record_types[part].plural);
    return true;
}

struct span part_new_id(const struct document *document, enum part part, const struct hashmap *taken,
                        char id[NEW_ID_BYTES]) {
    for (int64_t number = document->last_serial + 1;; number++) {
        (void)snprintf(id, NEW_ID_BYTES, "_%c%" PRId64, record_types[part].noun[0], number);
        if (!registry_find(&document->registries[part], span_of(id)) && !(taken && hashmap_find(taken, span_of(id))))
            return span_of(id);
    }
}

void part_blame(const struct document *document, const struct touch *touch, int member, struct error *error) {
    error->kind = ERROR_INVALID_PARAMS;
    error->path[0] = '\0';
    error_prepend(error, record_types[PART_NODES].members[member].name);
    error_prepend_index(error, (size_t)touch->origin);
    error_prepend(error, document->from_ops ? "ops" : "nodes");
}

static void describe_conflict(const struct document *document, const struct layout_failure *failure,
                              struct error *error) {
    struct buffer shown = {0};
    buffer_clear(&error->constraints);
    for (int32_t i = 0; i < failure->constraint_count; i++) {
        const struct record *record = registry_get(&document->registries[PART_CONSTRAINTS], failure->constraints[i]);
        if (!record)
            continue;
        struct span id = record_key(record);
        write_json_comma(&error->constraints);
        write_json_string(&error->constraints, id);
        if (shown.size < sizeof error->message)
            buffer_format(&shown, "%s\"%.*s\"", shown.size ? ", " : ": ", SHOWN(id));
    }
    error_describe(error, ERROR_CONSTRAINT_CONFLICT, "%s%.*s", failure->message, (int)shown.size,
                   shown.size ? shown.bytes : "");
    buffer_free(&shown);
}

static void blame_option(const struct document *document, const char *option, struct error *error) {
    if (!option || document->options_origin < 0)
        return;
    error_prepend(error, option);
    if (document->from_ops)
        error_prepend_index(error, (size_t)document->options_origin);
    error_prepend(error, document->from_ops ? "ops" : "options");
}

bool part_may_go_on(const struct document *document, size_t step, struct error *error) {
    enum { STEPS_A_QUESTION = 256 };
    const struct layout_environment *environment = &document->environment;
    bool asks = (step + 1) % STEPS_A_QUESTION == 0 && environment->should_stop;
    return !asks || !environment->should_stop(environment->context) || part_engine_ok(document, LAYOUT_STOPPED, error);
}

bool part_engine_ok(const struct document *document, enum layout_status status, struct error *error) {
    if (status == LAYOUT_OK)
        return true;
    if (status == LAYOUT_NO_MEMORY)
        return FAIL_NO_MEMORY(error);
    if (status == LAYOUT_STOPPED)
        return FAIL(error, ERROR_CANCELLED, "the layout was stopped");
    const struct layout_failure *failure = layout_failure(document->layout);
    if (status == LAYOUT_DAMAGED)
        return FAIL_DAMAGED(error, failure->message);
    if (status == LAYOUT_CONFLICT) {
        describe_conflict(document, failure, error);
        return false;
    }
    error_describe(error, status == LAYOUT_LIMIT ? ERROR_LIMIT_EXCEEDED : ERROR_INVALID_PARAMS, "%s", failure->message);
    blame_option(document, failure->option, error);
    return false;
}
