/* One client's conversation, whatever carries it: whole messages in, answers and notifications out. It checks the
 * token, keeps requests in order, slows a client that floods and cuts off one that does not read.
 * Everything here runs on the event loop's thread. */
#ifndef SERVER_NET_CONVERSATION_H
#define SERVER_NET_CONVERSATION_H

#include "server/access/caller.h"
#include "server/net/transport.h"

struct hub;
struct conversation;
struct conversations;

/* How a client has come in. */
struct entrance {
    bool is_one_shot;       /* the transport bounds its wait, and admits its caller */
    const char *only_graph; /* if not NULL, the only graph that it may name or list; it is copied */
    bool is_sharded;        /* a proxy spreads graphs over daemons by their names */
};

/* NULL at the limit of connections, while the daemon stops, or without memory. */
struct conversation *conversation_new(struct conversations *conversations, const struct transport *transport,
                                      void *context, struct entrance entrance);
/* As a `hello` with the caller's token would. */
bool conversation_admit(struct conversation *conversation, struct caller *caller, struct error *error);
/* At any time. Changes under way still take effect, work that would only be answered ends, and nothing more is
 * called. */
void conversation_free(struct conversation *conversation);

/* While this is false the transport stops reading, and keeps what it has read until `resume`. A transport that cannot
 * stop within one read may still pass on the rest of it. */
bool conversation_is_ready(const struct conversation *conversation);
/* The largest message that it takes now, which is small until the token is given. */
size_t conversation_message_limit(const struct conversation *conversation);

/* Takes over the buffer's memory and leaves it empty. The answer may be sent before this returns. */
void conversation_receive(struct conversation *conversation, struct buffer *message);
/* No more will come: `end` follows the last answer. With one message before it, that is a one-shot client. */
void conversation_end_input(struct conversation *conversation);
/* Sends the error as an answer without an id, after those under way, and ends. */
void conversation_refuse(struct conversation *conversation, const struct error *error);

/* The transport holds `bytes` of unfinished input. They count towards the limit on queued bytes. */
void conversation_holds_input(struct conversation *conversation, size_t bytes);
/* The transport has written some of its backlog. */
void conversation_wrote(struct conversation *conversation);

/* Like conversation_receive, but answered by the result or the error object alone. Unless `message_size` is 0, what
 * follows that many bytes is a file. */
void conversation_receive_bare(struct conversation *conversation, struct buffer *message, size_t message_size);

/* ---- All conversations of a daemon ---- */

struct conversations *conversations_new(struct hub *hub, const struct settings *settings);
/* Ends the input of each, and takes no new ones. */
void conversations_stop(struct conversations *conversations);
/* Cancels every request that can still be stopped. */
void conversations_cancel(struct conversations *conversations);
/* Fails with busy if small requests are not being served. */
bool conversations_check_health(const struct conversations *conversations, struct error *error);
/* Those that their transports have not yet freed. */
size_t conversations_count(const struct conversations *conversations);
/* After the hub has gone idle and every conversation is freed. */
void conversations_free(struct conversations *conversations);

#endif
