/* A script as a description of one graph, for `draw` and `import`. */
#include <stdlib.h>
#include <string.h>

#include "client/cli/language/script.h"
#include "protocol/formats/common/chars.h"
#include "protocol/wire/limits.h"

/* Where the model's journal stood after each change. */
struct versions {
    json_t *positions;
    size_t present;
};

static size_t position_now(const struct versions *versions) {
    return (size_t)json_integer_value(json_array_get(versions->positions, versions->present));
}

static bool add_version(struct script *script, struct versions *versions, struct failure *failure) {
    size_t limit = (size_t)limit_descriptions[LIMIT_NODES].usual;
    if (json_object_size(script->model->records[NODES]) > limit)
        return fail(failure, "a graph may have at most %zu nodes", limit);
    if (script->batch_line > 0 || script->model->position == position_now(versions))
        return true;
    versions->present++;
    while (json_array_size(versions->positions) > versions->present)
        json_array_remove(versions->positions, json_array_size(versions->positions) - 1);
    json_array_append_new(versions->positions, json_integer((json_int_t)script->model->position));
    return true;
}

static bool take_step(struct script *script, struct versions *versions, enum action action, struct failure *failure) {
    bool undo = action == ACTION_UNDO;
    if (action == ACTION_REVERT || action == ACTION_EXPORT)
        return fail(failure, "this needs a stored graph: use layoutctl edit");
    /* The graph is drawn once, at the end, so there is nothing to tidy or show on the way. */
    if (!undo && action != ACTION_REDO)
        return add_version(script, versions, failure);
    if (versions->present == (undo ? 0 : json_array_size(versions->positions) - 1))
        return fail(failure, "there is nothing to %s", undo ? "undo" : "redo");
    versions->present = undo ? versions->present - 1 : versions->present + 1;
    model_seek(script->model, position_now(versions));
    return true;
}

static json_t *run_text(struct script *script, const char *text, struct failure *failure) {
    model_init(script->model);
    struct versions versions = {.positions = json_pack("[i]", 0)};
    char *copy = granted(strdup(text));
    struct step step = {ACTION_NONE, NULL};
    bool fine = true;
    for (char *rest = copy; fine && rest && step.action != ACTION_QUIT;) {
        fine = script_line(script, strsep(&rest, "\n"), &step, failure) &&
               (take_step(script, &versions, step.action, failure) ||
                failure_prefix(failure, "%s:%d:1", script->file, script->line));
        json_decref(step.argument);
    }
    free(copy);
    json_decref(versions.positions);
    json_t *graph = fine && script_end(script, failure) ? model_graph(script->model) : NULL;
    model_free(script->model);
    return graph;
}

json_t *script_graph(const char *file, const char *text, struct failure *failure) {
    struct model model;
    return run_text(&(struct script){.model = &model, .file = file}, text, failure);
}

bool script_graph_locate(const char *file, const char *text, struct failure *failure) {
    struct model model;
    struct script script = {.model = &model, .file = file, .origins = json_object()};
    json_t *graph = run_text(&script, text, failure);
    script_locate(&script, graph, failure);
    json_decref(graph);
    script_free(&script);
    return false;
}
