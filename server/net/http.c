/* HTTP connections. evhttp bounds neither their number, nor the bytes that they hold together, nor how long a request
 * may trickle in. So each has a conversation, which counts towards the daemon's limits, and a deadline. */
#include "server/net/http.h"

#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/http.h>
#include <event2/http_struct.h>
#include <stdlib.h>

#include "server/net/http_answer.h"
#include "server/net/websocket.h"

enum {
    MOST_HEADER_BYTES = 32 * 1024,
    LEAST_PROGRESS_BYTES = 256 * 1024, /* a request that brings this much earns another period of patience */
    MOST_WRITE_BYTES = 256 * 1024,     /* libevent's 16 KiB take many turns of the loop for one snapshot */
};

struct http {
    struct evhttp *server;
    struct conversations *conversations;
    const struct settings *settings;
    struct timeval patience;
    struct peer **peers; /* by descriptor: evhttp has no place for data about a connection */
    size_t peer_capacity;
};

struct peer {
    struct http *http;
    struct bufferevent *stream;
    struct evhttp_connection *connection; /* NULL until it is adopted */
    struct conversation *conversation;    /* a new one for each request, and for each wait for one */
    struct event *wake, *deadline;
    struct evhttp_request *asked; /* what the conversation has yet to answer */
    enum route_kind asked_kind;
    bool responding; /* from a request's arrival until its response is written */
    bool doomed, was_probed;
    size_t received, received_by_deadline;
};

static void doom(struct peer *peer) {
    peer->doomed = true;
    event_active(peer->wake, 0, 0);
}

/* evhttp reads on while it writes a response, and would drop the response of a client that has closed its own half.
 * It starts reading again for the next request. */
static void stop_reading(struct peer *peer) {
    bufferevent_disable(peer->stream, EV_READ);
}

/* ---- The conversation's transport ---- */

static bool send_message(void *context, struct evbuffer *message, enum error_kind outcome) {
    struct peer *peer = context;
    struct evhttp_request *request = peer->asked;
    peer->asked = NULL;
    if (request) {
        answer_with(request, peer->asked_kind, message, outcome);
        stop_reading(peer);
    }
    return true;
}

static size_t backlog(void *context) {
    const struct peer *peer = context;
    return evbuffer_get_length(bufferevent_get_output(peer->stream));
}

/* A conversation gets one request, so it never has to pause. */
static void resume(void *context) {
    (void)context;
}

static void end(void *context, enum conversation_ending ending) {
    struct peer *peer = context;
    if (ending == ENDING_CUT_OFF || !peer->responding)
        doom(peer);
    else
        send_message(peer, NULL, ERROR_NONE);
}

/* A client that has closed, and one that has closed only its own half, are told apart by an interim response: the
 * first answers it with a reset, and the second passes over it. */
static bool is_gone(void *context) {
    static const char interim[] = "HTTP/1.1 100 Continue\r\n\r\n";
    struct peer *peer = context;
    int socket = bufferevent_getfd(peer->stream);
    enum socket_state state = socket_state_of(socket);
    bool takes_interim = peer->asked && peer->asked->major == 1 && peer->asked->minor >= 1 && !backlog(peer);
    if (state == SOCKET_INPUT_ENDED && takes_interim && !peer->was_probed) {
        ssize_t sent = send(socket, interim, strlen(interim), MSG_NOSIGNAL);
        peer->was_probed = sent > 0;
        if (sent > 0)
            (void)bufferevent_write(peer->stream, interim + sent, strlen(interim) - (size_t)sent);
    }
    return state == SOCKET_BROKEN;
}

static bool renew_conversation(struct peer *peer, struct entrance entrance) {
    static const struct transport transport = {send_message, backlog, resume, end, is_gone, NULL};
    if (peer->conversation)
        conversation_free(peer->conversation);
    entrance.is_one_shot = true;
    peer->was_probed = false;
    peer->conversation = conversation_new(peer->http->conversations, &transport, peer, entrance);
    return peer->conversation != NULL;
}

/* ---- A connection's life ---- */

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *context) {
    struct peer *peer = context;
    (void)input;
    if (!change->n_added || !peer->conversation)
        return;
    peer->received += change->n_added;
    conversation_holds_input(peer->conversation, peer->received);
    /* evhttp's limits leave out the lines between a body's chunks. */
    if (peer->received / 2 > (size_t)peer->http->settings->limits.max[LIMIT_MESSAGE_BYTES] + MOST_HEADER_BYTES)
        doom(peer);
}

static void on_deadline(evutil_socket_t unused, short what, void *context) {
    struct peer *peer = context;
    (void)unused, (void)what;
    if (peer->received - peer->received_by_deadline < LEAST_PROGRESS_BYTES)
        doom(peer);
    peer->received_by_deadline = peer->received;
}

static bool await_request(struct peer *peer) {
    peer->responding = false;
    peer->received = peer->received_by_deadline = 0;
    return renew_conversation(peer, (struct entrance){0}) && event_add(peer->deadline, &peer->http->patience) == 0;
}

static void peer_free(struct peer *peer) {
    if (peer->conversation)
        conversation_free(peer->conversation);
    if (peer->wake)
        event_free(peer->wake);
    if (peer->deadline)
        event_free(peer->deadline);
    evbuffer_remove_cb(bufferevent_get_input(peer->stream), on_input, peer);
    bufferevent_decref(peer->stream);
    free(peer);
}

static struct peer **slot_of(const struct http *http, struct evhttp_connection *connection) {
    size_t descriptor = (size_t)bufferevent_getfd(evhttp_connection_get_bufferevent(connection));
    return descriptor < http->peer_capacity ? &http->peers[descriptor] : NULL;
}

static void on_closed(struct evhttp_connection *connection, void *context) {
    struct peer *peer = context;
    *slot_of(peer->http, connection) = NULL;
    peer_free(peer);
}

static bool make_slot(struct http *http, size_t descriptor) {
    if (descriptor < http->peer_capacity)
        return true;
    size_t capacity = 2 * descriptor + 1;
    struct peer **peers = reallocarray(http->peers, capacity, sizeof(struct peer *));
    if (!peers)
        return false;
    memset(peers + http->peer_capacity, 0, (capacity - http->peer_capacity) * sizeof(struct peer *));
    http->peers = peers;
    http->peer_capacity = capacity;
    return true;
}

/* evhttp tells of a new connection only by asking for its stream. One event later, and before anything is read, the
 * connection is the argument of that stream's callbacks, unless it has already gone. */
static void adopt(struct peer *peer) {
    void *connection = NULL;
    bufferevent_getcb(peer->stream, NULL, NULL, NULL, &connection);
    if (connection && make_slot(peer->http, (size_t)bufferevent_getfd(peer->stream)) && await_request(peer) &&
        evbuffer_add_cb(bufferevent_get_input(peer->stream), on_input, peer)) {
        peer->connection = connection;
        *slot_of(peer->http, connection) = peer;
        evhttp_connection_set_closecb(connection, on_closed, peer);
        return;
    }
    peer_free(peer);
    if (connection)
        evhttp_connection_free(connection);
}

static void on_wake(evutil_socket_t unused, short what, void *context) {
    struct peer *peer = context;
    (void)unused, (void)what;
    if (peer->connection)
        evhttp_connection_free(peer->connection);
    else
        adopt(peer);
}

static struct bufferevent *new_stream(struct event_base *base, void *context) {
    struct bufferevent *stream = bufferevent_socket_new(base, -1, BEV_OPT_CLOSE_ON_FREE);
    struct peer *peer = stream ? malloc(sizeof *peer) : NULL;
    if (!peer)
        return stream;
    *peer = (struct peer){.http = context,
                          .stream = stream,
                          .wake = event_new(base, -1, 0, on_wake, peer),
                          .deadline = event_new(base, -1, EV_PERSIST, on_deadline, peer)};
    bufferevent_incref(stream);
    bufferevent_set_max_single_write(stream, MOST_WRITE_BYTES);
    if (peer->wake && peer->deadline)
        event_active(peer->wake, 0, 0);
    else
        peer_free(peer);
    return stream;
}

/* ---- Requests ---- */

static void on_responded(struct evhttp_request *request, void *context) {
    (void)request;
    if (!await_request(context))
        doom(context);
}

static struct entrance entrance_of(struct evhttp_request *request, const struct route *route) {
    return (struct entrance){.only_graph = route->graph, .is_sharded = http_header(request, "Layoutd-Sharded") != NULL};
}

/* Turns the route into a refusal where the daemon cannot take it now. */
static void admit(struct peer *peer, struct evhttp_request *request, struct route *route) {
    if (route->kind == ROUTE_HEALTH && !conversations_check_health(peer->http->conversations, &route->error))
        route->refusal = HTTP_SERVUNAVAIL;
    if (!route->caller)
        return;
    if (!renew_conversation(peer, entrance_of(request, route)))
        error_describe(&route->error, ERROR_BUSY, "the daemon takes no more requests now");
    else if (conversation_admit(peer->conversation, route->caller, &route->error))
        return;
    route->refusal = route->error.kind == ERROR_BUSY ? HTTP_SERVUNAVAIL : HTTP_TOO_MANY_REQUESTS;
}

static void respond(struct peer *peer, struct evhttp_request *request, struct route *route) {
    peer->responding = true;
    event_del(peer->deadline);
    evhttp_request_set_on_complete_cb(request, on_responded, peer);
    answer_prepare(request, route);
    if (!route->refusal)
        admit(peer, request, route);
    if (answer_at_once(request, route))
        return;
    peer->asked = request;
    peer->asked_kind = route->kind;
    answer_ask(request, route, peer->conversation);
}

static void on_request(struct evhttp_request *request, void *context) {
    struct http *http = context;
    struct evhttp_connection *connection = evhttp_request_get_connection(request);
    struct peer **slot = slot_of(http, connection);
    if (!slot || !*slot || (*slot)->doomed) {
        evhttp_send_error(request, HTTP_SERVUNAVAIL, NULL);
        return;
    }
    struct route route = route_request(request, http->settings);
    if (route.kind == ROUTE_WEBSOCKET && !route.refusal) {
        evhttp_connection_set_closecb(connection, NULL, NULL);
        on_closed(connection, *slot);
        websocket_start(request, http->conversations, entrance_of(request, &route), http->patience);
    } else {
        respond(*slot, request, &route);
        stop_reading(*slot);
    }
    route_free(&route);
}

struct http *http_open(struct evconnlistener *listener, struct conversations *conversations,
                       const struct settings *settings, struct timeval patience) {
    struct http *http = malloc(sizeof *http);
    struct evhttp *server = http ? evhttp_new(evconnlistener_get_base(listener)) : NULL;
    if (!server || !evhttp_bind_listener(server, listener)) {
        if (server)
            evhttp_free(server);
        evconnlistener_free(listener);
        free(http);
        return NULL;
    }
    *http = (struct http){.server = server, .conversations = conversations, .settings = settings, .patience = patience};
    evhttp_set_bevcb(server, new_stream, http);
    evhttp_set_gencb(server, on_request, http);
    evhttp_set_timeout_tv(server, &patience);
    evhttp_set_max_headers_size(server, MOST_HEADER_BYTES);
    evhttp_set_max_body_size(server, settings->limits.max[LIMIT_MESSAGE_BYTES]);
    evhttp_set_allowed_methods(server, UINT16_MAX); /* so that a route can say which it takes */
    return http;
}

void http_free(struct http *http) {
    evhttp_free(http->server);
    free(http->peers);
    free(http);
}
