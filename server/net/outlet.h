/* What a conversation sends, and the limits that cut off one which does not read. */
#ifndef SERVER_NET_OUTLET_H
#define SERVER_NET_OUTLET_H

#include "server/net/conversation_state.h"
#include "server/net/message.h"

/* A notification's outcome is ERROR_NONE. */
void outlet_send(struct conversation *conversation, const struct message *message, enum error_kind outcome,
                 bool is_notification);
void outlet_notify(struct conversation *conversation, const char *method, struct payload *params);
/* How a conversation hears of presence. */
extern const struct reader outlet_reader;

/* Of one that has not ended. Gives its backlog, and may cut it off. */
size_t outlet_measure(struct conversation *conversation);
void outlet_end(struct conversation *conversation, enum conversation_ending ending);
void outlet_cut_off(struct conversation *conversation);

#endif
