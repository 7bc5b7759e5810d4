/* A document's life, its options, and the end of a change. */
#include <stdlib.h>

#include "protocol/wire/json_scan.h"
#include "server/document/parts.h"

/* Scratch beyond this is given back when a change ends. */
enum { KEPT_SCRATCH_BYTES = 16384 };

/* Every option is present, but for those whose value is none. */
static void fill_in_options(struct fields *options) {
    struct fields usual = {0};
    for (int i = 0; i < options_type.member_count; i++)
        if (options_type.members[i].type == MEMBER_WORD)
            fields_set_number(&usual, i, 0);
    fields_set_coord(&usual, OPTION_NODE_SPACING, DEFAULT_OPTIONS.node_spacing);
    fields_set_coord(&usual, OPTION_LAYER_SPACING, DEFAULT_OPTIONS.layer_spacing);
    fields_set_coord(&usual, OPTION_EDGE_SPACING, DEFAULT_OPTIONS.edge_spacing);
    fields_set_coord(&usual, OPTION_POOL_SPACING, DEFAULT_OPTIONS.pool_spacing);
    fields_set_number(&usual, OPTION_STABILITY, DEFAULT_OPTIONS.stability);
    fields_set_number(&usual, OPTION_TRUNKS, 1);
    fields_merge(&usual, options);
    *options = usual;
}

static struct options engine_options(const struct fields *options) {
    return (struct options){
        .direction = (enum direction)fields_number(options, OPTION_DIRECTION, 0),
        .routing = (enum routing)fields_number(options, OPTION_ROUTING, 0),
        .node_spacing = fields_coord(options, OPTION_NODE_SPACING),
        .layer_spacing = fields_coord(options, OPTION_LAYER_SPACING),
        .edge_spacing = fields_coord(options, OPTION_EDGE_SPACING),
        .pool_spacing = fields_coord(options, OPTION_POOL_SPACING),
        .stability = fields_number(options, OPTION_STABILITY, 0),
        .cycle_breaking = (enum cycle_breaking)fields_number(options, OPTION_CYCLE_BREAKING, 0),
        .layering = (enum layering_option)fields_number(options, OPTION_LAYERING, 0),
        .max_layer_nodes = (int32_t)fields_number(options, OPTION_MAX_LAYER_NODES, 0),
        .max_width = fields_coord(options, OPTION_MAX_WIDTH),
        .aspect_ratio = fields_number(options, OPTION_ASPECT_RATIO, 0),
        .ordering = (enum ordering)fields_number(options, OPTION_ORDERING, 0),
        .placement = (enum placement)fields_number(options, OPTION_PLACEMENT, 0),
        .packing = (enum packing)fields_number(options, OPTION_PACKING, 0),
        .arrangement = (enum arrangement_option)fields_number(options, OPTION_ARRANGEMENT, 0),
        .forks = (enum forks)fields_number(options, OPTION_FORKS, 0),
        .spline_fitting = (enum spline_fitting)fields_number(options, OPTION_SPLINE_FITTING, 0),
        .keeps_edges_apart = fields_number(options, OPTION_TRUNKS, 1) == 0,
    };
}

bool part_restate_options(struct document *document, struct error *error) {
    struct options options = engine_options(&document->options);
    return part_engine_ok(document, layout_set_options(document->layout, &options), error);
}

bool part_keep_data(struct document *document, struct error *error) {
    struct span data = fields_bytes(&document->options, OPTION_DATA);
    if (data.size == 0 || data.bytes == document->new_data.bytes)
        return true;
    buffer_free(&document->new_data);
    bool is_new = !span_equal(data, buffer_span(&document->committed_data));
    if (is_new)
        buffer_add(&document->new_data, data.bytes, data.size);
    fields_set_bytes(&document->options, OPTION_DATA,
                     buffer_span(is_new ? &document->new_data : &document->committed_data));
    return !document->new_data.failed || FAIL_NO_MEMORY(error);
}

void part_commit_options(struct document *document) {
    const char *data = fields_bytes(&document->options, OPTION_DATA).bytes;
    if (data != document->committed_data.bytes)
        buffer_free(&document->committed_data);
    if (data == document->new_data.bytes) {
        document->committed_data = document->new_data;
        document->new_data = (struct buffer){0};
    }
    document->committed_options = document->options;
}

bool part_set_options(struct document *document, const struct fields *change, struct error *error) {
    if (!fields_check(&options_type, change, document->limits, error))
        return false;
    fields_merge(&document->options, change);
    fill_in_options(&document->options);
    if (!part_keep_data(document, error) || !part_restate_options(document, error))
        return false;
    document->options_origin = document->origin;
    return true;
}

bool document_set_options(struct document *document, struct span options, struct error *error) {
    struct record_reader reader = {.limits = document->limits};
    struct fields change;
    json_t *object = record_reader_parse(&reader, options, error);
    bool done = object && fields_read(&reader, &options_type, object, options, &change, error) &&
                part_set_options(document, &change, error);
    record_reader_free(&reader);
    return done || FAIL_WITHIN(error, "options");
}

static void end_change(struct document *document) {
    document->from_ops = document->has_hints = document->laid_out = false;
    document->origin = 0;
    document->layout_us = 0;
    document->options_origin = -1;
    buffer_free(&document->new_data);
    if (document->encoded.capacity + document->specs.capacity + document->captions.capacity > KEPT_SCRATCH_BYTES) {
        buffer_free(&document->encoded);
        buffer_free(&document->specs);
        buffer_free(&document->captions);
        buffer_free(&document->caption_places);
    }
}

struct document *document_new(const struct layout_environment *environment, const struct limits *limits) {
    struct document *document = calloc(1, sizeof *document);
    struct layout *layout = document ? layout_new(environment) : NULL;
    if (!layout) {
        free(document);
        return NULL;
    }
    document->layout = layout;
    document->limits = limits;
    document->environment = *environment;
    for (int part = 0; part < PART_COUNT; part++)
        registry_init(&document->registries[part]);
    fill_in_options(&document->options);
    document->committed_options = document->options;
    end_change(document);
    return document;
}

void document_free(struct document *document) {
    if (!document)
        return;
    layout_free(document->layout);
    for (int part = 0; part < PART_COUNT; part++)
        registry_free(&document->registries[part]);
    buffer_free(&document->encoded);
    buffer_free(&document->specs);
    buffer_free(&document->new_data);
    buffer_free(&document->committed_data);
    buffer_free(&document->captions);
    buffer_free(&document->caption_places);
    free(document);
}

bool document_options_changed(const struct document *document) {
    return fields_difference(&options_type, &document->options, &document->committed_options) != 0;
}

static bool has_news(const struct document *document) {
    for (int part = 0; part < PART_COUNT; part++) {
        const struct registry *registry = &document->registries[part];
        for (int32_t i = 0; i < registry->touch_count; i++)
            if (!record_same(registry->touches[i].committed, registry_get(registry, registry->touches[i].which)))
                return true;
    }
    return document->has_hints || document_options_changed(document);
}

static bool take_drawing(struct document *document, int64_t start_us, enum layout_status status, struct error *error) {
    document->layout_us = document->environment.now_us() - start_us;
    document->laid_out = status == LAYOUT_OK;
    return part_engine_ok(document, status, error);
}

bool document_lay_out(struct document *document, struct error *error) {
    if (!part_settle_nodes(document, error))
        return false;
    int64_t start_us = document->environment.now_us();
    return !has_news(document) || take_drawing(document, start_us, layout_update(document->layout), error);
}

bool document_relayout(struct document *document, double stability, struct error *error) {
    int64_t start_us = document->environment.now_us();
    return take_drawing(document, start_us, layout_redo(document->layout, stability), error);
}

static bool find_nodes(const struct document *document, struct span ids, struct buffer *nodes, struct error *error) {
    struct record_reader reader = {.limits = document->limits};
    struct scan scan = scan_array(ids);
    bool done = true;
    size_t i = 0;
    for (struct span text, id; done && scan_element(&scan, &text); i += done) {
        const struct record *node =
            record_reader_id(&reader, text, &id, error) ? part_find(document, PART_NODES, id, NULL, error) : NULL;
        done = node != NULL;
        if (node)
            buffer_add(nodes, &node->which, sizeof node->which);
    }
    record_reader_free(&reader);
    if (scan.failed)
        done = FAIL(error, ERROR_PARSE, "not valid JSON: a comma or a value is missing");
    return done ? !nodes->failed || FAIL_NO_MEMORY(error) : FAIL_WITHIN_LIST(error, "nodes", i);
}

bool document_relayout_nodes(struct document *document, struct span ids, struct error *error) {
    struct buffer nodes = {0};
    int64_t start_us = document->environment.now_us();
    bool done = find_nodes(document, ids, &nodes, error) &&
                (!nodes.size || take_drawing(document, start_us,
                                             layout_redo_nodes(document->layout, (const handle *)(void *)nodes.bytes,
                                                               (int32_t)(nodes.size / sizeof(handle))),
                                             error));
    buffer_free(&nodes);
    return done;
}

static bool assign_registry(struct registry *registry, const struct registry *other) {
    const struct record **records = registry_in_order(other);
    bool done = records != NULL;
    for (const struct record **next = records; done && *next; next++)
        if (!record_same(*next, registry_get(registry, (*next)->which)))
            done = registry_put(registry, (*next)->which, (*next)->serial, record_bytes(*next));
    free(records);
    for (handle which = 1; done && which < registry->capacity; which++)
        if (registry_get(registry, which) && !registry_get(other, which))
            done = registry_remove(registry, which);
    return done;
}

/* The last serial stays, so that an id which the server once gave never names another record. */
bool document_assign(struct document *document, const struct document *other, struct error *error) {
    for (int part = 0; part < PART_COUNT; part++)
        if (!assign_registry(&document->registries[part], &other->registries[part]))
            return FAIL_NO_MEMORY(error);
    document->options = other->options;
    if (!part_keep_data(document, error))
        return false;
    int64_t start_us = document->environment.now_us();
    return take_drawing(document, start_us, layout_assign(document->layout, other->layout), error);
}

void document_commit(struct document *document) {
    layout_commit(document->layout);
    for (int part = 0; part < PART_COUNT; part++)
        registry_commit(&document->registries[part]);
    part_commit_options(document);
    document->committed_last_serial = document->last_serial;
    document->adopted = false;
    end_change(document);
}

void document_rollback(struct document *document) {
    layout_rollback(document->layout);
    for (int part = 0; part < PART_COUNT; part++)
        registry_rollback(&document->registries[part]);
    document->options = document->committed_options;
    document->last_serial = document->committed_last_serial;
    end_change(document);
}
