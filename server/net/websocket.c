/* wslay reads the frames and answers pings and closes. It is told not to buffer, as it would allocate whatever length
 * a frame declares. Messages are framed here, so that one shared by many conversations is not copied for each. */
#include "server/net/websocket.h"

#include <event2/bufferevent.h>
#include <event2/event.h>
#include <stdlib.h>
#include <wslay/wslay.h>

#include "server/net/websocket_handshake.h"

enum {
    MOST_UNREAD_CONTROL_BYTES = 64 * 1024, /* pongs for a client that pings and does not read */
    FINAL_FRAME = 0x80,
    LENGTH_IN_2_BYTES = 126,
    LENGTH_IN_8_BYTES = 127,
};

/* Closing a socket with unread input resets it, which can destroy the last message on its way. */
static const struct timeval LINGER = {.tv_sec = 2};

enum websocket_state {
    STATE_OPEN,
    STATE_REFUSING,  /* input is ignored until the conversation has sent its last */
    STATE_FLUSHING,  /* the close frame is in the output */
    STATE_LINGERING, /* all is written; the client's end is awaited */
    STATE_DEAD
};

struct websocket {
    struct evhttp_connection *connection;
    struct bufferevent *stream;
    struct event *wake, *timer;
    wslay_event_context_ptr frames;
    struct conversation *conversation;
    enum websocket_state state;
    enum wslay_status_code refusal;
    struct buffer message;
    bool in_control_frame;
    size_t control_bytes; /* written since the output was last empty */
    int silent_ticks;
};

static size_t backlog(void *context) {
    const struct websocket *socket = context;
    return evbuffer_get_length(bufferevent_get_output(socket->stream));
}

static void wake(void *context) {
    const struct websocket *socket = context;
    event_active(socket->wake, 0, 0);
}

static void abandon(struct websocket *socket) {
    socket->state = STATE_DEAD;
    wake(socket);
}

/* ---- Writing ---- */

static bool write_frame_header(struct evbuffer *output, size_t size) {
    uint8_t header[10] = {FINAL_FRAME | WSLAY_TEXT_FRAME, (uint8_t)size};
    size_t length_bytes = 0;
    if (size >= LENGTH_IN_2_BYTES) {
        length_bytes = size > UINT16_MAX ? 8 : 2;
        header[1] = size > UINT16_MAX ? LENGTH_IN_8_BYTES : LENGTH_IN_2_BYTES;
    }
    for (size_t i = 0; i < length_bytes; i++)
        header[2 + i] = (uint8_t)((uint64_t)size >> 8 * (length_bytes - 1 - i));
    return evbuffer_add(output, header, 2 + length_bytes) == 0;
}

static bool send_message(void *context, struct evbuffer *message, enum error_kind outcome) {
    const struct websocket *socket = context;
    struct evbuffer *output = bufferevent_get_output(socket->stream);
    (void)outcome;
    return socket->state >= STATE_FLUSHING ||
           (write_frame_header(output, evbuffer_get_length(message)) && evbuffer_add_buffer(output, message) == 0);
}

static bool send_copy(void *context, struct span message) {
    const struct websocket *socket = context;
    struct evbuffer *output = bufferevent_get_output(socket->stream);
    return socket->state >= STATE_FLUSHING ||
           (write_frame_header(output, message.size) && evbuffer_add(output, message.bytes, message.size) == 0);
}

static bool is_gone(void *context) {
    const struct websocket *socket = context;
    return socket->state >= STATE_FLUSHING || socket_state_of(bufferevent_getfd(socket->stream)) != SOCKET_OPEN;
}

/* It takes everything, so a control frame is never interleaved with a message. */
static ssize_t write_control(wslay_event_context_ptr frames, const uint8_t *bytes, size_t size, int flags,
                             void *context) {
    struct websocket *socket = context;
    (void)flags;
    socket->control_bytes += size;
    if (socket->control_bytes <= MOST_UNREAD_CONTROL_BYTES && bufferevent_write(socket->stream, bytes, size) == 0)
        return (ssize_t)size;
    wslay_event_set_error(frames, WSLAY_ERR_CALLBACK_FAILURE);
    return -1;
}

static void flush_control(struct websocket *socket) {
    if (wslay_event_send(socket->frames) != 0)
        abandon(socket);
    else if (socket->state < STATE_FLUSHING && wslay_event_get_close_sent(socket->frames))
        socket->state = STATE_FLUSHING;
}

static void end(void *context, enum conversation_ending ending) {
    struct websocket *socket = context;
    if (ending == ENDING_CUT_OFF) {
        abandon(socket);
    } else if (socket->state < STATE_FLUSHING) {
        uint16_t status = ending == ENDING_FINISHED ? WSLAY_CODE_GOING_AWAY : socket->refusal;
        if (wslay_event_queue_close(socket->frames, status, NULL, 0) == WSLAY_ERR_NOMEM)
            socket->state = STATE_DEAD;
        wake(socket);
    }
}

static void on_written(struct bufferevent *stream, void *context) {
    struct websocket *socket = context;
    conversation_wrote(socket->conversation);
    if (backlog(socket) > 0)
        return;
    socket->control_bytes = 0;
    if (socket->state == STATE_FLUSHING) {
        socket->state = STATE_LINGERING;
        shutdown(bufferevent_getfd(stream), SHUT_WR);
        event_add(socket->timer, &LINGER);
    }
}

/* ---- Reading ---- */

static void refuse(struct websocket *socket, enum wslay_status_code status, const struct error *error) {
    socket->state = STATE_REFUSING;
    socket->refusal = status;
    buffer_free(&socket->message);
    conversation_refuse(socket->conversation, error);
}

static ssize_t read_bytes(wslay_event_context_ptr frames, uint8_t *bytes, size_t size, int flags, void *context) {
    struct websocket *socket = context;
    (void)flags;
    bool ready = socket->state == STATE_OPEN && conversation_is_ready(socket->conversation);
    size_t taken = ready ? bufferevent_read(socket->stream, bytes, size) : 0;
    if (taken > 0)
        return (ssize_t)taken;
    wslay_event_set_error(frames, WSLAY_ERR_WOULDBLOCK);
    return -1;
}

static void on_frame_start(wslay_event_context_ptr frames, const struct wslay_event_on_frame_recv_start_arg *frame,
                           void *context) {
    struct websocket *socket = context;
    (void)frames;
    socket->in_control_frame = wslay_is_ctrl_frame(frame->opcode);
    if (socket->in_control_frame || socket->state != STATE_OPEN)
        return;
    struct error error = {0};
    size_t limit = conversation_message_limit(socket->conversation);
    if (frame->opcode == WSLAY_BINARY_FRAME) {
        error_describe(&error, ERROR_INVALID_REQUEST, "a message must be a text frame, not a binary one");
        refuse(socket, WSLAY_CODE_UNSUPPORTED_DATA, &error);
    } else if (frame->payload_length + socket->message.size > limit) {
        error_describe(&error, ERROR_LIMIT_EXCEEDED, "the message is longer than the limit of %zu bytes", limit);
        refuse(socket, WSLAY_CODE_MESSAGE_TOO_BIG, &error);
    }
}

static void on_frame_chunk(wslay_event_context_ptr frames, const struct wslay_event_on_frame_recv_chunk_arg *chunk,
                           void *context) {
    struct websocket *socket = context;
    (void)frames;
    if (!socket->in_control_frame && socket->state == STATE_OPEN)
        buffer_add(&socket->message, chunk->data, chunk->data_length);
}

static void on_message(wslay_event_context_ptr frames, const struct wslay_event_on_msg_recv_arg *message,
                       void *context) {
    struct websocket *socket = context;
    (void)frames;
    if (message->opcode != WSLAY_TEXT_FRAME || socket->state != STATE_OPEN)
        return;
    if (socket->message.failed)
        abandon(socket);
    else
        conversation_receive(socket->conversation, &socket->message);
}

/* All that may end the connection happens here, outside the conversation's and wslay's calls. */
static void advance(struct websocket *socket) {
    if (socket->state == STATE_OPEN && wslay_event_recv(socket->frames) != 0)
        socket->state = STATE_DEAD;
    if (socket->state != STATE_DEAD)
        flush_control(socket);
    if (socket->state == STATE_DEAD) {
        evhttp_connection_free(socket->connection);
        return;
    }
    if (socket->state == STATE_OPEN)
        conversation_holds_input(socket->conversation, socket->message.size);
    else
        evbuffer_drain(bufferevent_get_input(socket->stream), SIZE_MAX);
    /* A read watermark would do this, but libevent spins for as long as one is reached. */
    if (socket->state == STATE_OPEN && !conversation_is_ready(socket->conversation))
        bufferevent_disable(socket->stream, EV_READ);
    else
        bufferevent_enable(socket->stream, EV_READ);
}

static void on_readable(struct bufferevent *stream, void *context) {
    struct websocket *socket = context;
    (void)stream;
    socket->silent_ticks = 0;
    advance(socket);
}

static void on_wake(evutil_socket_t unused, short what, void *context) {
    (void)unused, (void)what;
    advance(context);
}

/* ---- Life ---- */

/* Silence earns a ping, and silence after that the end. It does not count while the daemon is the one not reading, or
 * while a ping would wait behind a backlog; the stream's write timeout watches that. */
static void on_tick(evutil_socket_t unused, short what, void *context) {
    struct websocket *socket = context;
    (void)unused, (void)what;
    bool expects_word =
        socket->state == STATE_OPEN && backlog(socket) == 0 && conversation_is_ready(socket->conversation);
    socket->silent_ticks = expects_word ? socket->silent_ticks + 1 : 0;
    if (socket->state == STATE_LINGERING || socket->silent_ticks > 1)
        socket->state = STATE_DEAD;
    else if (expects_word)
        wslay_event_queue_msg(socket->frames, &(struct wslay_event_msg){.opcode = WSLAY_PING});
    advance(socket);
}

static void on_stream_ended(struct bufferevent *stream, short what, void *context) {
    const struct websocket *socket = context;
    (void)stream, (void)what;
    evhttp_connection_free(socket->connection);
}

static void on_closed(struct evhttp_connection *connection, void *context) {
    struct websocket *socket = context;
    (void)connection;
    if (socket->conversation)
        conversation_free(socket->conversation);
    if (socket->wake)
        event_free(socket->wake);
    if (socket->timer)
        event_free(socket->timer);
    wslay_event_context_free(socket->frames);
    buffer_free(&socket->message);
    free(socket);
}

static bool set_up(struct websocket *socket, struct conversations *conversations, struct entrance entrance) {
    static const struct transport transport = {send_message, backlog, wake, end, is_gone, send_copy};
    static const struct wslay_event_callbacks callbacks = {.recv_callback = read_bytes,
                                                           .send_callback = write_control,
                                                           .on_frame_recv_start_callback = on_frame_start,
                                                           .on_frame_recv_chunk_callback = on_frame_chunk,
                                                           .on_msg_recv_callback = on_message};
    struct event_base *base = bufferevent_get_base(socket->stream);
    wslay_event_context_ptr frames = NULL; /* left dangling by a failure */
    if (wslay_event_context_server_init(&frames, &callbacks, socket) != 0)
        return false;
    socket->frames = frames;
    wslay_event_config_set_no_buffering(frames, 1);
    wslay_event_config_set_max_recv_msg_length(frames, UINT64_MAX); /* on_frame_start checks, and says why */
    socket->wake = event_new(base, -1, 0, on_wake, socket);
    socket->timer = event_new(base, -1, EV_PERSIST, on_tick, socket);
    if (!socket->wake || !socket->timer)
        return false;
    socket->conversation = conversation_new(conversations, &transport, socket, entrance);
    return socket->conversation != NULL;
}

void websocket_start(struct evhttp_request *request, struct conversations *conversations, struct entrance entrance,
                     struct timeval patience) {
    struct evhttp_connection *connection = evhttp_request_get_connection(request);
    struct bufferevent *stream = evhttp_connection_get_bufferevent(connection);
    struct websocket *socket = malloc(sizeof *socket);
    if (socket) {
        *socket =
            (struct websocket){.connection = connection, .stream = stream, .refusal = WSLAY_CODE_POLICY_VIOLATION};
        evhttp_connection_set_closecb(connection, on_closed, socket);
    }
    if (!socket || !set_up(socket, conversations, entrance) ||
        !websocket_handshake_accept(evhttp_request_get_input_headers(request), bufferevent_get_output(stream))) {
        evhttp_connection_free(connection);
        return;
    }
    bufferevent_setcb(stream, on_readable, on_written, on_stream_ended, socket);
    /* In this order: libevent removes evhttp's read timeout only from a stream that is reading. */
    bufferevent_enable(stream, EV_READ | EV_WRITE);
    bufferevent_set_timeouts(stream, NULL, &patience);
    bufferevent_setwatermark(stream, EV_WRITE, SIZE_MAX, 0); /* so that every write is reported */
    event_add(socket->timer, &patience);
    wake(socket); /* frames may have come with the handshake */
}
