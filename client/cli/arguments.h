/* The command line. */
#ifndef CLIENT_CLI_ARGUMENTS_H
#define CLIENT_CLI_ARGUMENTS_H

#include <jansson.h>
#include <stdio.h>

#include "client/cli/base/failure.h"

enum flag {
    FLAG_CONNECT,
    FLAG_TOKEN_FILE,
    FLAG_OUTPUT,
    FLAG_FORMAT,
    FLAG_NAME_OUTPUT,
    FLAG_SET,
    FLAG_GRAPH_DEFAULT,
    FLAG_NODE_DEFAULT,
    FLAG_EDGE_DEFAULT,
    FLAG_ENGINE,
    FLAG_POSITIONS,
    FLAG_KEEP_DRAWING,
    FLAG_WATCH,
    FLAG_EXECUTE,
    FLAG_ECHO,
    FLAG_PAUSE,
    FLAG_AT,
    FLAG_SINCE,
    FLAG_LIMIT,
    FLAG_STABILITY,
    FLAG_TO,
    FLAG_TO_TOKEN_FILE,
    FLAG_KEY_FILE,
    FLAG_ROLE,
    FLAG_EXPIRES_IN,
    FLAG_SHOWN_AS,
    FLAG_JSON,
    FLAG_QUIET,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT
};

typedef unsigned flag_set;
_Static_assert(FLAG_COUNT <= 32, "each flag has a bit");
#define FLAG(name) (1U << FLAG_##name)

struct arguments {
    flag_set given;
    struct {
        const char **items;
        size_t count;
    } values[FLAG_COUNT];
    char **operands;
    int operand_count;
    bool as_dot; /* the program was started under that name */
};

/* Flags may stand anywhere among the operands. */
bool arguments_parse(struct arguments *arguments, int argc, char **argv, struct failure *failure);
void arguments_free(struct arguments *arguments);

/* The flag's last value, or NULL. */
const char *argument_of(const struct arguments *arguments, enum flag flag);

/* An operand, or NULL past the last. */
const char *operand_at(const struct arguments *arguments, int index);

/* Sets a member to the number that the text spells, if there is a text. `what` names it in the message. */
bool set_numeric_argument(json_t *params, const char *member, const char *text, const char *what,
                          struct failure *failure);

const char *flag_name(enum flag flag);
void flags_describe(flag_set wanted, FILE *out);

#endif
