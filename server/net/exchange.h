/* One request of a conversation: parsed, routed, run and answered. turns.c says when. */
#ifndef SERVER_NET_EXCHANGE_H
#define SERVER_NET_EXCHANGE_H

#include "server/methods/methods.h"
#include "server/net/conversation_state.h"

enum progress {
    EXCHANGE_PARSING, /* on a worker */
    EXCHANGE_WAITING,
    EXCHANGE_UNDER_WAY,
    EXCHANGE_DROPPED /* while it was parsed; it is among those under way until it is back */
};

struct exchange {
    struct job job; /* first, so that one is the other */
    struct daemon_call asked;
    struct conversation *conversation;
    struct account *account; /* that its bytes count against, or NULL */
    TAILQ_ENTRY(exchange) among_its_kind;
    enum progress progress;
    int load;
    int64_t received_us;
    struct span early_id; /* found without parsing; `bytes` is NULL until it is looked for */
    struct event *watch;  /* NULL unless it can time out, or be given up */
};

/* Takes over the buffer's memory, unless it gives NULL for lack of memory. */
struct exchange *exchange_new(struct conversation *conversation, struct buffer *message);
void exchange_free(struct exchange *exchange);

/* Whether it is too long to be parsed on the event loop. */
bool exchange_is_long(const struct exchange *exchange);
/* Whether nothing would come of it but its answer. */
bool exchange_only_answers(const struct exchange *exchange);
/* At any time, even while it is parsed. */
bool exchange_has_id(struct exchange *exchange, struct span id);

/* These two are a job's `run`. */
bool exchange_parse(struct job *job);
bool exchange_run(struct job *job);
/* Between them: finds its method, and checks its rights and the room for it. */
bool exchange_route(struct exchange *exchange);
/* Of a routed one: the job that runs it, but for `finish`. */
struct job exchange_job(const struct exchange *exchange);

/* Answers it, tells whom it concerns, and frees it. */
void exchange_conclude(struct exchange *exchange);

#endif
