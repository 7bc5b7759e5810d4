#include "server/session/terms.h"

#include <inttypes.h>

bool terms_decide(struct terms *terms, enum fate fate) {
    enum fate open = FATE_OPEN;
    return atomic_compare_exchange_strong(&terms->fate, &open, fate);
}

static bool are_stopped_at(struct terms *terms, int64_t now_us) {
    if (terms->allowed_ms && now_us >= terms->deadline_us)
        (void)terms_decide(terms, FATE_TIMED_OUT);
    return terms->fate > FATE_SETTLED;
}

bool terms_are_stopped(struct terms *terms) {
    return are_stopped_at(terms, terms->allowed_ms ? terms->now_us() : 0);
}

bool terms_should_stop(struct terms *terms) {
    int64_t now_us = terms->now_us ? terms->now_us() : 0;
    if (are_stopped_at(terms, now_us) || terms->gave_way)
        return true;
    if (terms->fate == FATE_OPEN && terms->must_give_way && terms->must_give_way(terms->context, now_us))
        terms->gave_way = true;
    return terms->gave_way;
}

bool terms_settle(struct terms *terms, struct error *error) {
    if (!terms_are_stopped(terms) && (terms_decide(terms, FATE_SETTLED) || terms->fate == FATE_SETTLED))
        return true;
    if (terms->fate == FATE_CANCELLED)
        return FAIL(error, ERROR_CANCELLED, "the request was cancelled; nothing was changed");
    return FAIL(error, ERROR_TIMED_OUT, "the request took longer than %" PRId64 " ms; nothing was changed",
                terms->allowed_ms);
}
