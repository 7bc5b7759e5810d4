/* Calls to a daemon over TCP, one at a time. */
#ifndef CLIENT_CLI_CONNECTION_H
#define CLIENT_CLI_CONNECTION_H

#include "client/cli/arguments.h"
#include "protocol/wire/framing.h"

/* What Ctrl-C does while an answer is awaited. */
enum on_interrupt {
    INTERRUPT_ENDS,
    INTERRUPT_CANCELS_AND_ENDS, /* since to the daemon a client that has ended looks like one that still listens */
    INTERRUPT_CANCELS
};

struct connection {
    int socket;
    const char *address;
    struct framer framer;
    json_t *notifications; /* that came while an answer was awaited */
    bool shows_progress;
    enum on_interrupt on_interrupt;
};

/* The address that the flag or the environment gives, or NULL. */
const char *address_given(const struct arguments *arguments);
const char *token_file_given(const struct arguments *arguments);

/* Each leaves a connection that can be closed, whether or not it fails. The token file may be NULL. */
bool connection_open(struct connection *connection, const struct arguments *arguments, struct failure *failure);
bool connection_open_at(struct connection *connection, const char *address, const char *token_file,
                        struct failure *failure);
void connection_close(struct connection *connection);

bool connection_say_token(struct connection *connection, const char *token, struct failure *failure);

/* Takes the params. Gives the result, or NULL. */
json_t *connection_call(struct connection *connection, const char *method, json_t *params, struct failure *failure);

struct text_call {
    const char *method;
    struct span params;
    const char *activity; /* what to show during a long wait, or NULL */
};

/* The same for JSON as text, which is far smaller than a tree. Appends the result. */
bool connection_call_text(struct connection *connection, struct text_call call, struct buffer *result,
                          struct failure *failure);
/* Takes the params. */
bool connection_fetch(struct connection *connection, const char *method, json_t *params, struct buffer *result,
                      struct failure *failure);

/* Gives the tree for what a daemon sent, or NULL. */
json_t *parse_answer(struct span text);

/* Like connection_call, where the result does not matter. */
bool connection_ask(struct connection *connection, const char *method, json_t *params, struct failure *failure);

/* Sets *notification to the next one. Without `wait` that is NULL where none has come. */
bool connection_receive(struct connection *connection, bool wait, json_t **notification, struct failure *failure);

#endif
