#include "server/access/caller.h"

#include <sodium.h>
#include <stdlib.h>

#include "server/base/clock.h"

struct caller *caller_unbounded(struct span author, struct error *error) {
    struct caller *caller = malloc(sizeof *caller + author.size);
    if (!caller) {
        (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    *caller = (struct caller){.holders = 1, .author = {caller->given_author, author.size}};
    if (author.size)
        memcpy(caller->given_author, author.bytes, author.size);
    return caller;
}

/* The time that it takes says nothing of the daemon's token, not even its length. */
static bool is_own_token(const struct settings *settings, struct span token) {
    char padded[sizeof settings->token] = {0};
    if (!token.size || token.size > MAX_TOKEN_BYTES || memchr(token.bytes, '\0', token.size))
        return false;
    memcpy(padded, token.bytes, token.size);
    return sodium_memcmp(padded, settings->token, sizeof padded) == 0;
}

struct caller *caller_from_token(const struct settings *settings, struct span token, struct span author,
                                 struct error *error) {
    if (!settings_guard_access(settings) || is_own_token(settings, token))
        return caller_unbounded(author, error);
    if (!settings->grant_key.size) {
        error_describe(error, ERROR_UNAUTHORIZED, "the token is wrong");
        return NULL;
    }
    struct caller *caller = caller_unbounded(span_of(""), error);
    if (!caller || !grant_read(&caller->grant, token, &settings->grant_key, clock_wall_ms() / 1000, error)) {
        free(caller);
        return NULL;
    }
    caller->has_grant = true;
    caller->author = caller->grant.sub;
    return caller;
}

struct caller *caller_hold(struct caller *caller) {
    if (caller)
        caller->holders++;
    return caller;
}

void caller_release(struct caller *caller) {
    if (!caller || --caller->holders)
        return;
    grant_free(&caller->grant);
    free(caller);
}

bool caller_check(const struct caller *caller, enum need need, const char *method, const char *graph,
                  struct error *error) {
    static const enum role roles[] = {
        [NEED_VIEWER] = ROLE_VIEWER, [NEED_EDITOR] = ROLE_EDITOR, [NEED_OWNER] = ROLE_OWNER};
    if (need == NEED_NOTHING)
        return true;
    if (!caller)
        return FAIL(error, ERROR_UNAUTHORIZED, "this daemon needs a token: send it with hello first");
    if (need == NEED_UNSAID)
        return FAIL(error, ERROR_FORBIDDEN, "%s does not say who may use it", method);
    if (!caller->has_grant)
        return true;

    const struct grant *grant = &caller->grant;
    if (clock_wall_ms() / 1000 >= grant->expires)
        return FAIL(error, ERROR_UNAUTHORIZED, "the grant has expired");
    if (need == NEED_TOKEN)
        return FAIL(error, ERROR_FORBIDDEN, "%s needs the daemon's own token, and no grant will do", method);
    if (graph && !grant_covers(grant, span_of(graph)))
        return FAIL(error, ERROR_FORBIDDEN, "the grant does not name the graph \"%.64s\"", graph);
    if (grant->role < roles[need])
        return FAIL(error, ERROR_FORBIDDEN, "%s needs the role %s, and the grant's is %s", method,
                    role_names[roles[need]], role_names[grant->role]);
    return true;
}

bool caller_may(const struct caller *caller, enum need need, const char *graph) {
    struct error ignored;
    return caller_check(caller, need, "", graph, &ignored);
}
