/* What an HTTP request asks for, and whether it may. It only looks at the request. */
#ifndef SERVER_NET_HTTP_ROUTE_H
#define SERVER_NET_HTTP_ROUTE_H

#include <event2/http.h>

#include "server/access/caller.h"
#include "server/net/http_assets.h"

enum {
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_CONFLICT = 409,
    HTTP_UPGRADE_REQUIRED = 426,
    HTTP_TOO_MANY_REQUESTS = 429,
};

enum route_kind {
    ROUTE_ASSET,
    ROUTE_HEALTH,
    ROUTE_METRICS,
    ROUTE_WEBSOCKET,
    ROUTE_RPC,
    ROUTE_SNAPSHOT,
    ROUTE_EXPORT,
    ROUTE_IMPORT,
    ROUTE_DRAW,
    ROUTE_PREFLIGHT
};

struct served_route {
    const char *path; /* NAME, FORMAT and FILE stand for what they say */
    enum evhttp_cmd_type verb;
    enum route_kind kind;
    /* Any other needs a token, and asks through a method, whose row in the table of methods says whose will do. */
    bool is_open;
};

/* Ends with a row whose path is NULL. */
extern const struct served_route served_routes[];

struct route {
    enum route_kind kind;
    const char *origin;                        /* the request's, if it has one that is allowed */
    const struct asset *asset;                 /* for ROUTE_ASSET */
    char *graph;                               /* NAME under /graphs/NAME, else NULL */
    struct caller *caller;                     /* NULL for the few routes that are open to all */
    const char *format;                        /* FORMAT in /graphs/NAME/FORMAT, which lasts as long as the request */
    char verbs[sizeof "GET, HEAD, POST, PUT"]; /* that its path takes, for the header Allow */
    int refusal;                               /* if not 0, the status to answer with the error */
    struct error error;
};

struct route route_request(struct evhttp_request *request, const struct settings *settings);
void route_free(struct route *route);

/* A request's header, or NULL. */
const char *http_header(struct evhttp_request *request, const char *name);

#endif
