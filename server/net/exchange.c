#include "server/net/exchange.h"

#include <stdlib.h>

#include "protocol/wire/json_scan.h"
#include "server/net/outlet.h"

enum {
    BRIEF_BYTES = 4096,      /* a longer request is not brief */
    LONG_BYTES = 16384,      /* a longer one is parsed on a worker */
    LARGE_BYTES = 128 << 10, /* a longer one runs in the large lane */
    EXCHANGE_BYTES = 8192    /* what a request takes beside its text */
};

static size_t text_size(const struct exchange *exchange) {
    return exchange->asked.call.request.text.size;
}

struct exchange *exchange_new(struct conversation *conversation, struct buffer *message) {
    const struct services *services = hub_services(conversation->conversations->hub);
    struct exchange *exchange = malloc(sizeof *exchange);
    if (!exchange)
        return NULL;
    *exchange = (struct exchange){.asked = {.call = {.request.text = *message, .host = &services->host},
                                            .services = services,
                                            .line = &conversation->line,
                                            .caller = caller_hold(conversation->caller)},
                                  .conversation = conversation,
                                  .account = conversation->account,
                                  .received_us = clock_now_us()};
    conversation->text_bytes += message->size;
    conversation->conversations->request_bytes += message->size + EXCHANGE_BYTES;
    if (exchange->account)
        exchange->account->request_bytes += message->size + EXCHANGE_BYTES;
    *message = (struct buffer){0};
    return exchange;
}

void exchange_free(struct exchange *exchange) {
    exchange->conversation->text_bytes -= text_size(exchange);
    exchange->conversation->conversations->request_bytes -= text_size(exchange) + EXCHANGE_BYTES;
    if (exchange->account)
        exchange->account->request_bytes -= text_size(exchange) + EXCHANGE_BYTES;
    if (exchange->watch)
        event_free(exchange->watch);
    call_free(&exchange->asked.call);
    caller_release(exchange->asked.caller);
    buffer_free(&exchange->asked.farewell);
    free(exchange);
}

bool exchange_is_long(const struct exchange *exchange) {
    return text_size(exchange) > LONG_BYTES;
}

static bool is_preview(const struct exchange *exchange) {
    return json_is_true(param_value(&exchange->asked.call, "preview"));
}

bool exchange_only_answers(const struct exchange *exchange) {
    return exchange->asked.served && (method_is(exchange->asked.served, METHOD_ONLY_ANSWERS) || is_preview(exchange));
}

/* A long text is searched only once, since that holds the event loop. */
static struct span id_of(struct exchange *exchange) {
    const struct request *request = &exchange->asked.call.request;
    if (exchange->progress == EXCHANGE_WAITING || exchange->progress == EXCHANGE_UNDER_WAY)
        return request->id;
    if (!exchange->early_id.bytes) {
        struct span found = scan_find(scan_trim(buffer_span(&request->text)), "id");
        exchange->early_id = found.bytes ? found : span_of("");
    }
    return exchange->early_id;
}

bool exchange_has_id(struct exchange *exchange, struct span id) {
    struct span own = id_of(exchange);
    if (span_equal(own, id))
        return true;
    struct parser parser = {0};
    bool is_same = false;
    if (own.size && own.size <= BRIEF_BYTES && id.size <= BRIEF_BYTES)
        (void)parser_compare(&parser, own, id, &is_same, &(struct error){0});
    parser_free(&parser);
    return is_same;
}

/* ---- Running ---- */

bool exchange_parse(struct job *job) {
    struct call *call = &((struct exchange *)job)->asked.call;
    (void)request_parse(&call->request, &call->error);
    return true;
}

/* Short requests may go past the half that requests have, so that long ones cannot shut everyone out. One sub's may
 * take a quarter, which is at least a message. */
static bool check_room(struct exchange *exchange) {
    size_t limit = conversation_limit(exchange->conversation, LIMIT_QUEUED_BYTES);
    size_t taken = exchange->conversation->conversations->request_bytes;
    bool sub_has_room = !exchange->account || exchange->account->request_bytes <= limit / 4 + EXCHANGE_BYTES;
    if (method_is(exchange->asked.served, METHOD_URGENT) ||
        (sub_has_room && taken <= (exchange_is_long(exchange) ? limit / 2 : limit)))
        return true;
    return FAIL(&exchange->asked.call.error, ERROR_BUSY, "too many requests are waiting; try again soon");
}

static bool must_give_way(void *job, int64_t now_us) {
    return hub_must_give_way(job, now_us);
}

bool exchange_route(struct exchange *exchange) {
    struct call *call = &exchange->asked.call;
    call->terms.must_give_way = must_give_way;
    call->terms.context = &exchange->job;
    return call->error.kind == ERROR_NONE && methods_route(&exchange->asked, exchange->received_us) &&
           check_room(exchange);
}

struct job exchange_job(const struct exchange *exchange) {
    bool waits_for_disk = exchange->asked.services->settings->sync_full && !is_preview(exchange);
    return (struct job){.task = {.lane = text_size(exchange) > LARGE_BYTES ? LANE_LARGE : LANE_SMALL,
                                 .owner = exchange->account ? exchange->account->serial : 0},
                        .run = exchange_run,
                        .is_brief = method_is(exchange->asked.served, METHOD_OFTEN_BRIEF) &&
                                    text_size(exchange) <= BRIEF_BYTES && !waits_for_disk};
}

bool exchange_run(struct job *job) {
    struct exchange *exchange = (struct exchange *)job;
    struct call *call = &exchange->asked.call;
    int64_t waited_us = clock_now_us() - exchange->received_us;
    methods_run(&exchange->asked, job->graph);
    if (call->terms.gave_way)
        return false;
    stats_add_time(&exchange->asked.services->stats->stages[STAGE_QUEUE], waited_us);
    return true;
}

/* ---- Answering ---- */

struct broadcast {
    const char *method;
    struct payload *params;
    const struct conversation *except;
};

static void notify(struct subscriber *subscriber, void *context) {
    const struct broadcast *broadcast = context;
    struct conversation *conversation = (struct conversation *)subscriber;
    if (conversation != broadcast->except)
        outlet_notify(conversation, broadcast->method, broadcast->params);
}

static void send_answer(struct exchange *exchange, struct payload *body) {
    struct call *call = &exchange->asked.call;
    struct message message = {.payload = body};
    if (call->error.kind != ERROR_NONE) {
        exchange->asked.services->stats->errors[call->error.kind]++;
        buffer_free(&call->result);
        error_write(&call->error, &call->result);
    }
    if (!call->request.is_bare)
        message = (struct message){{span_of("{\"jsonrpc\":\"2.0\",\"id\":"),
                                    call->request.id.size ? call->request.id : span_of("null"),
                                    span_of(call->error.kind == ERROR_NONE ? ",\"result\":" : ",\"error\":")},
                                   body,
                                   span_of("}")};
    if (call->result.failed)
        outlet_cut_off(exchange->conversation);
    else if (!call->request.is_notification)
        outlet_send(exchange->conversation, &message, call->error.kind, false);
}

/* The grant may have ended, or given way to a narrower one, since the request came. */
static void change_subscription(struct exchange *exchange) {
    struct conversation *conversation = exchange->conversation;
    struct subscriber *subscriber = &conversation->line.subscriber;
    const struct daemon_call *asked = &exchange->asked;
    if (method_is(asked->served, METHOD_UNSUBSCRIBES))
        hub_unsubscribe(exchange->job.queue, subscriber);
    if (!method_is(asked->served, METHOD_SUBSCRIBES) || conversation->is_freed || conversation->is_refused ||
        !caller_check(conversation->caller, asked->served->need, asked->call.method->name, asked->graph_name,
                      &exchange->asked.call.error))
        return;
    if (!hub_subscribe(exchange->job.queue, subscriber))
        outlet_cut_off(conversation);
}

void exchange_conclude(struct exchange *exchange) {
    struct daemon_call *asked = &exchange->asked;
    struct call *call = &asked->call;
    struct graph_queue *queue = exchange->job.queue;
    struct payload result = {&call->result, NULL}, farewell = {&asked->farewell, NULL};
    bool has_succeeded = terms_settle(&call->terms, &call->error) && call->error.kind == ERROR_NONE;
    if (has_succeeded)
        change_subscription(exchange);
    send_answer(exchange, &result);

    if (has_succeeded && call->made_version)
        hub_visit_subscribers(queue, notify, &(struct broadcast){"delta", &result, exchange->conversation});
    if (has_succeeded && asked->farewell.size) {
        hub_visit_subscribers(queue, notify, &(struct broadcast){"dropped", &farewell, NULL});
        hub_unsubscribe_everyone(queue);
    }
    payload_release(&result);
    payload_release(&farewell);
    methods_note_time(asked, clock_now_us() - exchange->received_us);
    exchange_free(exchange);
}
