/* One client's conversation, whatever carries it: whole messages in, answers and notifications out. It checks the
 * token, keeps requests in order, slows a client that floods and cuts off one that does not read.
 * Everything here runs on the event loop's thread. */
#ifndef SERVER_NET_SESSION_H
#define SERVER_NET_SESSION_H

#include <event2/buffer.h>

#include "protocol/wire/error.h"
#include "server/base/settings.h"

struct hub;
struct session;
struct sessions;

enum session_ending {
    ENDING_FINISHED, /* input has ended, or the daemon stops, and all is answered: send what waits, then close */
    ENDING_REFUSED,  /* the last message sent says why: send what waits, then close */
    ENDING_CUT_OFF   /* it does not read, or memory ran out: close at once */
};

/* None of these may call into the session. Do that from a later event; event_active makes one. */
struct transport {
    /* Takes one whole message, with no line end, out of `message`; `outcome` is the kind of error that it reports.
     * False if memory ran out. Large messages are shared between sessions, so move them (evbuffer_add_buffer). */
    bool (*send)(void *context, struct evbuffer *message, enum error_kind outcome);
    /* The bytes taken and not yet written. */
    size_t (*backlog)(void *context);
    /* session_is_ready has become true again. */
    void (*resume)(void *context);
    /* Called at most once, and nothing is called after it. The transport then owes a session_free. */
    void (*end)(void *context, enum session_ending ending);
};

struct session_rights {
    bool authorised;        /* the transport has checked the token */
    const char *only_graph; /* if not NULL, the only graph that it may name or list; it is copied */
};

/* NULL at the limit of connections, while the daemon stops, or without memory. */
struct session *session_new(struct sessions *sessions, const struct transport *transport, void *context,
                            struct session_rights rights);
/* At any time. Requests under way still take effect, and nothing more is called. */
void session_free(struct session *session);

/* While this is false the transport stops reading, and keeps what it has read until `resume`. A transport that cannot
 * stop within one read may still pass on the rest of it. */
bool session_is_ready(const struct session *session);
/* The largest message that it takes now, which is small until the token is given. */
size_t session_message_limit(const struct session *session);

/* Takes over the buffer's memory and leaves it empty. The answer may be sent before this returns. */
void session_receive(struct session *session, struct buffer *message);
/* No more will come: `end` follows the last answer. With one message before it, that is a one-shot client. */
void session_end_input(struct session *session);
/* Sends the error as an answer without an id, after those under way, and ends. */
void session_refuse(struct session *session, const struct error *error);

/* The transport holds `bytes` of unfinished input. They count towards the limit on queued bytes. */
void session_holds_input(struct session *session, size_t bytes);
/* The transport has written some of its backlog. */
void session_wrote(struct session *session);

/* Turns a snapshot's JSON into something else. It runs on a worker. False without memory. */
typedef bool snapshot_renderer(struct span snapshot, struct buffer *out);

/* `get` without JSON-RPC around it. Sends one message: the snapshot of that version (negative: the newest), passed
 * through `render` unless that is NULL; or else an error object. */
void session_get(struct session *session, const char *graph, int64_t version, snapshot_renderer *render);

/* ---- All sessions of a daemon ---- */

struct sessions *sessions_new(struct hub *hub, const struct settings *settings);
/* Ends the input of each, and takes no new ones. */
void sessions_stop(struct sessions *sessions);
/* Those that their transports have not yet freed. */
size_t sessions_count(const struct sessions *sessions);
/* After the hub has gone idle and every session is freed. */
void sessions_free(struct sessions *sessions);

#endif
