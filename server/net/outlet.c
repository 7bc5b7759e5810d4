#include "server/net/outlet.h"

#include "server/base/log.h"

/* With more than this waiting to be written, a reader gets no presence. */
enum { BEHIND_BYTES = 16384 };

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

void outlet_end(struct conversation *conversation, enum conversation_ending ending) {
    const struct transport *transport = conversation->transport;
    conversation->transport = NULL;
    conversation->is_ready = false;
    set_buffered(conversation, 0);
    if (transport)
        transport->end(conversation->context, ending);
}

void outlet_cut_off(struct conversation *conversation) {
    conversation->conversations->stats->figures[FIGURE_CONNECTIONS_CUT_OFF] += conversation->transport != NULL;
    outlet_end(conversation, ENDING_CUT_OFF);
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
    outlet_cut_off(largest);
}

size_t outlet_measure(struct conversation *conversation) {
    size_t backlog = conversation->transport->backlog(conversation->context);
    conversation->own_bytes = smaller(conversation->own_bytes, backlog);
    conversation->notification_bytes = smaller(conversation->notification_bytes, backlog);
    conversation->largest_notification = smaller(conversation->largest_notification, backlog);
    set_buffered(conversation, conversation->input_bytes + conversation->own_bytes);
    if (conversation->conversations->buffered_bytes > conversation_limit(conversation, LIMIT_QUEUED_BYTES) / 2)
        cut_off_largest(conversation->conversations);
    return backlog;
}

static bool keeps_up(struct conversation *conversation, size_t size) {
    conversation->notification_bytes += size;
    if (size > conversation->largest_notification)
        conversation->largest_notification = size;
    if (conversation->notification_bytes - conversation->largest_notification <=
        conversation_limit(conversation, LIMIT_BACKLOG_BYTES))
        return true;
    log_line(LEVEL_WARNING, "closing a connection that does not read its notifications");
    return false;
}

void outlet_send(struct conversation *conversation, const struct message *message, enum error_kind outcome,
                 bool is_notification) {
    struct evbuffer *scratch = conversation->conversations->scratch;
    if (conversation->transport)
        (void)outlet_measure(conversation);
    if (!conversation->transport)
        return;
    size_t shared_bytes;
    bool done = message_append(message, scratch, &shared_bytes);
    size_t size = evbuffer_get_length(scratch);
    conversation->own_bytes += is_notification ? size - shared_bytes : size;
    done = done && (!is_notification || keeps_up(conversation, size));
    if (!done || !conversation->transport->send(conversation->context, scratch, outcome))
        outlet_cut_off(conversation);
    evbuffer_drain(scratch, evbuffer_get_length(scratch));
}

void outlet_notify(struct conversation *conversation, const char *method, struct payload *params) {
    struct message message = {
        {span_of("{\"jsonrpc\":\"2.0\",\"method\":\""), span_of(method), span_of("\",\"params\":")},
        params,
        span_of("}")};
    outlet_send(conversation, &message, ERROR_NONE, true);
}

static bool is_behind(struct reader *reader) {
    struct conversation *conversation = (struct conversation *)reader;
    return conversation->transport && outlet_measure(conversation) > BEHIND_BYTES;
}

static void tell(struct reader *reader, struct span notification) {
    struct conversation *conversation = (struct conversation *)reader;
    if (!conversation->transport)
        return;
    conversation->own_bytes += notification.size;
    if (!keeps_up(conversation, notification.size) ||
        !conversation->transport->send_copy(conversation->context, notification))
        outlet_cut_off(conversation);
}

const struct reader outlet_reader = {is_behind, tell};
