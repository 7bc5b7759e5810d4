/* Plain events rather than bufferevents, which read 4 KiB a call and spend a turn of the loop before each write. */
#include "server/net/tcp.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/queue.h>
#include <unistd.h>

#include "protocol/wire/framing.h"
#include "server/net/message.h"

enum {
    READ_BYTES = 65536,
    /* How long a connection that has ended may take nothing of what is left to send. */
    PATIENCE_SECONDS = 30,
    /* Closing a socket with unread input resets it, and the client may lose the answer that says why. So that input is
     * read and thrown away for a moment. */
    LINGER_SECONDS = 1
};

struct tcp {
    struct evconnlistener *listener;
    struct conversations *conversations;
    LIST_HEAD(, connection) connections;
    char landing[READ_BYTES];
};

enum state { OPEN, ENDED, LINGERING, DOOMED };

struct connection {
    struct tcp *tcp;
    LIST_ENTRY(connection) among_all;
    struct conversation *conversation;
    int socket;
    struct event *readable, *writable, *deadline;
    struct framer framer;
    struct evbuffer *output;
    enum state state;
    bool is_refused, saw_end, awaits_room;
};

static void connection_free(struct connection *connection) {
    struct event *events[] = {connection->readable, connection->writable, connection->deadline};
    for (size_t i = 0; i < sizeof events / sizeof events[0]; i++)
        if (events[i])
            event_free(events[i]);
    if (connection->conversation)
        conversation_free(connection->conversation);
    if (connection->output)
        evbuffer_free(connection->output);
    buffer_free(&connection->framer.input);
    LIST_REMOVE(connection, among_all);
    close(connection->socket);
    free(connection);
}

static void doom(struct connection *connection) {
    connection->state = DOOMED;
    event_active(connection->deadline, EV_TIMEOUT, 0);
}

static void watch(struct connection *connection, struct event *event, int seconds) {
    if (connection->state != DOOMED && event_add(event, seconds ? &(struct timeval){seconds, 0} : NULL) != 0)
        doom(connection);
}

static void on_deadline(evutil_socket_t unused, short events, void *connection) {
    (void)unused, (void)events;
    connection_free(connection);
}

/* ---- The conversation's transport ---- */

/* The write comes later in this same turn of the loop, so messages that are ready together share a system call. */
static bool send_message(void *context, struct evbuffer *message, enum error_kind outcome) {
    (void)outcome;
    struct connection *connection = context;
    if (!connection->awaits_room)
        event_active(connection->writable, EV_WRITE, 0);
    return evbuffer_add(message, "\n", 1) == 0 && evbuffer_add_buffer(connection->output, message) == 0;
}

static bool send_copy(void *context, struct span message) {
    struct connection *connection = context;
    if (!connection->awaits_room)
        event_active(connection->writable, EV_WRITE, 0);
    return evbuffer_add(connection->output, message.bytes, message.size) == 0 &&
           evbuffer_add(connection->output, "\n", 1) == 0;
}

/* A client that has only closed its own half still gets its answers. */
static bool is_gone(void *context) {
    const struct connection *connection = context;
    return socket_state_of(connection->socket) == SOCKET_BROKEN;
}

static size_t backlog(void *context) {
    const struct connection *connection = context;
    return evbuffer_get_length(connection->output);
}

static void resume(void *context) {
    struct connection *connection = context;
    event_active(connection->readable, EV_TIMEOUT, 0);
}

static void end(void *context, enum conversation_ending ending) {
    struct connection *connection = context;
    if (ending == ENDING_CUT_OFF || connection->state == DOOMED) {
        doom(connection);
        return;
    }
    connection->state = ENDED;
    connection->is_refused = ending == ENDING_REFUSED;
    event_active(connection->writable, EV_WRITE, 0);
    watch(connection, connection->deadline, PATIENCE_SECONDS);
}

/* ---- Writing ---- */

static void close_gently(struct connection *connection) {
    int unread = 0;
    (void)ioctl(connection->socket, FIONREAD, &unread);
    if (connection->saw_end || (!unread && !connection->is_refused)) {
        doom(connection);
        return;
    }
    connection->state = LINGERING;
    (void)shutdown(connection->socket, SHUT_WR);
    watch(connection, connection->readable, 0);
    watch(connection, connection->deadline, LINGER_SECONDS);
}

static bool is_passing(int cause) {
    return cause == EAGAIN || cause == EINTR;
}

static void on_writable(evutil_socket_t socket, short events, void *context) {
    (void)events;
    struct connection *connection = context;
    if (connection->state > ENDED)
        return;
    if (backlog(connection) && evbuffer_write(connection->output, socket) < 0 && !is_passing(errno)) {
        doom(connection);
        return;
    }
    connection->awaits_room = backlog(connection) > 0;
    if (connection->awaits_room)
        watch(connection, connection->writable, 0);
    if (connection->state == OPEN)
        conversation_wrote(connection->conversation);
    else if (connection->awaits_room)
        watch(connection, connection->deadline, PATIENCE_SECONDS);
    else if (connection->state == ENDED)
        close_gently(connection);
}

/* ---- Reading ---- */

static void refuse(struct connection *connection, enum frame frame) {
    struct error error = {0};
    if (frame == FRAME_TOO_LONG)
        error_describe(&error, ERROR_LIMIT_EXCEEDED, "a message may have at most %zu bytes",
                       conversation_message_limit(connection->conversation));
    else if (frame == FRAME_HTTP)
        error_describe(&error, ERROR_INVALID_REQUEST, "this port takes JSON-RPC lines, not HTTP");
    else
        (void)FAIL_NO_MEMORY(&error);
    buffer_free(&connection->framer.input);
    connection->framer = (struct framer){0};
    conversation_refuse(connection->conversation, &error);
}

static void pass_on_messages(struct connection *connection) {
    struct conversation *conversation = connection->conversation;
    enum frame frame = FRAME_MESSAGE;
    while (frame == FRAME_MESSAGE && conversation_is_ready(conversation)) {
        struct buffer message = {0};
        frame = framer_next(&connection->framer, conversation_message_limit(conversation), &message);
        if (frame == FRAME_MESSAGE)
            conversation_receive(conversation, &message);
        else if (frame != FRAME_NEEDS_INPUT)
            refuse(connection, frame);
        else if (connection->saw_end)
            conversation_end_input(conversation);
        buffer_free(&message);
    }
    conversation_holds_input(conversation, connection->framer.input.size);
}

static void take_input(struct connection *connection) {
    ssize_t size = read(connection->socket, connection->tcp->landing, READ_BYTES);
    if (size < 0 ? !is_passing(errno) : size == 0 && connection->state == LINGERING)
        doom(connection);
    if (size < 0 || connection->state != OPEN)
        return;
    connection->saw_end = size == 0;
    /* The last line needs no line end. */
    if (connection->saw_end)
        buffer_add_byte(&connection->framer.input, '\n');
    buffer_add(&connection->framer.input, connection->tcp->landing, (size_t)size);
}

static void on_readable(evutil_socket_t socket, short events, void *context) {
    (void)socket;
    struct connection *connection = context;
    bool wants_input = connection->state == OPEN && conversation_is_ready(connection->conversation);
    if ((events & EV_READ) && (wants_input || connection->state == LINGERING))
        take_input(connection);
    if (connection->state == OPEN)
        pass_on_messages(connection);
    wants_input = connection->state == OPEN && conversation_is_ready(connection->conversation) && !connection->saw_end;
    if (wants_input)
        watch(connection, connection->readable, 0);
    else if (connection->state != LINGERING)
        event_del(connection->readable);
}

/* ---- Listening ---- */

static void turn_away(int socket) {
    struct buffer line = {0};
    message_write_refusal(&(struct error){ERROR_BUSY, .message = "the daemon takes no more connections now"}, &line);
    buffer_add_byte(&line, '\n');
    if (!line.failed)
        (void)send(socket, line.bytes, line.size, MSG_NOSIGNAL);
    buffer_free(&line);
}

static void on_accept(struct evconnlistener *listener, evutil_socket_t socket, struct sockaddr *address, int size,
                      void *context) {
    (void)address, (void)size;
    static const struct transport transport = {send_message, backlog, resume, end, is_gone, send_copy};
    struct tcp *tcp = context;
    struct event_base *base = evconnlistener_get_base(listener);
    struct connection *connection = malloc(sizeof *connection);
    if (!connection) {
        close(socket);
        return;
    }
    *connection = (struct connection){
        .tcp = tcp,
        .socket = socket,
        .conversation = conversation_new(tcp->conversations, &transport, connection, (struct entrance){0}),
        .readable = event_new(base, socket, EV_READ | EV_PERSIST, on_readable, connection),
        .writable = event_new(base, socket, EV_WRITE, on_writable, connection),
        .deadline = evtimer_new(base, on_deadline, connection),
        .output = evbuffer_new(),
    };
    LIST_INSERT_HEAD(&tcp->connections, connection, among_all);
    if (connection->conversation && connection->readable && connection->writable && connection->deadline &&
        connection->output && event_add(connection->readable, NULL) == 0)
        return;
    turn_away(socket);
    connection_free(connection);
}

struct tcp *tcp_open(struct evconnlistener *listener, struct conversations *conversations) {
    struct tcp *tcp = calloc(1, sizeof *tcp);
    if (!tcp) {
        evconnlistener_free(listener);
        return NULL;
    }
    tcp->listener = listener;
    tcp->conversations = conversations;
    evconnlistener_set_cb(listener, on_accept, tcp);
    return tcp;
}

void tcp_free(struct tcp *tcp) {
    for (struct connection *connection = LIST_FIRST(&tcp->connections), *next; connection; connection = next) {
        next = LIST_NEXT(connection, among_all);
        connection_free(connection);
    }
    evconnlistener_free(tcp->listener);
    free(tcp);
}
