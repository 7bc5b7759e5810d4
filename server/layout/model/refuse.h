/* Refusals that name the option at fault. */
#ifndef SERVER_LAYOUT_MODEL_REFUSE_H
#define SERVER_LAYOUT_MODEL_REFUSE_H

#include "server/layout/model/state.h"

#define REFUSE(layout, status, name, ...) ((layout)->failure.option = (name), fail(layout, status, __VA_ARGS__))

/* The most of something that a method takes, where its cost is far above linear. */
struct size_limit {
    const char *option, *method, *unit;
    int32_t most;
};

static inline void refuse_past(struct layout *layout, struct size_limit limit, int32_t count) {
    if (count > limit.most)
        REFUSE(layout, LAYOUT_LIMIT, limit.option, "%s%s%s takes at most %d %s, and this graph has %d", limit.option,
               limit.method ? " " : "", limit.method ? limit.method : "", limit.most, limit.unit, count);
}

#endif
