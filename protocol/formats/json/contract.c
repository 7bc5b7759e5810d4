/* The wire contract's own JSON: a request's graph or a snapshot. The daemon checks the records. */
#include "protocol/formats/codecs.h"
#include "protocol/formats/common/dump.h"
#include "protocol/formats/json/loose.h"

static bool check_member(const char *text, const char *key, const json_t *value, struct format_report *report) {
    bool list = among(key, "nodes edges constraints"), options = same(key, "options");
    if ((list && json_is_array(value)) || (options && json_is_object(value)) ||
        among(key, "graph epoch version bounds crossings work"))
        return true;
    struct chars pointer = {0};
    chars_print(&pointer, "/%s", key);
    int line = format_json_line(text, pointer.bytes);
    chars_free(&pointer);
    if (list || options)
        return report_error(report, line, "\"%s\" must be an %s", key, list ? "array" : "object");
    return report_error(report, line, "unknown member \"%s\"; a graph has nodes, edges, constraints and options", key);
}

bool contract_read(const char *text, struct graph *graph) {
    json_t *root = loose_parse(text, graph->report), *value;
    const char *key;
    bool ok = root != NULL;
    json_object_clear(graph->options);
    json_object_foreach (root, key, value)
        ok = ok && check_member(text, key, value, graph->report);
    json_array_extend(graph->nodes, json_object_get(root, "nodes"));
    json_array_extend(graph->edges, json_object_get(root, "edges"));
    json_array_extend(graph->constraints, json_object_get(root, "constraints"));
    json_object_update(graph->options, json_object_get(root, "options"));
    bool is_free = graph->wanted->keep_drawing || same(get_text(graph->options, "arrangement"), "free");
    size_t i;
    json_array_foreach (graph->nodes, i, value) {
        graph->has_places |= json_object_get(value, "x") != NULL;
        /* A layered snapshot's positions are output, but those of a graph written by hand are meant as hints. */
        if (!is_free && !graph->wanted->positions && (json_object_get(value, "layer") || is_container(value))) {
            json_object_del(value, "x");
            json_object_del(value, "y");
        }
    }
    return ok;
}

static void write_records(const json_t *records, FILE *out) {
    size_t i;
    const json_t *record;
    json_array_foreach (records, i, record) {
        fputs(i ? ",\n    " : "[\n    ", out);
        dump_to(out, record, 0);
    }
    fputs("\n  ]", out);
}

/* A record a line, which reads and compares well. */
bool contract_write(const struct drawing *drawing, const char *source, FILE *out) {
    (void)source;
    const char *key, *separator = "";
    json_t *value;
    fputs("{", out);
    json_object_foreach ((json_t *)drawing->snapshot, key, value) {
        fprintf(out, "%s\n  \"%s\": ", separator, key);
        if (json_array_size(value) > 0)
            write_records(value, out);
        else
            dump_to(out, value, 0);
        separator = ",";
    }
    fputs("\n}\n", out);
    return true;
}
