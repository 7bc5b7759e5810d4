#include "server/hub/present_rows.h"

#include "protocol/wire/record_json.h"

static void add_row(struct present_rows *rows, enum part part, handle which, const struct record *record) {
    struct stored_record row = {part, which, record ? record->serial : 0, record ? record_bytes(record) : span_of("")};
    buffer_add(&rows->records, &row, sizeof row);
}

static bool finish(struct present_rows *rows, const struct fields *options, struct error *error) {
    if (options)
        fields_write(&options_type, options, options->present, &rows->options);
    rows->present = (struct stored_present){buffer_span(&rows->options), (void *)rows->records.bytes,
                                            rows->records.size / sizeof(struct stored_record)};
    return (!rows->options.failed && !rows->records.failed) || FAIL_NO_MEMORY(error);
}

bool present_rows_of_change(struct present_rows *rows, const struct document *document, struct error *error) {
    for (int part = 0; part < PART_COUNT; part++) {
        const struct registry *registry = &document->registries[part];
        for (int32_t i = 0; i < registry->touch_count; i++) {
            const struct touch *touch = &registry->touches[i];
            if (registry_has_changed(registry, touch))
                add_row(rows, part, touch->which, registry_get(registry, touch->which));
        }
    }
    return finish(rows, document_options_changed(document) ? &document->options : NULL, error);
}

bool present_rows_of_state(struct present_rows *rows, const struct document *document, struct error *error) {
    for (int part = 0; part < PART_COUNT; part++)
        for (handle which = 1; which < document->registries[part].capacity; which++)
            if (registry_get(&document->registries[part], which))
                add_row(rows, part, which, registry_get(&document->registries[part], which));
    return finish(rows, &document->options, error);
}

void present_rows_free(struct present_rows *rows) {
    buffer_free(&rows->options);
    buffer_free(&rows->records);
}
