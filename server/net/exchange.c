/* One request's way: parsed, routed, run, answered. A session passes its requests on strictly in order, and the hub
 * keeps that order for each graph. */
#include <stdlib.h>

#include "protocol/wire/json_write.h"
#include "server/methods/methods.h"
#include "server/net/session_state.h"

enum {
    LOOP_PARSE_BYTES = 16384, /* a larger message is parsed on a worker */
    EXCHANGE_BYTES = 8192,    /* what a request takes beside its text */
    BULKY_LOAD = FULL_LOAD / 4
};

enum progress { RECEIVED, PARSING, PARSED };

struct exchange {
    struct job job; /* first, so that one is the other */
    struct call call;
    struct session *session;
    STAILQ_ENTRY(exchange) among_waiting;
    enum progress progress;
    int load;
    size_t bytes;
    int64_t received_us;
    bool is_bare; /* answered without JSON-RPC around it */
    snapshot_renderer *render;
};

static void exchange_free(struct exchange *exchange) {
    exchange->session->request_bytes -= exchange->bytes;
    exchange->session->sessions->request_bytes -= exchange->bytes;
    call_free(&exchange->call);
    free(exchange);
}

void exchange_drop_waiting(struct session *session) {
    for (struct exchange *exchange; (exchange = STAILQ_FIRST(&session->waiting));) {
        STAILQ_REMOVE_HEAD(&session->waiting, among_waiting);
        exchange_free(exchange);
    }
}

/* ---- Answering ---- */

struct broadcast {
    struct message message;
    const struct session *except;
};

static void notify(struct subscriber *subscriber, void *context) {
    const struct broadcast *broadcast = context;
    struct session *session = (struct session *)subscriber;
    if (session != broadcast->except)
        session_send(session, &broadcast->message, ERROR_NONE, true);
}

static void broadcast(const struct graph_queue *queue, const char *method, struct payload *params,
                      const struct session *except) {
    struct message message = {
        {span_of("{\"jsonrpc\":\"2.0\",\"method\":\""), span_of(method), span_of("\",\"params\":")},
        params,
        span_of("}")};
    hub_visit_subscribers(queue, notify, &(struct broadcast){message, except});
}

static void send_answer(struct exchange *exchange, struct payload *body) {
    struct call *call = &exchange->call;
    struct message message = {.payload = body};
    if (call->error.kind != ERROR_NONE) {
        call->services->stats->errors[call->error.kind]++;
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
        session_cut_off(exchange->session);
    else if (!call->request.is_notification)
        session_send(exchange->session, &message, call->error.kind, false);
}

static void change_standing(struct exchange *exchange) {
    struct session *session = exchange->session;
    struct call *call = &exchange->call;
    if (call->error.kind != ERROR_NONE || session->is_freed)
        return;
    if (call->effect == EFFECT_AUTHORISE)
        session_authorise(session);
    else if (call->effect == EFFECT_SUBSCRIBE && !hub_subscribe(exchange->job.queue, &session->subscriber))
        session_cut_off(session);
    else if (call->effect == EFFECT_UNSUBSCRIBE)
        hub_unsubscribe(exchange->job.queue, &session->subscriber);
}

static void conclude(struct exchange *exchange) {
    struct call *call = &exchange->call;
    struct payload result = {&call->result, NULL}, notice = {&call->notice, NULL};
    change_standing(exchange);
    send_answer(exchange, &result);
    if (call->error.kind == ERROR_NONE && call->effect == EFFECT_DELTA)
        broadcast(exchange->job.queue, "delta", &result, exchange->session);
    if (call->error.kind == ERROR_NONE && call->effect == EFFECT_DROPPED) {
        broadcast(exchange->job.queue, "dropped", &notice, NULL);
        hub_unsubscribe_everyone(exchange->job.queue);
    }
    payload_release(&result);
    payload_release(&notice);
    call_note_time(call, stats_now_us() - exchange->received_us);
    if (call->ends_connection)
        session_stop_listening(exchange->session);
    exchange_free(exchange);
}

/* ---- On a worker ---- */

static void parse(struct job *job) {
    struct call *call = &((struct exchange *)job)->call;
    (void)request_parse(&call->request, &call->error);
}

static void run(struct job *job) {
    struct exchange *exchange = (struct exchange *)job;
    struct call *call = &exchange->call;
    stats_add_time(&call->services->stats->stages[STAGE_QUEUE], stats_now_us() - exchange->received_us);
    call->graph = job->graph;
    call_run(call);
    if (!exchange->render || call->error.kind != ERROR_NONE)
        return;
    struct buffer rendered = {0};
    if (!exchange->render(buffer_span(&call->result), &rendered))
        (void)FAIL_NO_MEMORY(&call->error);
    buffer_free(&call->result);
    call->result = rendered;
}

/* ---- Passing requests on ---- */

static void pass_on_waiting(struct session *session);

static void finish(struct job *job) {
    struct exchange *exchange = (struct exchange *)job;
    struct session *session = exchange->session;
    session->load -= exchange->load;
    if (exchange->progress == PARSING)
        exchange->progress = PARSED;
    else
        conclude(exchange);
    pass_on_waiting(session);
}

static bool submit(struct exchange *exchange, void (*work)(struct job *), int load) {
    struct session *session = exchange->session;
    exchange->job = (struct job){.run = work, .finish = finish};
    exchange->load = load;
    if (!hub_submit(session->sessions->hub, exchange->call.graph_name, &exchange->job))
        return FAIL_NO_MEMORY(&exchange->call.error);
    session->load += load;
    return true;
}

/* Small requests may go past the half that requests have, so that large ones cannot shut everyone out. */
static bool check_room(struct exchange *exchange) {
    const struct sessions *sessions = exchange->session->sessions;
    size_t limit = (size_t)sessions->limits->max[LIMIT_QUEUED_BYTES];
    if (sessions->request_bytes <= (exchange->call.request.text.size > LOOP_PARSE_BYTES ? limit / 2 : limit))
        return true;
    return FAIL(&exchange->call.error, ERROR_BUSY, "too many requests are waiting; try again soon");
}

/* False while it must wait. Otherwise it is routed, or has its error. */
static bool prepare(struct exchange *exchange) {
    struct session *session = exchange->session;
    struct call *call = &exchange->call;
    if (exchange->progress == RECEIVED && call->request.text.size > LOOP_PARSE_BYTES) {
        exchange->progress = PARSING;
        (void)submit(exchange, parse, 1);
    } else if (exchange->progress == RECEIVED) {
        exchange->progress = PARSED;
        parse(&exchange->job);
    }
    if (exchange->progress == PARSING)
        return false;
    call->authorised = session->authorised;
    if (call->error.kind != ERROR_NONE || !call_route(call) || !check_room(exchange))
        return true;
    if (method_is(call->method, METHOD_SUBSCRIBES) &&
        !hub_may_subscribe(session->sessions->hub, &session->subscriber, call->graph_name, &call->error))
        return true;
    return session->load < (method_is(call->method, METHOD_AFTER_EARLIER) ? 1 : FULL_LOAD);
}

static void pass_on(struct exchange *exchange) {
    struct call *call = &exchange->call;
    if (call->error.kind == ERROR_NONE && method_is(call->method, METHOD_INSTANT))
        call_run(call);
    else if (call->error.kind == ERROR_NONE &&
             submit(exchange, run, method_is(call->method, METHOD_BULKY) ? BULKY_LOAD : 1))
        return;
    conclude(exchange);
}

/* The session may be gone afterwards. */
static void pass_on_waiting(struct session *session) {
    for (struct exchange *exchange; (exchange = STAILQ_FIRST(&session->waiting)) && prepare(exchange);) {
        STAILQ_REMOVE_HEAD(&session->waiting, among_waiting);
        pass_on(exchange);
    }
    session_settle(session);
}

static void receive(struct session *session, struct buffer *message, bool is_bare, snapshot_renderer *render) {
    bool is_wanted = session->transport && !session->input_has_ended;
    struct exchange *exchange = is_wanted && !message->failed ? malloc(sizeof *exchange) : NULL;
    if (!exchange) {
        buffer_free(message);
        if (is_wanted)
            session_cut_off(session);
        return;
    }
    *exchange = (struct exchange){.call = {.request.text = *message,
                                           .services = hub_services(session->sessions->hub),
                                           .only_graph = session->is_tied ? session->only_graph : NULL},
                                  .session = session,
                                  .bytes = message->size + EXCHANGE_BYTES,
                                  .received_us = stats_now_us(),
                                  .is_bare = is_bare,
                                  .render = render};
    *message = (struct buffer){0};
    session->request_bytes += exchange->bytes;
    session->sessions->request_bytes += exchange->bytes;
    STAILQ_INSERT_TAIL(&session->waiting, exchange, among_waiting);
    pass_on_waiting(session);
}

void session_receive(struct session *session, struct buffer *message) {
    receive(session, message, false, NULL);
}

void session_get(struct session *session, const char *graph, int64_t version, snapshot_renderer *render) {
    struct buffer request = {0};
    buffer_add_text(&request, "{\"id\":1,\"method\":\"get\",\"params\":{\"graph\":");
    write_json_mended(&request, graph);
    if (version >= 0)
        write_json_count(&request, "version", version);
    buffer_add_text(&request, "}}");
    receive(session, &request, true, render);
}
