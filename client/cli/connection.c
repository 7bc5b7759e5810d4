#include "client/cli/connection.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "client/cli/base/model.h"
#include "client/cli/input.h"
#include "client/cli/interruption.h"
#include "client/cli/progress.h"
#include "protocol/formats/common/chars.h"
#include "protocol/formats/common/dump.h"
#include "protocol/wire/json_scan.h"
#include "protocol/wire/json_write.h"

enum { READ_BYTES = 256 << 10, CONNECT_SECONDS = 10, CANCEL_SECONDS = 5 };

static const char *setting(const struct arguments *arguments, enum flag flag, const char *variable) {
    const char *value = argument_of(arguments, flag);
    if (value)
        return value;
    value = getenv(variable);
    return value && *value ? value : NULL;
}

const char *address_given(const struct arguments *arguments) {
    return setting(arguments, FLAG_CONNECT, "LAYOUTD_ADDRESS");
}

const char *token_file_given(const struct arguments *arguments) {
    return setting(arguments, FLAG_TOKEN_FILE, "LAYOUTD_TOKEN_FILE");
}

static bool resolve(const char *address, struct addrinfo **found, struct failure *failure) {
    const char *colon = strrchr(address, ':');
    char *end = NULL;
    long port = colon ? strtol(colon + 1, &end, 10) : 0;
    if (port < 1 || port > UINT16_MAX || *end || strchr(address, '/'))
        return fail_with(failure, STATUS_USAGE, "\"%s\" is not HOST:PORT", address);
    bool bracketed = *address == '[' && colon[-1] == ']';
    char *host = granted(strndup(address + bracketed, (size_t)(colon - address) - (bracketed ? 2 : 0)));
    int error = getaddrinfo(*host ? host : NULL, colon + 1, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, found);
    free(host);
    return error == 0 || fail_with(failure, STATUS_UNREACHABLE, "cannot find %s: %s", address, gai_strerror(error));
}

/* The socket, or -1 with errno set. */
static int connect_to(const struct addrinfo *place) {
    int descriptor = socket(place->ai_family, place->ai_socktype | SOCK_CLOEXEC, place->ai_protocol);
    if (descriptor < 0)
        return -1;
    /* On Linux the timeout for sending bounds connect too. */
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){CONNECT_SECONDS, 0}, sizeof(struct timeval));
    if (connect(descriptor, place->ai_addr, place->ai_addrlen) != 0) {
        int error = errno == EINPROGRESS ? ETIMEDOUT : errno;
        close(descriptor);
        errno = error;
        return -1;
    }
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){0, 0}, sizeof(struct timeval));
    setsockopt(descriptor, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return descriptor;
}

bool connection_say_token(struct connection *connection, const char *token, struct failure *failure) {
    return connection_ask(connection, "hello", json_pack("{ss}", "token", token), failure);
}

static bool say_token_in(struct connection *connection, const char *token_file, struct failure *failure) {
    char *text = input_read_all(token_file, failure);
    if (!text)
        return false;
    char *token = text + strspn(text, SPACES);
    for (char *end = token + strlen(token); end > token && strchr(SPACES, end[-1]);)
        *--end = '\0';
    bool accepted = connection_say_token(connection, token, failure);
    free(text);
    return accepted;
}

bool connection_open_at(struct connection *connection, const char *address, const char *token_file,
                        struct failure *failure) {
    *connection = (struct connection){.socket = -1, .address = address, .notifications = json_array()};
    struct addrinfo *found = NULL;
    if (!resolve(address, &found, failure))
        return false;
    for (const struct addrinfo *place = found; place && connection->socket < 0; place = place->ai_next)
        connection->socket = connect_to(place);
    int error = errno;
    freeaddrinfo(found);
    if (connection->socket < 0)
        return fail_with(failure, STATUS_UNREACHABLE,
                         "cannot reach a daemon at %s: %s; start layoutd, or use --connect", address, strerror(error));
    return !token_file || say_token_in(connection, token_file, failure);
}

bool connection_open(struct connection *connection, const struct arguments *arguments, struct failure *failure) {
    const char *address = address_given(arguments);
    bool opened =
        connection_open_at(connection, address ? address : "127.0.0.1:7411", token_file_given(arguments), failure);
    connection->shows_progress = progress_is_wanted(arguments);
    connection->on_interrupt = INTERRUPT_CANCELS_AND_ENDS;
    return opened;
}

void connection_close(struct connection *connection) {
    if (connection->notifications && connection->socket >= 0)
        close(connection->socket);
    buffer_free(&connection->framer.input);
    json_decref(connection->notifications);
    *connection = (struct connection){0};
}

static bool fail_lost(const struct connection *connection, struct failure *failure) {
    return fail_with(failure, STATUS_UNREACHABLE, "lost the connection to %s", connection->address);
}

/* Leaves the line empty where no whole one has come before a silence of `patience_ms`; -1 waits for ever. */
static bool read_line(struct connection *connection, int patience_ms, struct buffer *line, struct failure *failure) {
    struct buffer *input = &connection->framer.input;
    buffer_free(line);
    for (enum frame frame; (frame = framer_next(&connection->framer, SIZE_MAX - 1, line)) != FRAME_MESSAGE;) {
        if (frame != FRAME_NEEDS_INPUT)
            return fail_lost(connection, failure);
        if (poll(&(struct pollfd){.fd = connection->socket, .events = POLLIN}, 1, patience_ms) == 0)
            return true;
        ssize_t count = recv(connection->socket, granted(buffer_reserve(input, READ_BYTES)), READ_BYTES, MSG_DONTWAIT);
        if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN))
            return fail_lost(connection, failure);
        input->size += count > 0 ? (size_t)count : 0;
    }
    return true;
}

json_t *parse_answer(struct span text) {
    json_t *value = json_loadb(text.bytes, text.size, JSON_ALLOW_NUL | JSON_DECODE_ANY, NULL);
    /* Somebody's `data` may hold an integer beyond 64 bits. */
    return value ? value : json_loadb(text.bytes, text.size, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, NULL);
}

static json_t *parse_message(const struct connection *connection, struct span line, struct failure *failure) {
    json_t *message = parse_answer(line);
    if (!message)
        fail_with(failure, STATUS_UNREACHABLE, "%s does not answer as layoutd's TCP port does", connection->address);
    return message;
}

/* A failure to send is not reported: the daemon may have said why before it closed, and reading finds that. */
static void send_all(struct connection *connection, struct span text, int flags) {
    for (size_t sent = 0; sent < text.size;) {
        ssize_t count = send(connection->socket, text.bytes + sent, text.size - sent, MSG_NOSIGNAL | flags);
        if (count < 0 && errno != EINTR)
            break;
        sent += count > 0 ? (size_t)count : 0;
    }
}

static void send_request(struct connection *connection, struct text_call call) {
    struct buffer head = {0};
    buffer_add_text(&head, "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":");
    write_json_mended(&head, call.method);
    write_json_name(&head, "params");
    send_all(connection, buffer_span(&head), MSG_MORE);
    send_all(connection, call.params, MSG_MORE);
    if (connection->on_interrupt != INTERRUPT_ENDS)
        interruption_hold_back();
    send_all(connection, span_of("}\n"), 0);
    buffer_free(&head);
}

static void take_refusal(const json_t *error, struct failure *failure) {
    const json_t *data = json_object_get(error, "data");
    struct chars message = {0};
    chars_put(&message, get_text(error, "message") ? get_text(error, "message") : "the answer has no result");
    size_t i;
    const json_t *id;
    json_array_foreach (json_object_get(data, "constraints"), i, id)
        chars_print(&message, "%s\"%s\"", i ? ", " : "; see the constraints ", json_string_value(id));
    if (has_text(data, "kind", "unauthorized"))
        chars_put(&message, "; see --token-file");
    fail(failure, "%s", chars_text(&message));
    chars_free(&message);
    snprintf(failure->kind, sizeof failure->kind, "%s", get_text(data, "kind") ? get_text(data, "kind") : "unknown");
    snprintf(failure->path, sizeof failure->path, "%s", get_text(data, "path") ? get_text(data, "path") : "");
}

/* Cancels the request once Ctrl-C has come. Fails if the daemon then takes too long. */
static bool heed_interrupt(struct connection *connection, double *cancelled_at, struct failure *failure) {
    if (connection->on_interrupt == INTERRUPT_ENDS || !interruption_has_come())
        return true;
    if (*cancelled_at == 0) {
        send_all(connection, span_of("{\"method\":\"cancel\",\"params\":{\"id\":1}}\n"), 0);
        *cancelled_at = seconds_now();
    }
    return seconds_now() < *cancelled_at + CANCEL_SECONDS ||
           fail_with(failure, STATUS_UNREACHABLE, "the daemon does not answer, and may still carry the request out");
}

/* Gives the result within the line, or nothing after a failure. */
static struct span await_answer(struct connection *connection, struct progress *progress, struct buffer *line,
                                struct failure *failure) {
    double cancelled_at = 0;
    while (heed_interrupt(connection, &cancelled_at, failure) &&
           read_line(connection, PROGRESS_TICK_MS, line, failure)) {
        if (line->size == 0 && connection->shows_progress)
            progress_tick(progress);
        if (line->size == 0)
            continue;
        struct span result = scan_find(scan_trim(buffer_span(line)), "result");
        json_t *message = result.bytes ? NULL : parse_message(connection, buffer_span(line), failure);
        if (json_object_get(message, "method")) {
            json_array_append_new(connection->notifications, message);
            continue;
        }
        if (message)
            take_refusal(json_object_get(message, "error"), failure);
        json_decref(message);
        return result;
    }
    return (struct span){0};
}

bool connection_call_text(struct connection *connection, struct text_call call, struct buffer *result,
                          struct failure *failure) {
    struct progress progress = progress_begin(call.activity);
    struct buffer line = {0};
    send_request(connection, call);
    struct span found = await_answer(connection, &progress, &line, failure);
    progress_end(&progress);
    bool was_interrupted = connection->on_interrupt != INTERRUPT_ENDS && interruption_let_through();
    if (was_interrupted && connection->on_interrupt == INTERRUPT_CANCELS_AND_ENDS) {
        complain("%s", found.bytes ? "too late to cancel: the request was carried out" : failure->message);
        interruption_end_program();
    }
    buffer_add(result, found.bytes, found.size);
    buffer_free(&line);
    return found.bytes && granted(result->failed ? NULL : result);
}

bool connection_fetch(struct connection *connection, const char *method, json_t *params, struct buffer *result,
                      struct failure *failure) {
    char *text = dump_text(params, JSON_COMPACT);
    struct text_call call = {method, span_of(text), among(method, "layout sync edit relayout") ? "laying out" : NULL};
    json_decref(params);
    bool done = connection_call_text(connection, call, result, failure);
    free(text);
    return done;
}

json_t *connection_call(struct connection *connection, const char *method, json_t *params, struct failure *failure) {
    struct buffer text = {0};
    json_t *result = connection_fetch(connection, method, params, &text, failure)
                         ? parse_message(connection, buffer_span(&text), failure)
                         : NULL;
    buffer_free(&text);
    return result;
}

bool connection_ask(struct connection *connection, const char *method, json_t *params, struct failure *failure) {
    json_t *result = connection_call(connection, method, params, failure);
    bool answered = result != NULL;
    json_decref(result);
    return answered;
}

bool connection_receive(struct connection *connection, bool wait, json_t **notification, struct failure *failure) {
    *notification = json_incref(json_array_get(connection->notifications, 0));
    if (*notification)
        return json_array_remove(connection->notifications, 0) == 0;
    struct buffer line = {0};
    bool done = read_line(connection, wait ? -1 : 0, &line, failure);
    if (done && line.size > 0) {
        *notification = parse_message(connection, buffer_span(&line), failure);
        done = *notification != NULL;
    }
    buffer_free(&line);
    return done;
}
