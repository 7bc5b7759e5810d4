#include "server/base/settings.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/base/processors.h"

/* Workers also wait for the disk, so a small machine needs more than it has processors. */
enum { LEAST_USUAL_WORKERS = 8, MAX_WORKERS = 1024, FLAG_BYTES = 32 };

enum flag {
    FLAG_DB,
    FLAG_LISTEN,
    FLAG_HTTP,
    FLAG_SYNC,
    FLAG_TOKEN_FILE,
    FLAG_GRANT_KEY_FILE,
    FLAG_INSECURE,
    FLAG_ALLOW_ORIGIN,
    FLAG_ALLOW_LOAD,
    FLAG_WORKERS,
    FLAG_KEEP_VERSIONS,
    FLAG_QUIET,
    FLAG_BACKUP,
    FLAG_RESTORE,
    FLAG_CHECK,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT /* the limits follow */
};

static const struct {
    const char *name, *value, *meaning;
} flags[FLAG_COUNT] = {
    [FLAG_DB] = {"--db", "FILE", "the database, or :memory: (layoutd.db)"},
    [FLAG_LISTEN] = {"--listen", "HOST:PORT", "JSON-RPC over TCP; port 0 is any (127.0.0.1:7411)"},
    [FLAG_HTTP] = {"--http", "HOST:PORT|off", "the editor, HTTP and WebSocket (127.0.0.1:7412)"},
    [FLAG_SYNC] = {"--sync", "full|normal", "normal may lose the last changes in a power cut (full)"},
    [FLAG_TOKEN_FILE] = {"--token-file", "FILE", "clients must know the token in this file"},
    [FLAG_GRANT_KEY_FILE] = {"--grant-key-file", "FILE", "take grants that are signed with the key in this file"},
    [FLAG_INSECURE] = {"--insecure-no-token", NULL, "listen beyond loopback without a token"},
    [FLAG_ALLOW_ORIGIN] = {"--allow-origin", "ORIGIN", "let that site's pages in; may be repeated"},
    [FLAG_ALLOW_LOAD] = {"--allow-load", NULL, "take graphs that are moved from other daemons"},
    [FLAG_WORKERS] = {"--workers", "N", "requests of each size that run at once (the processors, or 8)"},
    [FLAG_KEEP_VERSIONS] = {"--keep-versions", "N", "keep only each graph's newest N versions (all)"},
    [FLAG_QUIET] = {"--quiet", NULL, "log only errors"},
    [FLAG_BACKUP] = {"--backup", "FILE", "copy the database, even while it is served, and exit"},
    [FLAG_RESTORE] = {"--restore", "FILE", "replace the database with that backup, and exit"},
    [FLAG_CHECK] = {"--check", NULL, "check the database, even while it is served, and exit"},
    [FLAG_HELP] = {"--help", NULL, "show this, and exit"},
    [FLAG_VERSION] = {"--version", NULL, "show the version, and exit"},
};

struct settings settings_default(void) {
    int processors = processor_count();
    return (struct settings){.db = "layoutd.db",
                             .listen = "127.0.0.1:7411",
                             .http = "127.0.0.1:7412",
                             .sync_full = true,
                             .workers = processors > LEAST_USUAL_WORKERS ? processors : LEAST_USUAL_WORKERS,
                             .limits = limits_default()};
}

static const char *flag_name(int flag, char name[FLAG_BYTES]) {
    if (flag < FLAG_COUNT)
        return flags[flag].name;
    (void)snprintf(name, FLAG_BYTES, "--max-%s", limit_descriptions[flag - FLAG_COUNT].name);
    for (char *underscore; (underscore = strchr(name, '_'));)
        *underscore = '-';
    return name;
}

void settings_write_help(struct buffer *out) {
    buffer_add_text(
        out, "Usage: layoutd [FLAG]...\nLays graphs out edit by edit, stores them, and streams the changes.\n\n");
    for (int flag = 0; flag < FLAG_COUNT + LIMIT_COUNT; flag++) {
        char name[FLAG_BYTES], usage[2 * FLAG_BYTES];
        const char *value = flag < FLAG_COUNT ? flags[flag].value : "N";
        (void)snprintf(usage, sizeof usage, "%s %s", flag_name(flag, name), value ? value : "");
        if (flag < FLAG_COUNT) {
            buffer_format(out, "  %-27s %s\n", usage, flags[flag].meaning);
            continue;
        }
        const struct limit_description *limit = &limit_descriptions[flag - FLAG_COUNT];
        buffer_format(out, "%s  %-27s %s (%" PRId64 ")\n", flag == FLAG_COUNT ? "\nLimits:\n" : "", usage,
                      limit->meaning, limit->usual);
    }
}

static bool read_count(const char *name, const char *text, int64_t most, int64_t *count, struct error *error) {
    char *end;
    *count = strtoll(text, &end, 10);
    if (*end || *count < 1 || *count > most)
        return FAIL(error, ERROR_INVALID_PARAMS, "%s takes a number from 1 to %" PRId64 ", not \"%s\"", name, most,
                    text);
    return true;
}

static bool read_token(struct settings *settings, const char *path, struct error *error) {
    char text[MAX_TOKEN_BYTES + 8], *start = text;
    FILE *file = fopen(path, "re");
    if (!file)
        return FAIL(error, ERROR_INVALID_PARAMS, "cannot read %s: %s", path, strerror(errno));
    size_t size = fread(text, 1, sizeof text, file);
    (void)fclose(file);
    bool is_whole = size < sizeof text;
    if (size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0)
        start += 3, size -= 3;
    while (size && isspace((unsigned char)start[size - 1]))
        size--;
    while (size && isspace((unsigned char)*start))
        start++, size--;
    if (!size || !is_whole || size > MAX_TOKEN_BYTES || memchr(start, '\n', size) || memchr(start, '\0', size))
        return FAIL(error, ERROR_INVALID_PARAMS, "%s must hold one line, a token of 1 to %d bytes", path,
                    MAX_TOKEN_BYTES);
    memset(settings->token, 0, sizeof settings->token);
    memcpy(settings->token, start, size);
    return true;
}

static bool set_command(struct settings *settings, enum command command, const char *file, struct error *error) {
    if (settings->command != COMMAND_SERVE)
        return FAIL(error, ERROR_INVALID_PARAMS, "give only one of --backup, --restore, --check, --help and --version");
    settings->command = command;
    settings->backup_file = file;
    return true;
}

static bool set_flag(struct settings *settings, int flag, const char *name, const char *value, struct error *error) {
    int64_t workers;
    switch (flag) {
    case FLAG_DB:
        settings->db = value;
        return true;
    case FLAG_LISTEN:
        settings->listen = value;
        return true;
    case FLAG_HTTP:
        settings->http = strcmp(value, "off") == 0 ? NULL : value;
        return true;
    case FLAG_SYNC:
        settings->sync_full = strcmp(value, "full") == 0;
        return settings->sync_full || strcmp(value, "normal") == 0 ||
               FAIL(error, ERROR_INVALID_PARAMS, "--sync takes full or normal, not \"%s\"", value);
    case FLAG_TOKEN_FILE:
        return read_token(settings, value, error);
    case FLAG_GRANT_KEY_FILE:
        return token_key_read(&settings->grant_key, value, error);
    case FLAG_INSECURE:
        return settings->insecure_no_token = true;
    case FLAG_ALLOW_ORIGIN:
        if (settings->origin_count == MAX_ORIGINS)
            return FAIL(error, ERROR_INVALID_PARAMS, "at most %d origins can be allowed", MAX_ORIGINS);
        settings->origins[settings->origin_count++] = value;
        return true;
    case FLAG_ALLOW_LOAD:
        return settings->allow_load = true;
    case FLAG_WORKERS:
        if (!read_count(name, value, MAX_WORKERS, &workers, error))
            return false;
        settings->workers = (int)workers;
        return true;
    case FLAG_KEEP_VERSIONS:
        return read_count(name, value, INT32_MAX, &settings->keep_versions, error);
    case FLAG_QUIET:
        return settings->quiet = true;
    case FLAG_BACKUP:
        return set_command(settings, COMMAND_BACKUP, value, error);
    case FLAG_RESTORE:
        return set_command(settings, COMMAND_RESTORE, value, error);
    case FLAG_CHECK:
        return set_command(settings, COMMAND_CHECK, NULL, error);
    case FLAG_HELP:
        return set_command(settings, COMMAND_HELP, NULL, error);
    case FLAG_VERSION:
        return set_command(settings, COMMAND_VERSION, NULL, error);
    default:
        flag -= FLAG_COUNT;
        return read_count(name, value, limit_descriptions[flag].ceiling, &settings->limits.max[flag], error);
    }
}

/* Takes `--flag value` and `--flag=value`, and moves *at past what it took. */
static bool take_flag(struct settings *settings, int argc, char **argv, int *at, struct error *error) {
    const char *word = argv[(*at)++];
    if (strcmp(word, "-h") == 0)
        word = "--help";
    struct span given = {word, strcspn(word, "=")};
    const char *value = word[given.size] ? word + given.size + 1 : NULL;
    for (int flag = 0; flag < FLAG_COUNT + LIMIT_COUNT; flag++) {
        char room[FLAG_BYTES];
        const char *name = flag_name(flag, room);
        if (!span_equal(given, span_of(name)))
            continue;
        if (flag < FLAG_COUNT && !flags[flag].value)
            return value ? FAIL(error, ERROR_INVALID_PARAMS, "%s takes no value", name)
                         : set_flag(settings, flag, name, "", error);
        if (!value && *at < argc)
            value = argv[(*at)++];
        return value && *value ? set_flag(settings, flag, name, value, error)
                               : FAIL(error, ERROR_INVALID_PARAMS, "%s needs a value", name);
    }
    return FAIL(error, ERROR_INVALID_PARAMS, "unknown flag \"%.*s\"", SHOWN(given));
}

bool settings_parse(struct settings *settings, int argc, char **argv, struct error *error) {
    *settings = settings_default();
    for (int at = 1; at < argc;)
        if (!take_flag(settings, argc, argv, &at, error))
            return false;
    if (settings->limits.max[LIMIT_QUEUED_BYTES] < 4 * settings->limits.max[LIMIT_MESSAGE_BYTES])
        return FAIL(error, ERROR_INVALID_PARAMS, "--max-queued-bytes must be at least 4 times --max-message-bytes");
    return true;
}
