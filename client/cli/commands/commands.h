/* The subcommands. Each gets the operands after its name. */
#ifndef CLIENT_CLI_COMMANDS_COMMANDS_H
#define CLIENT_CLI_COMMANDS_COMMANDS_H

#include "client/cli/arguments.h"

struct command {
    const char *name, *operands, *summary;
    int least_operands, most_operands;
    flag_set flags; /* besides those that all take */
    bool (*run)(const struct arguments *arguments, struct failure *failure);
};

extern const struct command draw_command, edit_command, import_command, export_command, watch_command, list_command,
    history_command, revert_command, relayout_command, drop_command, rename_command, grant_command, move_command,
    stats_command, call_command;

#endif
