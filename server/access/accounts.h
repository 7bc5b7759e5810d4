/* What each grant's `sub` is using, so that it cannot starve the others. For the event loop's thread. */
#ifndef SERVER_ACCESS_ACCOUNTS_H
#define SERVER_ACCESS_ACCOUNTS_H

#include "protocol/base/hashmap.h"

struct account {
    uint64_t serial; /* never 0, and never used again */
    int64_t holders;
    int64_t connections;
    size_t request_bytes;
    char sub[];
};

/* Starts as all zero. */
struct accounts {
    struct hashmap by_sub;
    uint64_t last_serial;
};

/* The sub's account, which lasts until each of its holders has released it; or NULL without memory. */
struct account *accounts_hold(struct accounts *accounts, struct span sub);
void accounts_release(struct accounts *accounts, struct account *account);
/* Once all are released. */
void accounts_free(struct accounts *accounts);

#endif
