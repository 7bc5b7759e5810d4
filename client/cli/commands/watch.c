#include "client/cli/commands/commands.h"
#include "client/cli/connection.h"
#include "client/cli/printing.h"
#include "client/cli/progress.h"

static const double RETRY_SECONDS = 1;

struct watcher {
    const struct arguments *arguments;
    struct connection connection;
    struct model model;
    json_t *params; /* of the `open` that would go on from here */
};

static void take_snapshot(struct watcher *watcher, const json_t *snapshot) {
    model_load(&watcher->model, snapshot);
    json_object_set(watcher->params, "epoch", json_object_get(snapshot, "epoch"));
    if (watcher->arguments->given & FLAG(JSON))
        print_json(snapshot);
    else
        printf("v%lld  %zu nodes, %zu edges\n", watcher->model.version, json_object_size(watcher->model.records[NODES]),
               json_object_size(watcher->model.records[EDGES]));
    fflush(stdout);
}

static void take_delta(struct watcher *watcher, const json_t *delta) {
    report_delta(watcher->arguments, &watcher->model, delta);
    model_apply(&watcher->model, delta);
}

/* `open` answers with a snapshot, or with the deltas since the version held. */
static bool take_answer(struct watcher *watcher, const char *method, json_t *params, struct failure *failure) {
    json_t *answer = connection_call(&watcher->connection, method, params, failure);
    if (!answer)
        return false;
    size_t i;
    const json_t *delta;
    if (!json_object_get(answer, "deltas"))
        take_snapshot(watcher, answer);
    json_array_foreach (json_object_get(answer, "deltas"), i, delta)
        take_delta(watcher, delta);
    json_decref(answer);
    return true;
}

static bool subscribe(struct watcher *watcher, struct failure *failure) {
    if (json_object_get(watcher->params, "epoch"))
        json_object_set_new(watcher->params, "since", json_integer(watcher->model.version));
    return take_answer(watcher, "open", json_incref(watcher->params), failure);
}

static bool follow_to(struct watcher *watcher, json_t *name, struct failure *failure) {
    if (!(watcher->arguments->given & FLAG(JSON))) {
        fputs("renamed to ", stdout);
        print_text(stdout, json_string_value(name));
        putchar('\n');
        fflush(stdout);
    }
    json_object_set(watcher->params, "graph", name);
    return subscribe(watcher, failure);
}

/* Succeeds when the graph is dropped. */
static bool follow(struct watcher *watcher, struct failure *failure) {
    bool going = true;
    for (bool dropped = false; going && !dropped && !ferror(stdout);) {
        json_t *notification;
        if (!connection_receive(&watcher->connection, true, &notification, failure))
            return false;
        const json_t *params = json_object_get(notification, "params");
        dropped = has_text(notification, "method", "dropped") && !get_text(params, "to");
        if (has_text(notification, "method", "delta"))
            take_delta(watcher, params);
        else if (get_text(params, "to"))
            going = follow_to(watcher, json_object_get(params, "to"), failure);
        else if (dropped && !(watcher->arguments->given & FLAG(JSON)))
            puts("dropped");
        json_decref(notification);
    }
    return going;
}

static bool resume(struct watcher *watcher, struct failure *failure) {
    if (failure->status == STATUS_UNREACHABLE)
        complain("%s; trying again", failure->message);
    while (failure->status == STATUS_UNREACHABLE) {
        connection_close(&watcher->connection);
        sleep_for(RETRY_SECONDS);
        if (connection_open(&watcher->connection, watcher->arguments, failure) && subscribe(watcher, failure))
            return true;
    }
    return false;
}

static bool watch(const struct arguments *arguments, struct failure *failure) {
    const char *since = argument_of(arguments, FLAG_SINCE);
    json_t *start = json_pack("{ss}", "graph", operand_at(arguments, 0));
    struct watcher watcher = {.arguments = arguments, .params = json_copy(start)};
    json_object_set_new(watcher.params, "create", json_false());
    model_init(&watcher.model);
    bool going = set_numeric_argument(start, "version", since, "--since", failure) &&
                 connection_open(&watcher.connection, arguments, failure) &&
                 (!since || take_answer(&watcher, "get", json_incref(start), failure)) && subscribe(&watcher, failure);
    while (going && !follow(&watcher, failure))
        going = resume(&watcher, failure);
    connection_close(&watcher.connection);
    model_free(&watcher.model);
    json_decref(watcher.params);
    json_decref(start);
    return going;
}

const struct command watch_command = {
    .name = "watch",
    .operands = "GRAPH",
    .summary = "follow a graph's changes",
    .least_operands = 1,
    .most_operands = 1,
    .flags = FLAG(SINCE) | FLAG(JSON),
    .run = watch,
};
