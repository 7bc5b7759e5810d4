/* The daemon's command line. */
#ifndef SERVER_BASE_SETTINGS_H
#define SERVER_BASE_SETTINGS_H

#include "protocol/grant/token.h"
#include "protocol/wire/error.h"
#include "protocol/wire/limits.h"

enum { MAX_ORIGINS = 64, MAX_TOKEN_BYTES = 1024 };

enum command { COMMAND_SERVE, COMMAND_HELP, COMMAND_VERSION, COMMAND_BACKUP, COMMAND_RESTORE, COMMAND_CHECK };

struct settings {
    enum command command;
    const char *backup_file; /* to write, or to restore from */
    const char *db;
    const char *listen;
    const char *http; /* NULL is off */
    const char *origins[MAX_ORIGINS];
    int origin_count;
    char token[MAX_TOKEN_BYTES + 1]; /* empty is none */
    struct token_key grant_key;
    bool insecure_no_token; /* may listen beyond loopback without either */
    bool allow_load;
    bool sync_full;
    bool quiet;
    int workers;
    int64_t keep_versions; /* 0 is all */
    struct limits limits;
};

struct settings settings_default(void);

/* The settings point into argv. */
bool settings_parse(struct settings *settings, int argc, char **argv, struct error *error);
void settings_write_help(struct buffer *out);

/* Whether a client needs the token or a grant. */
static inline bool settings_guard_access(const struct settings *settings) {
    return settings->token[0] || settings->grant_key.size;
}

#endif
