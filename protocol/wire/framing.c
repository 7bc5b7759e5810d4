#include "protocol/wire/framing.h"

#include "protocol/wire/json_scan.h"

/* A line from this size on takes the input's memory with it. */
enum { HANDED_OVER_BYTES = 65536 };

static bool is_http_request(struct span line) {
    static const char version[] = " HTTP/";
    return line.bytes[0] >= 'A' && line.bytes[0] <= 'Z' && memmem(line.bytes, line.size, version, sizeof version - 1);
}

/* An idle connection so holds no memory. */
static void drop_taken_lines(struct framer *framer) {
    struct buffer *input = &framer->input;
    input->size -= framer->start;
    if (!input->size)
        buffer_free(input);
    else if (framer->start)
        memmove(input->bytes, input->bytes + framer->start, input->size);
    framer->start = 0;
    framer->searched = input->size;
}

static enum frame take_line(struct framer *framer, struct span line, struct buffer *message) {
    if (line.size < HANDED_OVER_BYTES) {
        buffer_add(message, line.bytes, line.size);
        return message->failed ? FRAME_NO_MEMORY : FRAME_MESSAGE;
    }
    struct framer rest = {0};
    buffer_add(&rest.input, framer->input.bytes + framer->start, framer->input.size - framer->start);
    *message = framer->input;
    memmove(message->bytes, line.bytes, line.size);
    message->size = line.size;
    *framer = rest;
    return rest.input.failed ? FRAME_NO_MEMORY : FRAME_MESSAGE;
}

enum frame framer_next(struct framer *framer, size_t limit, struct buffer *message) {
    const struct buffer *input = &framer->input;
    if (input->failed)
        return FRAME_NO_MEMORY;
    while (framer->searched < input->size) {
        const char *end = memchr(input->bytes + framer->searched, '\n', input->size - framer->searched);
        if (!end)
            break;
        struct span line = {input->bytes + framer->start, (size_t)(end - input->bytes) - framer->start};
        framer->searched = framer->start += line.size + 1;
        if (line.size && end[-1] == '\r')
            line.size--;
        if (line.size > limit)
            return FRAME_TOO_LONG;
        if (scan_trim(line).size)
            return is_http_request(line) ? FRAME_HTTP : take_line(framer, line, message);
    }
    drop_taken_lines(framer);
    /* The one byte more may be the CR of a line's end. */
    return input->size > limit + 1 ? FRAME_TOO_LONG : FRAME_NEEDS_INPUT;
}
