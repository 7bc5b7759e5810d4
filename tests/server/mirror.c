#include "tests/server/mirror.h"

static const char *const parts[] = {"nodes", "edges", "constraints"};
static const char *const totals[] = {"options", "bounds", "crossings"};
enum { PARTS = 3, TOTALS = 3 };

/* The list's size where there is none. */
static size_t position_of(const json_t *records, const json_t *id) {
    size_t i = 0;
    while (i < json_array_size(records) && !json_equal(json_object_get(json_array_get(records, i), "id"), id))
        i++;
    return i;
}

json_t *mirror_find(const json_t *snapshot, const char *part, const char *id) {
    const json_t *records = json_object_get(snapshot, part);
    return json_array_get(records, position_of(records, test_json_keep(json_string(id))));
}

static bool may_repeat(const char *name) {
    static const char *const names[] = {"id", "x", "y", "label_x", "label_y"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

static void merge(json_t *record, json_t *change) {
    const char *name;
    json_t *value;
    int news = 0;
    json_object_foreach (change, name, value) {
        bool is_new = json_is_null(value) ? json_object_get(record, name) != NULL
                                          : !json_equal(json_object_get(record, name), value);
        if (!is_new && !may_repeat(name))
            ck_abort_msg("%s of %s did not change", name, test_json_string(change, "id"));
        news += is_new;
        if (json_is_null(value))
            json_object_del(record, name);
        else
            json_object_set(record, name, value);
    }
    if (!news || !json_object_get(change, "x") != !json_object_get(change, "y"))
        ck_abort_msg("%s did not change, or has x without y", test_json_string(change, "id"));
}

static void apply_part(json_t *records, const json_t *removed, const json_t *changes) {
    for (size_t i = 0; i < json_array_size(removed); i++)
        if (json_array_remove(records, position_of(records, json_array_get(removed, i))) != 0)
            ck_abort_msg("%s was not there to remove", json_string_value(json_array_get(removed, i)));
    for (size_t i = 0; i < json_array_size(changes); i++) {
        json_t *change = json_array_get(changes, i);
        size_t position = position_of(records, json_object_get(change, "id"));
        if (position == json_array_size(records))
            json_array_append_new(records, json_object());
        merge(json_array_get(records, position), change);
    }
}

void mirror_apply(json_t *snapshot, const json_t *delta) {
    size_t size = json_object_get(delta, "options") != NULL;
    for (int i = 0; i < PARTS; i++) {
        const json_t *removed = json_object_get(json_object_get(delta, "removed"), parts[i]);
        apply_part(json_object_get(snapshot, parts[i]), removed, json_object_get(delta, parts[i]));
        size += json_array_size(removed) + json_array_size(json_object_get(delta, parts[i]));
    }
    ck_assert_int_eq(test_json_number(delta, "version"), test_json_number(snapshot, "version") + (size > 0));
    json_object_set(snapshot, "version", json_object_get(delta, "version"));
    for (int i = 0; i < TOTALS; i++)
        if (json_object_get(delta, totals[i]))
            json_object_set(snapshot, totals[i], json_object_get(delta, totals[i]));
}

json_t *mirror_content(const json_t *snapshot) {
    json_t *content = test_json_keep(json_object());
    for (int i = 0; i < PARTS; i++) {
        const json_t *records = json_object_get(snapshot, parts[i]);
        json_t *by_id = json_object();
        for (size_t k = 0; k < json_array_size(records); k++) {
            const json_t *record = json_array_get(records, k);
            json_object_set_new(by_id, test_json_string(record, "id"), json_deep_copy(record));
        }
        json_object_set_new(content, parts[i], by_id);
    }
    for (int i = 0; i < TOTALS; i++)
        json_object_set(content, totals[i], json_object_get(snapshot, totals[i]));
    return content;
}
