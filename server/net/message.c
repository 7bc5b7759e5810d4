#include "server/net/message.h"

#include <stdlib.h>

/* Sharing costs three of libevent's blocks, of 1 KiB each. */
enum { LEAST_SHARED_BYTES = 4096 };

struct shared {
    size_t holders;
    struct buffer text;
};

static void let_go(const void *bytes, size_t size, void *context) {
    (void)bytes, (void)size;
    struct shared *shared = context;
    if (--shared->holders)
        return;
    buffer_free(&shared->text);
    free(shared);
}

void payload_release(struct payload *payload) {
    if (payload->shared)
        let_go(NULL, 0, payload->shared);
    payload->shared = NULL;
}

static bool add_span(struct evbuffer *out, struct span text) {
    return !text.size || evbuffer_add(out, text.bytes, text.size) == 0;
}

static bool add_payload(struct payload *payload, struct evbuffer *out, size_t *shared_bytes) {
    if (payload->text->size >= LEAST_SHARED_BYTES && (payload->shared = malloc(sizeof *payload->shared))) {
        *payload->shared = (struct shared){1, *payload->text};
        *payload->text = (struct buffer){0};
    }
    struct shared *shared = payload->shared;
    if (!shared)
        return add_span(out, buffer_span(payload->text));
    if (evbuffer_add_reference(out, shared->text.bytes, shared->text.size, let_go, shared) != 0)
        return false;
    shared->holders++;
    *shared_bytes = shared->text.size;
    return true;
}

bool message_append(const struct message *message, struct evbuffer *out, size_t *shared_bytes) {
    *shared_bytes = 0;
    return add_span(out, message->head[0]) && add_span(out, message->head[1]) && add_span(out, message->head[2]) &&
           add_payload(message->payload, out, shared_bytes) && add_span(out, message->tail);
}

void message_write_refusal(const struct error *error, struct buffer *out) {
    buffer_add_text(out, "{\"jsonrpc\":\"2.0\",\"id\":null,\"error\":");
    error_write(error, out);
    buffer_add_byte(out, '}');
}
