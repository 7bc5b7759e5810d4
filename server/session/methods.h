/* The methods that need nothing but a session. All but `layout` need `call->session`. */
#ifndef SERVER_SESSION_METHODS_H
#define SERVER_SESSION_METHODS_H

#include "server/session/call.h"

/* editing.c */
extern const struct method method_edit, method_sync, method_relayout, method_revert, method_layout;
/* reading.c */
extern const struct method method_open, method_get, method_history;

/* The one of these with that name, or NULL. */
const struct method *session_method(struct span name);

/* What `layout` does, for lists and options from elsewhere. Appends the snapshot. */
bool lay_out_lists(struct call *call, const struct span lists[PART_COUNT], struct span options,
                   struct buffer *snapshot);

#endif
