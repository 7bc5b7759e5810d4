/* The daemon within this process, with one conversation and no socket: for injected faults and for fuzzing. */
#ifndef TESTS_SERVER_EMBEDDED_H
#define TESTS_SERVER_EMBEDDED_H

#include "server/hub/hub.h"
#include "server/net/conversation.h"

struct embedded {
    struct settings settings;
    struct event_base *base;
    struct storage *storage;
    struct hub *hub;
    struct conversations *conversations;
    struct conversation *conversation;
    bool has_ended;
    struct buffer heard; /* each message, with a line end */
};

/* With one worker and the settings that it already has. Aborts if it cannot. */
void embedded_open(struct embedded *daemon);
void embedded_close(struct embedded *daemon);

/* Takes over the message, and returns once everything is answered. `heard` then has what was sent meanwhile. A
 * conversation that has ended is first replaced. */
void embedded_ask(struct embedded *daemon, struct buffer *message);

#endif
