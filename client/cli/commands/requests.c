/* The commands that are little more than one request. */
#include <limits.h>

#include "client/cli/commands/commands.h"
#include "client/cli/connection.h"
#include "client/cli/output.h"
#include "client/cli/printing.h"
#include "protocol/formats/common/dump.h"
#include "protocol/formats/common/record.h"

enum { HISTORY_PAGE = 1000 };

struct number_argument {
    const char *member, *text, *what;
};

/* {graph}, with a number where its text is given; or NULL. */
static json_t *graph_params(const struct arguments *arguments, struct number_argument number, struct failure *failure) {
    json_t *params = json_pack("{ss}", "graph", operand_at(arguments, 0));
    if (set_numeric_argument(params, number.member, number.text, number.what, failure))
        return params;
    json_decref(params);
    return NULL;
}

/* Takes the params; without them it fails at once. */
static json_t *call_once(const struct arguments *arguments, const char *method, json_t *params,
                         struct failure *failure) {
    struct connection connection = {0};
    json_t *result = params && connection_open(&connection, arguments, failure)
                         ? connection_call(&connection, method, json_incref(params), failure)
                         : NULL;
    connection_close(&connection);
    json_decref(params);
    return result;
}

/* Takes the result, and fails without one. */
static bool print_result(const struct arguments *arguments, json_t *result, void (*print)(const json_t *)) {
    if (!result)
        return false;
    if (arguments->given & FLAG(JSON))
        print_json(result);
    else if (print)
        print(result);
    json_decref(result);
    return true;
}

static void print_graphs(const json_t *result) {
    size_t i;
    const json_t *graph;
    printf("%8s %8s %8s  %s\n", "VERSION", "NODES", "EDGES", "GRAPH");
    json_array_foreach (json_object_get(result, "graphs"), i, graph) {
        printf("%8lld %8lld %8lld  ", get_integer(graph, "version"), get_integer(graph, "nodes"),
               get_integer(graph, "edges"));
        print_text(stdout, get_text(graph, "graph"));
        putchar('\n');
    }
}

static void print_indented(const json_t *result) {
    dump_to(stdout, result, JSON_INDENT(2));
    putchar('\n');
}

static void print_version(const json_t *delta) {
    printf("now at v%lld\n", get_integer(delta, "version"));
}

static bool list(const struct arguments *arguments, struct failure *failure) {
    return print_result(arguments, call_once(arguments, "list", json_object(), failure), print_graphs);
}

static bool stats(const struct arguments *arguments, struct failure *failure) {
    return print_result(arguments, call_once(arguments, "stats", json_object(), failure), print_indented);
}

static bool drop(const struct arguments *arguments, struct failure *failure) {
    json_t *params = graph_params(arguments, (struct number_argument){0}, failure);
    return print_result(arguments, call_once(arguments, "drop", params, failure), NULL);
}

static bool rename_graph(const struct arguments *arguments, struct failure *failure) {
    json_t *params = json_pack("{ssss}", "graph", operand_at(arguments, 0), "to", operand_at(arguments, 1));
    if (!params)
        return fail_with(failure, STATUS_USAGE, "\"%s\" is not UTF-8", operand_at(arguments, 1));
    return print_result(arguments, call_once(arguments, "rename", params, failure), NULL);
}

static bool change(const struct arguments *arguments, const char *method, json_t *params, struct failure *failure) {
    json_t *delta = call_once(arguments, method, params, failure);
    return print_result(arguments, delta, arguments->given & FLAG(QUIET) ? NULL : print_version);
}

static bool revert(const struct arguments *arguments, struct failure *failure) {
    struct number_argument version = {"version", operand_at(arguments, 1), "VERSION"};
    return change(arguments, "revert", graph_params(arguments, version, failure), failure);
}

static bool relayout(const struct arguments *arguments, struct failure *failure) {
    struct number_argument stability = {"stability", argument_of(arguments, FLAG_STABILITY), "--stability"};
    json_t *params = graph_params(arguments, stability, failure);
    for (int i = 1; params && i < arguments->operand_count; i++) {
        if (json_array_append_new(array_at(params, "nodes"), json_string(operand_at(arguments, i))) != 0) {
            json_decref(params);
            return fail_with(failure, STATUS_USAGE, "\"%s\" is not UTF-8", operand_at(arguments, i));
        }
    }
    return change(arguments, "relayout", params, failure);
}

static bool history(const struct arguments *arguments, struct failure *failure) {
    struct number_argument limit = {"limit", argument_of(arguments, FLAG_LIMIT), "--limit"};
    json_t *params = graph_params(arguments, limit, failure);
    bool done = params != NULL;
    for (double left = get_number(params, "limit", 1e18); done && left >= 1;) {
        json_object_set_new(params, "limit", json_integer(left < HISTORY_PAGE ? (json_int_t)left : HISTORY_PAGE));
        json_t *page = call_once(arguments, "history", json_incref(params), failure);
        const json_t *versions = json_object_get(page, "versions");
        size_t count = json_array_size(versions);
        json_object_set(params, "before", json_object_get(json_array_get(versions, count - 1), "version"));
        left = count < HISTORY_PAGE ? 0 : left - (double)count;
        done = print_result(arguments, page, print_history);
    }
    json_decref(params);
    return done;
}

static bool export(const struct arguments *arguments, struct failure *failure) {
    if (!outputs_check(arguments, failure))
        return false;
    struct number_argument version = {"version", argument_of(arguments, FLAG_AT), "--at"};
    json_t *params = graph_params(arguments, version, failure);
    struct connection connection = {0};
    struct buffer snapshot = {0};
    bool done = params && connection_open(&connection, arguments, failure) &&
                connection_fetch(&connection, "get", json_incref(params), &snapshot, failure);
    connection_close(&connection);
    json_decref(params);

    struct output output;
    for (size_t i = 0; done && i < output_count(arguments); i++)
        done =
            output_at(arguments, i, &output, failure) && output_write(&output, buffer_span(&snapshot), NULL, failure);
    buffer_free(&snapshot);
    return done;
}

static bool call(const struct arguments *arguments, struct failure *failure) {
    json_error_t error;
    const char *text = operand_at(arguments, 1);
    json_t *params = json_loads(text ? text : "{}", JSON_REJECT_DUPLICATES, &error);
    if (!params)
        return fail_with(failure, STATUS_USAGE, "PARAMS:%d:%d: %s", error.line, error.column, error.text);
    return print_result(arguments, call_once(arguments, operand_at(arguments, 0), params, failure), print_json) ||
           (*failure->path && failure_prefix(failure, "%s", failure->path));
}

const struct command export_command = {
    "export", "GRAPH", "write a stored graph in any format", 1, 1, OUTPUT_FLAGS | FLAG(AT), export};
const struct command list_command = {"list", "", "list the stored graphs", 0, 0, FLAG(JSON), list};
const struct command history_command = {
    "history", "GRAPH", "list a graph's versions, newest first", 1, 1, FLAG(LIMIT) | FLAG(JSON), history};
const struct command revert_command = {"revert",   "GRAPH VERSION", "bring an earlier version back, as a new one", 2, 2,
                                       FLAG(JSON), revert};
const struct command relayout_command = {"relayout", "GRAPH [NODE]...", "tidy the whole drawing, or those nodes",
                                         1,          INT_MAX,           FLAG(STABILITY) | FLAG(JSON),
                                         relayout};
const struct command drop_command = {"drop", "GRAPH", "delete a graph with its history", 1, 1, 0, drop};
const struct command rename_command = {"rename", "GRAPH NAME", "give a graph another name", 2, 2, 0, rename_graph};
const struct command stats_command = {"stats", "", "print the daemon's counters and timings", 0, 0, FLAG(JSON), stats};
const struct command call_command = {"call", "METHOD [PARAMS]", "send any request, with JSON params", 1, 2, 0, call};
