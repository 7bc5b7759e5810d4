/* One request's way: parsed, routed, run, answered. A conversation passes its requests on strictly in order, and the
 * hub keeps that order for each graph. */
#include <stdlib.h>

#include "protocol/wire/json_write.h"
#include "server/methods/methods.h"
#include "server/net/conversation_state.h"

enum {
    LOOP_PARSE_BYTES = 16384, /* a larger message is parsed on a worker */
    EXCHANGE_BYTES = 8192,    /* what a request takes beside its text */
    BULKY_LOAD = FULL_LOAD / 4
};

enum progress { RECEIVED, PARSING, PARSED };

struct exchange {
    struct job job; /* first, so that one is the other */
    struct daemon_call asked;
    struct conversation *conversation;
    STAILQ_ENTRY(exchange) among_waiting;
    enum progress progress;
    int load;
    size_t bytes;
    int64_t received_us;
    bool is_bare; /* answered without JSON-RPC around it */
    snapshot_renderer *render;
};

static void exchange_free(struct exchange *exchange) {
    exchange->conversation->request_bytes -= exchange->bytes;
    exchange->conversation->conversations->request_bytes -= exchange->bytes;
    call_free(&exchange->asked.call);
    buffer_free(&exchange->asked.notice);
    free(exchange);
}

void exchange_drop_waiting(struct conversation *conversation) {
    for (struct exchange *exchange; (exchange = STAILQ_FIRST(&conversation->waiting));) {
        STAILQ_REMOVE_HEAD(&conversation->waiting, among_waiting);
        exchange_free(exchange);
    }
}

/* ---- Answering ---- */

struct broadcast {
    struct message message;
    const struct conversation *except;
};

static void notify(struct subscriber *subscriber, void *context) {
    const struct broadcast *broadcast = context;
    struct conversation *conversation = (struct conversation *)subscriber;
    if (conversation != broadcast->except)
        conversation_send(conversation, &broadcast->message, ERROR_NONE, true);
}

static void broadcast(const struct graph_queue *queue, const char *method, struct payload *params,
                      const struct conversation *except) {
    struct message message = {
        {span_of("{\"jsonrpc\":\"2.0\",\"method\":\""), span_of(method), span_of("\",\"params\":")},
        params,
        span_of("}")};
    hub_visit_subscribers(queue, notify, &(struct broadcast){message, except});
}

static void send_answer(struct exchange *exchange, struct payload *body) {
    struct call *call = &exchange->asked.call;
    struct message message = {.payload = body};
    if (call->error.kind != ERROR_NONE) {
        exchange->asked.services->stats->errors[call->error.kind]++;
        buffer_free(&call->result);
        error_write(&call->error, &call->result);
    }
    if (!exchange->is_bare)
        message = (struct message){{span_of("{\"jsonrpc\":\"2.0\",\"id\":"),
                                    call->request.id.size ? call->request.id : span_of("null"),
                                    span_of(call->error.kind == ERROR_NONE ? ",\"result\":" : ",\"error\":")},
                                   body,
                                   span_of("}")};
    if (call->result.failed)
        conversation_cut_off(exchange->conversation);
    else if (!call->request.is_notification)
        conversation_send(exchange->conversation, &message, call->error.kind, false);
}

static void change_standing(struct exchange *exchange) {
    struct conversation *conversation = exchange->conversation;
    struct call *call = &exchange->asked.call;
    if (call->error.kind != ERROR_NONE || conversation->is_freed)
        return;
    if (exchange->asked.effect == EFFECT_AUTHORISE)
        conversation_authorise(conversation);
    else if (method_is(exchange->asked.served, METHOD_SUBSCRIBES) &&
             !hub_subscribe(exchange->job.queue, &conversation->subscriber))
        conversation_cut_off(conversation);
    else if (exchange->asked.effect == EFFECT_UNSUBSCRIBE)
        hub_unsubscribe(exchange->job.queue, &conversation->subscriber);
}

static void conclude(struct exchange *exchange) {
    struct call *call = &exchange->asked.call;
    struct payload result = {&call->result, NULL}, notice = {&exchange->asked.notice, NULL};
    change_standing(exchange);
    send_answer(exchange, &result);
    if (call->made_version)
        broadcast(exchange->job.queue, "delta", &result, exchange->conversation);
    if (call->error.kind == ERROR_NONE && exchange->asked.effect == EFFECT_DROPPED) {
        broadcast(exchange->job.queue, "dropped", &notice, NULL);
        hub_unsubscribe_everyone(exchange->job.queue);
    }
    payload_release(&result);
    payload_release(&notice);
    methods_note_time(&exchange->asked, clock_now_us() - exchange->received_us);
    if (exchange->asked.ends_connection)
        conversation_stop_listening(exchange->conversation);
    exchange_free(exchange);
}

/* ---- On a worker ---- */

static void parse(struct job *job) {
    struct call *call = &((struct exchange *)job)->asked.call;
    (void)request_parse(&call->request, &call->error);
}

static void run(struct job *job) {
    struct exchange *exchange = (struct exchange *)job;
    struct call *call = &exchange->asked.call;
    stats_add_time(&exchange->asked.services->stats->stages[STAGE_QUEUE], clock_now_us() - exchange->received_us);
    methods_run(&exchange->asked, job->graph);
    if (!exchange->render || call->error.kind != ERROR_NONE)
        return;
    struct buffer rendered = {0};
    if (!exchange->render(buffer_span(&call->result), &rendered))
        (void)FAIL_NO_MEMORY(&call->error);
    buffer_free(&call->result);
    call->result = rendered;
}

/* ---- Passing requests on ---- */

static void pass_on_waiting(struct conversation *conversation);

static void finish(struct job *job) {
    struct exchange *exchange = (struct exchange *)job;
    struct conversation *conversation = exchange->conversation;
    conversation->load -= exchange->load;
    if (exchange->progress == PARSING)
        exchange->progress = PARSED;
    else
        conclude(exchange);
    pass_on_waiting(conversation);
}

static bool submit(struct exchange *exchange, void (*work)(struct job *), int load) {
    struct conversation *conversation = exchange->conversation;
    exchange->job = (struct job){.run = work, .finish = finish};
    exchange->load = load;
    if (!hub_submit(conversation->conversations->hub, exchange->asked.graph_name, &exchange->job))
        return FAIL_NO_MEMORY(&exchange->asked.call.error);
    conversation->load += load;
    return true;
}

/* Small requests may go past the half that requests have, so that large ones cannot shut everyone out. */
static bool check_room(struct exchange *exchange) {
    const struct conversations *conversations = exchange->conversation->conversations;
    size_t limit = (size_t)conversations->limits->max[LIMIT_QUEUED_BYTES];
    if (conversations->request_bytes <= (exchange->asked.call.request.text.size > LOOP_PARSE_BYTES ? limit / 2 : limit))
        return true;
    return FAIL(&exchange->asked.call.error, ERROR_BUSY, "too many requests are waiting; try again soon");
}

/* False while it must wait. Otherwise it is routed, or has its error. */
static bool prepare(struct exchange *exchange) {
    struct conversation *conversation = exchange->conversation;
    struct call *call = &exchange->asked.call;
    if (exchange->progress == RECEIVED && call->request.text.size > LOOP_PARSE_BYTES) {
        exchange->progress = PARSING;
        (void)submit(exchange, parse, 1);
    } else if (exchange->progress == RECEIVED) {
        exchange->progress = PARSED;
        parse(&exchange->job);
    }
    if (exchange->progress == PARSING)
        return false;
    exchange->asked.authorised = conversation->authorised;
    if (call->error.kind != ERROR_NONE || !methods_route(&exchange->asked) || !check_room(exchange))
        return true;
    if (method_is(exchange->asked.served, METHOD_SUBSCRIBES) &&
        !hub_may_subscribe(conversation->conversations->hub, &conversation->subscriber, exchange->asked.graph_name,
                           &call->error))
        return true;
    return conversation->load < (method_is(exchange->asked.served, METHOD_AFTER_EARLIER) ? 1 : FULL_LOAD);
}

static void pass_on(struct exchange *exchange) {
    struct call *call = &exchange->asked.call;
    if (call->error.kind == ERROR_NONE && method_is(exchange->asked.served, METHOD_INSTANT))
        methods_run(&exchange->asked, NULL);
    else if (call->error.kind == ERROR_NONE &&
             submit(exchange, run, method_is(exchange->asked.served, METHOD_BULKY) ? BULKY_LOAD : 1))
        return;
    conclude(exchange);
}

/* The conversation may be gone afterwards. */
static void pass_on_waiting(struct conversation *conversation) {
    for (struct exchange *exchange; (exchange = STAILQ_FIRST(&conversation->waiting)) && prepare(exchange);) {
        STAILQ_REMOVE_HEAD(&conversation->waiting, among_waiting);
        pass_on(exchange);
    }
    conversation_settle(conversation);
}

static void receive(struct conversation *conversation, struct buffer *message, bool is_bare,
                    snapshot_renderer *render) {
    bool is_wanted = conversation->transport && !conversation->input_has_ended;
    struct exchange *exchange = is_wanted && !message->failed ? malloc(sizeof *exchange) : NULL;
    if (!exchange) {
        buffer_free(message);
        if (is_wanted)
            conversation_cut_off(conversation);
        return;
    }
    *exchange = (struct exchange){
        .asked = {.call = {.request.text = *message, .host = &hub_services(conversation->conversations->hub)->host},
                  .services = hub_services(conversation->conversations->hub),
                  .only_graph = conversation->is_tied ? conversation->only_graph : NULL},
        .conversation = conversation,
        .bytes = message->size + EXCHANGE_BYTES,
        .received_us = clock_now_us(),
        .is_bare = is_bare,
        .render = render};
    *message = (struct buffer){0};
    conversation->request_bytes += exchange->bytes;
    conversation->conversations->request_bytes += exchange->bytes;
    STAILQ_INSERT_TAIL(&conversation->waiting, exchange, among_waiting);
    pass_on_waiting(conversation);
}

void conversation_receive(struct conversation *conversation, struct buffer *message) {
    receive(conversation, message, false, NULL);
}

void conversation_get(struct conversation *conversation, const char *graph, int64_t version,
                      snapshot_renderer *render) {
    struct buffer request = {0};
    buffer_add_text(&request, "{\"id\":1,\"method\":\"get\",\"params\":{\"graph\":");
    write_json_mended(&request, graph);
    if (version >= 0)
        write_json_count(&request, "version", version);
    buffer_add_text(&request, "}}");
    receive(conversation, &request, true, render);
}
