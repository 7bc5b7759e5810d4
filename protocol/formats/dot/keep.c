/* What a record keeps of its attributes, so that they come back in DOT. */
#include <string.h>

#include "protocol/formats/dot/reader.h"

static bool is_plain(const json_t *label) {
    return json_is_string(label) && !strpbrk(json_string_value(label), "\\&") && !is_blank(json_string_value(label));
}

void dot_keep(json_t *record, const json_t *attributes, const char *label_attribute) {
    json_t *kept = json_object(), *value;
    const char *name;
    json_object_foreach ((json_t *)attributes, name, value) {
        bool in_record = same(name, "label") && same(label_attribute, "label") && is_plain(value) &&
                         same(dot_text(value), get_text(record, "label")) && !get_data(record, "cells");
        if (!in_record && !among(name, LAYOUT_OUTPUT " charset"))
            json_object_set_nocheck(kept, name, value);
    }
    if (json_object_get(kept, label_attribute))
        set_data(record, "plain_label", json_string(get_text(record, "label") ? get_text(record, "label") : ""));
    if (json_object_size(kept) > 0)
        json_object_set(object_at(object_at(record, "data"), "dot"), "attributes", kept);
    json_decref(kept);
}
