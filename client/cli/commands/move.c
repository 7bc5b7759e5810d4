#include "client/cli/base/model.h"
#include "client/cli/commands/commands.h"
#include "client/cli/connection.h"

/* Sets *version to the one that was copied. */
static bool copy_graph(struct connection *from, struct connection *to, const char *graph, json_int_t *version,
                       struct failure *failure) {
    json_t *cursor = NULL;
    bool done = true;
    for (int index = 0; done && (index == 0 || cursor); index++) {
        json_t *dump = connection_call(from, "dump", json_pack("{ssso*}", "graph", graph, "cursor", cursor), failure);
        if (!dump)
            return failure_prefix(failure, "%s", from->address);
        *version = get_integer(dump, "version");
        cursor = get_text(dump, "cursor") ? json_incref(json_object_get(dump, "cursor")) : NULL;
        done = connection_ask(to, "load",
                              json_pack("{sssisO*sb}", "graph", graph, "index", index, "part",
                                        json_object_get(dump, "part"), "last", !cursor),
                              failure);
        json_decref(dump);
    }
    json_decref(cursor);
    return done || failure_prefix(failure, "%s", to->address);
}

/* The first copy goes only once the second is whole and the same, so a failure at any point loses nothing. */
static bool move_graph(struct connection *from, struct connection *to, const char *graph, struct failure *failure) {
    json_int_t version = 0;
    if (!copy_graph(from, to, graph, &version, failure))
        return false;
    json_t *params = json_pack("{sssI}", "graph", graph, "base_version", version);
    bool done = connection_ask(from, "drop", json_incref(params), failure);
    if (!done && failure_is(failure, "version_conflict") && connection_ask(to, "drop", json_incref(params), failure))
        fail(failure, "the graph was changed during the move, so it stays at %s; try again", from->address);
    else if (!done)
        failure_prefix(failure, "the graph is now at %s, and may still be at %s", to->address, from->address);
    json_decref(params);
    return done;
}

static bool move(const struct arguments *arguments, struct failure *failure) {
    const char *address = argument_of(arguments, FLAG_TO);
    const char *token_file = argument_of(arguments, FLAG_TO_TOKEN_FILE);
    if (!address)
        return fail_with(failure, STATUS_USAGE, "move needs --to HOST:PORT");
    struct connection from = {0};
    struct connection to = {0};
    bool done = connection_open(&from, arguments, failure) &&
                connection_open_at(&to, address, token_file ? token_file : token_file_given(arguments), failure) &&
                move_graph(&from, &to, operand_at(arguments, 0), failure);
    connection_close(&from);
    connection_close(&to);
    return done;
}

const struct command move_command = {
    .name = "move",
    .operands = "GRAPH",
    .summary = "move a graph with its history to another daemon",
    .least_operands = 1,
    .most_operands = 1,
    .flags = FLAG(TO) | FLAG(TO_TOKEN_FILE),
    .run = move,
};
