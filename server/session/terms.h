/* The terms on which a request runs: for whom, and for how long. It can be stopped until it is settled, and is settled
 * just before it first changes anything. So a request that was stopped has left no trace. */
#ifndef SERVER_SESSION_TERMS_H
#define SERVER_SESSION_TERMS_H

#include <stdatomic.h>
#include <stdint.h>

#include "protocol/wire/error.h"

enum fate { FATE_OPEN, FATE_SETTLED, FATE_CANCELLED, FATE_TIMED_OUT };

/* All zero is a request of nobody's that may do anything, for ever. */
struct terms {
    struct span author;
    bool author_is_vouched; /* by a grant, so that what it creates counts against its limit */
    bool may_not_create;

    int64_t (*now_us)(void);
    int64_t allowed_ms; /* 0 is no limit */
    int64_t deadline_us;
    _Atomic enum fate fate;

    /* Optional, and asked as the engine polls: whether to give way to other work, and be run afresh later. */
    bool (*must_give_way)(void *context, int64_t now_us);
    void *context;
    atomic_bool gave_way;
};

/* Any thread may call these. */

/* False if its fate was already decided. */
bool terms_decide(struct terms *terms, enum fate fate);
bool terms_are_stopped(struct terms *terms);
/* What the engine polls. */
bool terms_should_stop(struct terms *terms);

/* Fails, in the place of any error before, if it was stopped. Otherwise nothing can stop it from now on. */
bool terms_settle(struct terms *terms, struct error *error);

#endif
