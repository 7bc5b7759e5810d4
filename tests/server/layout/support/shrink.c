#include <stdlib.h>
#include <string.h>

#include "tests/server/layout/support/trial.h"

struct shrinker {
    char *history;
    struct verdict fault;
    bool shrank;
};

static bool try_cut(struct shrinker *shrinker, size_t from, size_t to) {
    char *shorter = strdup(shrinker->history);
    memmove(shorter + from, shorter + to, strlen(shorter + to) + 1);
    bool same = strncmp(trial_replay(shorter).text, shrinker->fault.text, strcspn(shrinker->fault.text, ":")) == 0;
    if (same)
        memcpy(shrinker->history, shorter, strlen(shorter) + 1);
    shrinker->shrank |= same;
    free(shorter);
    return same;
}

/* Tries each piece that follows one of the characters `after`, and reaches to one of `until`. */
static void cut_pieces(struct shrinker *shrinker, const char *after, const char *until, bool with_end) {
    const char *text = shrinker->history;
    for (size_t at = strlen(text); at--;) {
        size_t end = at + strcspn(text + at, until);
        if ((at ? strchr(after, text[at - 1]) : strchr(after, ';')) && end > at)
            try_cut(shrinker, at, end + (with_end && text[end]));
    }
}

/* Tries each such character by itself, or with what follows it up to one of `until`. */
static void cut_from(struct shrinker *shrinker, char first, const char *until, size_t beyond) {
    const char *text = shrinker->history;
    for (size_t at = strlen(text); at--;)
        if (text[at] == first)
            try_cut(shrinker, at, at + 1 + strcspn(text + at + 1, until) + beyond);
}

void shrink(char *history) {
    struct shrinker shrinker = {history, trial_replay(history), true};
    while (shrinker.fault.text[0] && shrinker.shrank) {
        shrinker.shrank = false;
        cut_pieces(&shrinker, ";", ";", true);
        cut_pieces(&shrinker, "; ", "; ", false);

        cut_from(&shrinker, '(', ")", 1);
        cut_pieces(&shrinker, "(", ",)", true);
        cut_from(&shrinker, ',', ",); ", 0);
        cut_from(&shrinker, ';', " ", 0);
        for (size_t at = strlen(history); at--;)
            if (history[at] == ' ' && strchr(" ;", history[at + 1]))
                try_cut(&shrinker, at, at + 1);
    }
}
