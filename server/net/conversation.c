/* A conversation's life, and the limits that keep one client from harming the others. */
#include <stdlib.h>

#include "server/base/log.h"
#include "server/methods/methods.h"
#include "server/net/conversation_state.h"

/* A client without the token gets little room and little time. */
enum { UNAUTHORISED_MESSAGE_BYTES = 16384, UNAUTHORISED_SECONDS = 30 };

static size_t limit_of(const struct conversation *conversation, enum limit limit) {
    return (size_t)conversation->conversations->limits->max[limit];
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static void set_buffered(struct conversation *conversation, size_t bytes) {
    struct conversations *conversations = conversation->conversations;
    conversations->buffered_bytes += bytes - conversation->buffered_bytes;
    conversation->buffered_bytes = bytes;
    conversations->stats->figures[FIGURE_QUEUED_BYTES] =
        (int64_t)(conversations->buffered_bytes + conversations->request_bytes);
}

static void end(struct conversation *conversation, enum conversation_ending ending) {
    const struct transport *transport = conversation->transport;
    conversation->transport = NULL;
    conversation->is_ready = false;
    set_buffered(conversation, 0);
    if (transport)
        transport->end(conversation->context, ending);
}

void conversation_cut_off(struct conversation *conversation) {
    conversation->conversations->stats->figures[FIGURE_CONNECTIONS_CUT_OFF] += conversation->transport != NULL;
    end(conversation, ENDING_CUT_OFF);
}

static void cut_off_largest(struct conversations *conversations) {
    struct conversation *largest = LIST_FIRST(&conversations->all);
    for (struct conversation *conversation = largest; conversation; conversation = LIST_NEXT(conversation, among_all))
        if (conversation->buffered_bytes > largest->buffered_bytes)
            largest = conversation;
    if (!largest)
        return;
    log_line(LEVEL_WARNING, "too many bytes are queued: closing the connection that holds %zu",
             largest->buffered_bytes);
    conversation_cut_off(largest);
}

/* Gives the backlog. The conversation may be cut off here. */
static size_t measure_buffers(struct conversation *conversation) {
    size_t backlog = conversation->transport->backlog(conversation->context);
    conversation->own_bytes = smaller(conversation->own_bytes, backlog);
    conversation->notification_bytes = smaller(conversation->notification_bytes, backlog);
    conversation->largest_notification = smaller(conversation->largest_notification, backlog);
    set_buffered(conversation, conversation->input_bytes + conversation->own_bytes);
    if (conversation->conversations->buffered_bytes > limit_of(conversation, LIMIT_QUEUED_BYTES) / 2)
        cut_off_largest(conversation->conversations);
    return backlog;
}

static bool lags_too_far(struct conversation *conversation, size_t size) {
    conversation->notification_bytes += size;
    if (size > conversation->largest_notification)
        conversation->largest_notification = size;
    return conversation->notification_bytes - conversation->largest_notification >
           limit_of(conversation, LIMIT_BACKLOG_BYTES);
}

void conversation_send(struct conversation *conversation, const struct message *message, enum error_kind outcome,
                       bool is_notification) {
    struct evbuffer *scratch = conversation->conversations->scratch;
    if (conversation->transport)
        (void)measure_buffers(conversation);
    if (!conversation->transport)
        return;
    size_t shared_bytes;
    bool done = message_append(message, scratch, &shared_bytes);
    size_t size = evbuffer_get_length(scratch);
    conversation->own_bytes += is_notification ? size - shared_bytes : size;
    if (is_notification && lags_too_far(conversation, size)) {
        log_line(LEVEL_WARNING, "closing a connection that does not read its notifications");
        done = false;
    }
    if (!done || !conversation->transport->send(conversation->context, scratch, outcome))
        conversation_cut_off(conversation);
    evbuffer_drain(scratch, evbuffer_get_length(scratch));
}

static void finish(struct conversation *conversation) {
    struct payload payload = {&conversation->refusal, NULL};
    if (conversation->refusal.size && !conversation->refusal.failed)
        conversation_send(conversation, &(struct message){.payload = &payload}, conversation->refusal_kind, false);
    payload_release(&payload);
    end(conversation, conversation->is_refused ? ENDING_REFUSED : ENDING_FINISHED);
}

void conversation_settle(struct conversation *conversation) {
    bool is_waiting = !STAILQ_EMPTY(&conversation->waiting);
    if (conversation->is_freed && !conversation->load) {
        exchange_drop_waiting(conversation);
        buffer_free(&conversation->refusal);
        free(conversation);
        return;
    }
    size_t backlog = conversation->transport ? measure_buffers(conversation) : 0;
    if (!conversation->transport)
        return;
    if (conversation->input_has_ended && !is_waiting && !conversation->load) {
        finish(conversation);
        return;
    }
    bool was_ready = conversation->is_ready;
    conversation->is_ready = !conversation->input_has_ended && !is_waiting && conversation->load < FULL_LOAD &&
                             conversation->request_bytes <= limit_of(conversation, LIMIT_MESSAGE_BYTES) &&
                             (conversation->authorised ? backlog <= limit_of(conversation, LIMIT_BACKLOG_BYTES)
                                                       : backlog <= UNAUTHORISED_MESSAGE_BYTES);
    if (conversation->is_ready && !was_ready)
        conversation->transport->resume(conversation->context);
}

bool conversation_is_ready(const struct conversation *conversation) {
    return conversation->is_ready;
}

size_t conversation_message_limit(const struct conversation *conversation) {
    return conversation->authorised ? limit_of(conversation, LIMIT_MESSAGE_BYTES) : UNAUTHORISED_MESSAGE_BYTES;
}

void conversation_end_input(struct conversation *conversation) {
    conversation->input_has_ended = true;
    conversation_settle(conversation);
}

void conversation_stop_listening(struct conversation *conversation) {
    conversation->input_has_ended = conversation->is_refused = true;
    exchange_drop_waiting(conversation);
}

void conversation_refuse(struct conversation *conversation, const struct error *error) {
    if (!conversation->is_refused) {
        conversation->conversations->stats->errors[error->kind]++;
        conversation->refusal_kind = error->kind;
        message_write_refusal(error, &conversation->refusal);
    }
    conversation->is_refused = true;
    conversation_end_input(conversation);
}

void conversation_holds_input(struct conversation *conversation, size_t bytes) {
    conversation->input_bytes = bytes;
    conversation_settle(conversation);
}

void conversation_wrote(struct conversation *conversation) {
    conversation_settle(conversation);
}

static void on_token_deadline(evutil_socket_t unused, short events, void *conversation) {
    (void)unused, (void)events;
    conversation_refuse(conversation, &(struct error){ERROR_UNAUTHORIZED, .message = "no token came in time"});
}

static void cancel_token_deadline(struct conversation *conversation) {
    if (conversation->token_deadline)
        event_free(conversation->token_deadline);
    conversation->token_deadline = NULL;
}

void conversation_authorise(struct conversation *conversation) {
    conversation->authorised = true;
    cancel_token_deadline(conversation);
}

static bool start_token_deadline(struct conversation *conversation) {
    conversation->token_deadline =
        evtimer_new(hub_base(conversation->conversations->hub), on_token_deadline, conversation);
    return conversation->token_deadline &&
           evtimer_add(conversation->token_deadline, &((struct timeval){UNAUTHORISED_SECONDS, 0})) == 0;
}

struct conversation *conversation_new(struct conversations *conversations, const struct transport *transport,
                                      void *context, struct conversation_rights rights) {
    if (conversations->stopping || (int64_t)conversations->count >= conversations->limits->max[LIMIT_CONNECTIONS])
        return NULL;
    size_t name_size = rights.only_graph ? strlen(rights.only_graph) + 1 : 0;
    struct conversation *conversation = malloc(sizeof *conversation + name_size);
    if (!conversation)
        return NULL;
    *conversation = (struct conversation){.conversations = conversations,
                                          .transport = transport,
                                          .context = context,
                                          .authorised = rights.authorised || !conversations->needs_token,
                                          .is_ready = true,
                                          .is_tied = rights.only_graph != NULL};
    STAILQ_INIT(&conversation->waiting);
    if (rights.only_graph)
        memcpy(conversation->only_graph, rights.only_graph, name_size);
    LIST_INSERT_HEAD(&conversations->all, conversation, among_all);
    conversations->stats->figures[FIGURE_CONNECTIONS] = (int64_t)++conversations->count;
    if (conversation->authorised || start_token_deadline(conversation))
        return conversation;
    conversation_free(conversation);
    return NULL;
}

void conversation_free(struct conversation *conversation) {
    struct conversations *conversations = conversation->conversations;
    LIST_REMOVE(conversation, among_all);
    conversations->stats->figures[FIGURE_CONNECTIONS] = (int64_t)--conversations->count;
    hub_unsubscribe_everywhere(&conversation->subscriber);
    cancel_token_deadline(conversation);
    set_buffered(conversation, 0);
    conversation->transport = NULL;
    conversation->is_freed = true;
    conversation_settle(conversation);
}

struct conversations *conversations_new(struct hub *hub, const struct settings *settings) {
    struct conversations *conversations = malloc(sizeof *conversations);
    struct evbuffer *scratch = conversations ? evbuffer_new() : NULL;
    if (!scratch) {
        free(conversations);
        return NULL;
    }
    *conversations = (struct conversations){.hub = hub,
                                            .limits = &settings->limits,
                                            .stats = hub_services(hub)->stats,
                                            .needs_token = settings->token[0] != '\0',
                                            .scratch = scratch};
    methods_name_timings(conversations->stats);
    return conversations;
}

void conversations_stop(struct conversations *conversations) {
    conversations->stopping = true;
    for (struct conversation *conversation = LIST_FIRST(&conversations->all), *next; conversation;
         conversation = next) {
        next = LIST_NEXT(conversation, among_all);
        conversation_end_input(conversation);
    }
}

size_t conversations_count(const struct conversations *conversations) {
    return conversations->count;
}

void conversations_free(struct conversations *conversations) {
    if (conversations)
        evbuffer_free(conversations->scratch);
    free(conversations);
}
