/* Private to conversation.c (a conversation's life and its limits) and exchange.c (one request's way through it). */
#ifndef SERVER_NET_CONVERSATION_STATE_H
#define SERVER_NET_CONVERSATION_STATE_H

#include <sys/queue.h>

#include "server/hub/hub.h"
#include "server/net/conversation.h"
#include "server/net/message.h"

struct conversations {
    struct hub *hub;
    const struct limits *limits;
    struct stats *stats;
    bool needs_token, stopping;
    LIST_HEAD(, conversation) all;
    size_t count;
    struct evbuffer *scratch;
    /* Each of these may have half of the limit on queued bytes. */
    size_t request_bytes;  /* of requests that are not yet answered */
    size_t buffered_bytes; /* in transports: unfinished input, and output that is not shared */
};

struct conversation {
    struct subscriber subscriber; /* first, so that one is the other */
    struct conversations *conversations;
    LIST_ENTRY(conversation) among_all;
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

/* With this load a conversation passes on no more requests. */
enum { FULL_LOAD = 64 };

/* A notification's outcome is ERROR_NONE. */
void conversation_send(struct conversation *conversation, const struct message *message, enum error_kind outcome,
                       bool is_notification);
void conversation_cut_off(struct conversation *conversation);
void conversation_authorise(struct conversation *conversation);
/* Ends it once what is under way is answered; what waits is dropped. */
void conversation_stop_listening(struct conversation *conversation);
/* The last step of whatever has changed a conversation: resumes it, ends it or frees it. */
void conversation_settle(struct conversation *conversation);

/* Drops the requests that wait. */
void exchange_drop_waiting(struct conversation *conversation);

#endif
