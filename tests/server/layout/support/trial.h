/* A history of changes, each held to all that the engine promises: the checker's invariants, fair refusals, and that
 * rolling back, saving and loading change nothing. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_TRIAL_H
#define TESTS_SERVER_LAYOUT_SUPPORT_TRIAL_H

#include "tests/server/layout/support/check.h"
#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/saved.h"

struct trial {
    struct scene *scene;
    struct script history;
    struct verdict verdict;
    struct version *versions;
    int version_count, mistakes;
    bool is_untidy;
};

struct trial trial_new(void);
void trial_free(struct trial *trial);
/* One change in the scene's notation, `revert(N)` to go N versions back, or `forget` to throw the cache away. One with
 * a mistake is skipped. False once there is a fault. */
bool trial_change(struct trial *trial, const char *change);
/* The same for a whole history, with a ';' between its changes. Here a mistake is a fault. */
struct verdict trial_replay(const char *history);

/* Cuts changes, statements and settings out of a failing history, for as long as it has that kind of fault. */
void shrink(char *history);

#endif
