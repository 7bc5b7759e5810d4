/* A change's way: key, base version, the document, the delta, the store, and only then the commit. */
#ifndef SERVER_SESSION_CHANGE_H
#define SERVER_SESSION_CHANGE_H

#include "server/session/call.h"

/* The params of a method that changes a graph, beside its own. */
#define CHANGE_PARAMS(...) PARAMS("graph", __VA_ARGS__, "base_version", "key", "preview", "timeout_ms")

/* Brings the document of the call's session to where it has only to be committed. */
typedef bool change_applier(struct call *call);

/* Applies, stores and commits a change, or leaves no trace. The result is its delta. Without a summary for the history,
 * that says what was added, changed and removed. */
bool change_run(struct call *call, change_applier *apply, const char *summary);

#endif
