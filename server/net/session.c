/* A session's life, and the limits that keep one client from harming the others. */
#include <stdlib.h>

#include "server/base/log.h"
#include "server/net/session_state.h"

/* A client without the token gets little room and little time. */
enum { UNAUTHORISED_MESSAGE_BYTES = 16384, UNAUTHORISED_SECONDS = 30 };

static size_t limit_of(const struct session *session, enum limit limit) {
    return (size_t)session->sessions->limits->max[limit];
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static void set_buffered(struct session *session, size_t bytes) {
    struct sessions *sessions = session->sessions;
    sessions->buffered_bytes += bytes - session->buffered_bytes;
    session->buffered_bytes = bytes;
    sessions->stats->figures[FIGURE_QUEUED_BYTES] = (int64_t)(sessions->buffered_bytes + sessions->request_bytes);
}

static void end(struct session *session, enum session_ending ending) {
    const struct transport *transport = session->transport;
    session->transport = NULL;
    session->is_ready = false;
    set_buffered(session, 0);
    if (transport)
        transport->end(session->context, ending);
}

void session_cut_off(struct session *session) {
    session->sessions->stats->figures[FIGURE_CONNECTIONS_CUT_OFF] += session->transport != NULL;
    end(session, ENDING_CUT_OFF);
}

static void cut_off_largest(struct sessions *sessions) {
    struct session *largest = LIST_FIRST(&sessions->all);
    for (struct session *session = largest; session; session = LIST_NEXT(session, among_all))
        if (session->buffered_bytes > largest->buffered_bytes)
            largest = session;
    if (!largest)
        return;
    log_line(LEVEL_WARNING, "too many bytes are queued: closing the connection that holds %zu",
             largest->buffered_bytes);
    session_cut_off(largest);
}

/* Gives the backlog. The session may be cut off here. */
static size_t measure_buffers(struct session *session) {
    size_t backlog = session->transport->backlog(session->context);
    session->own_bytes = smaller(session->own_bytes, backlog);
    session->notification_bytes = smaller(session->notification_bytes, backlog);
    session->largest_notification = smaller(session->largest_notification, backlog);
    set_buffered(session, session->input_bytes + session->own_bytes);
    if (session->sessions->buffered_bytes > limit_of(session, LIMIT_QUEUED_BYTES) / 2)
        cut_off_largest(session->sessions);
    return backlog;
}

static bool lags_too_far(struct session *session, size_t size) {
    session->notification_bytes += size;
    if (size > session->largest_notification)
        session->largest_notification = size;
    return session->notification_bytes - session->largest_notification > limit_of(session, LIMIT_BACKLOG_BYTES);
}

void session_send(struct session *session, const struct message *message, enum error_kind outcome,
                  bool is_notification) {
    struct evbuffer *scratch = session->sessions->scratch;
    if (session->transport)
        (void)measure_buffers(session);
    if (!session->transport)
        return;
    size_t shared_bytes;
    bool done = message_append(message, scratch, &shared_bytes);
    size_t size = evbuffer_get_length(scratch);
    session->own_bytes += is_notification ? size - shared_bytes : size;
    if (is_notification && lags_too_far(session, size)) {
        log_line(LEVEL_WARNING, "closing a connection that does not read its notifications");
        done = false;
    }
    if (!done || !session->transport->send(session->context, scratch, outcome))
        session_cut_off(session);
    evbuffer_drain(scratch, evbuffer_get_length(scratch));
}

static void finish(struct session *session) {
    struct payload payload = {&session->refusal, NULL};
    if (session->refusal.size && !session->refusal.failed)
        session_send(session, &(struct message){.payload = &payload}, session->refusal_kind, false);
    payload_release(&payload);
    end(session, session->is_refused ? ENDING_REFUSED : ENDING_FINISHED);
}

void session_settle(struct session *session) {
    bool is_waiting = !STAILQ_EMPTY(&session->waiting);
    if (session->is_freed && !session->load) {
        exchange_drop_waiting(session);
        buffer_free(&session->refusal);
        free(session);
        return;
    }
    size_t backlog = session->transport ? measure_buffers(session) : 0;
    if (!session->transport)
        return;
    if (session->input_has_ended && !is_waiting && !session->load) {
        finish(session);
        return;
    }
    bool was_ready = session->is_ready;
    session->is_ready = !session->input_has_ended && !is_waiting && session->load < FULL_LOAD &&
                        session->request_bytes <= limit_of(session, LIMIT_MESSAGE_BYTES) &&
                        (session->authorised ? backlog <= limit_of(session, LIMIT_BACKLOG_BYTES)
                                             : backlog <= UNAUTHORISED_MESSAGE_BYTES);
    if (session->is_ready && !was_ready)
        session->transport->resume(session->context);
}

bool session_is_ready(const struct session *session) {
    return session->is_ready;
}

size_t session_message_limit(const struct session *session) {
    return session->authorised ? limit_of(session, LIMIT_MESSAGE_BYTES) : UNAUTHORISED_MESSAGE_BYTES;
}

void session_end_input(struct session *session) {
    session->input_has_ended = true;
    session_settle(session);
}

void session_stop_listening(struct session *session) {
    session->input_has_ended = session->is_refused = true;
    exchange_drop_waiting(session);
}

void session_refuse(struct session *session, const struct error *error) {
    if (!session->is_refused) {
        session->sessions->stats->errors[error->kind]++;
        session->refusal_kind = error->kind;
        message_write_refusal(error, &session->refusal);
    }
    session->is_refused = true;
    session_end_input(session);
}

void session_holds_input(struct session *session, size_t bytes) {
    session->input_bytes = bytes;
    session_settle(session);
}

void session_wrote(struct session *session) {
    session_settle(session);
}

static void on_token_deadline(evutil_socket_t unused, short events, void *session) {
    (void)unused, (void)events;
    session_refuse(session, &(struct error){ERROR_UNAUTHORIZED, .message = "no token came in time"});
}

static void cancel_token_deadline(struct session *session) {
    if (session->token_deadline)
        event_free(session->token_deadline);
    session->token_deadline = NULL;
}

void session_authorise(struct session *session) {
    session->authorised = true;
    cancel_token_deadline(session);
}

static bool start_token_deadline(struct session *session) {
    session->token_deadline = evtimer_new(hub_base(session->sessions->hub), on_token_deadline, session);
    return session->token_deadline &&
           evtimer_add(session->token_deadline, &((struct timeval){UNAUTHORISED_SECONDS, 0})) == 0;
}

struct session *session_new(struct sessions *sessions, const struct transport *transport, void *context,
                            struct session_rights rights) {
    if (sessions->stopping || (int64_t)sessions->count >= sessions->limits->max[LIMIT_CONNECTIONS])
        return NULL;
    size_t name_size = rights.only_graph ? strlen(rights.only_graph) + 1 : 0;
    struct session *session = malloc(sizeof *session + name_size);
    if (!session)
        return NULL;
    *session = (struct session){.sessions = sessions,
                                .transport = transport,
                                .context = context,
                                .authorised = rights.authorised || !sessions->needs_token,
                                .is_ready = true,
                                .is_tied = rights.only_graph != NULL};
    STAILQ_INIT(&session->waiting);
    if (rights.only_graph)
        memcpy(session->only_graph, rights.only_graph, name_size);
    LIST_INSERT_HEAD(&sessions->all, session, among_all);
    sessions->stats->figures[FIGURE_CONNECTIONS] = (int64_t)++sessions->count;
    if (session->authorised || start_token_deadline(session))
        return session;
    session_free(session);
    return NULL;
}

void session_free(struct session *session) {
    struct sessions *sessions = session->sessions;
    LIST_REMOVE(session, among_all);
    sessions->stats->figures[FIGURE_CONNECTIONS] = (int64_t)--sessions->count;
    hub_unsubscribe_everywhere(&session->subscriber);
    cancel_token_deadline(session);
    set_buffered(session, 0);
    session->transport = NULL;
    session->is_freed = true;
    session_settle(session);
}

struct sessions *sessions_new(struct hub *hub, const struct settings *settings) {
    struct sessions *sessions = malloc(sizeof *sessions);
    struct evbuffer *scratch = sessions ? evbuffer_new() : NULL;
    if (!scratch) {
        free(sessions);
        return NULL;
    }
    *sessions = (struct sessions){.hub = hub,
                                  .limits = &settings->limits,
                                  .stats = hub_services(hub)->stats,
                                  .needs_token = settings->token[0] != '\0',
                                  .scratch = scratch};
    return sessions;
}

void sessions_stop(struct sessions *sessions) {
    sessions->stopping = true;
    for (struct session *session = LIST_FIRST(&sessions->all), *next; session; session = next) {
        next = LIST_NEXT(session, among_all);
        session_end_input(session);
    }
}

size_t sessions_count(const struct sessions *sessions) {
    return sessions->count;
}

void sessions_free(struct sessions *sessions) {
    if (sessions)
        evbuffer_free(sessions->scratch);
    free(sessions);
}
