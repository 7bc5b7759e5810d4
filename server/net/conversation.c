/* A conversation's life, and whose it is. */
#include <inttypes.h>
#include <stdlib.h>

#include "protocol/wire/json_write.h"
#include "server/net/outlet.h"
#include "server/net/turns.h"

enum {
    UNAUTHORISED_MS = 30000, /* for a client to show a token */
    UNHEALTHY_WAIT_MS = 2000 /* of a small request for a worker */
};

/* ---- Input ---- */

bool conversation_is_ready(const struct conversation *conversation) {
    return conversation->is_ready;
}

size_t conversation_message_limit(const struct conversation *conversation) {
    return conversation->caller ? conversation_limit(conversation, LIMIT_MESSAGE_BYTES) : UNAUTHORISED_MESSAGE_BYTES;
}

static void receive(struct conversation *conversation, struct buffer *message, bool is_bare, size_t message_size) {
    bool is_wanted = conversation->transport && !conversation->input_has_ended;
    struct exchange *exchange = is_wanted && !message->failed ? exchange_new(conversation, message) : NULL;
    if (!exchange) {
        buffer_free(message);
        if (is_wanted)
            outlet_cut_off(conversation);
        return;
    }
    exchange->asked.call.request.is_bare = is_bare;
    exchange->asked.call.request.message_size = message_size;
    turns_add(exchange);
    turns_advance(conversation);
}

void conversation_receive(struct conversation *conversation, struct buffer *message) {
    receive(conversation, message, false, 0);
}

void conversation_receive_bare(struct conversation *conversation, struct buffer *message, size_t message_size) {
    receive(conversation, message, true, message_size);
}

void conversation_end_input(struct conversation *conversation) {
    conversation->input_has_ended = true;
    turns_advance(conversation);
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
    turns_advance(conversation);
}

void conversation_wrote(struct conversation *conversation) {
    turns_advance(conversation);
}

static bool has_id(struct exchange *exchange, const void *id) {
    return exchange_has_id(exchange, *(const struct span *)id);
}

static bool cancel(struct line *line, struct span id) {
    return turns_cancel((struct conversation *)line, has_id, &id);
}

/* ---- Its caller ---- */

static void on_deadline(evutil_socket_t unused, short events, void *context) {
    (void)unused, (void)events;
    struct conversation *conversation = context;
    struct error error = {0};
    error_describe(&error, ERROR_UNAUTHORIZED,
                   conversation->caller ? "the grant has expired" : "no token came in time");
    hub_unsubscribe_unless(&conversation->line.subscriber, NULL);
    turns_drop_waiting(conversation);
    turns_give_up(conversation);
    conversation_refuse(conversation, &error);
}

static bool set_deadline(struct conversation *conversation, int64_t ms) {
    struct timeval left = ms > 0 ? (struct timeval){ms / 1000, ms % 1000 * 1000} : (struct timeval){0};
    if (!conversation->deadline)
        conversation->deadline = evtimer_new(hub_base(conversation->conversations->hub), on_deadline, conversation);
    return conversation->deadline && evtimer_add(conversation->deadline, &left) == 0;
}

static void clear_deadline(struct conversation *conversation) {
    if (conversation->deadline)
        event_free(conversation->deadline);
    conversation->deadline = NULL;
}

static bool join_account(struct conversation *conversation, struct span sub, struct error *error) {
    struct accounts *accounts = &conversation->conversations->accounts;
    int64_t limit = (int64_t)conversation_limit(conversation, LIMIT_CONNECTIONS_PER_SUB);
    struct account *account = accounts_hold(accounts, sub);
    if (!account)
        return FAIL_NO_MEMORY(error);
    if (account->connections >= limit) {
        accounts_release(accounts, account);
        return FAIL(error, ERROR_LIMIT_EXCEEDED, "\"%.*s\" has %" PRId64 " connections, which is the limit", SHOWN(sub),
                    limit);
    }
    account->connections++;
    conversation->account = account;
    return true;
}

/* To a reader that may no longer see it, a graph is gone. */
static bool may_go_on_following(struct subscriber *subscriber, const char *graph) {
    struct conversation *conversation = (struct conversation *)subscriber;
    if (grant_covers(&conversation->caller->grant, span_of(graph)))
        return true;
    struct buffer text = {0};
    struct payload params = {&text, NULL};
    buffer_add_text(&text, "{\"graph\":");
    write_json_string(&text, span_of(graph));
    buffer_add_text(&text, ",\"forbidden\":true}");
    if (text.failed)
        outlet_cut_off(conversation);
    outlet_notify(conversation, "dropped", &params);
    payload_release(&params);
    buffer_free(&text);
    return false;
}

bool conversation_admit(struct conversation *conversation, struct caller *caller, struct error *error) {
    struct caller *known = conversation->caller;
    if (conversation->is_freed) /* a long hello can outlast its connection */
        return true;
    if (known && !span_equal(known->grant.sub, caller->grant.sub))
        return FAIL_AT(error, "token", ERROR_UNAUTHORIZED, "a connection cannot change its sub; open another");
    if (caller->has_grant && !known && !join_account(conversation, caller->grant.sub, error))
        return false;
    conversation->caller = caller_hold(caller);
    caller_release(known);

    if (!caller->has_grant) {
        clear_deadline(conversation);
        return true;
    }
    if (!set_deadline(conversation, caller->grant.expires * 1000 - clock_wall_ms()))
        outlet_cut_off(conversation);
    hub_unsubscribe_unless(&conversation->line.subscriber, may_go_on_following);
    return true;
}

static bool admit(struct line *line, struct caller *caller, struct error *error) {
    return conversation_admit((struct conversation *)line, caller, error);
}

/* ---- Its life ---- */

static bool await_caller(struct conversation *conversation) {
    if (settings_guard_access(conversation->conversations->settings))
        return set_deadline(conversation, UNAUTHORISED_MS);
    conversation->caller = caller_unbounded(span_of(""), &(struct error){0});
    return conversation->caller != NULL;
}

struct conversation *conversation_new(struct conversations *conversations, const struct transport *transport,
                                      void *context, struct entrance entrance) {
    if (conversations->stopping ||
        (int64_t)conversations->count >= conversations->settings->limits.max[LIMIT_CONNECTIONS])
        return NULL;
    size_t name_size = entrance.only_graph ? strlen(entrance.only_graph) + 1 : 0;
    struct conversation *conversation = malloc(sizeof *conversation + name_size);
    if (!conversation)
        return NULL;
    *conversation = (struct conversation){.line = {.subscriber.reader = outlet_reader,
                                                   .is_sharded = entrance.is_sharded,
                                                   .hub = conversations->hub,
                                                   .admit = admit,
                                                   .cancel = cancel},
                                          .conversations = conversations,
                                          .transport = transport,
                                          .context = context,
                                          .is_ready = true};
    TAILQ_INIT(&conversation->waiting);
    TAILQ_INIT(&conversation->under_way);
    if (entrance.only_graph)
        conversation->line.only_graph = memcpy(conversation->only_graph, entrance.only_graph, name_size);
    LIST_INSERT_HEAD(&conversations->all, conversation, among_all);
    conversations->stats->figures[FIGURE_CONNECTIONS] = (int64_t)++conversations->count;
    if (entrance.is_one_shot || await_caller(conversation))
        return conversation;
    conversation_free(conversation);
    return NULL;
}

void conversation_free(struct conversation *conversation) {
    struct conversations *conversations = conversation->conversations;
    conversations->stats->figures[FIGURE_CONNECTIONS] = (int64_t)--conversations->count;
    if (conversation->account)
        conversation->account->connections--;
    conversation->is_freed = true;
    conversation->transport = NULL;
    outlet_end(conversation, ENDING_CUT_OFF);
    hub_unsubscribe_unless(&conversation->line.subscriber, NULL);
    clear_deadline(conversation);
    if (conversations->stopping) /* the event loop may have ended */
        turns_drop_waiting(conversation);
    turns_give_up(conversation);
    turns_advance(conversation);
}

/* ---- All conversations ---- */

struct conversations *conversations_new(struct hub *hub, const struct settings *settings) {
    struct conversations *conversations = malloc(sizeof *conversations);
    struct evbuffer *scratch = conversations ? evbuffer_new() : NULL;
    if (!scratch) {
        free(conversations);
        return NULL;
    }
    *conversations =
        (struct conversations){.hub = hub, .settings = settings, .stats = hub_services(hub)->stats, .scratch = scratch};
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

void conversations_cancel(struct conversations *conversations) {
    for (struct conversation *conversation = LIST_FIRST(&conversations->all), *next; conversation;
         conversation = next) {
        next = LIST_NEXT(conversation, among_all);
        (void)turns_cancel(conversation, NULL, NULL);
        turns_advance(conversation);
    }
}

bool conversations_check_health(const struct conversations *conversations, struct error *error) {
    int64_t wait_ms = workers_load(hub_services(conversations->hub)->workers).small_wait_us / 1000;
    return wait_ms < UNHEALTHY_WAIT_MS ||
           FAIL(error, ERROR_BUSY, "a small request has waited %" PRId64 " ms for a worker", wait_ms);
}

size_t conversations_count(const struct conversations *conversations) {
    return conversations->count;
}

void conversations_free(struct conversations *conversations) {
    if (!conversations)
        return;
    evbuffer_free(conversations->scratch);
    accounts_free(&conversations->accounts);
    free(conversations);
}
