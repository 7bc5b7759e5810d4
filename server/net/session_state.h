/* Private to session.c (a session's life and its limits) and exchange.c (one request's way through it). */
#ifndef SERVER_NET_SESSION_STATE_H
#define SERVER_NET_SESSION_STATE_H

#include <sys/queue.h>

#include "server/hub/hub.h"
#include "server/net/message.h"
#include "server/net/session.h"

struct sessions {
    struct hub *hub;
    const struct limits *limits;
    struct stats *stats;
    bool needs_token, stopping;
    LIST_HEAD(, session) all;
    size_t count;
    struct evbuffer *scratch;
    /* Each of these may have half of the limit on queued bytes. */
    size_t request_bytes;  /* of requests that are not yet answered */
    size_t buffered_bytes; /* in transports: unfinished input, and output that is not shared */
};

struct session {
    struct subscriber subscriber; /* first, so that one is the other */
    struct sessions *sessions;
    LIST_ENTRY(session) among_all;
    const struct transport *transport; /* NULL once it has ended */
    void *context;
    bool is_freed; /* by the transport; the memory stays until the last request is back */

    bool authorised;
    struct event *token_deadline;
    bool is_ready, input_has_ended;
    bool is_refused;
    struct buffer refusal; /* the last message */
    enum error_kind refusal_kind;

    STAILQ_HEAD(, exchange) waiting; /* received, and not yet passed on */
    int load;                        /* of the requests that the hub has */
    size_t request_bytes;

    size_t input_bytes, buffered_bytes;
    /* Upper bounds on parts of the transport's backlog. */
    size_t own_bytes, notification_bytes, largest_notification;

    bool is_tied;
    char only_graph[];
};

/* With this load a session passes on no more requests. */
enum { FULL_LOAD = 64 };

/* A notification's outcome is ERROR_NONE. */
void session_send(struct session *session, const struct message *message, enum error_kind outcome,
                  bool is_notification);
void session_cut_off(struct session *session);
void session_authorise(struct session *session);
/* Ends it once what is under way is answered; what waits is dropped. */
void session_stop_listening(struct session *session);
/* The last step of whatever has changed a session: resumes it, ends it or frees it. */
void session_settle(struct session *session);

/* Drops the requests that wait. */
void exchange_drop_waiting(struct session *session);

#endif
