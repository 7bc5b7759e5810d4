#include "client/js/engine/engine.h"

#include <time.h>

#include "client/js/engine/graphs.h"
#include "server/session/methods.h"

static struct limits limits;
static struct buffer inputs[INPUT_COUNT], answer;

static int64_t now_us(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static const struct session_host host = {.limits = &limits, .now_us = now_us};

void engine_start(void) {
    parser_set_up();
    limits = limits_default();
}

char *engine_reserve(enum engine_input input, size_t size) {
    buffer_clear(&inputs[input]);
    char *room = buffer_reserve(&inputs[input], size);
    inputs[input].size = room ? size : 0;
    return room;
}

static bool run(struct local_call *local) {
    struct call *call = &local->call;
    if (!request_parse(&call->request, &call->error))
        return false;
    struct span name = call->request.method;
    call->method = session_method(name) ? session_method(name) : graphs_method(name);
    if (!call->method)
        return FAIL(&call->error, ERROR_UNKNOWN_METHOD, "the local engine has no method \"%.*s\"", SHOWN(name));
    return graphs_run(local);
}

enum engine_outcome engine_run(void) {
    struct local_call local = {.call = {.request.text = inputs[INPUT_REQUEST], .host = &host},
                               .saved = buffer_span(&inputs[INPUT_SAVED])};
    struct call *call = &local.call;
    inputs[INPUT_REQUEST] = (struct buffer){0};
    call->terms.author = buffer_span(&inputs[INPUT_AUTHOR]);
    buffer_free(&answer);

    enum engine_outcome outcome = OUTCOME_ERROR;
    if (run(&local)) {
        outcome = call->made_version ? OUTCOME_NEW_VERSION : OUTCOME_RESULT;
        answer = call->result;
        call->result = (struct buffer){0};
    } else {
        error_write(&call->error, &answer);
    }

    call_free(call);
    for (int input = 0; input < INPUT_COUNT; input++)
        buffer_free(&inputs[input]);
    return outcome;
}

const char *engine_answer(void) {
    return answer.bytes;
}

size_t engine_answer_size(void) {
    return answer.failed ? 0 : answer.size;
}
