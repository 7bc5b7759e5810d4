/* The editing language: as a whole file, line by line, and as what Tab completes. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/language/script.h"
#include "protocol/formats/formats.h"
#include "tests/fuzz/fuzz.h"

/* No constraint outlives its nodes. */
static void check_constraints(const struct model *model) {
    const char *id;
    const json_t *constraint;
    json_object_foreach (model->records[CONSTRAINTS], id, constraint) {
        json_t *nodes = nodes_named_by(CONSTRAINTS, constraint);
        for (size_t i = 0; i < json_array_size(nodes); i++)
            if (!model_get(model, NODES, json_string_value(json_array_get(nodes, i))))
                abort();
        json_decref(nodes);
    }
}

static void run_lines(struct script *script, char *text) {
    while (text) {
        const char *line = strsep(&text, "\n");
        size_t start;
        json_decref(script_complete(script->model, line, &start));
        struct step step;
        struct failure failure;
        size_t position = script->model->position;
        if (!script_line(script, line, &step, &failure) && script->model->position != position)
            abort();
        json_decref(step.argument);
    }
    check_constraints(script->model);
    model_seek(script->model, 0);
    for (enum record_kind kind = NODES; kind <= OPTIONS; kind++)
        if (json_object_size(script->model->records[kind]) > 0)
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct format_report report = {.file = "input"};
    char *text = format_decode((const char *)data, size, &report);
    if (text) {
        struct failure failure = {.path = "/nodes/0/label"};
        json_t *graph = script_graph(report.file, text, &failure);
        if (graph)
            script_graph_locate(report.file, text, &failure);
        json_decref(graph);
        struct model model;
        struct script script;
        model_init(&model);
        script_init(&script, &model, report.file);
        run_lines(&script, text);
        script_free(&script);
        model_free(&model);
    }
    free(text);

    return 0;
}
