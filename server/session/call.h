/* One request on its way through a method, and how methods read their params. */
#ifndef SERVER_SESSION_CALL_H
#define SERVER_SESSION_CALL_H

#include "protocol/wire/request.h"
#include "server/session/session.h"

/* Starts as all zero but for `host` and the request's text. */
struct call {
    struct request request;
    const struct session_host *host;
    const struct method *method;
    struct session *session; /* of the graph that it names; NULL for a method of no graph */
    struct terms terms;
    void *state;              /* the running method's own */
    struct span delta_ending; /* members that it adds to a delta, each after a comma */

    struct buffer result;
    struct error error;
    bool made_version; /* the result is the delta of a new version */
};

struct method {
    const char *name;
    bool (*run)(struct call *call);
    const char *const *params;
};

#define PARAMS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Optional, before it runs: bounds a method that takes `timeout_ms`, from that moment on the host's clock. */
bool call_start_clock(struct call *call, int64_t arrival_us);
/* Of a parsed request whose method is set. Leaves a result or an error; or neither, where it gave way. */
bool call_run(struct call *call);
void call_free(struct call *call);

/* Each leaves the value as it is where the param is absent or null. */
bool param_flag(struct call *call, const char *name, bool *value);
bool param_count(struct call *call, const char *name, int64_t *value); /* an integer, 0 or more */
bool param_text(struct call *call, const char *name, struct span *value);
bool param_id(struct call *call, const char *name, struct span *value); /* not empty, and within the limit on ids */
bool param_graph_name(struct call *call, const char *name, const char **value); /* required */
bool param_object(struct call *call, const char *name, struct span *text);
bool param_list(struct call *call, enum request_list list);

/* NULL where it is absent or null. */
const json_t *param_value(const struct call *call, const char *name);
bool param_require(struct call *call, const char *name);

#endif
