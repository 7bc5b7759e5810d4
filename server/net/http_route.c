#include "server/net/http_route.h"

#include <stdlib.h>

#include "protocol/formats/formats.h"
#include "server/net/http_access.h"
#include "server/net/websocket_handshake.h"

#define REFUSE(route, status, ...) ((route)->refusal = (status), FAIL(&(route)->error, __VA_ARGS__))

static const char ASSETS[] = "/assets/";
static const char GRAPHS[] = "/graphs/";

static const struct {
    const char *path; /* what follows /graphs/NAME, for a graph's route */
    enum route_kind kind;
    bool of_graph;
} paths[] = {
    {"/healthz", ROUTE_HEALTH, false}, {"/metrics", ROUTE_METRICS, false}, {"/ws", ROUTE_WEBSOCKET, false},
    {"/rpc", ROUTE_RPC, false},        {"/ws", ROUTE_WEBSOCKET, true},     {"/rpc", ROUTE_RPC, true},
    {"", ROUTE_SNAPSHOT, true},        {"/draw", ROUTE_DRAW, false},
};

const char *http_header(struct evhttp_request *request, const char *name) {
    return evhttp_find_header(evhttp_request_get_input_headers(request), name);
}

const char *route_methods(enum route_kind kind) {
    if (kind == ROUTE_RPC || kind == ROUTE_DRAW)
        return "POST";
    if (kind == ROUTE_SNAPSHOT)
        return "GET, HEAD, PUT";
    return kind == ROUTE_WEBSOCKET ? "GET" : "GET, HEAD";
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

static bool match_path(struct route *route, const char *path) {
    if (strcmp(path, "/") == 0)
        route->asset = asset_find("web/index.html");
    else if (strncmp(path, ASSETS, strlen(ASSETS)) == 0)
        route->asset = asset_find(path + strlen(ASSETS));
    if (route->asset)
        return true;

    const char *name = strncmp(path, GRAPHS, strlen(GRAPHS)) == 0 ? path + strlen(GRAPHS) : NULL;
    const char *rest = name ? strchrnul(name, '/') : path;
    for (size_t i = 0; i < sizeof paths / sizeof paths[0]; i++) {
        if (paths[i].of_graph == (name != NULL) && strcmp(paths[i].path, rest) == 0) {
            route->kind = paths[i].kind;
            return !name || decode_name(route, name, rest - name);
        }
    }
    enum format format;
    if (name && *rest && format_named(rest + 1, &format)) {
        route->kind = ROUTE_EXPORT;
        route->format = rest + 1;
        return decode_name(route, name, rest - name);
    }
    return REFUSE(route, HTTP_NOTFOUND, ERROR_NOT_FOUND, "there is no route \"%.64s\"", path);
}

static bool check_method(struct route *route, enum evhttp_cmd_type method) {
    if (method == EVHTTP_REQ_OPTIONS) {
        route->kind = ROUTE_PREFLIGHT;
        return true;
    }
    if (method == EVHTTP_REQ_PUT && route->kind == ROUTE_SNAPSHOT) {
        route->kind = ROUTE_IMPORT;
        return true;
    }
    bool reads = method == EVHTTP_REQ_GET || (method == EVHTTP_REQ_HEAD && route->kind != ROUTE_WEBSOCKET);
    if (route->kind == ROUTE_RPC || route->kind == ROUTE_DRAW ? method == EVHTTP_REQ_POST : reads)
        return true;
    return REFUSE(route, HTTP_BADMETHOD, ERROR_INVALID_REQUEST, "this route takes %s", route_methods(route->kind));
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

/* Every route but the open ones asks through a method, whose row in the table says who may. */
static bool check_token(struct route *route, struct evhttp_request *request, const struct settings *settings) {
    bool is_open = route->kind == ROUTE_ASSET || route->kind == ROUTE_HEALTH || route->kind == ROUTE_WEBSOCKET ||
                   route->kind == ROUTE_PREFLIGHT;
    if (is_open)
        return true;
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
    const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(request);
    const char *path = evhttp_uri_get_path(uri);
    if (!check_sender(&route, request, settings) || !match_path(&route, path ? path : "") ||
        !check_method(&route, evhttp_request_get_command(request)) || !check_body(&route, request) ||
        !check_token(&route, request, settings))
        return route;
    if (route.kind == ROUTE_WEBSOCKET)
        check_upgrade(&route, request);

    return route;
}

void route_free(struct route *route) {
    free(route->graph);
    caller_release(route->caller);
    error_clear(&route->error);
}
