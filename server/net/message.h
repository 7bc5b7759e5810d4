/* Outgoing messages. A result is serialised once, and a large one is shared by every connection that sends it. */
#ifndef SERVER_NET_MESSAGE_H
#define SERVER_NET_MESSAGE_H

#include <event2/buffer.h>

#include "protocol/wire/error.h"

/* For the event loop's thread. */
struct payload {
    struct buffer *text;   /* borrowed */
    struct shared *shared; /* once it is shared, this has taken the text's memory */
};

/* Its head, its payload and its tail. */
struct message {
    struct span head[3];
    struct payload *payload;
    struct span tail;
};

/* Appends it, and sets *shared_bytes to how much of it is not a copy. False without memory. */
bool message_append(const struct message *message, struct evbuffer *out, size_t *shared_bytes);

/* After its last message. */
void payload_release(struct payload *payload);

/* A whole answer that belongs to no request. */
void message_write_refusal(const struct error *error, struct buffer *out);

#endif
