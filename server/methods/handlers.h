/* The rows of the method table, and how they read their params. */
#ifndef SERVER_METHODS_HANDLERS_H
#define SERVER_METHODS_HANDLERS_H

#include "server/methods/methods.h"

/* daemon.c */
bool method_hello(struct call *call);
bool method_list(struct call *call);
bool method_stats(struct call *call);
/* lifetime.c */
bool method_open(struct call *call);
bool method_close(struct call *call);
bool method_drop(struct call *call);
/* changes.c */
bool method_edit(struct call *call);
bool method_sync(struct call *call);
bool method_relayout(struct call *call);
bool method_revert(struct call *call);
bool method_layout(struct call *call);
/* versions.c */
bool method_get(struct call *call);
bool method_history(struct call *call);
/* move.c */
bool method_dump(struct call *call);
bool method_load(struct call *call);

/* The `methods` member of `stats`. */
void methods_write_timings(const struct stats *stats, struct buffer *out);

/* Each leaves the value as it is where the param is absent or null. */
bool param_flag(struct call *call, const char *name, bool *value);
bool param_count(struct call *call, const char *name, int64_t *value); /* an integer, 0 or more */
bool param_text(struct call *call, const char *name, struct span *value);
bool param_id(struct call *call, const char *name, struct span *value); /* not empty, and within the limit on ids */
bool param_object(struct call *call, const char *name, struct span *text);
bool param_list(struct call *call, enum request_list list);

/* NULL where it is absent or null. */
const json_t *param_value(const struct call *call, const char *name);
bool param_require(struct call *call, const char *name);
/* That `version` of the found graph can be read. */
bool param_check_version(struct call *call, int64_t version);

#endif
