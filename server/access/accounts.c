#include "server/access/accounts.h"

#include <stdlib.h>

static struct span sub_of(const void *account) {
    return span_of(((const struct account *)account)->sub);
}

struct account *accounts_hold(struct accounts *accounts, struct span sub) {
    accounts->by_sub.key_of = sub_of;
    struct account *account = hashmap_find(&accounts->by_sub, sub);
    if (!account) {
        if (!hashmap_reserve(&accounts->by_sub, accounts->by_sub.count + 1) ||
            !(account = calloc(1, sizeof *account + sub.size + 1)))
            return NULL;
        account->serial = ++accounts->last_serial;
        memcpy(account->sub, sub.bytes, sub.size);
        (void)hashmap_put(&accounts->by_sub, account);
    }
    account->holders++;
    return account;
}

void accounts_release(struct accounts *accounts, struct account *account) {
    if (!account || --account->holders)
        return;
    hashmap_remove(&accounts->by_sub, sub_of(account));
    free(account);
}

void accounts_free(struct accounts *accounts) {
    hashmap_free(&accounts->by_sub);
}
