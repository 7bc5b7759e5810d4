/* A grant: the claims of a token, which give somebody a role on some graphs until some time. */
#ifndef PROTOCOL_GRANT_GRANT_H
#define PROTOCOL_GRANT_GRANT_H

#include <stdint.h>

#include "protocol/grant/token.h"

/* Each may do all that those before it may. */
enum role { ROLE_VIEWER, ROLE_EDITOR, ROLE_OWNER, ROLE_COUNT };

extern const char *const role_names[ROLE_COUNT];

/* False if there is none of that name. */
bool role_named(struct span name, enum role *role);

/* One graph, or all whose names start with the stem. */
struct reach {
    struct span stem;
    bool is_prefix;
};

/* As in the claim `graphs`, where a prefix ends in a star. */
struct reach reach_of(struct span pattern);

/* The end of the year 9999. A later `exp` counts as this. */
#define LAST_EXPIRY ((int64_t)253402300799)

struct grant {
    struct span sub, name; /* the second may be empty */
    enum role role;
    int64_t expires; /* in seconds since 1970 */
    /* In a grant that was read, these are sorted, no two overlap, and a NUL follows each stem. */
    struct reach *graphs;
    size_t graph_count;
};

/* Fails with unauthorized, and says why, unless the token is sound, signed with the key and valid at `now`. Any bytes
 * are safe, and none are parsed before the signature is checked. */
bool grant_read(struct grant *grant, struct span token, const struct token_key *key, int64_t now, struct error *error);
/* Of a grant that was read, or is all zero. */
void grant_free(struct grant *grant);

bool grant_covers(const struct grant *grant, struct span graph);

/* Into an open JSON object. Its texts must be UTF-8. */
void grant_write_claims(const struct grant *grant, struct buffer *out);
/* Appends the token, or fails if grant_read would not take one so large. */
bool grant_write(const struct grant *grant, const struct token_key *key, struct buffer *out, struct error *error);

#endif
