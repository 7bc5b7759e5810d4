#include <limits.h>
#include <unistd.h>

#include "client/cli/commands/commands.h"
#include "client/cli/input.h"
#include "client/cli/output.h"
#include "client/cli/private_daemon.h"
#include "client/cli/progress.h"
#include "client/cli/source.h"
#include "protocol/formats/common/chars.h"

struct drawer {
    const struct arguments *arguments;
    struct private_daemon daemon;
    struct connection connection;
    bool connected;
};

static bool reach_daemon(struct drawer *drawer, struct failure *failure) {
    if (drawer->connected)
        return true;
    drawer->connected = address_given(drawer->arguments)
                            ? connection_open(&drawer->connection, drawer->arguments, failure)
                            : private_daemon_start(&drawer->daemon, &drawer->connection, failure);
    drawer->connection.shows_progress = progress_is_wanted(drawer->arguments);
    return drawer->connected;
}

static bool write_outputs(const struct arguments *arguments, const char *path, struct span snapshot, const char *text,
                          struct failure *failure) {
    bool done = true;
    for (size_t i = 0; done && i < output_count(arguments); i++) {
        struct output output;
        struct chars name = {0};
        done = output_at(arguments, i, &output, failure);
        if (arguments->given & FLAG(NAME_OUTPUT)) {
            chars_print(&name, "%s.%s", is_standard_stream(path) ? "noname.gv" : path, output.ending);
            output.path = name.bytes;
        }
        done = done && output_write(&output, snapshot, text, failure);
        chars_free(&name);
    }
    return done;
}

static bool draw_file(struct drawer *drawer, const char *path, struct failure *failure) {
    struct source source;
    struct buffer snapshot = {0};
    bool done = source_read(&source, path, drawer->arguments, false, failure) && reach_daemon(drawer, failure) &&
                source_send(&source, &drawer->connection, NULL, &snapshot, failure) &&
                write_outputs(drawer->arguments, path, buffer_span(&snapshot), source.text, failure);
    buffer_free(&snapshot);
    source_free(&source);
    return done;
}

static bool check_usage(const struct arguments *arguments, struct failure *failure) {
    const char *engine = argument_of(arguments, FLAG_ENGINE);
    bool names_outputs = arguments->given & FLAG(NAME_OUTPUT);
    if (engine && !same(engine, "dot"))
        return fail_with(failure, STATUS_USAGE, "-K%s: the layouts here are layered, like those of -Kdot", engine);
    if (names_outputs && (arguments->given & FLAG(OUTPUT)))
        return fail_with(failure, STATUS_USAGE, "use either -o or -O");
    if (arguments->operand_count > 1 && !names_outputs)
        return fail_with(failure, STATUS_USAGE, "several files need -O, which writes one output for each");
    if (arguments->operand_count == 0 && isatty(STDIN_FILENO))
        return fail_with(failure, STATUS_USAGE, "draw needs a FILE, or input from a pipe");
    return outputs_check(arguments, failure);
}

static bool draw(const struct arguments *arguments, struct failure *failure) {
    struct drawer drawer = {.arguments = arguments};
    bool done = check_usage(arguments, failure);
    for (int i = 0; done && (i == 0 || i < arguments->operand_count); i++)
        done = draw_file(&drawer, operand_at(arguments, i), failure);
    connection_close(&drawer.connection);
    private_daemon_stop(&drawer.daemon);
    return done;
}

const struct command draw_command = {
    .name = "draw",
    .operands = "[FILE]...",
    .summary = "draw a script, JSON, Mermaid, DOT, BPMN, GraphML or ELK file; needs no daemon",
    .most_operands = INT_MAX,
    .flags = OUTPUT_FLAGS | SOURCE_FLAGS | FLAG(NAME_OUTPUT) | FLAG(ENGINE),
    .run = draw,
};
