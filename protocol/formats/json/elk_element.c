#include <math.h>

#include "protocol/formats/json/elk_reader.h"

#define NOT_KEPT "children edges x y sections junctionPoints container sourcePoint targetPoint bendPoints $H"

static const char *text_of(const json_t *value, const char *spelt) {
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    return spelt;
}

/* As trimmed text. Taking an option marks it by wrapping its value in an array. */
json_t *elk_options_of(const json_t *element) {
    json_t *options = json_object();
    json_object_update(options, json_object_get(element, "properties"));
    json_object_update(options, json_object_get(element, "layoutOptions"));
    const char *key;
    json_t *value;
    json_object_foreach (options, key, value)
        json_object_set_new(options, key, tidy_label(text_of(value, ELK_ID(value))));
    return options;
}

static const char *key_for(json_t *options, const char *name) {
    const char *key;
    json_t *value;
    json_object_foreach (options, key, value)
        if (elk_key_names(key, name))
            return key;
    return NULL;
}

const char *elk_take_word(json_t *options, const char *name, const char *allowed) {
    const char *key = key_for(options, name), *word = get_text(options, key);
    if (!word || (allowed && !among_letters(word, allowed)))
        return NULL;
    json_object_set_new(options, key, json_pack("[O]", json_object_get(options, key)));
    return word;
}

double elk_take_number(json_t *options, const char *name) {
    return is_number(get_text(options, key_for(options, name))) ? number_in(elk_take_word(options, name, NULL), NAN)
                                                                : NAN;
}

const char *elk_take_choice(json_t *options, const struct elk_option *option) {
    const char *ours = elk_translate(option, get_text(options, key_for(options, option->elk)), false);
    return ours && elk_take_word(options, option->elk, NULL) ? ours : NULL;
}

void elk_report_rest(const struct elk_reader *reader, json_t *options) {
    const char *key;
    json_t *value;
    json_object_foreach (options, key, value)
        if (json_is_string(value))
            report_undrawn(reader->graph->report, 0, key);
    json_decref(options);
}

bool elk_check_members(const struct elk_reader *reader, json_t *element) {
    static const char *const lists[] = {"children", "edges", "ports", "labels"};
    if (!json_is_object(element))
        return report_error(reader->graph->report, 0, "expected an object");
    for (size_t i = 0; i < LENGTH_OF(lists); i++) {
        const json_t *list = json_object_get(element, lists[i]);
        if (list && !json_is_array(list) && !json_is_null(list))
            return report_error(reader->graph->report, 0, "\"%s\" must be an array", lists[i]);
    }
    for (int i = 0; i < 2; i++) {
        const char *key = i ? "height" : "width";
        if (is_number(get_text(element, key)))
            set_number(element, key, number_in(get_text(element, key), 0));
        const json_t *size = json_object_get(element, key);
        if (size && !json_is_number(size) && !json_is_null(size))
            return report_error(reader->graph->report, 0, "\"%s\" must be a number", key);
    }
    return true;
}

json_t *elk_kept_part(json_t *element) {
    json_t *kept = json_object(), *value;
    const char *key;
    json_object_foreach (element, key, value) {
        bool in_record = among(key, "id width height sources targets") && !(same(key, "id") && json_is_number(value));
        if (!in_record && !among(key, NOT_KEPT " source target sourcePort targetPort"))
            json_object_set(kept, key, value);
    }
    return kept;
}

/* Several labels are drawn as the lines of one, from where the first stands. False unless they have sizes. */
static bool measure(const json_t *labels, struct xy origin, struct rect *box) {
    struct rect first = rect_moved(elk_rect(json_array_get(labels, 0)), origin);
    *box = (struct rect){first.x, first.y, 0, 0};
    size_t i;
    const json_t *label;
    json_array_foreach (labels, i, label) {
        box->width = fmin(fmax(box->width, elk_rect(label).width), MAX_SIZE);
        box->height = fmin(box->height + elk_rect(label).height, MAX_SIZE);
    }
    return box->width > 0 && box->height > 0;
}

static bool has_place(const struct elk_reader *reader, const json_t *labels) {
    return reader->graph->has_places && json_object_get(json_array_get(labels, 0), "x");
}

void elk_read_label(const struct elk_reader *reader, const json_t *labels, json_t *record, bool sized,
                    struct xy origin) {
    json_t *text = elk_label_text(labels);
    graph_set_label(reader->graph, record, json_string_value(text), 0);
    json_decref(text);
    struct rect box;
    if (!sized || !measure(labels, origin, &box))
        return;
    set_number(record, "label_width", box.width);
    set_number(record, "label_height", box.height);
    if (has_place(reader, labels))
        place_label(record, box);
}

void elk_read_caption(const struct elk_reader *reader, const json_t *labels, json_t *record, const char *key,
                      struct xy origin) {
    json_t *text = elk_label_text(labels);
    graph_add_caption(reader->graph, record, key, json_string_value(text), 0);
    json_decref(text);
    struct rect box;
    if (!measure(labels, origin, &box))
        return;
    set_size(object_at(record, key), box.width, box.height);
    if (has_place(reader, labels))
        place_caption(object_at(record, key), box);
}
