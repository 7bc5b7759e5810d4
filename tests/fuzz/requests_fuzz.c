/* The input is what a client sends over TCP. Every message that comes back must be JSON, and the graph "g" must come
 * back from storage as it was in memory. */
#include <jansson.h>
#include <stdlib.h>

#include "protocol/wire/framing.h"
#include "tests/fuzz/fuzz.h"
#include "tests/server/embedded.h"

enum { PIECE_BYTES = 61 };

static void check_heard(const struct buffer *heard) {
    for (const char *line = heard->bytes, *end = line + heard->size, *next; line < end; line = next + 1) {
        next = memchr(line, '\n', (size_t)(end - line));
        json_t *message = json_loadb(line, (size_t)(next - line),
                                     JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, NULL);
        const json_t *code = json_object_get(json_object_get(message, "error"), "code");
        /* Nothing is wrong with this storage. */
        if (!message || json_number_value(code) == 7)
            abort();
        json_decref(message);
    }
}

static void converse(struct embedded *daemon, struct span input) {
    struct framer framer = {0};
    enum frame frame = FRAME_NEEDS_INPUT;
    for (size_t at = 0; at < input.size && frame == FRAME_NEEDS_INPUT; at += PIECE_BYTES) {
        buffer_add(&framer.input, input.bytes + at, input.size - at < PIECE_BYTES ? input.size - at : PIECE_BYTES);
        for (struct buffer line = {0}; (frame = framer_next(&framer, input.size, &line)) == FRAME_MESSAGE;) {
            embedded_ask(daemon, &line);
            check_heard(&daemon->heard);
        }
    }
    buffer_free(&framer.input);
}

static void check_reloading(struct embedded *daemon) {
    const struct span get = span_of("{\"id\":1,\"method\":\"get\",\"params\":{\"graph\":\"g\"}}\n");
    struct buffer before = {0};
    converse(daemon, get);
    buffer_add(&before, daemon->heard.bytes, daemon->heard.size);
    converse(daemon, span_of("{\"method\":\"open\",\"params\":{\"graph\":\"the only one in memory\"}}\n"));
    converse(daemon, get);
    if (!before.bytes || !span_equal(buffer_span(&before), buffer_span(&daemon->heard)))
        abort();
    buffer_free(&before);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct embedded daemon = {.settings = settings_default()};
    daemon.settings.db = ":memory:";
    daemon.settings.limits.max[LIMIT_OPEN_GRAPHS] = 1;
    daemon.settings.limits.max[LIMIT_BEND_POINTS] = 2000;
    embedded_open(&daemon);
    converse(&daemon, (struct span){(const char *)data, size});
    check_reloading(&daemon);
    embedded_close(&daemon);
    return 0;
}
