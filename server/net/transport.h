/* What a conversation needs of whatever carries it. */
#ifndef SERVER_NET_TRANSPORT_H
#define SERVER_NET_TRANSPORT_H

#include <event2/buffer.h>
#include <poll.h>

#include "protocol/wire/error.h"

enum conversation_ending {
    ENDING_FINISHED, /* input has ended, or the daemon stops, and all is answered: send what waits, then close */
    ENDING_REFUSED,  /* the last message sent says why: send what waits, then close */
    ENDING_CUT_OFF   /* it does not read, or memory ran out: close at once */
};

/* None of these may call into the conversation. Do that from a later event; event_active makes one. */
struct transport {
    /* Takes one whole message, with no line end, out of `message`; `outcome` is the kind of error that it reports.
     * False if memory ran out. Large messages are shared between conversations, so move them (evbuffer_add_buffer). */
    bool (*send)(void *context, struct evbuffer *message, enum error_kind outcome);
    /* The bytes taken and not yet written. */
    size_t (*backlog)(void *context);
    /* conversation_is_ready has become true again. */
    void (*resume)(void *context);
    /* Called at most once, and nothing is called after it. The transport then owes a conversation_free. */
    void (*end)(void *context, enum conversation_ending ending);
    /* Whether the client is known to be gone, though nothing is being read or written. Asked while work is slow. */
    bool (*is_gone)(void *context);
    /* As `send`, but it copies, which is cheaper for many short notifications. Only for one that can subscribe. */
    bool (*send_copy)(void *context, struct span message);
};

enum socket_state { SOCKET_OPEN, SOCKET_INPUT_ENDED, SOCKET_BROKEN };

/* Without reading. A client that has closed looks like one that has closed its own half, until it is written to. */
static inline enum socket_state socket_state_of(int socket) {
    struct pollfd watched = {.fd = socket, .events = POLLRDHUP};
    if (poll(&watched, 1, 0) <= 0)
        return SOCKET_OPEN;
    return watched.revents & (POLLERR | POLLHUP) ? SOCKET_BROKEN : SOCKET_INPUT_ENDED;
}

#endif
