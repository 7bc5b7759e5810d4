#include "server/net/http_route.h"

#include <stdio.h>
#include <stdlib.h>

#include "protocol/formats/formats.h"
#include "server/net/http_access.h"
#include "server/net/websocket_handshake.h"

#define REFUSE(route, status, ...) ((route)->refusal = (status), FAIL(&(route)->error, __VA_ARGS__))

static const char ASSETS[] = "/assets/";
static const char GRAPHS[] = "/graphs/";

const struct served_route served_routes[] = {
    {"/", EVHTTP_REQ_GET, ROUTE_ASSET, .is_open = true},
    {"/assets/FILE", EVHTTP_REQ_GET, ROUTE_ASSET, .is_open = true},
    {"/healthz", EVHTTP_REQ_GET, ROUTE_HEALTH, .is_open = true},
    /* A browser cannot add a header to these, so their token comes in `hello`. */
    {"/ws", EVHTTP_REQ_GET, ROUTE_WEBSOCKET, .is_open = true},
    {"/graphs/NAME/ws", EVHTTP_REQ_GET, ROUTE_WEBSOCKET, .is_open = true},

    {"/metrics", EVHTTP_REQ_GET, .kind = ROUTE_METRICS},
    {"/rpc", EVHTTP_REQ_POST, .kind = ROUTE_RPC},
    {"/draw", EVHTTP_REQ_POST, .kind = ROUTE_DRAW},
    {"/graphs/NAME", EVHTTP_REQ_GET, .kind = ROUTE_SNAPSHOT},
    {"/graphs/NAME", EVHTTP_REQ_PUT, .kind = ROUTE_IMPORT},
    {"/graphs/NAME/rpc", EVHTTP_REQ_POST, .kind = ROUTE_RPC},
    {"/graphs/NAME/FORMAT", EVHTTP_REQ_GET, .kind = ROUTE_EXPORT},
    {0},
};

const char *http_header(struct evhttp_request *request, const char *name) {
    return evhttp_find_header(evhttp_request_get_input_headers(request), name);
}

static bool check_sender(struct route *route, struct evhttp_request *request, const struct settings *settings) {
    const char *host = http_header(request, "Host"), *origin = http_header(request, "Origin");
    if (!http_host_allowed(settings, host))
        return REFUSE(route, HTTP_FORBIDDEN, ERROR_UNAUTHORIZED,
                      "the host \"%.64s\" is no loopback name; start layoutd with --allow-origin or --token-file",
                      host ? host : "");
    if (origin && !http_origin_allowed(settings, origin, host))
        return REFUSE(route, HTTP_FORBIDDEN, ERROR_UNAUTHORIZED,
                      "the origin \"%.64s\" is not allowed; start layoutd with --allow-origin", origin);
    route->origin = origin;
    return true;
}

static bool decode_name(struct route *route, const char *escaped, size_t length) {
    char *copy = strndup(escaped, length);
    size_t size = 0;
    route->graph = copy ? evhttp_uridecode(copy, 0, &size) : NULL;
    free(copy);
    if (!route->graph) {
        route->refusal = HTTP_SERVUNAVAIL;
        return FAIL_NO_MEMORY(&route->error);
    }
    if (size == 0 || size != strlen(route->graph))
        return REFUSE(route, HTTP_BADREQUEST, ERROR_INVALID_REQUEST, "the graph's name is empty or holds a NUL");
    return true;
}

static const char *after(const char *start, const char *text) {
    return strncmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

/* Notes the file or format that stands for a word of the pattern. */
static bool fits(struct route *route, const char *pattern, const char *path) {
    if (strcmp(pattern, "/") == 0 && strcmp(path, "/") == 0)
        return (route->asset = asset_find("web/index.html")) != NULL;
    if (after(ASSETS, pattern))
        return after(ASSETS, path) && (route->asset = asset_find(after(ASSETS, path))) != NULL;
    if (!after(GRAPHS, pattern) || !after(GRAPHS, path))
        return strcmp(pattern, path) == 0;

    const char *wanted = strchrnul(after(GRAPHS, pattern), '/'), *rest = strchrnul(after(GRAPHS, path), '/');
    if (strcmp(wanted, "/FORMAT") != 0)
        return strcmp(wanted, rest) == 0;
    route->format = *rest && format_named(rest + 1, &(enum format){0}) ? rest + 1 : NULL;
    return route->format != NULL;
}

static bool takes_head(const struct served_route *served) {
    return served->verb == EVHTTP_REQ_GET && served->kind != ROUTE_WEBSOCKET;
}

static void note_verbs(struct route *route, const struct served_route *served) {
    const char *verb = served->verb == EVHTTP_REQ_GET ? "GET" : served->verb == EVHTTP_REQ_PUT ? "PUT" : "POST";
    size_t size = strlen(route->verbs);
    (void)snprintf(route->verbs + size, sizeof route->verbs - size, "%s%s%s", size ? ", " : "", verb,
                   takes_head(served) ? ", HEAD" : "");
}

/* NULL after a refusal. */
static const struct served_route *find_route(struct route *route, const char *path, enum evhttp_cmd_type verb) {
    static const struct served_route preflight = {"", EVHTTP_REQ_OPTIONS, ROUTE_PREFLIGHT, .is_open = true};
    const struct served_route *found = verb == EVHTTP_REQ_OPTIONS ? &preflight : NULL;
    for (const struct served_route *served = served_routes; served->path; served++) {
        if (!fits(route, served->path, path))
            continue;
        note_verbs(route, served);
        if (verb == served->verb || (verb == EVHTTP_REQ_HEAD && takes_head(served)))
            found = served;
    }
    const char *name = after(GRAPHS, path);
    if (!*route->verbs)
        (void)REFUSE(route, HTTP_NOTFOUND, ERROR_NOT_FOUND, "there is no route \"%.64s\"", path);
    else if (!found)
        (void)REFUSE(route, HTTP_BADMETHOD, ERROR_INVALID_REQUEST, "this route takes %s", route->verbs);
    else if (!name || decode_name(route, name, strcspn(name, "/")))
        return found;
    return NULL;
}

/* evhttp leaves the body of some methods unread, and would take it for the next request. */
static bool check_body(struct route *route, struct evhttp_request *request) {
    const char *length = http_header(request, "Content-Length");
    bool has_body = http_header(request, "Transfer-Encoding") || (length && strcmp(length, "0") != 0);
    bool takes_file = route->kind == ROUTE_IMPORT || route->kind == ROUTE_DRAW;
    if (has_body == (route->kind == ROUTE_RPC || takes_file))
        return true;
    if (takes_file)
        return REFUSE(route, HTTP_BADREQUEST, ERROR_INVALID_REQUEST, "the body must hold a file");
    return REFUSE(route, HTTP_BADREQUEST, ERROR_INVALID_REQUEST, "%s",
                  has_body ? "this route takes no body" : "the body must hold one request");
}

static bool check_token(struct route *route, struct evhttp_request *request, const struct settings *settings) {
    struct span token = http_bearer_token(http_header(request, "Authorization"));
    route->caller = caller_from_token(settings, token, span_of(""), &route->error);
    if (route->caller)
        return true;
    route->refusal = route->error.kind == ERROR_BUSY ? HTTP_SERVUNAVAIL : HTTP_UNAUTHORIZED;
    if (!token.size && route->refusal == HTTP_UNAUTHORIZED)
        error_describe(&route->error, ERROR_UNAUTHORIZED, "send the token as \"Authorization: Bearer TOKEN\"");
    return false;
}

static void check_upgrade(struct route *route, struct evhttp_request *request) {
    const char *fault = websocket_handshake_fault(evhttp_request_get_input_headers(request));
    if (fault)
        (void)REFUSE(route, HTTP_UPGRADE_REQUIRED, ERROR_INVALID_REQUEST, "this route is a WebSocket, and %s", fault);
}

struct route route_request(struct evhttp_request *request, const struct settings *settings) {
    struct route route = {0};
    const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));
    const struct served_route *served = check_sender(&route, request, settings)
                                            ? find_route(&route, path ? path : "", evhttp_request_get_command(request))
                                            : NULL;
    if (!served)
        return route;
    route.kind = served->kind;
    if (check_body(&route, request) && (served->is_open || check_token(&route, request, settings)) &&
        route.kind == ROUTE_WEBSOCKET)
        check_upgrade(&route, request);
    return route;
}

void route_free(struct route *route) {
    free(route->graph);
    caller_release(route->caller);
    error_clear(&route->error);
}
