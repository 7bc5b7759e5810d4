/* A loaded document whose cache is missing gets a new engine, which is told every record and then adopts the drawing.
 * The records may come from a client, so they pass the checks of an edit, but under the widest limits. */
#include <stdlib.h>

#include "server/document/parts.h"

static bool restate(struct document *document, enum part part, const struct record *record, struct error *error) {
    struct fields fields;
    record_open(part, record, &fields);
    enum layout_status status = layout_reserve_handle(document->layout, part_actions[part].in_engine, record->which);
    return part_engine_ok(document, status, error) && part_actions[part].restate(document, &fields, error);
}

/* In the order of adding, by which the engine breaks ties. */
static bool restate_part(struct document *document, enum part part, struct error *error) {
    const struct registry *registry = &document->registries[part];
    const struct record **records = registry_in_order(registry);
    bool done =
        (records || FAIL_NO_MEMORY(error)) && (registry->ids.count == (size_t)registry->count || FAIL_MISFIT(error));
    for (const struct record **next = records; done && *next; next++)
        done = (registry_find(registry, record_key(*next)) == *next || FAIL_MISFIT(error)) &&
               restate(document, part, *next, error);
    /* A parent may be younger than its members. */
    for (const struct record **next = records; done && part == PART_NODES && *next; next++)
        done = part_restate_parent(document, *next, error);
    free(records);
    return done;
}

static bool restate_all(struct document *document, struct error *error) {
    const struct limits *limits = document->limits, widest = limits_widest();
    struct error fault = {0};
    document->limits = &widest;
    bool done = part_restate_options(document, &fault);
    for (int part = 0; done && part < PART_COUNT; part++)
        done = restate_part(document, part, &fault);
    document->limits = limits;

    bool lacks_memory = fault.kind == ERROR_BUSY;
    error_clear(&fault);
    return done || (lacks_memory ? FAIL_NO_MEMORY(error) : FAIL_MISFIT(error));
}

bool part_adopt(struct document *document, struct error *error) {
    struct layout *loaded = document->layout, *layout = layout_new_like(loaded);
    if (!layout)
        return FAIL_NO_MEMORY(error);
    document->layout = layout;
    document->adopted = true;
    bool done = restate_all(document, error) && part_engine_ok(document, layout_adopt(layout, loaded), error);
    layout_free(loaded);
    return done;
}
