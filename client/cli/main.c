#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/cli/commands/commands.h"
#include "client/cli/language/script.h"
#include "protocol/formats/common/chars.h"

#define COMMON_FLAGS (FLAG(CONNECT) | FLAG(TOKEN_FILE) | FLAG(QUIET) | FLAG(HELP) | FLAG(VERSION))

static const struct command *const commands[] = {
    &draw_command,     &edit_command,  &import_command,  &export_command,
    &watch_command,    &list_command,  &history_command, &revert_command,
    &relayout_command, &drop_command,  &rename_command,  &grant_command,
    &move_command,     &stats_command, &call_command,    NULL,
};

static const struct command *command_named(const char *name) {
    for (size_t i = 0; commands[i]; i++)
        if (same(commands[i]->name, name))
            return commands[i];
    return NULL;
}

static void print_overview(FILE *out) {
    fputs("Usage: layoutctl [OPTION]... COMMAND [ARGUMENT]...\n"
          "Draws graphs, and edits those that a layoutd keeps.\n\nCommands:\n",
          out);
    for (size_t i = 0; commands[i]; i++)
        fprintf(out, "  %s %-*s %s\n", commands[i]->name, 22 - (int)strlen(commands[i]->name), commands[i]->operands,
                commands[i]->summary);
    fputs("\nOptions:\n", out);
    flags_describe(COMMON_FLAGS, out);
    fputs("\nWithout a command it draws, as dot does: layoutctl -Tsvg in.gv -o out.svg\n"
          "Each command has more: layoutctl COMMAND --help\n"
          "Exit status: 0 done, 1 failed, 2 wrong usage, 3 no daemon.\n",
          out);
}

static void print_help(const struct command *command) {
    if (!command) {
        print_overview(stdout);
        return;
    }
    printf("Usage: layoutctl %s [OPTION]... %s\n  %s\n\nOptions:\n", command->name, command->operands,
           command->summary);
    flags_describe(command->flags | COMMON_FLAGS, stdout);
    if (command == &edit_command) {
        puts("\nThe language:");
        script_help(stdout);
    }
}

static void skip_operand(struct arguments *arguments) {
    arguments->operand_count--;
    arguments->operands++;
}

/* Takes the command's name off the operands. What dot could have been called with is a `draw`. */
static const struct command *take_command(struct arguments *arguments) {
    const char *first = operand_at(arguments, 0);
    if (arguments->as_dot)
        return &draw_command;
    if (same(first, "help")) {
        skip_operand(arguments);
        arguments->given |= FLAG(HELP);
        return command_named(operand_at(arguments, 0));
    }
    const struct command *command = command_named(first);
    if (command) {
        skip_operand(arguments);
        return command;
    }
    bool names_file = first && (strpbrk(first, "./") || same(first, "-") || access(first, F_OK) == 0);
    flag_set of_dot = FLAG(FORMAT) | FLAG(NAME_OUTPUT);
    return names_file || (arguments->given & (first ? of_dot : draw_command.flags)) ? &draw_command : NULL;
}

static bool check_usage(const struct command *command, const struct arguments *arguments, struct failure *failure) {
    flag_set foreign = arguments->given & ~(command->flags | COMMON_FLAGS);
    if (foreign)
        return fail_with(failure, STATUS_USAGE, "%s takes no --%s", command->name, flag_name(__builtin_ctz(foreign)));
    if (arguments->operand_count < command->least_operands || arguments->operand_count > command->most_operands)
        return fail_with(failure, STATUS_USAGE, "usage: layoutctl %s %s", command->name, command->operands);
    json_t *name = json_string(command->least_operands > 0 ? operand_at(arguments, 0) : "");
    bool is_text = name != NULL;
    json_decref(name);
    return is_text || fail_with(failure, STATUS_USAGE, "\"%s\" is not UTF-8", operand_at(arguments, 0));
}

/* Programs that call dot parse this line. It names the release of Graphviz whose output we are tested against. */
static void print_version(const struct arguments *arguments) {
    if (arguments->as_dot)
        fputs("dot - graphviz version 2.43.0 (layoutctl " LAYOUTD_VERSION " in its place)\n", stderr);
    else
        puts("layoutctl " LAYOUTD_VERSION);
}

static bool run(struct arguments *arguments, struct failure *failure) {
    const struct command *command = take_command(arguments);
    if (arguments->given & FLAG(HELP))
        print_help(command);
    else if (arguments->given & FLAG(VERSION))
        print_version(arguments);
    else if (command)
        return check_usage(command, arguments, failure) && command->run(arguments, failure);
    else if (arguments->operand_count > 0)
        return fail_with(failure, STATUS_USAGE, "unknown command \"%s\"", operand_at(arguments, 0));
    else
        return fail_with(failure, STATUS_USAGE, "a command is missing");
    return true;
}

static void *allocate_or_stop(size_t size) {
    return granted(heap_allocate(size));
}

int main(int argc, char **argv) {
    json_set_alloc_funcs(allocate_or_stop, heap_release);
    /* A limit on file size is then an error like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 1 || (argc == 1 && !same(basename(argv[0]), "dot"))) {
        print_overview(stderr);
        return STATUS_USAGE;
    }
    struct arguments arguments;
    struct failure failure = {0};
    bool done = arguments_parse(&arguments, argc, argv, &failure) && run(&arguments, &failure);
    arguments_free(&arguments);
    if (done && (fflush(stdout) != 0 || ferror(stdout)))
        done = fail(&failure, "cannot write to standard output: %s", strerror(errno));
    if (done)
        return STATUS_OK;
    complain("%s", failure.message);
    if (failure.status == STATUS_USAGE)
        fputs("Try: layoutctl --help\n", stderr);
    return (int)failure.status;
}
