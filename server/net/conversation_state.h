/* Private to the files that make up a conversation. From the bottom: outlet.c (what goes out), exchange.c (one
 * request), turns.c (their order) and conversation.c (its life, and its caller). */
#ifndef SERVER_NET_CONVERSATION_STATE_H
#define SERVER_NET_CONVERSATION_STATE_H

#include <sys/queue.h>

#include "server/access/accounts.h"
#include "server/methods/daemon_call.h"
#include "server/net/conversation.h"

/* A client without a token gets little room. */
enum { UNAUTHORISED_MESSAGE_BYTES = 16384 };

struct conversations {
    struct hub *hub;
    const struct settings *settings;
    struct stats *stats;
    bool stopping;
    LIST_HEAD(, conversation) all;
    size_t count; /* of those that are not freed */
    struct accounts accounts;
    struct evbuffer *scratch;
    /* Each of these may have half of the limit on queued bytes. */
    size_t request_bytes;  /* of requests that are not yet answered */
    size_t buffered_bytes; /* in transports: unfinished input, and output that is not shared */
};

TAILQ_HEAD(exchanges, exchange);

struct conversation {
    struct line line; /* first, so that one is the other */
    struct conversations *conversations;
    LIST_ENTRY(conversation) among_all;
    const struct transport *transport; /* NULL once it has ended */
    void *context;
    bool is_freed; /* by the transport; the memory stays until the last request is back */

    struct caller *caller;
    struct account *account; /* NULL without a grant */
    struct event *deadline;  /* for a first token, or a fresh grant */
    bool is_ready, input_has_ended;
    bool is_refused;
    struct buffer refusal; /* the last message */
    enum error_kind refusal_kind;

    struct exchanges waiting, under_way; /* each in the order of arrival */
    int waiting_count;
    int load;          /* of those under way */
    size_t text_bytes; /* of both */

    size_t input_bytes, buffered_bytes;
    /* Upper bounds on parts of the transport's backlog. */
    size_t own_bytes, notification_bytes, largest_notification;

    char only_graph[];
};

static inline size_t conversation_limit(const struct conversation *conversation, enum limit limit) {
    return (size_t)conversation->conversations->settings->limits.max[limit];
}

#endif
