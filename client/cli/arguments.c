#include "client/cli/arguments.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/common/chars.h"

/* getopt gives a flag's letter, or this plus its number. */
enum { FIRST_LONG_CODE = 256 };

static const struct {
    char letter;
    const char *name, *value, *help;
} flags[FLAG_COUNT] = {
    [FLAG_CONNECT] = {'c', "connect", "HOST:PORT", "the daemon (default: $LAYOUTD_ADDRESS, else 127.0.0.1:7411)"},
    [FLAG_TOKEN_FILE] = {0, "token-file", "FILE", "its token, or a grant (default: $LAYOUTD_TOKEN_FILE)"},
    [FLAG_OUTPUT] = {'o', "output", "FILE", "where to write (default: standard output)"},
    [FLAG_FORMAT] =
        {'T', "format", "FORMAT",
         "svg, png, pdf, json, mermaid, dot, bpmn, graphml, elk, plain, cmapx, ps or eps (default: by -o, else svg)"},
    [FLAG_NAME_OUTPUT] = {'O', "name-output", NULL, "write each FILE to FILE.FORMAT"},
    [FLAG_SET] = {0, "set", "OPTION=VALUE", "a layout option, over the file's own"},
    [FLAG_GRAPH_DEFAULT] = {'G', "graph-attr", "NAME=VALUE", "a graph attribute for DOT input"},
    [FLAG_NODE_DEFAULT] = {'N', "node-attr", "NAME=VALUE", "a default node attribute for DOT input"},
    [FLAG_EDGE_DEFAULT] = {'E', "edge-attr", "NAME=VALUE", "a default edge attribute for DOT input"},
    [FLAG_ENGINE] = {'K', "engine", "dot", "accepted for dot's sake"},
    [FLAG_POSITIONS] = {0, "positions", NULL, "take the file's positions as a sketch"},
    [FLAG_KEEP_DRAWING] = {0, "keep-drawing", NULL, "keep the file's own drawing exactly, as a free graph"},
    [FLAG_WATCH] = {'w', "watch", NULL, "keep running, and import each save"},
    [FLAG_EXECUTE] = {'e', "execute", "LINE", "run this line instead of a file; may be repeated"},
    [FLAG_ECHO] = {0, "echo", NULL, "print each line before running it"},
    [FLAG_PAUSE] = {0, "pause", "SECONDS", "wait after each change, for those who watch"},
    [FLAG_AT] = {0, "at", "VERSION", "an earlier version"},
    [FLAG_SINCE] = {0, "since", "VERSION", "start with the changes after this version"},
    [FLAG_LIMIT] = {'n', "limit", "COUNT", "at most this many versions (default: all)"},
    [FLAG_STABILITY] = {0, "stability", "NUMBER", "from 0 (afresh) to 1 (default: the graph's option)"},
    [FLAG_TO] = {0, "to", "HOST:PORT", "the other daemon, which runs with --allow-load"},
    [FLAG_TO_TOKEN_FILE] = {0, "to-token-file", "FILE", "its token (default: that of the first)"},
    [FLAG_KEY_FILE] = {0, "key-file", "FILE", "the key that signs it, as in the daemon's --grant-key-file"},
    [FLAG_ROLE] = {0, "role", "ROLE", "viewer, editor or owner (default: viewer)"},
    [FLAG_EXPIRES_IN] = {0, "expires-in", "TIME", "such as 90s, 15m, 8h or 7d (default: 1h)"},
    [FLAG_SHOWN_AS] = {0, "shown-as", "NAME", "how others see its holder"},
    [FLAG_JSON] = {0, "json", NULL, "print the daemon's JSON, one value a line"},
    [FLAG_QUIET] = {'q', "quiet", NULL, "print no warnings, progress or reports of changes"},
    [FLAG_HELP] = {'h', "help", NULL, "print help"},
    [FLAG_VERSION] = {'V', "version", NULL, "print the version"},
};

static int code_of(enum flag flag) {
    return flags[flag].letter ? flags[flag].letter : FIRST_LONG_CODE + (int)flag;
}

static enum flag flag_of(int code) {
    enum flag flag = 0;
    while (flag < FLAG_COUNT && code_of(flag) != code)
        flag++;
    return flag;
}

static bool fail_bad_flag(int code, const char *word, struct failure *failure) {
    enum flag flag = flag_of(optopt);
    if (flag < FLAG_COUNT)
        return fail_with(failure, STATUS_USAGE, "--%s %s", flags[flag].name,
                         code == ':' ? "needs a value" : "takes no value");
    if (optopt)
        return fail_with(failure, STATUS_USAGE, "unknown option -%c", optopt);
    return fail_with(failure, STATUS_USAGE, "unknown option %s", word);
}

/* dot's -q may have a level, as in -q1. */
static void drop_quiet_levels(int argc, char **argv) {
    for (int i = 1; i < argc && !same(argv[i], "--"); i++)
        if (starts_with(argv[i], "-q") && !argv[i][2 + strspn(argv[i] + 2, "0123456789")])
            argv[i][2] = '\0';
}

bool arguments_parse(struct arguments *arguments, int argc, char **argv, struct failure *failure) {
    struct option options[FLAG_COUNT + 1] = {{0}};
    char letters[2 * FLAG_COUNT + 2] = ":";
    *arguments = (struct arguments){.as_dot = same(basename(argv[0]), "dot")};
    drop_quiet_levels(argc, argv);
    for (enum flag flag = 0; flag < FLAG_COUNT; flag++) {
        options[flag] = (struct option){flags[flag].name, flags[flag].value != NULL, NULL, code_of(flag)};
        if (flags[flag].letter)
            snprintf(letters + strlen(letters), 3, "%c%s", flags[flag].letter, flags[flag].value ? ":" : "");
    }
    for (int code; (code = getopt_long(argc, argv, letters, options, NULL)) != -1;) {
        enum flag flag = flag_of(code);
        if (flag == FLAG_COUNT)
            return fail_bad_flag(code, argv[optind - 1], failure);
        if (!arguments->values[flag].items)
            arguments->values[flag].items = allocate((size_t)argc, sizeof(char *));
        if (flags[flag].value)
            arguments->values[flag].items[arguments->values[flag].count++] = optarg;
        arguments->given |= 1U << flag;
    }
    arguments->operands = argv + optind;
    arguments->operand_count = argc - optind;
    return true;
}

void arguments_free(struct arguments *arguments) {
    for (enum flag flag = 0; flag < FLAG_COUNT; flag++)
        free((void *)arguments->values[flag].items);
}

const char *argument_of(const struct arguments *arguments, enum flag flag) {
    size_t count = arguments->values[flag].count;
    return count > 0 ? arguments->values[flag].items[count - 1] : NULL;
}

const char *operand_at(const struct arguments *arguments, int index) {
    return index < arguments->operand_count ? arguments->operands[index] : NULL;
}

bool set_numeric_argument(json_t *params, const char *member, const char *text, const char *what,
                          struct failure *failure) {
    if (!text)
        return true;
    /* Versions are printed as v12, so they may be given so. */
    json_t *number = json_loads(text + (*text == 'v'), JSON_DECODE_ANY, NULL);
    bool valid = json_is_number(number) && json_number_value(number) >= 0;
    if (valid)
        json_object_set(params, member, number);
    json_decref(number);
    return valid || fail_with(failure, STATUS_USAGE, "%s must be a number from 0 up, not \"%s\"", what, text);
}

const char *flag_name(enum flag flag) {
    return flags[flag].name;
}

void flags_describe(flag_set wanted, FILE *out) {
    for (enum flag flag = 0; flag < FLAG_COUNT; flag++) {
        if (!(wanted & 1U << flag))
            continue;
        int used = flags[flag].letter ? fprintf(out, "  -%c, ", flags[flag].letter) : fprintf(out, "      ");
        used += fprintf(out, "--%s %s", flags[flag].name, flags[flag].value ? flags[flag].value : "");
        fprintf(out, "%*s%s\n", 31 - used, "", flags[flag].help);
    }
}
