/* Signs a grant, as an application's backend would. It needs the key, and no daemon. */
#include <stdlib.h>
#include <time.h>

#include "client/cli/commands/commands.h"
#include "protocol/formats/common/chars.h"
#include "protocol/grant/grant.h"
#include "protocol/wire/text_size.h"

/* A number with one of these units, or of seconds. */
static bool read_lifetime(const char *text, int64_t *seconds, struct failure *failure) {
    static const char units[] = "smhd";
    static const int64_t unit_seconds[] = {1, 60, 3600, 86400};
    enum { MOST_DIGITS = 9 };
    size_t digits = strspn(text, "0123456789");
    const char *unit = text[digits] ? strchr(units, text[digits]) : units;
    bool is_sound = digits <= MOST_DIGITS && unit && strlen(text) <= digits + 1;
    *seconds = is_sound ? strtoll(text, NULL, 10) * unit_seconds[unit - units] : 0;
    return *seconds > 0 ||
           fail_with(failure, STATUS_USAGE, "--expires-in takes a time such as 90s, 15m, 8h or 7d, not \"%s\"", text);
}

static bool read_text(const char *text, struct span *span, struct failure *failure) {
    *span = span_of(text ? text : "");
    return text_is_utf8(*span) || fail_with(failure, STATUS_USAGE, "\"%s\" is not UTF-8", text);
}

static bool read_claims(const struct arguments *arguments, struct grant *grant, struct failure *failure) {
    const char *role = argument_of(arguments, FLAG_ROLE), *lifetime = argument_of(arguments, FLAG_EXPIRES_IN);
    int64_t seconds;
    if (role && !role_named(span_of(role), &grant->role))
        return fail_with(failure, STATUS_USAGE, "--role takes viewer, editor or owner, not \"%s\"", role);
    if (!read_lifetime(lifetime ? lifetime : "1h", &seconds, failure))
        return false;
    grant->expires = time(NULL) + seconds;

    for (size_t i = 0; i < grant->graph_count; i++) {
        struct span pattern;
        if (!read_text(operand_at(arguments, (int)i + 1), &pattern, failure))
            return false;
        grant->graphs[i] = reach_of(pattern);
    }
    return read_text(operand_at(arguments, 0), &grant->sub, failure) &&
           read_text(argument_of(arguments, FLAG_SHOWN_AS), &grant->name, failure);
}

static bool print_token(const struct grant *grant, const char *key_file, struct failure *failure) {
    struct token_key key;
    struct error error = {0};
    struct buffer token = {0};
    bool done = token_key_read(&key, key_file, &error) && grant_write(grant, &key, &token, &error);
    if (done)
        printf("%.*s\n", (int)token.size, token.bytes);
    buffer_free(&token);
    return done || fail(failure, "%s", error.message);
}

static bool make_grant(const struct arguments *arguments, struct failure *failure) {
    const char *key_file = argument_of(arguments, FLAG_KEY_FILE);
    if (!key_file)
        return fail_with(failure, STATUS_USAGE, "grant needs --key-file FILE, the daemon's --grant-key-file");
    struct grant grant = {.role = ROLE_VIEWER, .graph_count = (size_t)arguments->operand_count - 1};
    grant.graphs = allocate(grant.graph_count, sizeof *grant.graphs);
    bool done = read_claims(arguments, &grant, failure) && print_token(&grant, key_file, failure);
    grant_free(&grant);
    return done;
}

const struct command grant_command = {
    .name = "grant",
    .operands = "WHO GRAPH...",
    .summary = "print a token for those graphs; 'team/*' is a prefix",
    .least_operands = 2,
    .most_operands = INT32_MAX,
    .flags = FLAG(KEY_FILE) | FLAG(ROLE) | FLAG(EXPIRES_IN) | FLAG(SHOWN_AS),
    .run = make_grant,
};
