#include "server/net/http_answer.h"

#include <stdio.h>
#include <stdlib.h>

#include "server/net/http_files.h"
#include "server/net/http_metrics.h"
#include "server/net/websocket_handshake.h"

static const char JSON[] = "application/json";

static const char EDITOR_POLICY[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types picture";
/* What holds users' text can run and load nothing, even when it is opened as a page. */
static const char DATA_POLICY[] = "default-src 'none'; style-src 'unsafe-inline'; sandbox";

static void add_header(struct evhttp_request *request, const char *name, const char *value) {
    evhttp_add_header(evhttp_request_get_output_headers(request), name, value);
}

static struct evbuffer *body_of(struct evhttp_request *request) {
    return evhttp_request_get_output_buffer(request);
}

static void send_body(struct evhttp_request *request, int status, const char *content_type) {
    add_header(request, "Content-Type", content_type);
    /* evhttp would send the body. */
    if (evhttp_request_get_command(request) == EVHTTP_REQ_HEAD) {
        char length[24];
        snprintf(length, sizeof length, "%zu", evbuffer_get_length(body_of(request)));
        add_header(request, "Content-Length", length);
        evbuffer_drain(body_of(request), SIZE_MAX);
    }
    evhttp_send_reply(request, status, status == HTTP_UPGRADE_REQUIRED ? "Upgrade Required" : NULL, NULL);
}

static void send_no_memory(struct evhttp_request *request) {
    evhttp_send_error(request, HTTP_SERVUNAVAIL, NULL);
}

/* Frees the buffer. */
static void send_buffer(struct evhttp_request *request, int status, const char *content_type, struct buffer *body) {
    if (body->failed || evbuffer_add(body_of(request), body->bytes, body->size) != 0)
        send_no_memory(request);
    else
        send_body(request, status, content_type);
    buffer_free(body);
}

void answer_prepare(struct evhttp_request *request, const struct route *route) {
    add_header(request, "Content-Security-Policy", route->asset ? EDITOR_POLICY : DATA_POLICY);
    add_header(request, "X-Content-Type-Options", "nosniff");
    add_header(request, "Cache-Control", route->asset ? "no-cache" : "no-store");
    add_header(request, "Vary", "Origin");
    if (route->origin) {
        add_header(request, "Access-Control-Allow-Origin", route->origin);
        add_header(request, "Access-Control-Expose-Headers", "Layoutd-Warnings");
    }
}

/* ---- Without a conversation ---- */

static void send_refusal(struct evhttp_request *request, const struct route *route) {
    if (route->refusal == HTTP_UNAUTHORIZED)
        add_header(request, "WWW-Authenticate", "Bearer");
    if (route->refusal == HTTP_BADMETHOD)
        add_header(request, "Allow", route->verbs);
    if (route->refusal == HTTP_UPGRADE_REQUIRED) {
        add_header(request, "Upgrade", "websocket");
        add_header(request, "Sec-WebSocket-Version", WEBSOCKET_VERSION);
    }
    /* What follows a refused request may be its unread body. */
    add_header(request, "Connection", "close");
    struct buffer body = {0};
    buffer_add_text(&body, "{\"error\":");
    error_write(&route->error, &body);
    buffer_add_text(&body, "}\n");
    send_buffer(request, route->refusal, JSON, &body);
}

static void send_asset(struct evhttp_request *request, const struct asset *asset) {
    const char *cached = http_header(request, "If-None-Match");
    add_header(request, "ETag", asset->etag);
    if (cached && strstr(cached, asset->etag))
        evhttp_send_reply(request, HTTP_NOTMODIFIED, NULL, NULL);
    else if (evbuffer_add_reference(body_of(request), asset->bytes, asset->size, NULL, NULL) != 0)
        send_no_memory(request);
    else
        send_body(request, HTTP_OK, asset_content_type(asset));
}

static void send_preflight(struct evhttp_request *request) {
    add_header(request, "Access-Control-Allow-Methods", "GET, HEAD, POST, PUT");
    add_header(request, "Access-Control-Allow-Headers", "Authorization, Content-Type");
    add_header(request, "Access-Control-Max-Age", "600");
    evhttp_send_reply(request, HTTP_NOCONTENT, NULL, NULL);
}

static void send_health(struct evhttp_request *request) {
    evbuffer_add_printf(body_of(request), "ok\n");
    send_body(request, HTTP_OK, "text/plain");
}

bool answer_at_once(struct evhttp_request *request, const struct route *route) {
    if (route->refusal)
        send_refusal(request, route);
    else if (route->kind == ROUTE_ASSET)
        send_asset(request, route->asset);
    else if (route->kind == ROUTE_PREFLIGHT)
        send_preflight(request);
    else if (route->kind == ROUTE_HEALTH)
        send_health(request);
    else
        return false;
    return true;
}

/* ---- Through a conversation ---- */

static void take_all(struct evbuffer *source, struct buffer *taken) {
    size_t size = evbuffer_get_length(source);
    char *room = buffer_reserve(taken, size);
    if (room && evbuffer_remove(source, room, size) >= 0)
        taken->size += size;
}

static bool is_bare(enum route_kind kind) {
    return kind != ROUTE_RPC && kind != ROUTE_METRICS;
}

void answer_ask(struct evhttp_request *request, const struct route *route, struct conversation *conversation) {
    struct buffer message = {0};
    if (route->kind == ROUTE_METRICS)
        buffer_add_text(&message, "{\"id\":1,\"method\":\"stats\"}");
    else if (is_bare(route->kind))
        files_compose(route, evhttp_uri_get_query(evhttp_request_get_evhttp_uri(request)), &message);
    size_t message_size = route->kind == ROUTE_IMPORT || route->kind == ROUTE_DRAW ? message.size : 0;
    take_all(evhttp_request_get_input_buffer(request), &message);

    if (message.failed) {
        struct error error = {0};
        (void)FAIL_NO_MEMORY(&error);
        conversation_refuse(conversation, &error);
    } else if (is_bare(route->kind)) {
        conversation_receive_bare(conversation, &message, message_size);
    } else {
        conversation_receive(conversation, &message);
    }
    buffer_free(&message);
    conversation_end_input(conversation);
}

static int status_of(enum error_kind outcome) {
    switch (outcome) {
    case ERROR_NOT_FOUND:
        return HTTP_NOTFOUND;
    case ERROR_VERSION_CONFLICT:
        return HTTP_CONFLICT;
    case ERROR_LIMIT_EXCEEDED:
        return HTTP_ENTITYTOOLARGE;
    case ERROR_STORAGE_FAILED:
        return HTTP_INTERNAL;
    case ERROR_UNAUTHORIZED:
        return HTTP_UNAUTHORIZED;
    case ERROR_FORBIDDEN:
        return HTTP_FORBIDDEN;
    case ERROR_BUSY:
    case ERROR_TIMED_OUT:
    case ERROR_CANCELLED:
        return HTTP_SERVUNAVAIL;
    default:
        return HTTP_BADREQUEST;
    }
}

static void send_metrics(struct evhttp_request *request, struct evbuffer *message) {
    struct buffer stats = {0}, text = {0};
    take_all(message, &stats);
    text.failed = stats.failed || !metrics_render(buffer_span(&stats), &text);
    buffer_free(&stats);
    send_buffer(request, HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", &text);
}

static void send_file(struct evhttp_request *request, enum route_kind kind, struct evbuffer *message) {
    if (files_pass_warnings(request, message) && evbuffer_add_buffer(body_of(request), message) == 0)
        send_body(request, HTTP_OK, files_media_type(request, kind));
    else
        send_no_memory(request);
}

void answer_with(struct evhttp_request *request, enum route_kind kind, struct evbuffer *message,
                 enum error_kind outcome) {
    if (!message) {
        evhttp_send_reply(request, HTTP_NOCONTENT, NULL, NULL);
        return;
    }
    if (kind == ROUTE_METRICS && !outcome) {
        send_metrics(request, message);
        return;
    }
    if ((kind == ROUTE_EXPORT || kind == ROUTE_DRAW) && !outcome) {
        send_file(request, kind, message);
        return;
    }
    /* A method's error is a JSON-RPC answer like any other. The other routes say it with their status. */
    int status = outcome && kind != ROUTE_RPC ? status_of(outcome) : HTTP_OK;
    bool bare_error = outcome && is_bare(kind);
    struct evbuffer *body = body_of(request);
    if (evbuffer_add_printf(body, "%s", bare_error ? "{\"error\":" : "") < 0 ||
        evbuffer_add_buffer(body, message) != 0 || evbuffer_add_printf(body, "%s", bare_error ? "}\n" : "\n") < 0)
        send_no_memory(request);
    else
        send_body(request, status, JSON);
}
