/* Who asks, and whether they may. NULL is somebody who has shown nothing yet. */
#ifndef SERVER_ACCESS_CALLER_H
#define SERVER_ACCESS_CALLER_H

#include "protocol/grant/grant.h"
#include "server/base/settings.h"

/* What a method asks of its caller. */
enum need {
    NEED_UNSAID, /* so that a method which does not say is refused to all */
    NEED_NOTHING,
    NEED_VIEWER,
    NEED_EDITOR,
    NEED_OWNER,
    NEED_TOKEN /* the daemon's own */
};

/* It never changes, so any thread may read it. Only the event loop's makes, holds and releases it. */
struct caller {
    size_t holders;
    bool has_grant; /* else it has the daemon's token, or none is needed */
    struct grant grant;
    struct span author; /* the grant's sub, or what it calls itself; may be empty */
    char given_author[];
};

/* These give NULL with an error. A grant's author is its sub, whatever is given. */
struct caller *caller_from_token(const struct settings *settings, struct span token, struct span author,
                                 struct error *error);
/* One who may do everything. */
struct caller *caller_unbounded(struct span author, struct error *error);

struct caller *caller_hold(struct caller *caller);
void caller_release(struct caller *caller);

/* The one place where access is decided. `graph` is NULL for a method of no graph. It never looks at what is stored. */
bool caller_check(const struct caller *caller, enum need need, const char *method, const char *graph,
                  struct error *error);
/* Whether that would pass. */
bool caller_may(const struct caller *caller, enum need need, const char *graph);

#endif
