#include "client/cli/base/model.h"

#include "protocol/formats/common/chars.h"

const char *const kind_names[] = {"node", "edge", "constraint", "options"};
const char *const kind_lists[] = {"nodes", "edges", "constraints", "options"};

enum { ENTRY_KIND, ENTRY_ID, ENTRY_OLD, ENTRY_NEW };

json_int_t get_integer(const json_t *record, const char *name) {
    return (json_int_t)clamp(get_number(record, name, 0), -1e18, 1e18);
}

void model_init(struct model *model) {
    *model = (struct model){.journal = json_array()};
    for (enum record_kind kind = NODES; kind <= OPTIONS; kind++)
        model->records[kind] = json_object();
    for (enum record_kind kind = NODES; kind < RECORD_KIND_COUNT; kind++)
        model->attached[kind] = json_object();
}

void model_free(struct model *model) {
    json_decref(model->journal);
    for (enum record_kind kind = NODES; kind <= OPTIONS; kind++)
        json_decref(model->records[kind]);
    for (enum record_kind kind = NODES; kind < RECORD_KIND_COUNT; kind++)
        json_decref(model->attached[kind]);
}

const json_t *model_get(const struct model *model, enum record_kind kind, const char *id) {
    return json_object_get(model->records[kind], id);
}

json_t *model_attached(const struct model *model, enum record_kind kind, const char *node) {
    return json_object_get(model->attached[kind], node);
}

json_t *nodes_named_by(enum record_kind kind, const json_t *record) {
    static const char *const naming[][4] = {
        [NODES] = {"parent"}, [EDGES] = {"source", "target"}, [CONSTRAINTS] = {"node", "before", "after"}};
    json_t *nodes = json_array();
    for (const char *const *name = naming[kind]; *name; name++)
        if (get_text(record, *name))
            json_array_append(nodes, json_object_get(record, *name));
    json_array_extend(nodes, json_object_get(record, "nodes"));
    return nodes;
}

static void set_attached(struct model *model, enum record_kind kind, const char *id, const json_t *record, bool on) {
    json_t *nodes = nodes_named_by(kind, record);
    size_t i;
    const json_t *name;
    json_array_foreach (nodes, i, name) {
        const char *node = json_string_value(name);
        if (on && !model_attached(model, kind, node))
            json_object_set_new(model->attached[kind], node, json_object());
        if (on)
            json_object_set(model_attached(model, kind, node), id, json_true());
        else
            json_object_del(model_attached(model, kind, node), id);
    }
    json_decref(nodes);
}

/* Anything but an object removes the record. */
static void store(struct model *model, enum record_kind kind, const char *id, json_t *record) {
    if (kind != OPTIONS) {
        set_attached(model, kind, id, model_get(model, kind, id), false);
        set_attached(model, kind, id, record, true);
    }
    if (json_is_object(record))
        json_object_set(model->records[kind], id, record);
    else
        json_object_del(model->records[kind], id);
}

void model_seek(struct model *model, size_t position) {
    while (model->position != position) {
        bool back = position < model->position;
        const json_t *entry = json_array_get(model->journal, back ? --model->position : model->position++);
        store(model, (enum record_kind)json_integer_value(json_array_get(entry, ENTRY_KIND)),
              json_string_value(json_array_get(entry, ENTRY_ID)), json_array_get(entry, back ? ENTRY_OLD : ENTRY_NEW));
    }
}

/* Takes the record, which is NULL for a removal. */
static void write_record(struct model *model, enum record_kind kind, const char *id, json_t *record) {
    while (json_array_size(model->journal) > model->position)
        json_array_remove(model->journal, json_array_size(model->journal) - 1);
    json_array_append_new(model->journal, json_pack("[isO?o?]", kind, id, model_get(model, kind, id), record));
    model_seek(model, model->position + 1);
}

static json_t *merged(const json_t *old, const json_t *members) {
    json_t *record = old ? json_copy((json_t *)old) : json_object();
    const char *name;
    json_t *value;
    json_object_foreach ((json_t *)members, name, value) {
        if (json_is_null(value))
            json_object_del(record, name);
        else
            json_object_set(record, name, value);
    }
    return record;
}

void model_merge(struct model *model, enum record_kind kind, const char *id, const json_t *members) {
    const json_t *old = model_get(model, kind, id);
    json_t *record = merged(old, members);
    if (!old && kind != OPTIONS)
        json_object_set_new(record, "id", json_string(id));
    write_record(model, kind, id, record);
}

/* What is left of a record when a node that it names goes, or NULL. */
static json_t *without_node(enum record_kind kind, const json_t *record, const json_t *node) {
    json_t *change = NULL;
    if (kind == NODES) {
        change = json_pack("{sO?}", "parent", json_object_get(node, "parent"));
    } else {
        json_t *rest = json_array();
        size_t i;
        json_t *name;
        json_array_foreach (json_object_get(record, "nodes"), i, name)
            if (!json_equal(name, json_object_get(node, "id")))
                json_array_append(rest, name);
        if (json_array_size(rest) > 0)
            change = json_pack("{sO}", "nodes", rest);
        json_decref(rest);
    }
    json_t *left = change ? merged(record, change) : NULL;
    json_decref(change);
    return left;
}

void model_remove(struct model *model, enum record_kind kind, const char *id) {
    for (enum record_kind other = NODES; kind == NODES && other < RECORD_KIND_COUNT; other++) {
        json_t *ids = json_copy(model_attached(model, other, id));
        const char *key;
        const json_t *ignored;
        json_object_foreach (ids, key, ignored)
            write_record(model, other, key,
                         without_node(other, model_get(model, other, key), model_get(model, NODES, id)));
        json_decref(ids);
    }
    write_record(model, kind, id, NULL);
}

static void apply_kind(struct model *model, enum record_kind kind, const json_t *delta) {
    size_t i;
    const json_t *item;
    json_array_foreach (json_object_get(json_object_get(delta, "removed"), kind_lists[kind]), i, item)
        store(model, kind, json_string_value(item), NULL);
    json_array_foreach (json_object_get(delta, kind_lists[kind]), i, item) {
        json_t *record = merged(model_get(model, kind, get_text(item, "id")), item);
        store(model, kind, get_text(item, "id"), record);
        json_decref(record);
    }
}

void model_apply(struct model *model, const json_t *delta) {
    for (enum record_kind kind = NODES; kind < RECORD_KIND_COUNT; kind++)
        apply_kind(model, kind, delta);
    if (json_object_get(delta, "options"))
        store(model, OPTIONS, OPTIONS_ID, json_object_get(delta, "options"));
    model->version = get_integer(delta, "version");
    json_array_clear(model->journal);
    model->position = 0;
}

void model_load(struct model *model, const json_t *snapshot) {
    model_free(model);
    model_init(model);
    model_apply(model, snapshot);
}

json_t *model_graph(const struct model *model) {
    json_t *graph = json_object();
    for (enum record_kind kind = NODES; kind < RECORD_KIND_COUNT; kind++) {
        json_t *list = json_array();
        const char *id;
        json_t *record;
        json_object_foreach (model->records[kind], id, record)
            json_array_append(list, record);
        json_object_set_new(graph, kind_lists[kind], list);
    }
    json_object_set_new(graph, "options", merged(model_get(model, OPTIONS, OPTIONS_ID), NULL));
    return graph;
}
