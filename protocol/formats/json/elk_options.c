#include <string.h>

#include "protocol/formats/json/elk.h"

const struct elk_option elk_options[] = {
    {"direction", "direction", .words = {{"RIGHT", "LR"}, {"LEFT", "RL"}, {"DOWN", "TB"}, {"UP", "BT"}},
     .of_groups = true},
    {"edgeRouting", "routing",
     .words = {{"ORTHOGONAL", "orthogonal"}, {"POLYLINE", "polyline"}, {"SPLINES", "spline"}}},
    {"spacing.nodeNode", "node_spacing", .most = MAX_SIZE, .usual = 20, .of_groups = true},
    {"layered.spacing.nodeNodeBetweenLayers", "layer_spacing", .most = MAX_SIZE, .usual = 20, .of_groups = true},
    {"spacing.edgeEdge", "edge_spacing", .most = MAX_SIZE, .usual = 10},
    {"layered.cycleBreaking.strategy", "cycle_breaking",
     .words = {{"GREEDY", "greedy"}, {"DEPTH_FIRST", "depth_first"}}},
    {"layered.layering.strategy", "layering",
     .words = {{"NETWORK_SIMPLEX", "network_simplex"},
               {"LONGEST_PATH", "longest_path"},
               {"COFFMAN_GRAHAM", "coffman_graham"}}},
    {"layered.layering.coffmanGraham.layerBound", "max_layer_nodes", .least = 1, .most = 1e9},
    {"aspectRatio", "aspect_ratio", .least = 0.01, .most = 100},
    {"layered.nodePlacement.strategy", "placement",
     .words = {{"BRANDES_KOEPF", "brandes_koepf"}, {"NETWORK_SIMPLEX", "network_simplex"}}},
    {0},
};

const struct elk_option elk_port_side = {
    "port.side", "side", .words = {{"NORTH", "top"}, {"SOUTH", "bottom"}, {"WEST", "left"}, {"EAST", "right"}}};

bool elk_key_names(const char *key, const char *option) {
    key += starts_with(key, "org.eclipse.") ? strlen("org.eclipse.") : 0;
    key += starts_with(key, "elk.") ? strlen("elk.") : 0;
    for (const char *tail = option; tail; tail = strchr(tail, '.') ? strchr(tail, '.') + 1 : NULL)
        if (same(tail, key))
            return true;
    return false;
}

const char *elk_translate(const struct elk_option *option, const char *word, bool to_elk) {
    for (size_t i = 0; i < LENGTH_OF(option->words); i++)
        if (same_letters(option->words[i][to_elk], word))
            return option->words[i][!to_elk];
    return NULL;
}

const char *elk_id(char *space, const json_t *value) {
    if (json_is_integer(value))
        snprintf(space, 32, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        snprintf(space, 32, "%.17g", json_real_value(value));
    else
        return json_string_value(value);
    return space;
}

static double measure_of(const json_t *element, const char *key) {
    return number_in(get_text(element, key), get_number(element, key, 0));
}

struct rect elk_rect(const json_t *element) {
    return (struct rect){measure_of(element, "x"), measure_of(element, "y"), measure_of(element, "width"),
                         measure_of(element, "height")};
}

json_t *elk_label_text(const json_t *labels) {
    struct chars text = {0};
    size_t i;
    const json_t *label;
    json_array_foreach (labels, i, label)
        if (!is_blank(get_text(label, "text")))
            chars_print(&text, "%s%s", text.length ? "\n" : "", get_text(label, "text"));
    return chars_to_json(&text);
}

const struct elk_label_place elk_label_places[] = {
    {"CENTER", NULL}, {"TAIL", "source_label"}, {"HEAD", "target_label"}, {0}};

static const char *placement_of(const json_t *label) {
    const char *key;
    json_t *value;
    for (int i = 0; i < 2; i++)
        json_object_foreach (json_object_get(label, i ? "properties" : "layoutOptions"), key, value)
            if (elk_key_names(key, "edgeLabels.placement") && among_letters(json_string_value(value), "HEAD TAIL"))
                return json_string_value(value);
    return "CENTER";
}

json_t *elk_labels_at(const json_t *edge, const struct elk_label_place *place) {
    json_t *labels = json_array(), *label;
    size_t i;
    json_array_foreach (json_object_get(edge, "labels"), i, label)
        if (same_letters(placement_of(label), place->word))
            json_array_append(labels, label);
    return labels;
}
