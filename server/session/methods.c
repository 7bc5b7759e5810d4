#include "server/session/methods.h"

const struct method *session_method(struct span name) {
    static const struct method *const methods[] = {&method_open,   &method_edit, &method_sync,    &method_relayout,
                                                   &method_revert, &method_get,  &method_history, &method_layout};
    for (size_t i = 0; i < sizeof methods / sizeof methods[0]; i++)
        if (span_equal(name, span_of(methods[i]->name)))
            return methods[i];
    return NULL;
}
