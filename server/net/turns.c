#include "server/net/turns.h"

#include <stdlib.h>

#include "server/net/outlet.h"

enum {
    FULL_LOAD = 64, /* with this a conversation passes on no more requests */
    BULKY_LOAD = FULL_LOAD / 4,
    MOST_WAITING = 64, /* with this many it reads no more */
    WATCH_US = 200000  /* between looks at whether a slow request's client is still there */
};

static struct error *error_of(struct exchange *exchange) {
    return &exchange->asked.call.error;
}

static void stop_waiting(struct exchange *exchange) {
    TAILQ_REMOVE(&exchange->conversation->waiting, exchange, among_its_kind);
    exchange->conversation->waiting_count--;
}

static void conclude_waiting(struct exchange *exchange) {
    stop_waiting(exchange);
    exchange_conclude(exchange);
}

static void note_under_way(struct exchange *exchange, enum progress progress, int load) {
    stop_waiting(exchange);
    TAILQ_INSERT_TAIL(&exchange->conversation->under_way, exchange, among_its_kind);
    exchange->progress = progress;
    exchange->load = load;
    exchange->conversation->load += load;
}

/* ---- Stopping ---- */

void turns_drop_waiting(struct conversation *conversation) {
    for (struct exchange *exchange = TAILQ_FIRST(&conversation->waiting), *next; exchange; exchange = next) {
        next = TAILQ_NEXT(exchange, among_its_kind);
        if (exchange->progress == EXCHANGE_PARSING) {
            note_under_way(exchange, EXCHANGE_DROPPED, 1);
        } else {
            stop_waiting(exchange);
            exchange_free(exchange);
        }
    }
}

/* Of one that was stopped. It may be gone afterwards. */
static void usher_out(struct exchange *exchange) {
    if (exchange->progress == EXCHANGE_WAITING)
        conclude_waiting(exchange);
    else
        hub_hurry(&exchange->job);
}

bool turns_cancel(struct conversation *conversation, bool (*chosen)(struct exchange *, const void *context),
                  const void *context) {
    struct exchanges *lists[] = {&conversation->under_way, &conversation->waiting};
    bool has_stopped_any = false;
    for (size_t i = 0; i < sizeof lists / sizeof lists[0]; i++) {
        for (struct exchange *exchange = TAILQ_FIRST(lists[i]), *next; exchange; exchange = next) {
            next = TAILQ_NEXT(exchange, among_its_kind);
            if ((chosen && !chosen(exchange, context)) || !terms_decide(&exchange->asked.call.terms, FATE_CANCELLED))
                continue;
            has_stopped_any = true;
            usher_out(exchange);
        }
    }
    return has_stopped_any;
}

static bool only_answers(struct exchange *exchange, const void *unused) {
    (void)unused;
    return exchange_only_answers(exchange);
}

void turns_give_up(struct conversation *conversation) {
    (void)turns_cancel(conversation, only_answers, NULL);
}

static bool is_unheard(const struct conversation *conversation) {
    return !conversation->transport ||
           (conversation->transport->is_gone && conversation->transport->is_gone(conversation->context));
}

static bool watch_again(struct exchange *exchange) {
    const struct terms *terms = &exchange->asked.call.terms;
    int64_t left_us = terms->allowed_ms && terms->fate == FATE_OPEN ? terms->deadline_us - clock_now_us() : WATCH_US;
    struct timeval pause = {0, left_us < WATCH_US ? left_us : WATCH_US};
    return evtimer_add(exchange->watch, pause.tv_usec > 0 ? &pause : &(struct timeval){0}) == 0;
}

/* A request that was stopped is hurried at every look, since it may have been about to give way at the last one. */
static void on_watch(evutil_socket_t unused, short events, void *context) {
    (void)unused, (void)events;
    struct exchange *exchange = context;
    struct conversation *conversation = exchange->conversation;
    struct terms *terms = &exchange->asked.call.terms;
    if (exchange_only_answers(exchange) && is_unheard(conversation))
        (void)terms_decide(terms, FATE_CANCELLED);
    bool is_stopped = terms_are_stopped(terms);
    (void)watch_again(exchange);
    if (!is_stopped)
        return;
    usher_out(exchange);
    turns_advance(conversation);
}

static bool start_watch(struct exchange *exchange) {
    if (!exchange->asked.call.terms.allowed_ms && !exchange_only_answers(exchange))
        return true;
    exchange->watch = evtimer_new(hub_base(exchange->conversation->conversations->hub), on_watch, exchange);
    return (exchange->watch && watch_again(exchange)) || FAIL_NO_MEMORY(error_of(exchange));
}

/* ---- Arriving ---- */

static void run_urgent(struct exchange *exchange) {
    struct conversation *conversation = exchange->conversation;
    stop_waiting(exchange);
    methods_run(&exchange->asked, NULL);
    bool ends_connection = exchange->asked.ends_connection;
    exchange_conclude(exchange);
    if (!ends_connection)
        return;
    conversation->input_has_ended = conversation->is_refused = true;
    turns_drop_waiting(conversation);
}

/* Of a parsed one. A refusal keeps its place in the order, unless it is for lack of room. */
static void take_in(struct exchange *exchange) {
    exchange->progress = EXCHANGE_WAITING;
    bool is_routed = exchange_route(exchange) && start_watch(exchange);
    if (error_of(exchange)->kind == ERROR_BUSY || exchange->asked.call.terms.fate != FATE_OPEN)
        conclude_waiting(exchange);
    else if (is_routed && method_is(exchange->asked.served, METHOD_URGENT))
        run_urgent(exchange);
}

static void finish(struct job *job) {
    struct exchange *exchange = (struct exchange *)job;
    struct conversation *conversation = exchange->conversation;
    if (exchange->progress == EXCHANGE_PARSING) {
        take_in(exchange);
    } else {
        TAILQ_REMOVE(&conversation->under_way, exchange, among_its_kind);
        conversation->load -= exchange->load;
        (exchange->progress == EXCHANGE_DROPPED ? exchange_free : exchange_conclude)(exchange);
    }
    turns_advance(conversation);
}

void turns_add(struct exchange *exchange) {
    struct conversation *conversation = exchange->conversation;
    TAILQ_INSERT_TAIL(&conversation->waiting, exchange, among_its_kind);
    conversation->waiting_count++;
    if (!exchange_is_long(exchange)) {
        (void)exchange_parse(&exchange->job);
        take_in(exchange);
        return;
    }
    exchange->progress = EXCHANGE_PARSING;
    exchange->job = (struct job){
        .task.owner = exchange->account ? exchange->account->serial : 0, .run = exchange_parse, .finish = finish};
    (void)hub_submit(conversation->conversations->hub, NULL, &exchange->job);
}

/* ---- Passing requests on ---- */

static bool changes_subscription(const struct conversation *conversation, const char *graph) {
    for (const struct exchange *earlier = TAILQ_FIRST(&conversation->under_way); earlier;
         earlier = TAILQ_NEXT(earlier, among_its_kind))
        if (method_is(earlier->asked.served, METHOD_SUBSCRIBES | METHOD_UNSUBSCRIBES) &&
            strcmp(earlier->asked.graph_name, graph) == 0)
            return true;
    return false;
}

/* Of the first that waits. */
static bool may_go(struct exchange *exchange) {
    const struct conversation *conversation = exchange->conversation;
    const struct exchange *oldest = TAILQ_FIRST(&conversation->under_way);
    const struct served_method *served = exchange->asked.served;
    if (exchange->progress == EXCHANGE_PARSING)
        return false;
    if (!oldest || error_of(exchange)->kind != ERROR_NONE)
        return true;
    if (method_is(served, METHOD_AFTER_EARLIER) || method_is(oldest->asked.served, METHOD_BEFORE_LATER))
        return false;
    if (method_is(served, METHOD_NEEDS_SUBSCRIPTION))
        return !changes_subscription(conversation, exchange->asked.graph_name);
    return conversation->load < FULL_LOAD;
}

static bool submit(struct exchange *exchange) {
    struct conversation *conversation = exchange->conversation;
    struct hub *hub = conversation->conversations->hub;
    const struct daemon_call *asked = &exchange->asked;
    if (method_is(asked->served, METHOD_SUBSCRIBES) &&
        !hub_may_subscribe(hub, &conversation->line.subscriber, asked->graph_name, error_of(exchange)))
        return false;
    exchange->job = exchange_job(exchange);
    exchange->job.finish = finish;
    if (!hub_submit(hub, asked->graph_name, &exchange->job))
        return FAIL_NO_MEMORY(error_of(exchange));
    note_under_way(exchange, EXCHANGE_UNDER_WAY, method_is(asked->served, METHOD_BULKY) ? BULKY_LOAD : 1);
    return true;
}

static void pass_on(struct exchange *exchange) {
    bool is_routed = error_of(exchange)->kind == ERROR_NONE;
    if (is_routed && method_is(exchange->asked.served, METHOD_INSTANT))
        methods_run(&exchange->asked, NULL);
    else if (is_routed && submit(exchange))
        return;
    conclude_waiting(exchange);
}

/* Whether it has taken enough of its answers to be given more. It may be cut off here. */
static bool is_reading(struct conversation *conversation) {
    size_t most =
        conversation->caller ? conversation_limit(conversation, LIMIT_BACKLOG_BYTES) : UNAUTHORISED_MESSAGE_BYTES;
    return !conversation->transport || outlet_measure(conversation) <= most;
}

static void say_last_word(struct conversation *conversation) {
    struct payload payload = {&conversation->refusal, NULL};
    if (conversation->refusal.size && !conversation->refusal.failed)
        outlet_send(conversation, &(struct message){.payload = &payload}, conversation->refusal_kind, false);
    payload_release(&payload);
    outlet_end(conversation, conversation->is_refused ? ENDING_REFUSED : ENDING_FINISHED);
}

static void dispose(struct conversation *conversation) {
    LIST_REMOVE(conversation, among_all);
    accounts_release(&conversation->conversations->accounts, conversation->account);
    caller_release(conversation->caller);
    buffer_free(&conversation->refusal);
    free(conversation);
}

void turns_advance(struct conversation *conversation) {
    bool reads = is_reading(conversation);
    for (struct exchange *first; reads && (first = TAILQ_FIRST(&conversation->waiting)) && may_go(first);) {
        pass_on(first);
        reads = is_reading(conversation);
    }

    bool is_done = TAILQ_EMPTY(&conversation->waiting) && TAILQ_EMPTY(&conversation->under_way);
    if (conversation->is_freed && is_done) {
        dispose(conversation);
    } else if (conversation->transport && conversation->input_has_ended && is_done) {
        say_last_word(conversation);
    } else if (conversation->transport) {
        bool was_ready = conversation->is_ready;
        conversation->is_ready = !conversation->input_has_ended && reads &&
                                 conversation->waiting_count < MOST_WAITING &&
                                 conversation->text_bytes <= conversation_limit(conversation, LIMIT_MESSAGE_BYTES);
        if (conversation->is_ready && !was_ready)
            conversation->transport->resume(conversation->context);
    }
}
