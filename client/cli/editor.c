#include "client/cli/editor.h"

#include "client/cli/output.h"
#include "client/cli/printing.h"
#include "client/cli/progress.h"

enum { VERSIONS_LISTED = 20 };

static json_t *call(struct editor *editor, const char *method, json_t *params, struct failure *failure) {
    json_object_set_new(params, "graph", json_string(editor->graph));
    return connection_call(&editor->connection, method, params, failure);
}

bool editor_open(struct editor *editor, const struct arguments *arguments, const char *file, struct failure *failure) {
    *editor = (struct editor){
        .arguments = arguments, .graph = operand_at(arguments, 0), .undone = json_array(), .done = json_array()};
    model_init(&editor->model);
    script_init(&editor->script, &editor->model, file);
    if (!connection_open(&editor->connection, arguments, failure))
        return false;
    json_t *snapshot = call(editor, "open", json_object(), failure);
    if (!snapshot)
        return false;
    model_load(&editor->model, snapshot);
    json_decref(snapshot);
    editor->earlier = editor->model.version - 1;
    return true;
}

void editor_close(struct editor *editor) {
    connection_close(&editor->connection);
    script_free(&editor->script);
    model_free(&editor->model);
    json_decref(editor->undone);
    json_decref(editor->done);
}

/* Undo is a revert, which would take the other's change away too. */
static void take_foreign_delta(struct editor *editor, const json_t *delta) {
    if (editor->at_prompt) {
        fputs("meanwhile: ", stdout);
        print_delta(&editor->model, delta);
    }
    model_apply(&editor->model, delta);
    json_array_clear(editor->undone);
    json_array_clear(editor->done);
    editor->earlier = -1;
    editor->others_changed = true;
}

/* With `only_earlier`, stops at those that came before the last answer. */
static bool take_notifications(struct editor *editor, bool only_earlier, struct failure *failure) {
    while (!only_earlier || json_array_size(editor->connection.notifications) > 0) {
        json_t *notification;
        if (!connection_receive(&editor->connection, false, &notification, failure))
            return false;
        if (!notification)
            break;
        bool dropped = has_text(notification, "method", "dropped");
        if (has_text(notification, "method", "delta"))
            take_foreign_delta(editor, json_object_get(notification, "params"));
        json_decref(notification);
        if (dropped) {
            editor->quit = true;
            return fail(failure, "the graph \"%s\" was dropped or renamed", editor->graph);
        }
    }
    return true;
}

static bool catch_up(struct editor *editor, struct failure *failure) {
    /* An open batch lies on the model, so deltas wait for its end. */
    return editor->script.batch_line > 0 || take_notifications(editor, false, failure);
}

/* Takes the params. Where the version changes, the one before goes on `trail`. */
static bool change(struct editor *editor, const char *method, json_t *params, json_t *trail, struct failure *failure) {
    json_t *delta = call(editor, method, params, failure);
    if (!delta)
        return false;
    bool done = take_notifications(editor, true, failure);
    json_int_t before = editor->model.version;
    if (done) {
        report_delta(editor->arguments, &editor->model, delta);
        model_apply(&editor->model, delta);
    }
    if (editor->model.version != before)
        json_array_append_new(trail, json_integer(before));
    json_decref(delta);
    sleep_for(editor->pause);
    return done;
}

static bool new_change(struct editor *editor, const char *method, json_t *params, struct failure *failure) {
    size_t steps = json_array_size(editor->done);
    bool done = change(editor, method, params, editor->done, failure);
    if (json_array_size(editor->done) != steps)
        json_array_clear(editor->undone);
    return done;
}

static bool send_ops(struct editor *editor, struct failure *failure) {
    json_t *params = json_pack("{sO}", "ops", editor->script.ops);
    /* The delta says what the ops really did. */
    model_seek(&editor->model, 0);
    bool done = new_change(editor, "edit", json_incref(params), failure);
    if (!done && *failure->kind)
        script_locate(&editor->script, params, failure);
    json_decref(params);
    script_clear(&editor->script);
    return done;
}

/* Reverts to the last version of one trail, and notes the present one on the other. */
static bool retrace(struct editor *editor, json_t *from, json_t *to, struct failure *failure) {
    size_t count = json_array_size(from);
    bool undo = from == editor->done;
    if (count == 0 && editor->others_changed)
        return fail(failure, "that would lose a change by somebody else; see history and revert");
    if (count == 0 && (!undo || editor->earlier < 0))
        return fail(failure, "there is nothing to %s", undo ? "undo" : "redo");
    json_int_t version = count > 0 ? json_integer_value(json_array_get(from, count - 1)) : editor->earlier;
    if (!change(editor, "revert", json_pack("{sIsI}", "version", version, "base_version", editor->model.version), to,
                failure))
        return false;
    if (count > 0)
        json_array_remove(from, count - 1);
    else
        editor->earlier--;
    return true;
}

static bool show_history(struct editor *editor, struct failure *failure) {
    json_t *history = call(editor, "history", json_pack("{si}", "limit", VERSIONS_LISTED), failure);
    if (!history)
        return false;
    print_history(history);
    json_decref(history);
    return true;
}

static bool export_to(struct editor *editor, const char *path, struct failure *failure) {
    /* Running somebody's script must not overwrite one's files. */
    if (!editor->at_prompt)
        return fail(failure, "only the prompt may write files; use layoutctl export");
    struct output output;
    struct buffer snapshot = {0};
    bool done =
        output_choose(&output, path, NULL, failure) &&
        connection_fetch(&editor->connection, "get", json_pack("{ss}", "graph", editor->graph), &snapshot, failure) &&
        output_write(&output, buffer_span(&snapshot), NULL, failure);
    buffer_free(&snapshot);
    return done;
}

static bool show(const struct editor *editor, const char *node, struct failure *failure) {
    if (node && !model_get(&editor->model, NODES, node))
        return fail(failure, "there is no node \"%s\"", node);
    print_records(&editor->model, node);
    return true;
}

static bool run_command(struct editor *editor, const struct step *step, struct failure *failure) {
    switch (step->action) {
    case ACTION_UNDO:
        return retrace(editor, editor->done, editor->undone, failure);
    case ACTION_REDO:
        return retrace(editor, editor->undone, editor->done, failure);
    case ACTION_REVERT:
        return new_change(editor, "revert", json_pack("{sO}", "version", step->argument), failure);
    case ACTION_RELAYOUT:
        return new_change(editor, "relayout",
                          json_pack("{sO*}", json_is_array(step->argument) ? "nodes" : "stability", step->argument),
                          failure);
    case ACTION_SHOW:
        return show(editor, json_string_value(step->argument), failure);
    case ACTION_HISTORY:
        return show_history(editor, failure);
    case ACTION_EXPORT:
        return export_to(editor, json_string_value(step->argument), failure);
    case ACTION_HELP:
        script_help(stdout);
        return true;
    default:
        editor->quit = step->action == ACTION_QUIT;
        return true;
    }
}

bool editor_run(struct editor *editor, const char *line, struct failure *failure) {
    struct script *script = &editor->script;
    struct step step;
    if (!catch_up(editor, failure) || !script_line(script, line, &step, failure))
        return false;
    bool done = step.action == ACTION_EDIT ? send_ops(editor, failure)
                                           : run_command(editor, &step, failure) ||
                                                 failure_prefix(failure, "%s:%d:1", script->file, script->line);
    json_decref(step.argument);
    fflush(stdout);
    return done;
}
