/* The order of a conversation's requests. It passes them on strictly as they came, and the hub keeps that order for
 * each graph. Only urgent ones overtake, and one that is stopped leaves from wherever it is. It reads some way ahead
 * of those that wait, so that a `cancel` is heard. */
#ifndef SERVER_NET_TURNS_H
#define SERVER_NET_TURNS_H

#include "server/net/exchange.h"

/* Of a new exchange. turns_advance must follow each of these. */
void turns_add(struct exchange *exchange);
/* Forgets those that wait, without an answer. */
void turns_drop_waiting(struct conversation *conversation);
/* Cancels those that `chosen` is true of; with NULL, all. True if any could still be stopped. */
bool turns_cancel(struct conversation *conversation, bool (*chosen)(struct exchange *, const void *context),
                  const void *context);
/* Cancels those that nothing would come of but their answer. */
void turns_give_up(struct conversation *conversation);

/* The last step of whatever has changed a conversation: passes on what may go, and then resumes it, ends it or frees
 * it. */
void turns_advance(struct conversation *conversation);

#endif
